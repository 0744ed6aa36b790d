package parallel

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
)

// A Pipeline works on jobs side by side and gives them back in the order they
// came. Its goroutines end with their work, so a pipeline that
// is abandoned leaves nothing running for long. One goroutine drives it.
type Pipeline[Job any] struct {
	Context context.Context
	Threads int // how many jobs may be under way

	// Queues lets one more job wait for a thread. It starts as soon as any is done,
	// and not only once the caller has dealt with the oldest. That takes its buffers.
	Queues bool

	tasks []*task[Job] // oldest first
	gate  gate
	spare []*Job // finished with, and kept for their buffers
}

type task[Job any] struct {
	job    *Job
	cancel context.CancelFunc
	done   chan struct{}
	err    error
}

// Empty reports whether no job is under way.
func (p *Pipeline[Job]) Empty() bool { return len(p.tasks) == 0 }

// Full reports whether Next should be called before another Start.
func (p *Pipeline[Job]) Full() bool {
	if p.Queues {
		return len(p.tasks) > p.Threads
	}
	return len(p.tasks) >= p.Threads
}

// NewJob returns a job that was recycled, or failing that a zero one.
func (p *Pipeline[Job]) NewJob() *Job {
	if len(p.spare) == 0 {
		return new(Job)
	}
	job := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	return job
}

// Recycle keeps a finished job for NewJob.
func (p *Pipeline[Job]) Recycle(job *Job) { p.spare = append(p.spare, job) }

// Start calls work in the background with its part of the threads: all of
// them for a job that is alone, and two once the pipeline is full, so that the
// last job of a file does not leave a core idle.
func (p *Pipeline[Job]) Start(job *Job, work func(ctx context.Context, threads int) error) {
	ctx, cancel := context.WithCancel(p.Context)
	t := &task[Job]{job: job, cancel: cancel, done: make(chan struct{})}
	p.tasks = append(p.tasks, t)
	threads := max(min(2, p.Threads), p.Threads/len(p.tasks))
	p.gate.enter(p.Threads, func() {
		defer close(t.done)
		defer cancel()
		defer CatchPanic(&t.err)
		t.err = work(ctx, threads)
	})
}

// A gate runs functions in the background, in order, and only so many at once.
type gate struct {
	mutex   sync.Mutex
	running int
	waiting []func()
}

func (g *gate) enter(limit int, f func()) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.waiting = append(g.waiting, f)
	if g.running < limit {
		g.running++
		go g.run()
	}
}

func (g *gate) run() {
	for f := g.take(); f != nil; f = g.take() {
		f()
	}
}

// take returns the next function, or nil once the caller's goroutine is to end.
func (g *gate) take() func() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if len(g.waiting) == 0 {
		g.running--
		return nil
	}
	f := g.waiting[0]
	g.waiting = slices.Delete(g.waiting, 0, 1)
	return f
}

// Next waits for the oldest job and returns it with the error of its work,
// unless the context is done: a job that was interrupted may blame its input.
func (p *Pipeline[Job]) Next() (*Job, error) {
	t := p.tasks[0]
	p.tasks = slices.Delete(p.tasks, 0, 1)
	<-t.done
	return t.job, cmp.Or(p.Context.Err(), t.err)
}

// Stop cancels all jobs, waits for them and lets their buffers go.
func (p *Pipeline[Job]) Stop() {
	p.Recall()
	p.spare = nil
}

// Recall cancels all jobs, waits for them and returns them, the oldest first.
func (p *Pipeline[Job]) Recall() (jobs []*Job) {
	for _, t := range p.tasks {
		t.cancel()
	}
	for _, t := range p.tasks {
		<-t.done
		jobs = append(jobs, t.job)
	}
	p.tasks = nil
	return jobs
}

// CatchPanic is deferred to turn a panic into an error. A caller could not
// recover from one on a goroutine of ours, and may have cleaning up to do.
func CatchPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v", cause)
	}
}
