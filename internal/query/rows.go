package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"
	"sync"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/layout"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/graph"
)

// rows are the edges of one block, as its text has them, open for queries.
type rows struct {
	ids *layout.Spellings

	// Each vertex plus one, by the hash of its id. It is far smaller than a map.
	table []uint32
	seed  maphash.Seed

	// One of these is set.
	graph *graph.Graph
	lists codec.Lists

	caveats Caveats
	size    int64 // about the memory that they hold
}

// A purpose says what rows are opened for.
type purpose int

const (
	forQueries  purpose = iota
	forAllEdges         // one pass decodes them faster than a list at a time
)

// openRows decodes no more of a data frame than it must. The rows may point into it.
func openRows(ctx context.Context, frame format.Frame, purpose purpose, o *block.DecodeParams, turn *block.Turn, threads int,
) (*rows, error) {
	defer turn.End()
	b, err := frame.Block()
	if err != nil {
		return nil, err
	}
	r := new(rows)
	if err := r.open(ctx, b, purpose, o, turn, threads); err != nil {
		if errors.Is(err, ErrUnknownGraph) || errors.Is(err, block.ErrMemory) {
			return nil, err // no fault of the frame
		}
		return nil, cmp.Or(ctx.Err(), block.Blame(frame, err))
	}
	if purpose == forQueries {
		r.hashIDs()
	}
	r.size = int64(r.ids.Size() + 4*len(r.table))
	if r.lists != nil {
		r.size += int64(cap(frame.Body)) + 16*int64(r.ids.Len())
	} else {
		r.size += 4 * int64(len(r.graph.Offsets)+cap(r.graph.Targets))
	}
	return r, nil
}

func (r *rows) open(ctx context.Context, b *format.Block, purpose purpose, o *block.DecodeParams, turn *block.Turn, threads int,
) (err error) {
	defer parallel.CatchPanic(&err)
	reading, err := block.ReadingOf(b)
	if err != nil {
		return err
	}
	if reading != nil {
		if err := r.caveats.note(reading); err != nil {
			return err
		}
		if reading.Format < syntax.Table {
			return r.setEmpty()
		}
	}
	c, err := o.CodecFor(b)
	if err != nil {
		return err
	}

	// The first release stored no reading, but its graph is the one that its queries answered from.
	inGraph := b.Type.HasGraph() && !layout.AffixesDiffer(b.Sections[format.SectionAffixes])
	if reading != nil {
		inGraph = reading.InGraph
	}
	if inGraph {
		r.caveats.known = true
		err = r.openGraph(ctx, b, c, purpose, turn, threads)
	} else {
		reading, err = r.parseText(ctx, b, reading, c, o.ParseBudget(), threads)
	}
	if err == nil && reading != nil && reading.Encoding != document.AsIs {
		r.ids.JoinSurrogates()
	}
	return err
}

func (r *rows) setEmpty() (err error) {
	r.graph = new(graph.Graph)
	r.ids, err = layout.Numerals(0)
	return err
}

// openGraph takes the rows from the graph in a frame.
func (r *rows) openGraph(ctx context.Context, b *format.Block, c codec.Codec, purpose purpose, turn *block.Turn, threads int) (err error) {
	sections := block.SectionsOf(b)
	if err := sections.Models.Check(); err != nil {
		return err
	}
	if len(sections.History) > 0 {
		g, err := block.DecodeGraph(ctx, b, c, threads)
		if err != nil {
			return err
		}
		if r.graph, r.ids, err = sections.ChainedRows(ctx, g, turn, b.PlainSize); err != nil {
			return fmt.Errorf("%w: %w", codec.ErrCorrupt, err)
		}
		return nil
	}
	if b.Type == format.Graph {
		r.ids, err = layout.Numerals(b.Graph.Vertices)
	} else {
		r.ids, err = sections.Spellings(ctx, b.Sections[format.SectionAffixes], b.Graph.Vertices, b.PlainSize)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", codec.ErrCorrupt, err)
	}

	ownRows := b.Type == format.Graph || sections.HasOwnRows()
	listable := purpose == forQueries && len(b.Sections[format.SectionRemainder]) == 0
	if lister, ok := c.(codec.Lister); ok && ownRows && listable && b.Graph.CodecVersion <= c.Info().Version {
		r.lists, err = lister.OpenLists(ctx, b.Payload, codec.DecodeParams{
			Version: b.Graph.CodecVersion, Vertices: b.Graph.Vertices, Edges: b.Graph.Edges, Threads: threads,
		})
		if !errors.Is(err, codec.ErrUnsupported) {
			return err
		}
		r.lists = nil
	}
	if r.graph, err = block.DecodeGraph(ctx, b, c, threads); err != nil || b.Type == format.Graph {
		return err
	}
	if r.graph, err = sections.OwnRows(ctx, r.graph); err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("%w: %w", codec.ErrCorrupt, err))
	}
	return nil
}

