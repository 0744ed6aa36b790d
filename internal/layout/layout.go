// Package layout codes a document as a graph and a layout, and knows no file format.
//
// Split numbers the vertices, collects the distinct edges into a graph for a
// codec, and moves columns with few values into its marks. The layout is all the
// rest, in four sections:
//
//	Text     the templates, and which of them each record follows
//	IDs      how the vertices are spelled
//	Order    in which order the records list the graph, and how often
//	Columns  the other fields of the records
//
// A block in a chain has a fifth, History, which says what it takes from those before it.
//
// Each section is coded by one of the models in the table in models.go. A model
// is written once for both directions, against an entropy.Coder: given a document
// it encodes, and given none it fills one in. docs/spec/layout.md specifies the bytes.
package layout

import (
	"cmp"
	"context"
	"errors"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/column"
	"github.com/gcz/gcz/internal/layout/history"
	"github.com/gcz/gcz/internal/layout/ids"
	"github.com/gcz/gcz/pkg/graph"
)

// Sections is a coded layout. Each section is one stream of the range coder.
type Sections struct {
	Models                    Models
	Text, IDs, Order, Columns []byte
	History                   []byte // empty unless the block is in a chain
}

var (
	errCorrupt = errors.New("the layout does not fit the graph or the block")
	errLimits  = errors.New("its layout is beyond the limits of the format")
)

// Encode codes the layout. It may run while a codec reads l.Graph. It fails if
// the layout would break one of the limits that a Decoder keeps to.
func (l *Layout) Encode(ctx context.Context, threads int) (Sections, error) {
	c := &coder{ctx: ctx, parts: &l.parts, models: Latest, effort: l.effort, graph: l.Graph, vertices: l.Graph.Vertices()}
	c.start(entropy.NewEncoder(), entropy.NewEncoder(), entropy.NewEncoder(), entropy.NewEncoder(), l.blockSize)
	c.text.Text.Threads, c.names.Text.Threads = threads, threads
	c.findShortcuts()
	var chained []byte
	if l.history != nil {
		chained, c.newNames, c.spelled = l.history.Finish(), l.history.NewNames, l.history.NewNames.Len()
	}
	if c.codeBeforeGraph() != nil || c.codeAfterGraph() != nil {
		return Sections{}, cmp.Or(ctx.Err(), errLimits)
	}
	return Sections{
		Models: c.models, Text: c.text.Finish(), IDs: c.names.Finish(), Order: c.order.Finish(), Columns: c.columns.Finish(),
		History: chained,
	}, nil
}

// A Decoder has decoded the sections that need no graph.
type Decoder struct{ coder *coder }

// NewDecoder starts on the layout of a block of the given size. It may run while
// a codec decodes the graph, which has the given number of vertices.
func NewDecoder(ctx context.Context, s Sections, blockSize, vertices, threads int) (*Decoder, error) {
	c, err := s.newCoder(ctx, blockSize, vertices)
	if err != nil {
		return nil, err
	}
	c.text.Text.Threads, c.names.Text.Threads = threads, threads
	if err := c.codeBeforeGraph(); err != nil {
		return nil, err
	}
	c.ids.Spellings() // while the codec is still at work
	return &Decoder{c}, nil
}

// Join decodes the rest against a valid graph, and returns a document that is ready to print.
func (d *Decoder) Join(g *graph.Graph, turn *history.Turn, threads int) (*document.Document, error) {
	c := d.coder
	c.threads = threads
	g, err := c.restore(g, turn)
	if err != nil {
		return nil, err
	}
	c.graph, c.doc.IDs = g, *c.ids.Spellings()
	if err := c.codeAfterGraph(); err != nil {
		return nil, err
	}
	return c.doc, nil
}

// A coder writes the parts of a block, or fills them in.
type coder struct {
	ctx context.Context
	*parts
	graph    *graph.Graph // a decoder has it only for the last two sections
	vertices int

	shortcuts    shortcuts
	isCollection bool         // the ids are coded as those of many graphs
	codeText     sectionModel // set in a decoder, whose ids may need the Text section
	survey       *survey      // set if it is only to Count

	// In a chain: the ids that the IDs section has, and how many they are.
	newNames *ids.Table
	spelled  int
	history  *history.Decoder // nil in an encoder

	models               Models
	text, names, columns *column.Coder
	order                *entropy.Coder

	effort  effort.Effort
	threads int
}

func (s Sections) newCoder(ctx context.Context, blockSize, vertices int) (*coder, error) {
	if err := s.Models.Check(); err != nil {
		return nil, err
	}
	if blockSize > document.MaxBlock || vertices > mostPacked(blockSize) {
		return nil, errCorrupt
	}
	empty := &parts{doc: &document.Document{Size: blockSize}, ids: new(ids.Table)}
	c := &coder{ctx: ctx, parts: empty, models: s.Models, vertices: vertices, codeText: models.text[s.Models.Text]}
	c.start(entropy.NewDecoder(s.Text), entropy.NewDecoder(s.IDs), entropy.NewDecoder(s.Order), entropy.NewDecoder(s.Columns), blockSize)
	if len(s.History) == 0 {
		return c, nil
	}
	var err error
	if c.history, err = history.NewDecoder(s.History, vertices, blockSize); err != nil {
		return nil, err
	}
	c.newNames, c.spelled = c.ids, c.history.NewNames()
	return c, nil
}

func (l *coder) start(text, names, order, columns *entropy.Coder, blockSize int) {
	l.text = column.NewCoder(l.ctx, text, valueBytes(blockSize), l.effort)
	l.names = column.NewCoder(l.ctx, names, idBytes(blockSize, l.vertices), l.effort)
	l.order = order
	l.columns = column.NewCoder(l.ctx, columns, valueBytes(blockSize), l.effort)

	// The columns learn from the ids. These cannot learn from the Text section, as a query decodes them alone.
	l.columns.Text = l.names.Text
}

func (l *coder) decoding() bool { return l.order.Decoding() }

func (l *coder) codeBeforeGraph() error {
	if err := models.text[l.models.Text](l); err != nil {
		return err
	}
	return l.codeSpellings()
}

func (l *coder) codeAfterGraph() error {
	if err := models.order[l.models.Order](l); err != nil {
		return err
	}
	if l.history != nil {
		return l.decodeChainedColumns()
	}
	return models.columns[l.models.Columns](l)
}

func (l *coder) codeIDs() error { return l.ids.Code(l.names, l.vertices) }
