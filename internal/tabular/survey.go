package tabular

import (
	"math"
	"slices"
)

// A Survey is what one pass over all the batches of a graph has found.
type Survey struct {
	Edges           int64 // records, repeats included
	UndirectedEdges int64
	Mixed           bool // some edges are undirected, and others not
	VertexRecords   int64
	Graphs          int // 1 unless ids start again

	// IDs is Integer if all are, and Empty if there is none. Otherwise it is Text.
	IDs                 Kind
	LowestID, HighestID int64 // if they are integers

	// The columns are in the order in which they first come.
	EdgeColumns, VertexColumns []Summary

	Shape Shape
}

// A Summary describes a column.
type Summary struct {
	Name string
	kindFinder
}

// Kind returns the kind of the column's values. Empty ones count as missing.
func (s *Summary) Kind() Kind { return s.kind }

func newSurvey() Survey { return Survey{Graphs: 1, LowestID: math.MaxInt64, HighestID: math.MinInt64} }

func (s *Survey) add(b *Batch) {
	s.Edges += int64(len(b.Sources))
	s.VertexRecords += int64(len(b.Vertices))
	for _, undirected := range b.Undirected {
		if undirected {
			s.UndirectedEdges++
		}
	}
	if len(b.Graphs) > 0 {
		s.Graphs = max(s.Graphs, int(slices.Max(b.Graphs))+1)
	}
	var scratch [8]byte
	for i := 0; i < b.IDs.Len() && s.IDs != Text; i++ {
		id, ok := ParseInteger(b.IDs.Bytes(i, &scratch))
		s.IDs, s.LowestID, s.HighestID = Integer, min(s.LowestID, id), max(s.HighestID, id)
		if !ok {
			s.IDs = Text
		}
	}
	s.EdgeColumns = summarize(s.EdgeColumns, b.EdgeColumns)
	s.VertexColumns = summarize(s.VertexColumns, b.VertexColumns)
	s.Shape.add(b.Shape)
}

func summarize(summaries []Summary, columns []Column) []Summary {
	for i := range columns {
		place := slices.IndexFunc(summaries, func(s Summary) bool { return s.Name == columns[i].Name })
		if place < 0 {
			place, summaries = len(summaries), append(summaries, Summary{Name: columns[i].Name})
		}
		summaries[place].add(&columns[i].List)
	}
	return summaries
}

// finish also drops what a header says of the vertices if their ids belie it.
func (s *Survey) finish() {
	s.Mixed = 0 < s.UndirectedEdges && s.UndirectedEdges < s.Edges
	switch {
	case s.IDs == Text || s.Graphs > 1 || s.IDs == Integer && s.LowestID < 0:
		s.Shape = Shape{TwoSided: s.Shape.TwoSided}
	case s.IDs == Integer && s.LowestID == 0:
		s.Shape.FirstID = 0
	}
}
