// Package tabular is a graph as two tables, one of edges and one of vertices.
//
// It is what loading and converting share. A reader of any input yields Batches
// of rows, whose ids and values are plain text, free of the input's quotes and
// escapes. A first pass over them makes a Survey, which has what a writer must know
// before its first byte: the columns, and what kind of values each holds. Those who
// need the vertices as numbers then make a Numbering.
package tabular

import (
	"iter"

	"github.com/gcz/gcz/internal/document/word"
)

// A Batch is some records of a graph, in the order of its file. Once it has been
// yielded nobody changes it, so it may be kept.
type Batch struct {
	// IDs has the id of each vertex that the records name, and no others. One may come more than once.
	IDs word.List

	// Graphs has, for each of the IDs, the number of its graph in a file of several,
	// whose ids start again in each. It is nil if all are in graph 0.
	Graphs []uint32

	Sources, Targets []uint32 // by edge: a place in IDs
	Undirected       []bool   // by edge: the file says that it has no direction; nil if it says so of none
	EdgeColumns      []Column

	// Vertices has a place in IDs for each record that is about a vertex. A vertex may have none, or several.
	Vertices      []uint32
	VertexColumns []Column

	Shape Shape
}

// Batches yields all the batches of an input, from the start each time that it is run. An error ends it.
type Batches = iter.Seq2[*Batch, error]

// IsUndirected reports whether an edge has no direction.
func (b *Batch) IsUndirected(edge int) bool { return b.Undirected != nil && b.Undirected[edge] }

// GraphOf returns the number of the graph that has one of the IDs.
func (b *Batch) GraphOf(id uint32) uint32 {
	if b.Graphs == nil {
		return 0
	}
	return b.Graphs[id]
}

// size returns about how many bytes of memory the batch holds.
func (b *Batch) size() int64 {
	// The lists of a batch that was parsed all refer to one text.
	texts := map[*byte]int{}
	size := 4*int64(len(b.Graphs)+len(b.Sources)+len(b.Targets)+len(b.Vertices)) + int64(len(b.Undirected))
	add := func(l *word.List) {
		size += 9 * int64(l.Len())
		if len(l.Text) > 0 {
			texts[&l.Text[0]] = cap(l.Text)
		}
	}
	add(&b.IDs)
	for _, columns := range [][]Column{b.EdgeColumns, b.VertexColumns} {
		for i := range columns {
			add(&columns[i].List)
		}
	}
	for _, bytes := range texts {
		size += int64(bytes)
	}
	return size
}

// A Column has a value for each edge of a batch, or for each of its vertex records.
// No two of those have the same name. A batch may lack a column that others have.
type Column struct {
	Name string
	word.List
	Missing []bool // by row: it has no value, and an empty word; nil if all have one
}

// Has reports whether a row has a value, which may be empty. A nil Column has none.
func (c *Column) Has(row int) bool { return c != nil && (c.Missing == nil || !c.Missing[row]) }

// Find returns the column with a name, or nil.
func Find(columns []Column, name string) *Column {
	for i := range columns {
		if columns[i].Name == name {
			return &columns[i]
		}
	}
	return nil
}

// A Shape is what a file says of its vertices as a whole. The zero Shape says nothing.
type Shape struct {
	// FirstID is 1 if the format counts its vertices from 1, and otherwise 0.
	FirstID int64

	// Vertices is how many a header declares, from FirstID on. They exist even if no record names them.
	Vertices int64

	// TwoSided says that sources and targets are numbered apart, as the rows and columns
	// of a rectangular matrix are. Vertices then counts the rows, and Columns the columns.
	TwoSided bool
	Columns  int64
}

func (s *Shape) add(other Shape) {
	s.FirstID, s.TwoSided = max(s.FirstID, other.FirstID), s.TwoSided || other.TwoSided
	s.Vertices, s.Columns = max(s.Vertices, other.Vertices), max(s.Columns, other.Columns)
}
