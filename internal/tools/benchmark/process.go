package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A cost is what one process took.
type cost struct {
	wall, cpu time.Duration
	peakBytes int64 // 0 where the system does not say
}

// typical returns the median times of some runs, and the most memory of any.
func typical(runs []cost) (c cost) {
	var walls, cpus []time.Duration
	for _, run := range runs {
		walls, cpus = append(walls, run.wall), append(cpus, run.cpu)
		c.peakBytes = max(c.peakBytes, run.peakBytes)
	}
	c.wall, c.cpu = median(walls), median(cpus)
	return c
}

func median(times []time.Duration) time.Duration {
	slices.Sort(times)
	return (times[(len(times)-1)/2] + times[len(times)/2]) / 2
}

// A process is a filter being measured.
type process struct {
	cmd     *exec.Cmd
	stderr  strings.Builder
	started time.Time
}

// start runs a command directly on two files or pipes, so that no copying of
// ours is timed. Plugins are looked for in bin first.
func start(ctx context.Context, bin string, command []string, stdin, stdout *os.File) (*process, error) {
	p := &process{cmd: exec.CommandContext(ctx, command[0], command[1:]...)}
	p.cmd.Stdin = stdin
	p.cmd.Stdout = stdout
	p.cmd.Stderr = &p.stderr
	p.cmd.Env = append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	// An interrupt lets gcz end its plugin; a kill follows after the delay.
	p.cmd.Cancel = func() error { return p.cmd.Process.Signal(os.Interrupt) }
	p.cmd.WaitDelay = 5 * time.Second
	p.started = time.Now()
	return p, p.cmd.Start()
}

func (p *process) wait() (cost, error) {
	err := p.cmd.Wait()
	wall := time.Since(p.started)
	if err != nil {
		if said := p.said(); said != "" {
			return cost{}, fmt.Errorf("%s (%w)", said, err)
		}
		return cost{}, fmt.Errorf("%s: %w", filepath.Base(p.cmd.Path), err)
	}
	state := p.cmd.ProcessState
	return cost{wall, state.UserTime() + state.SystemTime(), peakMemory(state)}, nil
}

// said returns the first line that a finished process wrote to stderr.
func (p *process) said() string {
	line, _, _ := strings.Cut(strings.TrimSpace(p.stderr.String()), "\n")
	return line
}