// parseText finds the edges in a block that was not stored as its rows. If it
// has no reading, it is read as a file by itself, and that reading is returned.
func (r *rows) parseText(ctx context.Context, b *format.Block, reading *block.Reading, c codec.Codec, budget *syntax.Budget, threads int,
) (*block.Reading, error) {
	if reading != nil && !reading.Format.HasReader() {
		return nil, fmt.Errorf("%w format of the text: it needs a later gcz", codec.ErrUnsupported)
	}
	plain, err := new(block.Decoder).Decode(ctx, b, c, nil, threads)
	if err != nil {
		return nil, err
	}
	recorded := reading != nil
	if !recorded {
		reading = new(block.Reading)
		if reading.Piece, _, err = new(syntax.Stream).Next(plain, len(plain), syntax.Last); err != nil {
			return nil, err
		}
		if !reading.Format.HasReader() {
			r.caveats.guessedBlocks++
			return nil, r.setEmpty()
		}
	}
	if err := budget.Check(&reading.Piece, slices.Clip(plain)); errors.Is(err, block.ErrMemory) {
		return nil, err // any other is met again below
	}
	parsed, err := reading.Parse(slices.Clip(plain))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", codec.ErrCorrupt, err)
	}
	if !recorded {
		reading.Unread, reading.ManyGraphs = parsed.Unread, len(parsed.GraphStarts) > 0
		if err := r.caveats.note(reading); err != nil {
			return nil, err
		}
	}
	if parsed.DroppedEdges+parsed.DroppedVertices > 0 {
		return nil, fmt.Errorf("%w: its text implies more edges than it has bytes, and too many to hold", ErrUnknownGraph)
	}
	r.graph, r.ids, err = layout.Rows(parsed.Document)
	return reading, err
}

func (r *rows) hashIDs() {
	r.seed, r.table = maphash.MakeSeed(), make([]uint32, 1<<bits.Len(uint(r.ids.Len()+r.ids.Len()/2)))
	for v := range uint32(r.ids.Len()) {
		*r.place(r.ids.At(v)) = v + 1
	}
}

// place returns the entry of the table that has an id, or else the free one that would.
func (r *rows) place(id string) *uint32 {
	for i := maphash.String(r.seed, id); ; i++ {
		if entry := &r.table[i&uint64(len(r.table)-1)]; *entry == 0 || r.ids.At(*entry-1) == id {
			return entry
		}
	}
}

// find returns the vertex that has an id.
func (r *rows) find(id string) (vertex uint32, known bool) {
	entry := *r.place(id)
	return entry - 1, entry != 0
}

// appendTargets appends the ids in the row of a vertex.
func (r *rows) appendTargets(ctx context.Context, dst *[]string, vertex uint32) (err error) {
	defer parallel.CatchPanic(&err)
	var row []uint32
	if r.lists == nil {
		row = r.graph.Row(int(vertex))
	} else {
		buffer := rowBuffers.Get().(*[]uint32)
		defer rowBuffers.Put(buffer)
		if row, err = r.lists.AppendTargets(ctx, (*buffer)[:0], int(vertex)); err != nil {
			return err
		}
		*buffer = row
	}
	*dst = slices.Grow(*dst, len(row))
	for _, v := range row {
		if v >= uint32(r.ids.Len()) {
			return fmt.Errorf("%w: a list has a vertex that the graph lacks", codec.ErrCorrupt)
		}
		*dst = append(*dst, r.ids.At(v))
	}
	return nil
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
