package parallel

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"testing"
)

func TestEachRunsEveryJobOnce(t *testing.T) {
	for threads := range 5 {
		runs := make([]int, 50)
		err := Each(threads, len(runs), func(i int) error { runs[i]++; return nil })
		if err != nil || slices.Min(runs) != 1 || slices.Max(runs) != 1 {
			t.Errorf("%d threads: runs %v, error %v", threads, runs, err)
		}
	}
}

func TestEachReportsTheLowestFailure(t *testing.T) {
	err := Each(4, 50, func(i int) error {
		if i >= 7 {
			return fmt.Errorf("job %d", i)
		}
		return nil
	})
	if err == nil || err.Error() != "job 7" {
		t.Errorf("got %v", err)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "boom" {
			t.Errorf("recovered %v", cause)
		}
	}()
	_ = Each(4, 50, func(int) error { panic("boom") })
}

func TestEachWithSharesScratchOnlyInTurn(t *testing.T) {
	const threads = 3
	var made atomic.Int32
	err := EachWith(threads, 200, func(_ int, uses *int) error { // the race detector sees any two that overlap
		if *uses++; *uses == 1 {
			made.Add(1)
		}
		return nil
	})
	if err != nil || made.Load() > threads {
		t.Errorf("%d were made for %d threads (error %v)", made.Load(), threads, err)
	}
}

func TestQueuedJobStartsOnceAnyIsDone(t *testing.T) {
	p := Pipeline[int]{Context: t.Context(), Threads: 2, Queues: true}
	var secondIsDone atomic.Bool
	releaseSecond, thirdRuns := make(chan struct{}), make(chan struct{})
	for _, work := range []func() error{
		func() error { <-thirdRuns; return nil },
		func() error { <-releaseSecond; secondIsDone.Store(true); return nil },
		func() error {
			defer close(thirdRuns)
			if !secondIsDone.Load() {
				return errors.New("three jobs run at once")
			}
			return nil
		},
	} {
		if p.Full() {
			t.Fatal("the pipeline is full too soon")
		}
		p.Start(new(int), func(context.Context, int) error { return work() })
	}
	if !p.Full() {
		t.Error("the pipeline takes a fourth job")
	}
	close(releaseSecond)
	for !p.Empty() {
		if _, err := p.Next(); err != nil {
			t.Error(err)
		}
	}
}
