// Package convert is what the writers of gczconv's formats have in common. Each has a
// package below this one, as have the readers of the inputs that only gczconv takes.
//
// A writer is given a graph that has been surveyed, so it can refuse before its
// first byte. It never changes an id or a value, and says what it leaves out.
package convert

import (
	"context"
	"io"

	"github.com/gcz/gcz/internal/tabular"
)

// A Format is a way to write a graph.
type Format struct {
	Name     string   // as --to takes it
	Suffixes []string // of its files, such as ".csv"

	Write Writer

	// WriteVertices is set for a table. It writes each vertex once, with its columns.
	WriteVertices Writer

	// IsMatrix is set if the format needs numbers for the vertices. It then heeds Weight and Map.
	IsMatrix bool

	// IsBinary keeps the format off a terminal.
	IsBinary bool
}

// A Writer writes a graph to w. After an error, what it wrote is of no use.
type Writer func(ctx context.Context, w io.Writer, g *tabular.Graph, o *Options) error

// Options steer a Writer.
type Options struct {
	// Weight names the column that has the values of a matrix, or is empty for the default.
	Weight string

	// Map, unless it is nil, takes each id and its number.
	Map io.Writer

	// WritesVertices says that WriteVertices is called too, so a table's Write leaves out nothing of the vertices.
	WritesVertices bool

	Threads int // at least 1

	// Note takes a sentence for the user, without a capital or a full stop, on what is left out or assumed.
	Note func(string)
}
