package plugin

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"
	"google.golang.org/grpc/health/grpc_health_v1"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/plugin/internal/codecv1"
)

// A client is the host's side of one plugin, from its start to its end.
type client struct {
	name    string
	process *process

	life context.Context // its cause says what ended the plugin
	end  context.CancelCauseFunc
	gone chan struct{} // closed once nothing is left of it

	waiting atomic.Int32 // how many depend on an answer
	silence atomic.Int32 // beats since the last sign of life

	started  chan struct{} // closed once the rest is set
	startErr error
	rpc      codecv1.CodecClient
	info     codec.Info
}

// launch starts a plugin in the background, so that Close can cut the start short.
func launch(name, path string, patience time.Duration) *client {
	c := &client{name: name, started: make(chan struct{}), gone: make(chan struct{})}
	c.life, c.end = context.WithCancelCause(context.Background())
	c.process = newProcess(c.life, path, c.end)
	c.waiting.Add(1)
	go c.watch(patience)
	go c.run(patience)
	return c
}

func (c *client) run(patience time.Duration) {
	defer close(c.gone)
	session := goplugin.NewClient(c.config())
	conn, err := c.connect(session)
	// Once connected nobody needs the socket, and now not even SIGKILL leaves it behind.
	_ = os.RemoveAll(c.process.socketFolder)
	c.waiting.Add(-1)
	if err != nil {
		c.end(err)
		c.startErr = c.failure(err)
	} else {
		go c.probe(conn, patience)
	}
	close(c.started)

	<-c.life.Done()
	c.process.await()
	session.Kill() // only now is it sure not to block
}

func (c *client) config() *goplugin.ClientConfig {
	return &goplugin.ClientConfig{
		HandshakeConfig:  handshake,
		Plugins:          service{}.set(),
		AllowedProtocols: []goplugin.Protocol{goplugin.ProtocolGRPC},
		Logger:           hclog.NewNullLogger(),
		SyncStdout:       &c.process.output,
		SyncStderr:       &c.process.output,
		StartTimeout:     math.MaxInt64, // left to watch
		UnixSocketConfig: &goplugin.UnixSocketConfig{TempDir: socketParent()},
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(maxMessageSize)),
			grpc.WithStaticStreamWindowSize(windowSize), grpc.WithStaticConnWindowSize(windowSize),
			grpc.WithReadBufferSize(bufferSize), grpc.WithWriteBufferSize(bufferSize),
			grpc.WithIdleTimeout(0), // there is no connecting again
		},
		RunnerFunc: func(_ hclog.Logger, spec *exec.Cmd, folder string) (runner.Runner, error) {
			c.process.env, c.process.socketFolder = spec.Env, folder
			return c.process, nil
		},
	}
}

// socketParent leaves room for the rest of a socket's path, of about 100 bytes.
func socketParent() string {
	if folder := os.TempDir(); len(folder) <= 60 || runtime.GOOS == "windows" {
		return folder
	}
	return "/tmp"
}

func (c *client) connect(session *goplugin.Client) (*grpc.ClientConn, error) {
	if _, err := session.Start(); err != nil {
		return nil, c.process.explain(err)
	}
	protocol, err := session.Client()
	if err != nil {
		return nil, c.lost(err)
	}
	conn := protocol.(*goplugin.GRPCClient).Conn
	c.rpc = codecv1.NewCodecClient(conn)
	description, err := c.rpc.Describe(c.life, &codecv1.DescribeRequest{})
	if err != nil {
		return nil, c.lost(err)
	}
	switch c.info = infoOf(description); {
	case c.info.Name != c.name:
		return nil, fmt.Errorf("calls itself %q", clip(c.info.Name))
	case c.info.Version < 1 || c.info.Version > math.MaxInt32:
		return nil, breach("its version is %d", c.info.Version)
	}
	return conn, nil
}

// beats is the number of parts that the patience is counted in. Counting, unlike
// a deadline, does not blame the plugin for time that the host spent suspended.
const beats = 10

// watch ends a plugin that is waited for and gives no sign of life.
func (c *client) watch(patience time.Duration) {
	for c.pause(patience / beats) {
		if c.waiting.Load() == 0 {
			c.silence.Store(0)
		} else if c.silence.Add(1) > beats {
			c.end(fmt.Errorf("gave no sign of life for %v", patience))
		}
	}
}

// probe asks for signs of life. Any answer is one, even an error.
func (c *client) probe(conn *grpc.ClientConn, patience time.Duration) {
	health := grpc_health_v1.NewHealthClient(conn)
	for c.silence.Store(0); c.pause(patience / beats); c.silence.Store(0) {
		_, _ = health.Check(c.life, &grpc_health_v1.HealthCheckRequest{Service: goplugin.GRPCServiceName})
	}
}

// pause reports whether the plugin is still running after a while.
func (c *client) pause(while time.Duration) bool {
	select {
	case <-c.life.Done():
		return false
	case <-time.After(while):
		return true
	}
}

// lost ends a plugin that cannot be reached. It has most likely crashed, and
// its exit status says more than the connection's error, so that is waited for.
func (c *client) lost(err error) error {
	c.pause(time.Second)
	c.end(fmt.Errorf("failed: %s", statusText(err)))
	return context.Cause(c.life)
}

// failure describes what ended the plugin, with its last words.
func (c *client) failure(cause error) error {
	if errors.Is(cause, errClosed) {
		return &failedError{c.name, cause.Error()}
	}
	c.process.await()
	if words := c.process.output.String(); words != "" {
		return &failedError{c.name, fmt.Sprintf("%v; it said %q", cause, words)}
	}
	return &failedError{c.name, cause.Error()}
}

// A failedError is an ErrFailed. It holds its cause as text, so as to be of no other class.
type failedError struct{ name, what string }

func (e *failedError) Error() string { return "plugin " + programPrefix + e.name + " " + e.what }

func (e *failedError) Unwrap() error { return ErrFailed }

// clip keeps a plugin's words to a length that fits a message.
func clip(words string) string {
	const limit = 300
	if len(words) <= limit {
		return words
	}
	return strings.ToValidUTF8(words[:limit], "") + "..."
}
