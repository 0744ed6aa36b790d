package load

import (
	"fmt"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/layout/order"
	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/pkg/graph"
)

// A Whole is all of an input as one graph. gcz.LabeledGraph describes its fields.
type Whole struct {
	Graph                      *graph.Graph
	IDs                        []string
	EdgeColumns, VertexColumns []Column
	Repeats                    []uint32
	TwoSided                   bool
}

// A Column is a tabular.Column with Go's own strings.
type Column struct {
	Name    string
	Values  []string
	Missing []bool
}

// Gather reads batches once, and makes a Whole of them.
func Gather(batches tabular.Batches, memoryLimit int64) (*Whole, error) {
	const bytesForRecord, bytesForValue, bytesForVertex = 40, 32, 40
	g, err := tabular.Read(batches, memoryLimit)
	if err != nil {
		return nil, err
	}
	n, err := g.Number()
	if err != nil {
		return nil, err
	}
	directed, rows := g.UndirectedEdges == 0 || g.Mixed, g.Edges
	if directed {
		rows += g.UndirectedEdges
	}
	if rows > graph.MaxSize {
		return nil, fmt.Errorf("it has %d edges, and a graph holds at most %d", rows, graph.MaxSize)
	}
	need := rows*(bytesForRecord+bytesForValue*int64(len(g.EdgeColumns))) +
		int64(n.Len())*(bytesForVertex+bytesForValue*int64(len(g.VertexColumns)))
	if err := g.Afford(need); err != nil {
		return nil, err
	}

	w := &Whole{IDs: make([]string, n.Len()), TwoSided: g.Shape.TwoSided}
	var id []byte
	for v := range w.IDs {
		id = n.AppendID(id[:0], uint32(v))
		w.IDs[v] = string(id)
	}
	byVertex, _, err := g.ByVertex(n)
	if err != nil {
		return nil, err
	}
	for _, c := range byVertex {
		w.VertexColumns = append(w.VertexColumns, Column{c.Name, Strings(&c.List), c.Missing})
	}
	rowOf, err := w.collectEdges(g, n, directed, int(rows))
	if err != nil {
		return nil, err
	}
	return w, w.placeValues(g, rowOf)
}

// arcsOf returns how many edges of the graph one record makes: two if it is undirected in a directed graph.
func arcsOf(b *tabular.Batch, edge int, directed bool) int {
	if directed && b.IsUndirected(edge) && b.Sources[edge] != b.Targets[edge] {
		return 2
	}
	return 1
}

// collectEdges sets the Graph and the Repeats. It returns the row of each arc that the records make, in their order.
func (w *Whole) collectEdges(g *tabular.Graph, n *tabular.Numbering, directed bool, rows int) (rowOf []uint32, _ error) {
	sources, targets := make([]uint32, 0, rows), make([]uint32, 0, rows)
	for b, err := range g.Batches {
		vertices, err := n.Of(b, err)
		if err != nil {
			return nil, err
		}
		for edge, source := range b.Sources {
			u, v := vertices[source], vertices[b.Targets[edge]]
			if !directed && u > v {
				u, v = v, u
			}
			for range arcsOf(b, edge, directed) {
				sources, targets, u, v = append(sources, u), append(targets, v), v, u
			}
		}
	}
	var sequence order.Sequence
	w.Graph, sequence = order.Collect(n.Len(), sources, targets)
	w.Graph.Directed = directed
	rowOf, seen := make([]uint32, len(sources)), make([]bool, w.Graph.Edges())
	for i := range rowOf {
		edge := sequence.Arc(i)
		if rowOf[i] = edge; seen[edge] {
			rowOf[i], w.Repeats = uint32(w.Graph.Edges()+len(w.Repeats)), append(w.Repeats, edge)
		}
		seen[edge] = true
	}
	return rowOf, nil
}

func (w *Whole) placeValues(g *tabular.Graph, rowOf []uint32) error {
	for _, s := range g.EdgeColumns {
		to, rest := Column{s.Name, make([]string, len(rowOf)), make([]bool, len(rowOf))}, rowOf
		for b, err := range g.Batches {
			if err != nil {
				return err
			}
			from := tabular.Find(b.EdgeColumns, s.Name)
			var values []string
			if from != nil {
				values = Strings(&from.List)
			}
			for edge := range b.Sources {
				arcs := arcsOf(b, edge, w.Graph.Directed)
				for _, row := range rest[:arcs] {
					if to.Missing[row] = !from.Has(edge); from != nil {
						to.Values[row] = values[edge]
					}
				}
				rest = rest[arcs:]
			}
		}
		w.EdgeColumns = append(w.EdgeColumns, to)
	}
	return nil
}

// Strings returns the words of a list, which share one allocation.
func Strings(list *word.List) []string {
	text := make([]byte, 0, list.Size()+8)
	for _, w := range list.Words {
		text = w.AppendTo(text, list.Text)
	}
	all, strings := string(text), make([]string, list.Len())
	for i, w := range list.Words {
		strings[i], all = all[:w.Len()], all[w.Len():]
	}
	return strings
}
