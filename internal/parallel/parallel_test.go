package parallel

import (
	"fmt"
	"slices"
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
