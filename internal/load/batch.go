package load

import (
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/internal/tabular"
)

// A stretch is a run of records, with their places in the document and in the batch.
type stretch struct {
	document.Run
	start, end document.Position
}

// vertexRow returns the row of the stretch's first record among the batch's Vertices, which are the vertex records and the lists.
func (s *stretch) vertexRow() int { return s.start.Vertex + s.start.List }

func stretches(d *document.Document) func(yield func(*stretch) bool) {
	return func(yield func(*stretch) bool) {
		var s stretch
		for _, run := range d.Runs {
			s.Run, s.start = run, s.end
			if s.end.Advance(d, run); !yield(&s) {
				return
			}
		}
	}
}

// batchOf makes the batch of the next document.
func (l *loader) batchOf(p *syntax.Parsed, format syntax.FormatID) (_ *tabular.Batch, err error) {
	defer parallel.CatchPanic(&err)
	m, plain := &p.Meaning, newUnescaper(format.Escapes(), p.Encoding)
	l.titles.declare(m.Declarations, plain)
	b := &tabular.Batch{
		IDs: plain.ids(p.Document), Graphs: l.numberGraphs(p), Sources: p.Sources, Targets: p.Targets,
		Shape: tabular.Shape{FirstID: int64(m.FirstID), Vertices: int64(m.Vertices), TwoSided: m.TwoSided, Columns: int64(m.Targets)},
	}
	if format.HasIndices() {
		b.IDs = withoutLeadingZeros(b.IDs)
	}
	for s := range stretches(p.Document) {
		t := &p.Templates[s.Template]
		b.Vertices = append(append(b.Vertices, p.Vertices[s.start.Vertex:s.end.Vertex]...), p.Heads[s.start.List:s.end.List]...)
		if t.Undirected && b.Undirected == nil && s.end.Edge > s.start.Edge {
			b.Undirected = make([]bool, len(b.Sources))
		}
		for edge := s.start.Edge; t.Undirected && edge < s.end.Edge; edge++ {
			b.Undirected[edge] = true
		}
	}
	if !format.Packs() {
		l.noteOthers(p.Document)
	}
	if b.EdgeColumns, b.VertexColumns, err = l.columnsOf(p.Document, plain); err != nil {
		return nil, err
	}
	if format.Chains() {
		shareAlongChains(b, p.Document)
	}
	if format == syntax.Table {
		expandDictionaries(b)
	}
	l.noteAssumptions(m)
	l.header.add(m, b)
	addMirrors(b, m.Mirror)
	return b, nil
}

// numberGraphs returns the graph of each id, or nil if all are in the first.
func (l *loader) numberGraphs(p *syntax.Parsed) []uint32 {
	if l.graph == 0 && len(p.GraphEnds) == 0 {
		return nil
	}
	graphs := slices.Repeat([]uint32{l.graph}, p.IDs.Len())
	for i, start := range p.GraphEnds {
		l.graph++
		end := document.Position{Edge: len(p.Sources), Vertex: len(p.Vertices), List: len(p.Heads)}
		if i+1 < len(p.GraphEnds) {
			end = p.GraphEnds[i+1]
		}
		for _, ids := range [][]uint32{
			p.Sources[start.Edge:end.Edge], p.Targets[start.Edge:end.Edge], p.Vertices[start.Vertex:end.Vertex], p.Heads[start.List:end.List],
		} {
			for _, id := range ids {
				graphs[id] = l.graph
			}
		}
	}
	return graphs
}
