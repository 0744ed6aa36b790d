package load

import (
	"cmp"
	"fmt"

	"github.com/gcz/gcz/internal/query"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/tabular"
)

// A header holds a file's records to the counts that it declares. A file that
// is cut at the end of a line parses without a fault, and only those give it away.
type header struct {
	declaredEdges, edges int64

	shape   record.Meaning // of the piece that declared the vertices
	outside string         // says which id is the first that they do not include
}

// add takes a batch before its mirror entries are added.
func (h *header) add(m *record.Meaning, b *tabular.Batch) {
	h.declaredEdges += int64(m.Edges)
	h.edges += int64(len(b.Sources))
	if m.Vertices > 0 {
		h.shape = *m
	}
	if h.shape.Vertices == 0 || h.outside != "" || b.Graphs != nil {
		return
	}
	if !h.shape.TwoSided {
		for id := range uint32(b.IDs.Len()) {
			h.checkID(b, id, h.shape.Vertices, "vertices")
		}
		return
	}
	for edge := range b.Sources {
		h.checkID(b, b.Sources[edge], h.shape.Vertices, "rows")
		h.checkID(b, b.Targets[edge], cmp.Or(h.shape.Targets, record.MaxCount), "columns")
	}
}

func (h *header) checkID(b *tabular.Batch, place uint32, count int, noun string) {
	var scratch [8]byte
	first := int64(h.shape.FirstID)
	if id, ok := tabular.ParseInteger(b.IDs.Bytes(int(place), &scratch)); ok && (id < first || id-first >= int64(count)) && h.outside == "" {
		h.outside = fmt.Sprintf("the header declares the %s %d to %d, but a record has %d", noun, first, first+int64(count)-1, id)
	}
}

// check is called after the last batch.
func (h *header) check(warn func(error)) {
	if h.declaredEdges > 0 && h.edges != h.declaredEdges {
		warn(fmt.Errorf("%w: by its header the file lists %d edges, but it has %d", query.ErrDoubtful, h.declaredEdges, h.edges))
	}
	if h.outside != "" {
		warn(fmt.Errorf("%w: %s", query.ErrDoubtful, h.outside))
	}
}
