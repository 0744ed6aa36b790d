package rows

import (
	"context"
	"slices"
	"strconv"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/tabular"
)

// directedField is in the table of a graph that has both directed and undirected edges.
var directedField = Field{"directed", Boolean}

// edgeTable has a row for each edge, in the order of the input. It holds one batch at a time.
func edgeTable(ctx context.Context, g *tabular.Graph, o *convert.Options) *Table {
	var last []Field
	if g.Graphs > 1 {
		last = append(last, graphField)
	}
	if g.Mixed {
		last = append(last, directedField)
	}
	fields := heading([]Field{{"source", idType(g)}, {"target", idType(g)}}, g.EdgeColumns, last, "edge", o.Note)
	return &Table{fields, func(yield func(Chunk, error) bool) {
		c := newEdgeCutter(g)
		for b, err := range g.Batches {
			if err == nil {
				err = c.take(b)
			}
			for start := 0; err == nil && start < len(b.Sources); start += chunkRows {
				if !yield(c.cut(start, min(start+chunkRows, len(b.Sources))), nil) {
					return
				}
				err = ctx.Err()
			}
			if err != nil {
				yield(nil, err)
				return
			}
		}
	}}
}

// An edgeCutter cuts batches into chunks.
type edgeCutter struct {
	graph  *tabular.Graph
	places map[string]int // of the graph's columns, by name
	absent tabular.Column // stands for one that a batch lacks

	batch   *tabular.Batch
	columns []*tabular.Column // the batch's, in the order of the graph's

	chunk                              Chunk
	sources, targets, graphs, directed word.List
}

func newEdgeCutter(g *tabular.Graph) *edgeCutter {
	c := &edgeCutter{graph: g, places: map[string]int{}, columns: make([]*tabular.Column, len(g.EdgeColumns))}
	for i, column := range g.EdgeColumns {
		c.places[column.Name] = i
	}
	c.absent.Words, c.absent.Missing = make([]word.Word, chunkRows), slices.Repeat([]bool{true}, chunkRows)
	return c
}

func (c *edgeCutter) take(b *tabular.Batch) error {
	c.batch = b
	clear(c.columns)
	for i := range b.EdgeColumns {
		place, ok := c.places[b.EdgeColumns[i].Name]
		if !ok {
			return tabular.ErrChanged
		}
		c.columns[place] = &b.EdgeColumns[i]
	}
	return nil
}

func (c *edgeCutter) cut(start, end int) Chunk {
	b := c.batch
	gather(&c.sources, &b.IDs, b.Sources[start:end])
	gather(&c.targets, &b.IDs, b.Targets[start:end])
	c.chunk = append(c.chunk[:0], tabular.Column{List: c.sources}, tabular.Column{List: c.targets})
	for _, column := range c.columns {
		if column == nil {
			c.chunk = append(c.chunk, slice(&c.absent, 0, end-start))
		} else {
			c.chunk = append(c.chunk, slice(column, start, end))
		}
	}
	if c.graph.Graphs > 1 {
		empty(&c.graphs)
		for _, source := range b.Sources[start:end] {
			c.graphs.AppendInteger(int64(b.GraphOf(source)))
		}
		c.chunk = append(c.chunk, tabular.Column{List: c.graphs})
	}
	if c.graph.Mixed {
		empty(&c.directed)
		for edge := start; edge < end; edge++ {
			c.directed.Append([]byte(strconv.FormatBool(!b.IsUndirected(edge))))
		}
		c.chunk = append(c.chunk, tabular.Column{List: c.directed})
	}
	return c.chunk
}

// gather is List.Select into memory that is used again.
func gather(dst, from *word.List, places []uint32) {
	dst.Words, dst.Text = slices.Grow(dst.Words[:0], len(places))[:len(places)], from.Text
	for i, place := range places {
		dst.Words[i] = from.Words[place]
	}
}

func empty(l *word.List) { l.Words, l.Text = l.Words[:0], l.Text[:0] }
