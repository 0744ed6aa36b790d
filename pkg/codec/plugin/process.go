package plugin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/netip"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"time"
)

// grace is how long a plugin has to exit by itself, and its children to let go of its output.
const grace = 200 * time.Millisecond

// A process is go-plugin's runner of a plugin. The stock one would hand over
// the host's standard input, and let the plugin outlive the host.
//
// It also keeps what the plugin prints from go-plugin, which trusts it. That
// panics on a log line such as {"@message":1}, on a goroutine of its own, and on
// a handshake with a certificate. So it is shown one checked line, and no more.
type process struct {
	life   context.Context // the process is ended when this is
	onExit func(cause error)
	path   string

	env          []string
	socketFolder string

	cmd      *exec.Cmd // nil unless it started
	output   lastWords
	greeting firstLine
	exited   chan struct{}
}

func newProcess(life context.Context, path string, onExit func(error)) *process {
	p := &process{life: life, path: path, onExit: onExit, exited: make(chan struct{})}
	p.greeting = firstLine{complete: make(chan struct{}), rest: &p.output}
	return p
}

func (p *process) Start(context.Context) error {
	cmd := exec.CommandContext(p.life, p.path)
	cmd.Env = p.env
	cmd.Stdout = &p.greeting
	cmd.Stderr = &p.output
	cmd.SysProcAttr = processAttributes()
	lifeline, err := cmd.StdinPipe() // it carries no data; a plugin exits when it closes
	if err != nil {
		return err
	}
	cmd.Cancel = lifeline.Close
	cmd.WaitDelay = grace

	started := make(chan error)
	go func() {
		// Linux kills the plugin when the thread that started it ends.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := cmd.Start()
		started <- err
		if err != nil {
			return
		}
		_ = cmd.Wait()
		killGroup(cmd.Process)
		p.keepUnfinishedLine()
		p.onExit(fmt.Errorf("ended with %v", cmd.ProcessState))
		close(p.exited)
	}()
	if err := <-started; err != nil {
		return err
	}
	p.cmd = cmd
	return nil
}

// keepUnfinishedLine makes the start of a first line the last words of a plugin that has ended with no others.
func (p *process) keepUnfinishedLine() {
	if _, greeted := p.greeting.line(); !greeted && p.output.String() == "" {
		_, _ = p.output.Write(p.greeting.text)
	}
}

// await returns once the process is gone, if there ever was one.
func (p *process) await() {
	if p.cmd != nil {
		<-p.exited
	}
}

// explain words the failure of a start in one line, which go-plugin does not.
func (p *process) explain(err error) error {
	line, greeted := p.greeting.line()
	fields := strings.Split(line, "|")
	version := strconv.Itoa(int(handshake.ProtocolVersion))
	switch {
	case !greeted && p.life.Err() != nil:
		return context.Cause(p.life)
	case p.socketFolder == "":
		return explainSocketFolder(err)
	case p.cmd == nil && errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%q, or the interpreter or loader that it names, does not exist", p.path)
	case p.cmd == nil:
		return fmt.Errorf("%q cannot be run: %w", p.path, cmp.Or(errors.Unwrap(err), err))
	case !greeted:
		return fmt.Errorf("failed: %w", err)
	case offersTLS(line):
		return errors.New("asks for TLS, which gcz does not use")
	case len(fields) >= 4 && fields[0] == "1" && fields[1] != version:
		return fmt.Errorf("speaks version %q of the protocol, not %s", clip(fields[1]), version)
	}
	return fmt.Errorf("printed %q, not a handshake that gcz can use", clip(line))
}

// offersTLS reports whether a handshake has a certificate. Like go-plugin, it takes a short sixth field for none.
func offersTLS(line string) bool {
	fields := strings.Split(line, "|")
	return len(fields) >= 6 && len(fields[5]) > 50
}

// Stdout gives the handshake alone, and ends with the process.
func (p *process) Stdout() io.ReadCloser {
	r, w := io.Pipe()
	go func() {
		select {
		case <-p.greeting.complete:
		case <-p.exited:
		}
		if line, ok := p.greeting.line(); ok {
			if offersTLS(line) {
				line = "" // which go-plugin refuses at once
			}
			_, _ = io.WriteString(w, line+"\n")
		}
		<-p.exited
		_ = w.Close()
	}()
	return r
}

// PluginToHost keeps the data on this machine.
func (p *process) PluginToHost(network, address string) (string, string, error) {
	if at, err := netip.ParseAddrPort(address); network != "unix" && (err != nil || !at.Addr().IsLoopback()) {
		return "", "", errors.New("not a local address")
	}
	return network, address, nil
}

func (p *process) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}

func (p *process) ID() string {
	if p.cmd == nil {
		return ""
	}
	return strconv.Itoa(p.cmd.Process.Pid)
}

func (p *process) Wait(context.Context) error {
	p.await()
	return nil
}

// Kill leaves it to the end of p.life, which follows every call, with the true cause.
func (p *process) Kill(context.Context) error { return nil }

func (p *process) Name() string                    { return p.path }
func (p *process) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }
func (p *process) Diagnose(context.Context) string { return "" }
