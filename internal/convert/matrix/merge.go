package matrix

import (
	"cmp"
	"context"
	"slices"

	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/radix"
)

// A tally counts what merging met. Its arrays are by direction.
type tally struct {
	repeats int64    // edges that fell on the entry of another, apart from those in pairs
	pairs   [2]int64 // edges that are listed both ways with one value, and so count once
	loops   [2]int64
}

// The directions.
const (
	directed = iota
	undirected
)

func directionOf(e entry) int { return int(e & isUndirected / isUndirected) }

func placeOf(e entry) uint32 { return uint32(e &^ isUndirected) }

// merge sorts each row, and makes one entry of all the edges that fall on one column.
//
// Their values are added up, as SciPy and NetworkX do. But many files list an undirected
// edge from both its ends, so two that have opposite ends and one value are first paired, and count once.
func (m *sparse) merge(ctx context.Context, threads int) error {
	parallel.Stretches(threads, m.rows, func(start, end int) {
		var sorter radix.Sorter
		poller := poll.New(ctx)
		for row := start; row < end && !poller.Ended(1+m.starts[row+1]-m.starts[row]); row++ {
			sorter.Sort(m.entries[m.starts[row]:m.starts[row+1]])
		}
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	var terms []uint32
	kept, poller := m.entries[:0], poll.New(ctx)
	for row := range uint32(m.rows) {
		rest := m.entries[m.starts[row]:m.starts[row+1]]
		if poller.Ended(1 + len(rest)) {
			return poller.Err()
		}
		m.starts[row] = len(kept)
		for len(rest) > 0 {
			column, count := columnOf(rest[0]), 1
			for count < len(rest) && columnOf(rest[count]) == column {
				count++
			}
			edges, place := rest[:count], placeOf(rest[0])
			if rest = rest[count:]; column == row {
				for _, e := range edges {
					m.merged.loops[directionOf(e)]++
				}
				if m.placement == symmetrised {
					continue
				}
			}
			if count > 1 {
				var err error
				terms = m.pairUp(terms[:0], edges, column > row)
				if place, err = m.values.sum(terms); err != nil {
					return err
				}
			}
			kept = append(kept, entry(column)<<columnShift|entry(place))
		}
	}
	m.entries, m.starts[m.rows] = kept, len(kept)
	return nil
}

// pairUp appends the places of the values that add up to the entry on which some edges fall, and tallies the edges.
// The values rise, so an entry and its mirror image are added up in the same order, and are rounded alike.
func (m *sparse) pairUp(terms []uint32, edges []entry, isAboveDiagonal bool) []uint32 {
	slices.SortFunc(edges, func(a, b entry) int {
		return cmp.Or(m.values.compare(placeOf(a), placeOf(b)), cmp.Compare(placeOf(a), placeOf(b)))
	})
	var mirroredTerms int64
	for len(edges) > 0 {
		var listed [2]struct{ forward, backward int64 } // by direction, of the edges with this value
		place := placeOf(edges[0])
		for ; len(edges) > 0 && m.values.compare(placeOf(edges[0]), place) == 0; edges = edges[1:] {
			if ways := &listed[directionOf(edges[0])]; edges[0]&isReversed == 0 {
				ways.forward++
			} else {
				ways.backward++
			}
		}
		for direction, ways := range listed {
			count := max(ways.forward, ways.backward)
			for range count {
				terms = append(terms, place)
			}
			if direction == undirected || m.placement == symmetrised {
				mirroredTerms += count
			}
			if !isAboveDiagonal {
				m.merged.pairs[direction] += min(ways.forward, ways.backward)
			}
		}
	}
	m.merged.repeats += int64(len(terms) - 1)
	if isAboveDiagonal && mirroredTerms > 0 {
		m.merged.repeats -= mirroredTerms - 1 // those are tallied below the diagonal
	}
	return terms
}
