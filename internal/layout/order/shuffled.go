package order

import (
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/graph"
)

// codeShuffled codes a sequence as a plain permutation: each record is drawn
// from a pile of those to come. It is many times as quick as the walk, and costs
// the same where the walk finds nothing. It is the Fisher–Yates shuffle, with the
// coder in place of the random numbers. A decoder fills seq in.
func codeShuffled(c *entropy.Coder, g *graph.Graph, counts []uint32, seq Sequence, j *job) error {
	sorted := sortedSequence(g, counts, len(seq.Sources), j.threads)
	if c.Decoding() {
		pile := make([]uint64, len(seq.Sources))
		for i, u := range sorted.Sources {
			pile[i] = uint64(u)<<32 | uint64(sorted.Arc(i))
		}
		for i := range pile {
			if j.poller.Ended(1) {
				return j.poller.Err()
			}
			drawn := &pile[i+int(c.Uniform(0, uint32(len(pile)-i)))]
			seq.Sources[i] = uint32(*drawn >> 32)
			seq.Arcs[i] = uint32(*drawn)
			*drawn = pile[i]
		}
		return nil
	}

	// Records go by their number in the sorted sequence.
	pile := make([]uint32, len(seq.Arcs))
	placeOf := make([]uint32, len(seq.Arcs)) // the inverse of pile
	nextOfArc := make([]uint32, g.Edges())   // by arc: its first record that is still in the pile
	for i := len(pile) - 1; i >= 0; i-- {
		pile[i] = uint32(i)
		placeOf[i] = uint32(i)
		nextOfArc[sorted.Arc(i)] = uint32(i)
	}
	for i, arc := range seq.Arcs {
		if j.poller.Ended(1) {
			return j.poller.Err()
		}
		place := placeOf[nextOfArc[arc]]
		nextOfArc[arc]++
		c.Uniform(place-uint32(i), uint32(len(pile)-i))
		moved := pile[i]
		pile[place] = moved
		placeOf[moved] = place
	}
	return nil
}

// shuffledBytes returns about what codeShuffled spends on the first of so many records.
func shuffledBytes(first, records int) int {
	return int(int64(first) * entropy.Log2(int64(records-first/2)) / (8 * entropy.CostScale))
}
