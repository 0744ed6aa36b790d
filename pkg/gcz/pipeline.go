package gcz

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// A pipeline works on jobs side by side and gives them back in the order they
// came. Each job has a goroutine that ends with its work, so a pipeline that
// is abandoned leaves nothing running for long. One goroutine drives it.
type pipeline[Job any] struct {
	ctx     context.Context
	threads int
	tasks   []*task[Job] // oldest first
	spare   []*Job       // finished with, and kept for their buffers
}

type task[Job any] struct {
	job    *Job
	cancel context.CancelFunc
	done   chan struct{}
	err    error
}

func (p *pipeline[Job]) empty() bool { return len(p.tasks) == 0 }
func (p *pipeline[Job]) full() bool  { return len(p.tasks) >= p.threads }

// newJob returns a job that was recycled, or failing that a zero one.
func (p *pipeline[Job]) newJob() *Job {
	if len(p.spare) == 0 {
		return new(Job)
	}
	job := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	return job
}

func (p *pipeline[Job]) recycle(job *Job) { p.spare = append(p.spare, job) }

// start calls work in the background with its share of the threads: all of
// them for a job that is alone, and two once the pipeline is full, so that the
// last job of a file does not leave a core idle.
func (p *pipeline[Job]) start(job *Job, work func(ctx context.Context, threads int) error) {
	ctx, cancel := context.WithCancel(p.ctx)
	t := &task[Job]{job: job, cancel: cancel, done: make(chan struct{})}
	p.tasks = append(p.tasks, t)
	threads := max(min(2, p.threads), p.threads/len(p.tasks))
	go func() {
		defer close(t.done)
		defer cancel()
		defer catchPanic(&t.err)
		t.err = work(ctx, threads)
	}()
}

// next waits for the oldest job and returns it with the error of its work,
// unless the context is done: a job that was interrupted may blame its input.
func (p *pipeline[Job]) next() (*Job, error) {
	t := p.tasks[0]
	p.tasks = slices.Delete(p.tasks, 0, 1)
	<-t.done
	return t.job, cmp.Or(p.ctx.Err(), t.err)
}

// stop cancels all jobs, waits for them and lets their buffers go.
func (p *pipeline[Job]) stop() {
	for _, t := range p.tasks {
		t.cancel()
	}
	for _, t := range p.tasks {
		<-t.done
	}
	p.tasks, p.spare = nil, nil
}

// catchPanic, when deferred, turns a panic into an error. A caller could not
// recover from one on a goroutine of ours, and may have cleaning up to do.
func catchPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v", cause)
	}
}
