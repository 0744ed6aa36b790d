// Package rows lays a graph out as a table of edges or of vertices, for any format that holds tables.
//
// It settles which columns there are and what they are called, and tells the user
// what a table cannot hold. A format is left to spell the rows.
package rows

import (
	"context"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/tabular"
)

// A Table is a heading and the rows below it.
type Table struct {
	Fields []Field
	Chunks iter.Seq2[Chunk, error]
}

// A Field describes a column.
type Field struct {
	Name string
	Type Type
}

// A Type says how all the values of a column can be read. Only Text may be empty and yet be a value.
type Type uint8

// The types.
const (
	Text    Type = iota
	Integer      // by tabular.ParseInteger
	Real         // by tabular.ParseReal
	Boolean      // "true" or "false"
)

// A Chunk is some rows, as a column for each of the Fields. The next Chunk may reuse its memory.
type Chunk []tabular.Column

// chunkRows is few enough for a Chunk to stay in the processor's cache.
const chunkRows = 4096

// Len returns the number of rows.
func (c Chunk) Len() int { return c[0].Len() }

// A Writer writes a table in some format.
type Writer func(w io.Writer, table *Table, threads int) error

// Edges is the Write of a convert.Format.
func (write Writer) Edges(ctx context.Context, w io.Writer, g *tabular.Graph, o *convert.Options) error {
	if err := noteLosses(g, o); err != nil {
		return err
	}
	return write(w, edgeTable(ctx, g, o), o.Threads)
}

// Vertices is the WriteVertices of a convert.Format.
func (write Writer) Vertices(ctx context.Context, w io.Writer, g *tabular.Graph, o *convert.Options) error {
	table, err := vertexTable(ctx, g, o)
	if err != nil {
		return err
	}
	return write(w, table, o.Threads)
}

// graphField is in both tables if a file has several graphs, whose ids start again in each.
var graphField = Field{"graph", Integer}

func idType(g *tabular.Graph) Type {
	if g.IDs == tabular.Integer || g.IDs == tabular.Empty && g.Shape.Vertices > 0 {
		return Integer
	}
	return Text
}

// heading puts the graph's own columns between those that we add.
//
// SQL engines ignore the case of a name and the blanks around it. So a column whose
// name differs from an earlier one or from ours in no other way is given a new one.
func heading(first []Field, columns []tabular.Summary, last []Field, what string, note func(string)) []Field {
	plain := func(name string) string { return strings.ToLower(strings.TrimSpace(name)) }
	taken, wanted := map[string]bool{"": true}, map[string]bool{}
	for _, ours := range [][]Field{first, last} {
		for _, field := range ours {
			taken[field.Name] = true
		}
	}
	for _, column := range columns {
		wanted[plain(column.Name)] = true
	}
	fields := first
	for _, column := range columns {
		name := column.Name
		for copies := 2; taken[plain(name)] || name != column.Name && wanted[plain(name)]; copies++ {
			name = fmt.Sprintf("%s_%d", column.Name, copies)
		}
		if name != column.Name {
			note(fmt.Sprintf("the %s column %q is written as %q, since each column needs a name of its own", what, column.Name, name))
		}
		taken[plain(name)] = true
		fields = append(fields, Field{name, typeOf(column.Kind())})
	}
	return append(fields, last...)
}

func typeOf(kind tabular.Kind) Type {
	switch kind {
	case tabular.Integer:
		return Integer
	case tabular.Real:
		return Real
	}
	return Text
}

// slice returns the rows of a column from start to end.
func slice(c *tabular.Column, start, end int) tabular.Column {
	part := *c
	part.Words = c.Words[start:end]
	if c.Missing != nil {
		part.Missing = c.Missing[start:end]
	}
	return part
}
