package order

import (
	"context"
	"testing"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/tools/polltest"
	"github.com/gcz/gcz/pkg/graph"
)

// shuffledRows returns several intervals' worth of records. The sources rise, and each row is shuffled.
func shuffledRows() (*graph.Graph, Sequence) {
	const vertices, degree = 1600, 8
	rng := seeded(7)
	var records []pair
	for u := range vertices {
		for _, v := range rng.Perm(vertices)[:degree] {
			records = append(records, pair{uint32(u), uint32(v)})
		}
	}
	return collect(vertices, records)
}

func TestEverySchemeStopsWhenCancelled(t *testing.T) {
	g, seq := shuffledRows()
	records, ids := len(seq.Arcs), ownNumbers(g.Vertices())
	firstRecord := permutation(seq.Arcs).inverse()
	for name, c := range map[string]struct {
		scheme scheme
		passes int // over the records
	}{
		"shuffled":    {scheme{shuffled: true}, 1},
		"by runs":     {scheme{byRuns: true}, 1},
		"timed":       {scheme{timed: true}, 1},
		"Python sets": {scheme{targets: byPython3}, 2},
		"mixed":       {scheme{mixed: true}, 2},
		"learned":     {scheme{targets: byLearning, firstRecord: firstRecord}, 3},
	} {
		t.Run(name, func(t *testing.T) {
			leastPolls := c.passes * (records / poll.Interval)
			var coded []byte
			polltest.Check(t, leastPolls, func(ctx context.Context) error {
				encoder := entropy.NewEncoder()
				_, err := codeSequence(encoder, g, seq, records, func([]uint32) scheme { return c.scheme }, newJob(ctx, ids, 1))
				if err == nil {
					coded = encoder.Finish()
				}
				return err
			})
			polltest.Check(t, leastPolls, func(ctx context.Context) error {
				_, err := WithShortcuts.Decode(ctx, entropy.NewDecoder(coded), g, records, ids, 1)
				return err
			})
		})
	}
}

func TestTrialsStopWhenCancelled(t *testing.T) {
	g, seq := shuffledRows()
	const trials = 3 // at least the plain walk, the mixed one and the learned order
	polltest.Check(t, (trials+1)*len(seq.Arcs)/poll.Interval, func(ctx context.Context) error {
		return WithShortcuts.Encode(ctx, entropy.NewEncoder(), g, seq, ownNumbers(g.Vertices()), effort.Of(9), 1)
	})
}
