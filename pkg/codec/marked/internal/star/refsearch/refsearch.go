// Package refsearch helps an encoder find a reference: an earlier row from which
// the current row can copy targets.
//
// Comparing a row with all earlier ones would take quadratic time. Instead each
// of its targets votes for the latest rows that contain it, as in Algorithm 6 of
// "Compression Techniques for Large Graphs". A row with many votes has many targets
// in common with this one, and the work is linear in the row. What a vote is worth
// depends on how the model codes a copy, so the model picks the winner.
package refsearch

import (
	"iter"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
)

// Votes counts the votes of one row at a time. Rows are stored plus one, so that
// zero means none.
type Votes struct {
	sources [][2]uint32 // by vertex: the latest two rows that contain it
	first   uint32      // the lowest row that counts
	tallies []tally     // by row
}

// A tally counts for one voter only, so none needs clearing between rows.
type tally struct{ voter, count uint32 }

// NewVotes returns Votes for a graph with so many vertices.
func NewVotes(vertices int) *Votes {
	v := new(Votes)
	v.Start(vertices, 0)
	return v
}

// Start begins a range of rows of a graph with so many vertices. Other ranges of
// that graph may have come before. Their rows get no votes, so nothing needs clearing.
func (v *Votes) Start(vertices, firstRow int) {
	if v.sources == nil {
		v.sources, v.tallies = memory.Make[[2]uint32](vertices), memory.Make[tally](vertices+1)
	}
	v.first = uint32(firstRow)
}

// Add makes row u the latest that contains each of its targets.
func (v *Votes) Add(u int, row []uint32) {
	for _, target := range row {
		sources := &v.sources[target]
		sources[1] = sources[0]
		sources[0] = uint32(u + 1)
	}
}

// Replace is Add, but forgets the row that was latest instead of the one before it.
func (v *Votes) Replace(u int, row []uint32) {
	for _, target := range row {
		v.sources[target][0] = uint32(u + 1)
	}
}

// Cast has each target of row u vote for the latest one or two rows that contain
// it. After each vote it yields the row voted for, and that row's count so far.
func (v *Votes) Cast(u int, row []uint32, perTarget int) iter.Seq2[int, int] {
	return func(yield func(candidate, count int) bool) {
		voter := uint32(u + 1)
		for _, target := range row {
			for _, source := range v.sources[target][:perTarget] {
				if source-1-v.first >= uint32(u)-v.first {
					break
				}
				t := &v.tallies[source]
				count := t.count&-entropy.BitOf(t.voter == voter) + 1
				*t = tally{voter, count}
				if !yield(int(source)-1, int(count)) {
					return
				}
			}
		}
	}
}

// Got reports whether a candidate, which may be -1, has had a vote from row u.
func (v *Votes) Got(candidate, u int) bool { return v.tallies[candidate+1].voter == uint32(u+1) }
