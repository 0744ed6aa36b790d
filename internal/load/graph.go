package load

import (
	"slices"

	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/pkg/graph"
)

// batchOfGraph returns the batch of a graph that never was text. Its marks are columns.
func batchOfGraph(g *graph.Graph) *tabular.Batch {
	b := &tabular.Batch{Targets: g.Targets, Sources: make([]uint32, 0, g.Edges()), Shape: tabular.Shape{Vertices: int64(g.Vertices())}}
	for v := range uint32(g.Vertices()) {
		b.IDs.AppendInteger(int64(v))
		b.Vertices = append(b.Vertices, v)
	}
	for e := range g.All() {
		b.Sources = append(b.Sources, e.Source)
	}
	if !g.Directed {
		b.Undirected = slices.Repeat([]bool{true}, g.Edges())
	}
	b.VertexColumns = appendMarks(nil, "mark", g.VertexMarks)
	b.EdgeColumns = appendMarks(appendMarks(nil, "source mark", g.SourceMarks), "target mark", g.TargetMarks)
	return b
}

func appendMarks(columns []tabular.Column, name string, marks []graph.Mark) []tabular.Column {
	if !graph.HasMarks(marks) {
		return columns
	}
	column := tabular.Column{Name: name}
	for _, mark := range marks {
		column.AppendInteger(int64(mark))
	}
	return append(columns, column)
}
