package layout

import (
	"context"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/history"
	"github.com/gcz/gcz/internal/layout/ids"
	"github.com/gcz/gcz/internal/layout/order"
	"github.com/gcz/gcz/pkg/graph"
)

// This file tells a block's edges as its text has them, without making the text.

// Spellings has the id of each vertex as the text spells it, without quotes or alignment.
type Spellings struct {
	text string
	ends []uint32 // a zero, and then by vertex
}

// Len returns the number of vertices.
func (s *Spellings) Len() int { return len(s.ends) - 1 }

// At returns the id of a vertex. It shares memory with all the others.
func (s *Spellings) At(vertex uint32) string { return s.text[s.ends[vertex]:s.ends[vertex+1]] }

// Size returns the bytes of memory that s holds.
func (s *Spellings) Size() int { return len(s.text) + 4*len(s.ends) }

// JoinSurrogates makes proper UTF-8 of ids that come from UTF-16, in which a document has each half of a pair apart.
func (s *Spellings) JoinSurrogates() {
	var text []byte
	start := uint32(0)
	for v := range s.Len() {
		end := s.ends[v+1]
		text = document.AppendUTF8(text, s.text[start:end])
		start, s.ends[v+1] = end, uint32(len(text))
	}
	s.text = string(text)
}

// spell fails if the ids take more room than a block of the given size could give them.
func spell(list *word.List, a affix, blockSize int) (*Spellings, error) {
	limit := min(2*uint64(idBytes(blockSize, list.Len())), 1<<32-1)
	text, ends := make([]byte, 0, 8*list.Len()), make([]uint32, 1, list.Len()+1)
	for v := range list.Len() {
		text = a.appendID(text, list, v)
		if uint64(len(text)) > limit {
			return nil, errCorrupt
		}
		ends = append(ends, uint32(len(text)))
	}
	return &Spellings{string(text), ends}, nil
}

// Numerals spells each of count vertices as its own number.
func Numerals(count int) (*Spellings, error) {
	var list word.List
	for v := range int64(count) {
		list.AppendInteger(v)
	}
	return spell(&list, affix{}, 0)
}

// Spellings returns the ids of a Layout that was split with OwnRows. It must
// not run while Encode does.
func (l *Layout) Spellings() (*Spellings, error) {
	return spell(l.ids.Spellings(), affix{}, l.doc.Size) // not the block's size: its first record may start in earlier blocks
}

// Rows returns the edges of a freshly parsed document, which it takes over, and their ids.
func Rows(d *document.Document) (*graph.Graph, *Spellings, error) {
	table := ids.Number(d)
	g, _ := order.Collect(table.Len(), d.Sources, d.Targets)
	spellings, err := spell(table.Spellings(), affix{}, d.Size)
	return g, spellings, err
}

// Spellings decodes the ids alone, given affixes that do not differ.
func (s Sections) Spellings(ctx context.Context, affixes []byte, vertices, blockSize int) (*Spellings, error) {
	a, err := parseAffix(affixes)
	if err != nil {
		return nil, err
	}
	c, err := s.newCoder(ctx, blockSize, vertices)
	if err != nil {
		return nil, err
	}
	if err := models.ids[c.models.IDs](c); err != nil {
		return nil, err
	}
	return spell(c.ids.Spellings(), a, blockSize)
}

// ChainedRows is Spellings and OwnRows for a block in a chain, whose turn it takes.
func (s Sections) ChainedRows(ctx context.Context, g *graph.Graph, turn *history.Turn, blockSize int) (*graph.Graph, *Spellings, error) {
	g, table, err := s.ReplayGraph(ctx, g, turn, blockSize)
	if err == nil {
		g, err = s.OwnRows(ctx, g)
	}
	if err != nil {
		return nil, nil, err
	}
	spellings, err := spell(table.Spellings(), affix{}, blockSize)
	return g, spellings, err
}

// orderHead reads the fields that every model of the order starts with.
func (s Sections) orderHead() (transposed, folded bool, repeats uint64) {
	c := entropy.NewDecoder(s.Order)
	return c.Choice(false), c.Choice(false), c.Number(new(entropy.Number), 0)
}

// HasOwnRows reports whether each row of the block's graph is the edges that
// the text has out of that vertex.
func (s Sections) HasOwnRows() bool {
	transposed, folded, _ := s.orderHead()
	return !transposed && !folded
}

// HasOwnArcs reports whether the block's edges are its arcs, and not pairs of them.
func (s Sections) HasOwnArcs() bool {
	_, folded, _ := s.orderHead()
	return !folded
}

// OwnRows turns the block's valid graph into one whose rows are such.
func (s Sections) OwnRows(ctx context.Context, g *graph.Graph) (*graph.Graph, error) {
	g = &graph.Graph{Directed: g.Directed, Offsets: g.Offsets, Targets: g.Targets}
	switch transposed, folded, _ := s.orderHead(); {
	case folded && g.Directed:
		return nil, errCorrupt
	case folded:
		return unfold(ctx, g, 1)
	case transposed:
		sources := make([]uint32, 0, g.Edges())
		for e := range g.All() {
			sources = append(sources, e.Source)
		}
		g, _ = order.Collect(g.Vertices(), g.Targets, sources)
	}
	return g, nil
}

// Repeats returns how many more edge records than arcs the layout claims.
func (s Sections) Repeats() uint64 {
	_, _, repeats := s.orderHead()
	return repeats
}
