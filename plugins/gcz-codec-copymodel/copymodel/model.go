package copymodel

import (
	"context"
	"math/bits"
	"slices"

	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
	"github.com/gcz/gcz/plugins/internal/parens"
	"github.com/gcz/gcz/plugins/internal/refuse"
	"github.com/gcz/gcz/plugins/internal/urn"
)

const (
	// maxBitsPerCopy bounds a reference's length by the targets copied from
	// it. Else many short rows could each spend a bit on every edge of a hub.
	maxBitsPerCopy = 32

	// sizeClasses is the number of contexts that a count is sorted into.
	sizeClasses = 8

	// rowsPerCheck is how many rows pass between looks at the context.
	rowsPerCheck = 1024
)

func sizeClass(count int) int { return min(bits.Len(uint(count)), sizeClasses-1) }

// mayCopy reports whether a row copies enough of a reference to be allowed it.
func mayCopy(referenceLength, copied int) bool {
	return (referenceLength+maxBitsPerCopy-1)/maxBitsPerCopy <= copied
}

// A model codes rows, in either direction.
type model struct {
	coder           *coding.RangeCoder
	vertices, edges int
	rows            *graph.Graph // those coded so far
	residuals       []uint32     // of the current row, when encoding

	// Whether a target of the reference is copied. The reference's length tells
	// how much of it is usually copied, and the row's last two copy bits whether
	// this row copies much or little.
	copies [sizeClasses][8]coding.BitModel

	// Whether the row is as long as its reference or, if it has none, as the
	// row before. Those two cases have a context each.
	sameDegree [2]coding.BitModel

	// If not, the number of residuals. It tends to grow with the reference's length.
	count [sizeClasses]coding.NumberModel

	// The residuals. A target that has often been one is likely to be one again.
	targets *urn.Urn
}

func newModel(coder *coding.RangeCoder, vertices, edges int) *model {
	rows := &graph.Graph{Directed: true, Offsets: make([]uint32, 1, vertices+1), Targets: make([]uint32, 0, edges)}
	return &model{coder: coder, vertices: vertices, edges: edges, rows: rows, targets: urn.New(vertices)}
}

// codeRows codes and returns every row. For a decoder, rowOf returns nil.
func (m *model) codeRows(ctx context.Context, references []uint32, rowOf func(u int) []uint32) (*graph.Graph, error) {
	for u, reference := range references {
		if u%rowsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err := m.codeRow(u, reference, rowOf(u)); err != nil {
			return nil, err
		}
	}
	if m.rows.Edges() != m.edges {
		return nil, refuse.Corrupt("the rows have %d edges, want %d", m.rows.Edges(), m.edges)
	}
	return m.rows, nil
}

func (m *model) codeRow(u int, referenceVertex uint32, row []uint32) error {
	var reference []uint32
	var likelyDegree int
	if referenceVertex != parens.Root {
		reference = m.rows.Row(int(referenceVertex))
		likelyDegree = len(reference)
	} else if u > 0 {
		likelyDegree = len(m.rows.Row(u - 1))
	}

	start := m.rows.Edges()
	m.codeCopies(reference, row)
	copied := m.rows.Edges() - start
	if !mayCopy(len(reference), copied) {
		return refuse.Corrupt("row %d copies %d of %d targets", u, copied, len(reference))
	}

	count := uint64(likelyDegree - copied)
	if !m.coder.Bit(&m.sameDegree[min(len(reference), 1)], len(row) == likelyDegree) {
		count = m.coder.Number(&m.count[sizeClass(len(reference))], uint64(len(m.residuals)))
	}
	if room := m.edges - m.rows.Edges(); room < 0 || count > uint64(room) {
		return refuse.Corrupt("the rows have more than %d edges", m.edges)
	}
	if !m.codeResiduals(int(count)) {
		return refuse.Corrupt("row %d runs past the last vertex", u)
	}

	row = m.rows.Targets[start:]
	slices.Sort(row)
	for i, v := range row {
		if int(v) == u || i > 0 && v == row[i-1] {
			return refuse.Corrupt("row %d has a loop or a repeated target", u)
		}
	}
	m.rows.Offsets = append(m.rows.Offsets, uint32(m.rows.Edges()))
	return nil
}

// codeCopies codes which targets of the reference are in row, and leaves the
// rest of row in m.residuals.
func (m *model) codeCopies(reference, row []uint32) {
	m.residuals = m.residuals[:0]
	models := &m.copies[sizeClass(len(reference))]
	history := uint32(1) // a leading 1, then up to two copy bits
	for _, v := range reference {
		for len(row) > 0 && row[0] < v {
			m.residuals = append(m.residuals, row[0])
			row = row[1:]
		}
		held := len(row) > 0 && row[0] == v
		if held {
			row = row[1:]
		}
		held = m.coder.Bit(&models[history], held)
		history <<= 1
		if held {
			m.rows.Targets = append(m.rows.Targets, v)
			history |= 1
		}
		if history >= 8 {
			history = 4 | history&3
		}
	}
	m.residuals = append(m.residuals, row...)
}

// codeResiduals codes count rising targets. It reports whether they all fit.
func (m *model) codeResiduals(count int) bool {
	var v, least uint32
	for i := range count {
		if int(least) == m.vertices {
			return false
		}
		if !m.coder.Decoding() {
			v = m.residuals[i]
		}
		v = m.targets.Code(m.coder, v, least)
		m.rows.Targets = append(m.rows.Targets, v)
		least = v + 1
	}
	return true
}
