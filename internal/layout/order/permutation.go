package order

import (
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/graph"
)

// Mesh generators and hash tables of unknown kinds leave each row in no order at
// all. Asking whether each arc is the next one then gains nothing, and takes most
// of the time. So such rows are coded as plain permutations, a short one in one step.

// rowsAreShuffled reports whether, on rows from all over the graph, a rowCoder gains next to nothing.
func rowsAreShuffled(g *graph.Graph, byRow []uint32) bool {
	const stretches, stretchArcs = 16, 1 << 10
	asRows, asPermutations := rowCoder{c: entropy.NewEncoder()}, rowCoder{c: entropy.NewEncoder()}
	for stretch := range stretches {
		u, _ := slices.BinarySearch(g.Offsets, uint32(g.Edges()/stretches*stretch))
		for end := g.Offsets[u] + stretchArcs; u < g.Vertices() && g.Offsets[u] < end; u++ {
			first, arcs := g.Offsets[u], byRow[g.Offsets[u]:g.Offsets[u+1]]
			asRows.slots = asRows.slots[:0]
			for i := range arcs {
				asRows.slots = append(asRows.slots, first+uint32(i))
			}
			asRows.code(arcs, first)
			asPermutations.codePermutation(arcs, first)
		}
	}
	return asPermutations.c.Len() <= asRows.c.Len()+asRows.c.Len()/128
}

// codePermutation codes the arcs of a row, the lowest of which is first, by the Fisher–Yates
// shuffle. The draws of several steps are the digits of one number.
func (r *rowCoder) codePermutation(arcs []uint32, first uint32) {
	const mostDraws = 1 << 16
	size, decoding := uint32(len(arcs)), r.c.Decoding()
	r.live, r.slotOf = slices.Grow(r.live[:0], len(arcs))[:size], slices.Grow(r.slotOf[:0], len(arcs))[:size]
	pile, placeOf := r.live, r.slotOf
	for i := range pile {
		pile[i], placeOf[i] = uint16(i), uint16(i)
	}
	for i := uint32(0); i < size; {
		end, draws := i+1, size-i
		for ; end < size && draws*(size-end) <= mostDraws; end++ {
			draws *= size - end
		}
		var number uint32
		if decoding {
			number = r.c.Uniform(0, draws)
		}
		for weight := uint32(1); i < end; i++ {
			var place uint32
			if decoding {
				place, number = i+number%(size-i), number/(size-i)
				arcs[i] = first + uint32(pile[place])
			} else {
				place = uint32(placeOf[arcs[i]-first])
				number, weight = number+(place-i)*weight, weight*(size-i)
			}
			pile[place], placeOf[pile[i]] = pile[i], uint16(place)
		}
		if !decoding {
			r.c.Uniform(number, draws)
		}
	}
}
