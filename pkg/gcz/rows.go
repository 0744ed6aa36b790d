package gcz

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"
	"sync"

	"github.com/gcz/gcz/internal/text"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/graph"
)

// rows are the edges of one block, as its text has them, open for queries.
type rows struct {
	ids    *text.Spellings
	sorted []uint32 // the vertices by format.CompareIDs; nil if that is their own order

	// One of these is set.
	graph *graph.Graph
	lists codec.Lists

	size int64 // about the memory that they hold
}

// openRows decodes no more of a data frame than it must. The rows may point into it.
func openRows(ctx context.Context, frame format.Frame, o *ReaderOptions, threads int) (*rows, error) {
	b, err := frame.Block()
	if err != nil {
		return nil, err
	}
	r := new(rows)
	if err := r.open(ctx, b, o, threads); err != nil {
		return nil, blame(frame, err)
	}
	r.sortIDs()
	if r.size = int64(r.ids.Size() + 4*len(r.sorted)); r.lists != nil {
		r.size += int64(cap(frame.Body)) + 16*int64(r.ids.Len())
	} else {
		r.size += 4 * int64(len(r.graph.Offsets)+cap(r.graph.Targets))
	}
	return r, nil
}

func (r *rows) open(ctx context.Context, b *format.Block, o *ReaderOptions, threads int) (err error) {
	defer catchPanic(&err)
	c, err := o.codecFor(b)
	if err != nil {
		return err
	}
	layout, affixes := layoutOf(b), b.Sections[format.SectionAffixes]
	switch {
	case !b.Type.HasGraph() || text.AffixesDiffer(affixes):
		return r.splitText(ctx, b, c, threads)
	case b.Type == format.Graph:
		r.ids, err = text.Numerals(b.Graph.Vertices)
	default:
		r.ids, err = layout.Spellings(affixes, b.Graph.Vertices, b.PlainSize)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", codec.ErrCorrupt, err)
	}

	ownRows := b.Type == format.Graph || layout.HasOwnRows()
	whole := len(b.Sections[format.SectionRemainder]) == 0
	if lister, ok := c.(codec.Lister); ok && ownRows && whole && b.Graph.CodecVersion <= c.Info().Version {
		r.lists, err = lister.OpenLists(ctx, b.Payload, codec.DecodeParams{
			Version: b.Graph.CodecVersion, Vertices: b.Graph.Vertices, Edges: b.Graph.Edges, Threads: threads,
		})
		if !errors.Is(err, codec.ErrUnsupported) {
			return err
		}
		r.lists = nil
	}
	if r.graph, err = decodeGraph(ctx, b, c, threads); err != nil || b.Type == format.Graph {
		return err
	}
	if r.graph, err = layout.OwnRows(r.graph); err != nil {
		return fmt.Errorf("%w: %w", codec.ErrCorrupt, err)
	}
	return nil
}

// splitText finds the edges in a block that was not stored as its rows.
func (r *rows) splitText(ctx context.Context, b *format.Block, c codec.Codec, threads int) error {
	plain, err := new(blockDecoder).decode(ctx, b, c, threads)
	if err != nil {
		return err
	}
	if document, reason := text.Split(slices.Clip(plain), text.Params{Level: BestSpeed, Threads: threads, OwnRows: true}); reason == nil {
		r.graph = document.Graph
		r.ids, err = document.Spellings()
		return err
	}
	r.graph = new(graph.Graph)
	r.ids, err = text.Numerals(0)
	return err
}

func (r *rows) sortIDs() {
	compare := func(u, v uint32) int { return format.CompareIDs(r.ids.At(u), r.ids.At(v)) }
	n, rising := uint32(r.ids.Len()), uint32(1)
	for rising < n && compare(rising-1, rising) < 0 {
		rising++
	}
	if rising >= n {
		return
	}
	r.sorted = make([]uint32, n)
	for v := range n {
		r.sorted[v] = v
	}
	slices.SortFunc(r.sorted, compare)
}

// find returns the vertex that has an id.
func (r *rows) find(id string) (vertex uint32, known bool) {
	at := func(place int) uint32 {
		if r.sorted == nil {
			return uint32(place)
		}
		return r.sorted[place]
	}
	place, known := sort.Find(r.ids.Len(), func(place int) int { return format.CompareIDs(id, r.ids.At(at(place))) })
	if !known {
		return 0, false
	}
	return at(place), true
}

// appendTargets appends the ids in the row of a vertex.
func (r *rows) appendTargets(ctx context.Context, dst []string, vertex uint32) (_ []string, err error) {
	var row []uint32
	if r.lists == nil {
		row = r.graph.Row(int(vertex))
	} else {
		buffer := rowBuffers.Get().(*[]uint32)
		defer rowBuffers.Put(buffer)
		if row, err = r.lists.AppendTargets(ctx, (*buffer)[:0], int(vertex)); err != nil {
			return dst, err
		}
		*buffer = row
	}
	dst = slices.Grow(dst, len(row))
	for _, v := range row {
		if v >= uint32(r.ids.Len()) {
			return dst, fmt.Errorf("%w: a list has a vertex that the graph lacks", codec.ErrCorrupt)
		}
		dst = append(dst, r.ids.At(v))
	}
	return dst, nil
}

var rowBuffers = sync.Pool{New: func() any { return new([]uint32) }}

func (r *rows) close() error {
	if r.lists == nil {
		return nil
	}
	return r.lists.Close()
}

// sortDistinct puts ids in the order of an answer, and drops repeats.
func sortDistinct(ids []string) []string {
	slices.SortFunc(ids, format.CompareIDs)
	return slices.Compact(ids)
}
