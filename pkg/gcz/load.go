package gcz

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/gcz/gcz/internal/load"
	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/pkg/graph"
)

// A LabeledGraph is the graph of a file, with its ids and its columns. Those are
// the text that the file means: without quotes, and with escapes such as &amp; resolved.
type LabeledGraph struct {
	// Graph is undirected if the file says so of all its edges. If it says so of only some,
	// those go both ways. It has the vertices that only a header declares, and no marks.
	Graph *graph.Graph

	// IDs has the id of each vertex. Integers rise, and names are in their natural order, in which
	// "n9" comes before "n10". In a file of several graphs, the vertex 7 of graph 2 is "2:7".
	IDs []string

	// VertexColumns have a row for each vertex. If several records give it a value, the last counts.
	VertexColumns []Column

	// EdgeColumns have a row for each edge, by its number in the Graph, with the values of its
	// first record. Then they have one for each of the Repeats.
	EdgeColumns []Column

	// Repeats has the number of an edge for each further record of it, since a Graph holds each only once.
	Repeats []uint32

	// TwoSided says that the file numbers its sources and targets apart, as a rectangular
	// matrix does its rows and columns. A vertex then stands for one of each.
	TwoSided bool
}

// A Column is the values that a file has under one name. A column of a table without a
// heading is called by its place, such as "column3", and a nested value by its path, such as "graphics.x".
type Column struct {
	Name    string
	Values  []string // by row
	Missing []bool   // by row: it has no value, and an empty string
}

// LoadGraph reads any archive to its end, and returns its graph. It prints no text on the way, as a rule.
//
// If the text is in no format that gcz can be sure of, the error is an ErrUnknownGraph. If some
// records do not parse, it returns the rest and tells ReaderOptions.Warn. The options may be nil.
func LoadGraph(ctx context.Context, r io.Reader, options *ReaderOptions) (*LabeledGraph, error) {
	options, err := options.resolve()
	if err != nil {
		return nil, err
	}
	whole, err := load.Gather(options.batches(ctx, r), options.Memory)
	if err != nil {
		return nil, err
	}
	return &LabeledGraph{
		Graph: whole.Graph, IDs: whole.IDs, Repeats: whole.Repeats, TwoSided: whole.TwoSided,
		VertexColumns: columnsOf(whole.VertexColumns), EdgeColumns: columnsOf(whole.EdgeColumns),
	}, nil
}

func (o *ReaderOptions) batches(ctx context.Context, r io.Reader) tabular.Batches {
	return load.Archive(ctx, r, &load.Options{Threads: o.Threads, Memory: o.Memory, FindCodec: o.FindCodec, Warn: o.Warn})
}

func columnsOf(loaded []load.Column) (columns []Column) {
	for _, c := range loaded {
		columns = append(columns, Column(c))
	}
	return columns
}

// EdgeColumn returns the column of the edges that has a name, or nil.
func (g *LabeledGraph) EdgeColumn(name string) *Column { return findColumn(g.EdgeColumns, name) }

// VertexColumn returns the column of the vertices that has a name, or nil.
func (g *LabeledGraph) VertexColumn(name string) *Column { return findColumn(g.VertexColumns, name) }

func findColumn(columns []Column, name string) *Column {
	if i := slices.IndexFunc(columns, func(c Column) bool { return c.Name == name }); i >= 0 {
		return &columns[i]
	}
	return nil
}

// Floats returns the values as numbers, and fallback for those that are missing or empty. It fails if another is no number.
func (c *Column) Floats(fallback float64) ([]float64, error) {
	numbers := make([]float64, len(c.Values))
	for row, value := range c.Values {
		var err error
		if value == "" {
			numbers[row] = fallback
		} else if numbers[row], err = strconv.ParseFloat(value, 64); err != nil {
			return nil, fmt.Errorf("row %d of the column %q: %w", row, c.Name, err)
		}
	}
	return numbers, nil
}

// A Record is an edge as its file lists it. Its texts are as in a LabeledGraph.
type Record struct {
	Source, Target string
	Undirected     bool    // the file says so
	Graph          int     // in a file of several graphs, whose ids start again in each: which it is in, from 0
	Values         []Value // those that it has
}

// A Value is what a Record has in one column.
type Value struct{ Column, Text string }

// Value returns what the record has in a column, and whether it has anything.
func (r *Record) Value(column string) (text string, ok bool) {
	for _, v := range r.Values {
		if v.Column == column {
			return v.Text, true
		}
	}
	return "", false
}

// ScanRecords reads any archive to its end, and yields its edges in the order of its file, repeats
// included. It holds as many blocks at a time as a Reader. An error ends the sequence, which can be run
// only once. Errors and warnings are those of LoadGraph. The options may be nil.
//
// The strings share memory with others of their block, so clone a few that are to last.
func ScanRecords(ctx context.Context, r io.Reader, options *ReaderOptions) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		options, err := options.resolve()
		if err != nil {
			yield(Record{}, err)
			return
		}
		for b, err := range options.batches(ctx, r) {
			if err != nil {
				yield(Record{}, err)
			}
			if err != nil || !yieldRecords(b, yield) {
				return
			}
		}
	}
}

func yieldRecords(b *tabular.Batch, yield func(Record, error) bool) bool {
	const recordsAtOnce = 256 // whose values share an allocation
	ids, texts := load.Strings(&b.IDs), make([][]string, len(b.EdgeColumns))
	for i := range texts {
		texts[i] = load.Strings(&b.EdgeColumns[i].List)
	}
	var room []Value
	for edge, source := range b.Sources {
		if cap(room) < len(texts) {
			room = make([]Value, 0, recordsAtOnce*len(texts))
		}
		for i := range texts {
			if column := &b.EdgeColumns[i]; column.Has(edge) {
				room = append(room, Value{column.Name, texts[i][edge]})
			}
		}
		if !yield(Record{ids[source], ids[b.Targets[edge]], b.IsUndirected(edge), int(b.GraphOf(source)), slices.Clip(room)}, nil) {
			return false
		}
		room = room[len(room):]
	}
	return true
}
