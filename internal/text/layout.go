package text

import (
	"errors"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/text/column"
	"github.com/gcz/gcz/internal/text/ids"
	"github.com/gcz/gcz/internal/text/order"
	"github.com/gcz/gcz/pkg/graph"
)

// A Layout is everything about a block that is not its graph, coded. Each part
// is one stream of the range coder.
type Layout struct {
	IDs     []byte // how the vertices are spelled
	Order   []byte // the order and repeats of the records
	Columns []byte // the fields that are neither ends nor marks, and the marks' spellings
	Text    []byte // templates, and the text that fits none
}

var (
	errCorrupt = errors.New("the layout does not fit the graph or the block")
	errLimits  = errors.New("its layout is beyond the limits of the format")
)

// Layout codes the layout. It may run while a codec reads d.Graph. It fails if
// the layout would break one of the limits that Join keeps to.
func (d *Document) Layout() (Layout, error) {
	l := layoutCoder{parts: &d.parts, order: entropy.NewEncoder(), level: d.level}
	l.start(entropy.NewEncoder(), entropy.NewEncoder(), entropy.NewEncoder(), d.blockSize, d.Graph.Vertices(), d.level)
	if l.codeApart(d.Graph.Vertices()) != nil || l.codeAgainst(d.Graph) != nil {
		return Layout{}, errLimits
	}
	return Layout{IDs: l.names.Finish(), Order: l.order.Finish(), Columns: l.columns.Finish(), Text: l.text.Finish()}, nil
}

// A Joiner has decoded the part of a layout that needs no graph.
type Joiner struct {
	layoutCoder
	blockSize int
}

// NewJoiner starts on the layout of a block of the given size. It may run while
// a codec decodes the graph, which has the given number of vertices.
func NewJoiner(layout Layout, blockSize, vertices int) (*Joiner, error) {
	if blockSize > MaxBlock {
		return nil, errCorrupt
	}
	l := layoutCoder{parts: &parts{size: blockSize, ids: new(ids.Table)}, order: entropy.NewDecoder(layout.Order)}
	l.start(entropy.NewDecoder(layout.Text), entropy.NewDecoder(layout.IDs), entropy.NewDecoder(layout.Columns), blockSize, vertices, 0)
	if err := l.codeApart(vertices); err != nil {
		return nil, err
	}
	l.table.IDs = *l.ids.Spellings()
	return &Joiner{l, blockSize}, nil
}

// Join fills plain, which has the size of the block, from a valid graph and the layout.
func (j *Joiner) Join(plain []byte, g *graph.Graph, threads int) error {
	l := &j.layoutCoder
	if len(plain) != j.blockSize || g.Vertices() != l.ids.Len() {
		return errCorrupt
	}
	l.threads = threads
	if err := l.codeAgainst(g); err != nil {
		return err
	}
	if l.encoding == asIs {
		return l.table.Print(plain, threads)
	}
	text := make([]byte, l.size)
	if err := l.table.Print(text, threads); err != nil {
		return err
	}
	if !l.encoding.encode(plain, text) {
		return errCorrupt
	}
	return nil
}

// A layoutCoder writes the parts of a block, or fills them in.
type layoutCoder struct {
	*parts
	text, names, columns *column.Coder
	order                *entropy.Coder
	level, threads       int
}

func (l *layoutCoder) start(text, names, columns *entropy.Coder, blockSize, vertices, level int) {
	// Text grows when it leaves UTF-16, a template may have no record, and an implied id takes no text.
	size := 2*blockSize + 256
	l.text, l.columns = column.NewCoder(text, size, level), column.NewCoder(columns, size, level)
	l.names = column.NewCoder(names, size+10*vertices, level)
}

func (l *layoutCoder) decoding() bool { return l.order.Decoding() }

// codeApart codes the sections that do not depend on the edges.
func (l *layoutCoder) codeApart(vertices int) error {
	if err := l.codeText(); err != nil {
		return err
	}
	return l.ids.Code(l.names, vertices)
}

// codeAgainst codes the sections that do.
func (l *layoutCoder) codeAgainst(g *graph.Graph) error {
	if err := l.codeEdges(g); err != nil {
		return err
	}
	if err := l.codeLists(); err != nil {
		return err
	}
	if err := l.codeVertices(); err != nil {
		return err
	}
	return l.codeColumns()
}

func codeChoice(c *entropy.Coder, yes bool) bool { return c.Uniform(entropy.BitOf(yes), 2) == 1 }

