package order

import (
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/radix"
	"github.com/gcz/gcz/pkg/graph"
)

// Collect returns the directed graph of the distinct pairs among the records,
// and their sequence. Both may keep the slices given, so a sorted file is not copied.
func Collect(vertices int, sources, targets []uint32) (*graph.Graph, Sequence) {
	g := &graph.Graph{Directed: true, Offsets: memory.Make[uint32](vertices + 1), Targets: targets}
	rising, grouped := findRows(g.Offsets, sources, targets)
	seq := Sequence{Sources: sources}
	if rising {
		return g, seq
	}

	// An entry is a record's target and then its own number. Unless the records are in rows already, they are dealt into them.
	var entries []uint64
	entry := func(record uint32) uint64 { return uint64(targets[record])<<32 | uint64(record) }
	if !grouped {
		entries = memory.Make[uint64](len(sources))
		next := slices.Clone(g.Offsets)
		for i, u := range sources {
			entries[next[u]] = entry(uint32(i))
			next[u]++
		}
	}

	// Sort each row, and make one arc of the records with the same target.
	g.Targets = memory.Make[uint32](len(targets))[:0]
	seq.Arcs = memory.Make[uint32](len(sources))
	var (
		start  uint32
		row    []uint64
		sorter radix.Sorter
	)
	for u, end := range g.Offsets[1:] {
		if grouped {
			row = row[:0]
			for record := start; record < end; record++ {
				row = append(row, entry(record))
			}
		} else {
			row = entries[start:end]
		}
		sorter.Sort(row)
		for i, entry := range row {
			if i == 0 || entry>>32 != row[i-1]>>32 {
				g.Targets = append(g.Targets, uint32(entry>>32))
			}
			seq.Arcs[uint32(entry)] = uint32(len(g.Targets) - 1)
		}
		g.Offsets[u+1] = uint32(len(g.Targets))
		start = end
	}
	return g, seq
}

// findRows sets the offsets that the records would have in rows. It reports
// whether they are in rows already, and whether they even rise throughout.
func findRows(offsets, sources, targets []uint32) (rising, grouped bool) {
	// While the sources do not fall, the last record of each says where its row ends. That needs no counting and no branch.
	var previous, falls uint64
	ends, records := offsets[1:], 0
	for targets := targets[:len(sources)]; records < len(sources); records++ {
		u := sources[records]
		if u < uint32(previous>>32) {
			break
		}
		ends[u] = uint32(records + 1)
		pair := uint64(u)<<32 | uint64(targets[records])
		_, borrow := bits.Sub64(pair, previous, 0)
		falls, previous = falls|borrow, pair+1
	}
	if records == len(sources) {
		var end uint32
		for u := range ends {
			end = max(end, ends[u])
			ends[u] = end
		}
		return falls == 0, true
	}
	clear(ends)
	for _, u := range sources {
		ends[u]++
	}
	for u := range ends {
		ends[u] += offsets[u]
	}
	return false, false
}
