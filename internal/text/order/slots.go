package order

import (
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/graph"
)

// IDs tells how the vertices are spelled, since a file's order may go by that.
type IDs interface {
	// TextRanks returns the place of each vertex when they are sorted by spelling.
	TextRanks() []uint32

	// Numbers returns the id of each vertex if all are integers, and otherwise nil.
	Numbers() []int64
}

// A targetKey is what the targets of one source tend to be sorted by.
type targetKey uint32

const (
	byVertex  targetKey = iota
	byText              // as sort(1) leaves them
	byLowBits           // as they come out of a hash set of integers, whose size differs from row to row
	targetKeys
)

// arcsByKey sorts the arcs of each row by a key of their source and target.
func arcsByKey(g *graph.Graph, key func(u int, v uint32) uint32) permutation {
	arcs := make(permutation, 0, g.Edges())
	var keys []uint64
	for u := range g.Vertices() {
		keys = keys[:0]
		for arc := g.Offsets[u]; arc < g.Offsets[u+1]; arc++ {
			keys = append(keys, uint64(key(u, g.Targets[arc]))<<32|uint64(arc))
		}
		slices.Sort(keys)
		for _, key := range keys {
			arcs = append(arcs, uint32(key))
		}
	}
	return arcs
}

// A hash set has from one to eight times as many buckets as the power of two
// above its size. A row's spareBits say how many.
const spareChoices = 4

func bucketMask(g *graph.Graph, u int, spareBits uint8) uint32 {
	return 1<<(bits.Len(uint(len(g.Row(u))))+int(spareBits)) - 1
}

// fitBuckets finds the spare bits that make each row fall least, and how often
// the rows then fall.
func fitBuckets(g *graph.Graph, l Listing, numbers []int64) (spareBits []uint8, falls int) {
	spareBits = make([]uint8, g.Vertices())
	for end := 0; end < len(l.Sources); {
		u := int(l.Sources[end])
		var counts [spareChoices]int
		for end++; end < len(l.Sources) && int(l.Sources[end]) == u; end++ {
			a, b := uint32(numbers[g.Targets[l.Arcs[end-1]]]), uint32(numbers[g.Targets[l.Arcs[end]]])
			for spare, mask := 0, bucketMask(g, u, 0); spare < spareChoices; spare, mask = spare+1, 2*mask+1 {
				counts[spare] += int(entropy.BitOf(b&mask < a&mask))
			}
		}
		least := slices.Min(counts[:])
		spareBits[u], falls = uint8(slices.Index(counts[:], least)), falls+least
	}
	return spareBits, falls
}

// codeSpareBits codes those of each row that has a choice to make, given its size.
func codeSpareBits(c *entropy.Coder, g *graph.Graph, spareBits []uint8) {
	var trees [sizeClasses][spareChoices]entropy.Bit
	for u := range spareBits {
		if size := uint32(len(g.Row(u))); size > 1 {
			spareBits[u] = uint8(c.Symbol(trees[sizeClass(size)][:], uint32(spareBits[u])))
		}
	}
}
