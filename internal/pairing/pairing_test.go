package pairing

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/gcz/gcz/pkg/graph"
)

func TestAnyThreadsGiveBackTheArcsThatWereLeftOut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []uint32{0, 1, 2, 30, 700} { // the last has enough edges for several stretches
		has := make([]bool, n*n)
		for i := range has {
			has[i] = rng.IntN(2) == 0
		}
		whole, reduced := &graph.Graph{Directed: true, Offsets: []uint32{0}}, &graph.Graph{Directed: true, Offsets: []uint32{0}}
		var flags []uint8
		for u := range n {
			for v := range n {
				if !has[u*n+v] {
					continue
				}
				whole.Targets = append(whole.Targets, v)
				if paired := has[v*n+u] && u != v; !paired {
					reduced.Targets, flags = append(reduced.Targets, v), append(flags, 0)
				} else if u < v {
					reduced.Targets, flags = append(reduced.Targets, v), append(flags, 1)
				}
			}
			whole.Offsets = append(whole.Offsets, uint32(len(whole.Targets)))
			reduced.Offsets = append(reduced.Offsets, uint32(len(reduced.Targets)))
		}
		for threads := range 5 {
			if got, err := AddReverses(t.Context(), reduced, flags, threads); err != nil || !got.Equal(whole) {
				t.Errorf("%d vertices, %d threads: the graph did not come back (error %v)", n, threads, err)
			}
		}
	}
}

func TestAReverseThatIsThereAlreadyIsAnError(t *testing.T) {
	g := &graph.Graph{Directed: true, Offsets: []uint32{0, 1, 2}, Targets: []uint32{1, 0}}
	if _, err := AddReverses(t.Context(), g, []uint8{1, 0}, 1); !errors.Is(err, ErrTwice) {
		t.Errorf("got %v", err)
	}
}
