package history

import (
	"bytes"
	"cmp"
	"context"
	"math/bits"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/ids"
	"github.com/gcz/gcz/internal/pairing"
	"github.com/gcz/gcz/pkg/graph"
)

// A Decoder reads the History section of one block. Its methods are called in
// the order in which they stand here. A query needs none after Graph.
type Decoder struct{ step }

// NewDecoder reads the head of a section, for a block with so many vertices and at most so many arcs.
func NewDecoder(section []byte, vertices, mostArcs int) (*Decoder, error) {
	head, rest, err := ParseHead(section)
	if err != nil || head.NewVertices > vertices || head.Arcs > mostArcs {
		return nil, ErrCorrupt
	}
	return &Decoder{step{head: head, vertices: vertices, coder: entropy.NewDecoder(rest)}}, nil
}

// Head returns the head of the section.
func (d *Decoder) Head() Head { return d.head }

// NewNames returns how many ids the IDs section spells.
func (d *Decoder) NewNames() int {
	if d.head.naming == byNumber {
		return 0
	}
	return d.head.NewVertices
}

// Graph takes the block's first turn, and returns all its arcs and its ids. It is
// given the names that the IDs section spells, and the valid graph that the codec decoded.
func (d *Decoder) Graph(ctx context.Context, turn *Turn, names *word.List, g *graph.Graph, threads int,
) (*graph.Graph, *ids.Table, error) {
	if turn == nil {
		turn = new(Turn)
	}
	h, err := d.waitForHistory(ctx, turn)
	if err != nil {
		return nil, nil, err
	}
	d.start(ctx, h, turn)
	if err := d.takeTurn(names, g); err != nil {
		return nil, nil, err
	}
	table := d.idsLater()
	d.finish(false)

	g, err = d.addReturned(ctx, g, threads)
	return g, table(), err
}

// addReturned returns g with the arcs that are paired within the block, and those that were offered.
func (d *Decoder) addReturned(ctx context.Context, g *graph.Graph, threads int) (_ *graph.Graph, err error) {
	var hasReverse []uint8
	if d.coder.Choice(false) {
		if hasReverse, err = d.codePairs(g, nil); err != nil {
			return nil, err
		}
	}
	paired := bytes.Count(hasReverse, []byte{1})
	if added := paired + len(d.returned); added > 0 && g.Edges()+added != d.head.Arcs {
		return nil, ErrCorrupt
	}
	if paired > 0 {
		if g, err = pairing.AddReverses(ctx, g, hasReverse, threads); err != nil {
			return nil, cmp.Or(ctx.Err(), ErrCorrupt)
		}
	}
	if len(d.returned) == 0 {
		return g, nil
	}
	return with(g, d.returned)
}

func (d *Decoder) waitForHistory(ctx context.Context, turn *Turn) (*History, error) {
	if d.head.Place == 0 {
		return newHistory(d.head.naming, d.head.limit), nil
	}
	h, err := turn.Wait(ctx)
	if err == nil && (h == nil || h.blocks != d.head.Place || h.naming != d.head.naming || h.forgot != d.head.Forgotten) {
		err = ErrCorrupt
	}
	return h, err
}

func (d *Decoder) takeTurn(names *word.List, g *graph.Graph) error {
	h, c := d.history, d.coder
	if h.names != nil {
		if h.vertexBytes()+nameBytes*int64(names.Len()) > d.head.Size || len(h.names.Text) > mostNameText-names.Size() {
			return ErrCorrupt
		}
		d.addNames(names)
	}
	if !d.joinValues() {
		return ErrCorrupt
	}
	if err := d.codeWindow(new(window)); err != nil {
		return err
	}
	if err := d.takeOffers(c.Choice(false), nil); err != nil {
		return err
	}
	fresh, err := d.codeUsed(new(handleSet))
	if err != nil {
		return err
	}
	d.number(&d.used)
	d.markWindow()
	d.closeWindow()
	if c.Choice(false) {
		d.addDue(g, nil)
	}
	if fresh != d.head.NewVertices || h.size() > d.head.Size {
		return ErrCorrupt
	}
	return nil
}

// Echoes returns, by record, whether it has the values of its reverse in the
// head's Columns, or nil if none has. It does not look at the records' values.
func (d *Decoder) Echoes(r *Records) ([]bool, error) {
	if bits.Len8(d.head.Columns) > len(r.Columns) {
		return nil, ErrCorrupt
	}
	return d.codeEchoes(r), nil
}

// Values takes the block's second turn, and gives the echoes their values. All
// the others must be in place, in columns that own their Text. The values may take so many bytes.
func (d *Decoder) Values(ctx context.Context, r *Records, room int) error {
	if d.head.Columns == 0 {
		return nil
	}
	store, err := d.waitForValues(ctx)
	if err != nil {
		return err
	}
	columns := Chosen(r.Columns, d.head.Columns)
	for i, isEcho := range d.echoes {
		if !isEcho {
			continue
		}
		a := d.returned[i]
		record := r.recordOf(a.source, a.target)
		if !unpack(store.at(a.slot), columns, record) {
			return ErrCorrupt
		}
		for _, column := range columns {
			room -= column.Words[record].Len()
		}
		if room < 0 {
			return ErrCorrupt
		}
	}
	d.keepValues(store, r)
	return nil
}