// codeEdges codes how the edge records follow from the graph.
func (l *layoutCoder) codeEdges(g *graph.Graph) (err error) {
	c, t := l.order, l.table
	transposed, folded := codeChoice(c, l.transposed), codeChoice(c, l.folded)
	if !l.decoding() {
		c.Number(new(entropy.Number), uint64(len(t.Targets)-l.arcs.Edges()))
		order.Encode(c, l.arcs, l.listing, l.ids, l.level, l.threads)
		return nil
	}

	if l.arcs, l.transposed, l.folded = g, transposed, folded; folded {
		if g.Directed {
			return errCorrupt
		}
		l.arcs = unfold(g)
	}
	repeats := c.Number(new(entropy.Number), 0)
	if repeats > uint64(l.size) || l.arcs.Edges()+int(repeats) > l.size {
		return errCorrupt
	}
	if l.listing, err = order.Decode(c, l.arcs, l.arcs.Edges()+int(repeats), l.ids, l.threads); err != nil {
		return err
	}
	if t.Sources, t.Targets = l.listing.Sources, l.listing.Targets(l.arcs); transposed {
		t.Sources, t.Targets = t.Targets, t.Sources
	}
	return nil
}

// codeLists codes where each list ends, which is nearly always where its source
// does, and the vertices of the empty ones.
func (l *layoutCoder) codeLists() error {
	var (
		c, t                     = l.order, l.table
		isEmpty                  [2][2]entropy.Bit
		isNext, isWhole          entropy.Bit
		lengths                  entropy.Number
		list, edge, sameUntil    int
		expected, previousLength uint32
	)
	for _, run := range t.Runs {
		template := &t.Templates[run.Template]
		if template.IsEdge() {
			edge += int(run.Count)
		}
		for i := uint32(0); i < run.Count && template.IsList(); i++ {
			if l.decoding() {
				t.Heads, t.Lengths = append(t.Heads, 0), append(t.Lengths, 0)
			}
			head, length := t.Heads[list], t.Lengths[list]
			if edge >= len(t.Sources) || c.Flag(&isEmpty[entropy.BitOf(t.Sources[edge] == expected)][min(previousLength, 1)], length == 0) {
				vertices := uint32(l.arcs.Vertices())
				if vertices == 0 {
					return errCorrupt
				}
				if expected < vertices && c.Flag(&isNext, head == expected) {
					head = expected
				} else {
					head = c.Uniform(head, vertices)
				}
			} else {
				head = t.Sources[edge]
				for sameUntil = max(sameUntil, edge); sameUntil < len(t.Sources) && t.Sources[sameUntil] == head; {
					sameUntil++
				}
				if whole := uint32(sameUntil - edge); whole == 1 || c.Flag(&isWhole, length == whole) {
					length = whole
				} else {
					length = 1 + uint32(min(c.Number(&lengths, uint64(length-1)), uint64(whole-1)))
				}
			}
			if l.decoding() {
				t.Heads[list], t.Lengths[list] = head, length
			}
			list, edge, expected, previousLength = list+1, edge+int(length), head+1, length
		}
	}
	if edge != len(t.Sources) {
		return errCorrupt
	}
	return nil
}

// codeVertices codes the vertex records: which vertices have one, and then
// their order, as that of the arcs of a star.
func (l *layoutCoder) codeVertices() error {
	c, t, vertices := l.order, l.table, l.arcs.Vertices()
	records := t.End().Vertex
	if records == 0 {
		return nil
	}
	if vertices == 0 {
		return errCorrupt
	}
	star := &graph.Graph{Directed: true}
	var listing order.Listing
	if !l.decoding() {
		star, listing = order.Collect(vertices, make([]uint32, records), t.Vertices)
	}

	var (
		listed  []uint32
		models  [4]entropy.Bit
		history uint32
	)
	all := codeChoice(c, star.Edges() == vertices)
	for v := range uint32(vertices) {
		has := all || c.Flag(&models[history%4], len(listed) < star.Edges() && star.Targets[len(listed)] == v)
		if history = history<<1 | entropy.BitOf(has); has {
			listed = append(listed, v)
		}
	}
	if !l.decoding() {
		order.Encode(c, star, listing, l.ids, l.level, l.threads)
		return nil
	}
	star.Targets, star.Offsets = listed, slices.Repeat([]uint32{uint32(len(listed))}, vertices+1)
	star.Offsets[0] = 0
	listing, err := order.Decode(c, star, records, l.ids, l.threads)
	if err == nil {
		t.Vertices = listing.Targets(star)
	}
	return err
}
