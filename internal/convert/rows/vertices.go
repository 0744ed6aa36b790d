package rows

import (
	"bytes"
	"context"
	"errors"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/tabular"
)

var errTwoSided = errors.New("its sources and targets are numbered apart, as in a rectangular matrix, " +
	"so a table of vertices would make one vertex of row 1 and column 1")

// vertexTable has a row for each vertex, in the order of the ids. It holds all the vertices, but no edge.
func vertexTable(ctx context.Context, g *tabular.Graph, o *convert.Options) (*Table, error) {
	if g.Shape.TwoSided {
		return nil, errTwoSided
	}
	numbering, columns, err := convert.Vertices(g, o)
	if err != nil {
		return nil, err
	}
	var last []Field
	if g.Graphs > 1 {
		last = append(last, graphField)
	}
	fields := heading([]Field{{"id", idType(g)}}, g.VertexColumns, last, "vertex", o.Note)
	return &Table{fields, func(yield func(Chunk, error) bool) {
		for start := 0; start < numbering.Len(); start += chunkRows {
			end := min(start+chunkRows, numbering.Len())
			ids, graphs := spell(numbering, start, end, g.Graphs > 1)
			chunk := Chunk{{List: ids}}
			for i := range columns {
				chunk = append(chunk, slice(&columns[i], start, end))
			}
			if g.Graphs > 1 {
				chunk = append(chunk, tabular.Column{List: graphs})
			}
			if err := ctx.Err(); !yield(chunk, err) || err != nil {
				return
			}
		}
	}}, nil
}

// spell returns the ids of the vertices from start to end. Among many graphs, it takes "2:7" apart into graph and id.
func spell(numbering *tabular.Numbering, start, end int, manyGraphs bool) (ids, graphs word.List) {
	var name []byte
	for vertex := start; vertex < end; vertex++ {
		name = numbering.AppendID(name[:0], uint32(vertex))
		if manyGraphs {
			graph, id, _ := bytes.Cut(name, []byte(":"))
			graphs.Append(graph)
			ids.Append(id)
		} else {
			ids.Append(name)
		}
	}
	return ids, graphs
}
