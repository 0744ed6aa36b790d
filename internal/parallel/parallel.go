// Package parallel shares numbered jobs among a few goroutines.
package parallel

import (
	"sync"
	"sync/atomic"
)

// Each calls job(0) to job(count-1) on up to threads goroutines, starting them
// in that order, and returns the error of the lowest job that failed. After a
// failure it starts no more. A panic in a job is raised again in the caller,
// where it can be recovered.
func Each(threads, count int, job func(i int) error) error {
	var (
		next     atomic.Int64
		panicked atomic.Pointer[any]
		workers  sync.WaitGroup
	)
	errs := make([]error, count)
	work := func() {
		defer func() {
			if cause := recover(); cause != nil {
				panicked.Store(&cause)
				next.Store(int64(count))
			}
		}()
		for i := int(next.Add(1) - 1); i < count; i = int(next.Add(1) - 1) {
			if errs[i] = job(i); errs[i] != nil {
				next.Store(int64(count))
			}
		}
	}
	for range min(threads, count) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()

	if cause := panicked.Load(); cause != nil {
		panic(*cause)
	}
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// EachWith is Each for jobs that need scratch space. A job gets the zero Scratch, or one
// that an earlier job has finished with, so there are never more than there are threads.
func EachWith[Scratch any](threads, count int, job func(i int, scratch *Scratch) error) error {
	spare := make(chan *Scratch, max(threads, 1))
	return Each(threads, count, func(i int) error {
		var scratch *Scratch
		select {
		case scratch = <-spare:
		default:
			scratch = new(Scratch)
		}
		err := job(i, scratch)
		spare <- scratch
		return err
	})
}

// Do is Each for a fixed list of jobs.
func Do(threads int, jobs ...func() error) error {
	return Each(threads, len(jobs), func(i int) error { return jobs[i]() })
}

// Stretches cuts a light loop from 0 to count into a stretch for each thread, unless it is too short for that to pay.
func Stretches(threads, count int, loop func(start, end int)) {
	const shortest = 1 << 16
	parts := max(min(threads, count/shortest), 1)
	at := func(part int) int { return int(int64(count) * int64(part) / int64(parts)) }
	_ = Each(parts, parts, func(part int) error { // which cannot fail
		loop(at(part), at(part+1))
		return nil
	})
}
