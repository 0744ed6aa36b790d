// Package parquet writes a graph as Apache Parquet tables, and reads such a table as edges.
//
// It writes only what every reader knows: a flat schema, data pages of version 1,
// plain and dictionary encoding, and Zstandard.
package parquet

import (
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/convert/rows"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/tabular"
)

// Format is Parquet.
var Format = convert.Format{
	Name: "parquet", Suffixes: []string{".parquet"}, IsBinary: true,
	Write: rows.Writer(write).Edges, WriteVertices: rows.Writer(write).Vertices,
}

// Pages and row groups end by the rows alone, so the file does not depend on where
// the input's batches end. A cell's size is that of its text, and cellSize more.
const (
	cellSize = 8

	runSize = 1 << 20 // of the rows that are handed to the library at a time

	// A row group is what the writer holds in memory, and what a reader gives to one thread.
	groupSize = 64 << 20
	groupRows = 1 << 20

	dictionarySize = 1 << 20 // past which the rest of a row group has its strings in full
)

// A writer gathers runs of rows, and has their columns encoded side by side.
type writer struct {
	file    *parquet.GenericWriter[any]
	threads int
	columns []columnWriter

	runSize, groupSize, groupRows int // so far
}

// A columnWriter holds one column of a run.
type columnWriter struct {
	rows.Field
	text   []byte // of its values, end to end
	ends   []int  // by row: where its value ends in text, or -1 for a null
	values []parquet.Value
}

func write(to io.Writer, table *rows.Table, threads int) error {
	schema, err := schemaOf(table.Fields)
	if err != nil {
		return err
	}
	w := &writer{threads: threads, file: parquet.NewGenericWriter[any](to, schema,
		parquet.Compression(&parquet.Zstd), parquet.DataPageVersion(1), parquet.DataPageStatistics(false),
		parquet.DictionaryMaxBytes(dictionarySize))}
	for _, field := range table.Fields {
		w.columns = append(w.columns, columnWriter{Field: field})
	}
	for chunk, err := range table.Chunks {
		if err != nil {
			return err
		}
		for row := range chunk.Len() {
			if err := w.add(chunk, row); err != nil {
				return err
			}
		}
	}
	if err := w.endRun(); err != nil {
		return err
	}
	return w.file.Close()
}

func (w *writer) add(chunk rows.Chunk, row int) error {
	for i := range chunk {
		from, to := &chunk[i], &w.columns[i]
		value, end := from.Words[row], -1
		if value.Len() > 0 || to.Type == rows.Text && from.Has(row) {
			to.text = value.AppendTo(to.text, from.Text)
			end = len(to.text)
		}
		to.ends = append(to.ends, end)
		w.runSize += cellSize + value.Len()
	}
	w.groupRows++
	if w.runSize < runSize && w.groupRows < groupRows {
		return nil
	}
	return w.endRun()
}

func (w *writer) endRun() error {
	encoders := w.file.ColumnWriters()
	err := parallel.Each(w.threads, len(w.columns), func(i int) error { return w.columns[i].encode(encoders[i], i) })
	if err != nil {
		return err
	}
	w.groupSize, w.runSize = w.groupSize+w.runSize, 0
	if w.groupSize < groupSize && w.groupRows < groupRows {
		return nil
	}
	w.groupSize, w.groupRows = 0, 0
	return w.file.Flush()
}

func (c *columnWriter) encode(encoder *parquet.ColumnWriter, index int) error {
	const isNull, isPresent = 0, 1 // definition levels
	c.values = c.values[:0]
	start := 0
	for _, end := range c.ends {
		if end < 0 {
			c.values = append(c.values, parquet.NullValue().Level(0, isNull, index))
			continue
		}
		value, err := c.parse(c.text[start:end])
		if err != nil {
			return err
		}
		c.values, start = append(c.values, value.Level(0, isPresent, index)), end
	}
	c.text, c.ends = c.text[:0], c.ends[:0]
	_, err := encoder.WriteRowValues(c.values)
	return err
}

func (c *columnWriter) parse(text []byte) (parquet.Value, error) {
	switch c.Type {
	case rows.Integer:
		if value, ok := tabular.ParseInteger(text); ok {
			return parquet.Int64Value(value), nil
		}
	case rows.Real:
		if value, ok := tabular.ParseReal(text); ok {
			return parquet.DoubleValue(value), nil
		}
	case rows.Boolean:
		return parquet.BooleanValue(string(text) == "true"), nil
	case rows.Text:
		if !utf8.Valid(text) {
			return parquet.Value{}, fmt.Errorf("%.60q in the column %q %s", text, c.Name, notUTF8)
		}
		return parquet.ByteArrayValue(text), nil
	}
	return parquet.Value{}, tabular.ErrChanged
}

// Other text could go in a column of bytes. But then the parts of one archive would differ in their types,
// and an engine that reads them as one table would change the text to make them agree.
const notUTF8 = "is not UTF-8, as Parquet's strings must be: convert the input with iconv, or write CSV"

// schemaOf makes each column optional, whether or not it has a null, so that all the parts of an archive agree.
func schemaOf(fields []rows.Field) (*parquet.Schema, error) {
	if len(fields) > parquet.MaxColumnIndex {
		return nil, fmt.Errorf("it has %d columns, and at most %d can be written as Parquet", len(fields), parquet.MaxColumnIndex)
	}
	types := [...]parquet.Node{
		rows.Text:    parquet.Encoded(parquet.String(), &parquet.RLEDictionary),
		rows.Integer: parquet.Leaf(parquet.Int64Type),
		rows.Real:    parquet.Leaf(parquet.DoubleType),
		rows.Boolean: parquet.Leaf(parquet.BooleanType),
	}
	root, places := orderedGroup{Group: parquet.Group{}}, map[string]int{}
	for i, field := range fields {
		if !utf8.ValidString(field.Name) {
			return nil, fmt.Errorf("the name of the column %q %s", field.Name, notUTF8)
		}
		root.Group[field.Name], places[field.Name] = parquet.Optional(types[field.Type]), i
	}
	root.fields = root.Group.Fields()
	slices.SortFunc(root.fields, func(a, b parquet.Field) int { return places[a.Name()] - places[b.Name()] })
	return parquet.NewSchema("schema", root), nil
}

// An orderedGroup keeps the order of its fields, which a parquet.Group sorts by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }
