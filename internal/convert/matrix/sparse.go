package matrix

import (
	"errors"
	"slices"

	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/tabular"
)

// A placement says on which entries of a matrix an edge falls.
type placement uint8

const (
	asListed      placement = iota // in the row of its source and the column of its target
	mirrored                       // an undirected edge is also in the other triangle
	lowerTriangle                  // all edges are undirected, and only in the lower triangle
	symmetrised                    // every edge is in both triangles, and loops are left out
)

// An entry has its column in the top 31 bits and the place of its value in the low 32.
// Until its row is merged it stands for one edge, and has two flags besides.
type entry = uint64

const (
	columnShift = 33

	isReversed   entry = 1 << 32 // its row is the edge's target
	isUndirected entry = 1 << 31 // the places of the edges' own values leave this bit free
)

func columnOf(e entry) uint32 { return uint32(e >> columnShift) }

// A sparse is a matrix in compressed sparse rows. Each row is sorted, and has no column twice.
type sparse struct {
	rows, columns int
	placement     placement

	starts  []int   // row r has the entries from starts[r] to starts[r+1]
	entries []entry // nil if they are the graph's edges as they come, which then need no copy
	values  *values

	merged tally
}

// size returns the number of entries.
func (m *sparse) size() int { return m.starts[m.rows] }

// usualPlacement is that of a format which has no way to say that a matrix is symmetric.
func usualPlacement(g *tabular.Graph) placement {
	if g.UndirectedEdges == 0 || g.Shape.TwoSided {
		return asListed
	}
	return mirrored
}

// build measures the rows, fills them and merges them. Sorted edges need no merging, and if they have no values no filling either.
func (c *conversion) build(p placement, keepText bool) (_ *sparse, err error) {
	c.held = 0
	m := &sparse{placement: p}
	if m.rows, m.columns, err = c.dimensions(); err != nil {
		return nil, err
	}
	if err := c.afford(8 * int64(m.rows+1)); err != nil {
		return nil, err
	}
	if m.values, err = c.readValues(keepText); err != nil {
		return nil, err
	}
	m.starts = memory.Make[int](m.rows + 1)
	isSorted, err := c.measureSortedRows(m)
	if err == nil && !isSorted {
		err = c.measureRows(m)
	}
	if err != nil || isSorted && m.values.field == patternField {
		return m, err
	}
	if err := c.fillRows(m); err != nil || isSorted {
		return m, err
	}
	return m, m.merge(c.ctx, c.options.Threads)
}

func (c *conversion) dimensions() (rows, columns int, err error) {
	shape := c.graph.Shape
	if !shape.TwoSided {
		return c.vertices.Len(), c.vertices.Len(), nil
	}
	rows, columns = int(shape.Vertices), int(shape.Columns)
	err = c.eachIndexed(func(b *tabular.Batch, indices []uint32) error {
		for edge, source := range b.Sources {
			rows, columns = max(rows, int(indices[source])+1), max(columns, int(indices[b.Targets[edge]])+1)
		}
		return nil
	})
	return rows, columns, err
}

var errUnsorted = errors.New("the edges are not sorted")

// measureSortedRows sets m.starts if the edges are the entries as they come: sorted, and with no repeat.
func (c *conversion) measureSortedRows(m *sparse) (isSorted bool, err error) {
	if m.placement != asListed {
		return false, nil
	}
	last, first := int64(-1), 0
	err = c.eachIndexed(func(b *tabular.Batch, indices []uint32) error {
		if last, isSorted = markRowEnds(m.starts[1:], b, indices, first, last); !isSorted {
			return errUnsorted
		}
		first += len(b.Sources)
		return nil
	})
	if errors.Is(err, errUnsorted) {
		clear(m.starts)
		return false, nil
	}
	for row := range m.rows {
		m.starts[row+1] = max(m.starts[row+1], m.starts[row]) // an empty row ends where it starts
	}
	return true, err
}

// markRowEnds goes through a batch that starts with edge number first, for as long as
// each edge's row and column are past the last one's. It returns those of its own last edge.
//
//go:noinline
func markRowEnds(ends []int, b *tabular.Batch, indices []uint32, first int, last int64) (_ int64, isSorted bool) {
	targets := b.Targets[:len(b.Sources)]
	for edge, source := range b.Sources {
		row := int(indices[source])
		position := int64(row)<<32 | int64(indices[targets[edge]])
		if position <= last || row >= len(ends) {
			return 0, false
		}
		ends[row], last = first+edge+1, position
	}
	return last, true
}

// measureRows sets m.starts for the entries before they are merged.
func (c *conversion) measureRows(m *sparse) error {
	lengths := m.starts[1:]
	err := c.eachIndexed(func(b *tabular.Batch, indices []uint32) error {
		m.place(b, indices, 0, func(row uint32, _ entry) {
			if int(row) < len(lengths) { // or the input has changed, which fillRows finds
				lengths[row]++
			}
		})
		return nil
	})
	for row := range m.rows {
		m.starts[row+1] += m.starts[row]
	}
	return err
}

// place calls put with the entries of a batch's edges, whose values are at the places from first on.
func (m *sparse) place(b *tabular.Batch, indices []uint32, first int, put func(row uint32, e entry)) {
	for edge, source := range b.Sources {
		from, to := indices[source], indices[b.Targets[edge]]
		var e entry
		if m.values.field != patternField {
			e = entry(first + edge)
		}
		if m.placement != asListed && b.IsUndirected(edge) {
			e |= isUndirected
		}
		forward, backward := true, from != to && (e&isUndirected != 0 || m.placement == symmetrised)
		if m.placement == lowerTriangle {
			forward, backward = from >= to, from < to
		}
		if forward {
			put(from, entry(to)<<columnShift|e)
		}
		if backward {
			put(to, entry(from)<<columnShift|isReversed|e)
		}
	}
}

func (c *conversion) fillRows(m *sparse) error {
	if err := c.afford(8 * int64(m.size()+m.rows)); err != nil {
		return err
	}
	m.entries = memory.Make[entry](m.size())
	next, first, overflows := memory.Make[int](m.rows), 0, false
	copy(next, m.starts)
	err := c.eachIndexed(func(b *tabular.Batch, indices []uint32) error {
		m.place(b, indices, first, func(row uint32, e entry) {
			if int(row) >= len(next) || next[row] >= len(m.entries) {
				overflows = true
				return
			}
			m.entries[next[row]] = e
			next[row]++
		})
		first += len(b.Sources)
		return nil
	})
	if err == nil && (overflows || !slices.Equal(next, m.starts[1:])) {
		return tabular.ErrChanged
	}
	return err
}

// chunkSize is the most entries that eachChunk hands out at a time.
const chunkSize = bufferSize / 8

// eachChunk hands out the entries in order. A chunk is good until visit returns.
func (c *conversion) eachChunk(m *sparse, visit func(chunk []entry) error) error {
	pass := func(chunk []entry) error {
		if err := c.ctx.Err(); err != nil {
			return err
		}
		return visit(chunk)
	}
	if m.entries != nil {
		for chunk := range slices.Chunk(m.entries, chunkSize) {
			if err := pass(chunk); err != nil {
				return err
			}
		}
		return nil
	}
	chunk := make([]entry, chunkSize)
	return c.eachIndexed(func(b *tabular.Batch, indices []uint32) error {
		for targets := range slices.Chunk(b.Targets, chunkSize) {
			if err := pass(entriesOf(chunk, targets, indices)); err != nil {
				return err
			}
		}
		return nil
	})
}

// entriesOf puts the entries of some targets in a buffer. Like markRowEnds, it is
// slower if inlined, since its loop then shares the registers with a closure.
//
//go:noinline
func entriesOf(buffer []entry, targets, indices []uint32) []entry {
	buffer = buffer[:len(targets)]
	for i, target := range targets {
		buffer[i] = entry(indices[target]) << columnShift
	}
	return buffer
}
