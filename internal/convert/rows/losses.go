package rows

import (
	"errors"
	"fmt"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/tabular"
)

// noteLosses tells the user what a table of edges does not say of the graph.
func noteLosses(g *tabular.Graph, o *convert.Options) error {
	if g.Mixed {
		o.Note(fmt.Sprintf("some edges are undirected, and the added column %q says which", directedField.Name))
	} else if g.UndirectedEdges > 0 {
		o.Note("the table does not say that the edges are undirected")
	}
	if g.Shape.TwoSided {
		o.Note("the table does not say that sources and targets are numbered apart, nor how many there are of each")
	}
	if o.WritesVertices {
		return nil
	}
	var names []string
	for _, column := range g.VertexColumns {
		names = append(names, column.Name)
	}
	if len(names) > 0 {
		o.Note(fmt.Sprintf("without --vertices, the table leaves out %s of the vertices", convert.NameColumns(names)))
	}
	if g.Shape.TwoSided || g.VertexRecords == 0 && g.Shape.Vertices == 0 {
		return nil
	}
	isolated, err := countIsolated(g)
	switch {
	case errors.Is(err, memory.ErrTooLittle):
		o.Note("without --vertices, the table leaves out the vertices that have no edge, if there are any")
	case err != nil:
		return err
	case isolated == 1:
		o.Note("without --vertices, the table leaves out 1 vertex that has no edge")
	case isolated > 1:
		o.Note(fmt.Sprintf("without --vertices, the table leaves out %d vertices that have no edge", isolated))
	}
	return nil
}

// mostCounted is the size, in records and declared vertices, up to which a note is worth holding all the ids.
const mostCounted = 1 << 19

// countIsolated returns how many vertices have no edge, or memory.ErrTooLittle for a large graph.
func countIsolated(g *tabular.Graph) (int, error) {
	if g.Edges+g.VertexRecords > mostCounted-g.Shape.Vertices {
		return 0, memory.ErrTooLittle
	}
	numbering, err := g.Number()
	if err != nil {
		return 0, err
	}
	hasEdge, isolated := make([]bool, numbering.Len()), numbering.Len()
	for b, err := range g.Batches {
		vertices, err := numbering.Of(b, err)
		if err != nil {
			return 0, err
		}
		for _, ends := range [][]uint32{b.Sources, b.Targets} {
			for _, id := range ends {
				if !hasEdge[vertices[id]] {
					hasEdge[vertices[id]] = true
					isolated--
				}
			}
		}
	}
	return isolated, nil
}
