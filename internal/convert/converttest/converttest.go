// Package converttest makes graphs for the tests of the writers, and shows graphs as rows to compare.
package converttest

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/tabular"
)

// Hostile is text that some format or reader treats specially. All of it is UTF-8 that XML can hold.
var Hostile = []string{
	"plain", "007", "+7", "1e3", "18446744073709551616", "NA", "null", "nan", "true",
	"a,b", "a\tb", "a;b|c", "a b", " leading", "trailing ", " ", "\t", ",",
	`"`, `""`, `"quoted"`, `5" disk`, `a","b`, `'single'`, `it's`, `back\slash`, `ends\`, `\"`, `a\",b`, `\N`, `\n`,
	"two\nlines", "dos\r\nlines", "mac\rlines", "\n", "\r", "blank\n\nline", "line\n# remark",
	"#tag", "# remark", "%percent", "//path", "{braces}", "=1+1",
	"<tag>", "&amp;", "&#10;", "]]>", "<!--", "größe", "図", "🙂", "\uFEFFmark", "\u0085", "\u2028", "\uFFFD", "\x7f",
	strings.Repeat("long ", 500),
}

// Rows are a table. Each cell is a string, or nil for a missing value.
type Rows = [][]any

// HostileRows returns edges with one column, in which each Hostile text is a source, a target
// and a value. They come among plain ones, of which one has an empty value and one has none.
func HostileRows() Rows {
	rows := Rows{{"a", "b", "first"}, {"b", "a", ""}, {"a", "a", nil}}
	for i, text := range Hostile {
		rows = append(rows, []any{text, Hostile[(i+1)%len(Hostile)], Hostile[(i+2)%len(Hostile)]})
	}
	return rows
}

// Edges returns a batch with a row for each edge: its source, its target, and a cell for each of the names.
func Edges(names []string, rows Rows) *tabular.Batch {
	b := &tabular.Batch{EdgeColumns: columnsOf(names, rows, 2)}
	for _, row := range rows {
		b.Sources, b.Targets = append(b.Sources, addID(b, row[0])), append(b.Targets, addID(b, row[1]))
	}
	return b
}

// Vertices returns a batch with a row for each record of a vertex: its id, and a cell for each of the names.
func Vertices(names []string, rows Rows) *tabular.Batch {
	b := &tabular.Batch{VertexColumns: columnsOf(names, rows, 1)}
	for _, row := range rows {
		b.Vertices = append(b.Vertices, addID(b, row[0]))
	}
	return b
}

func addID(b *tabular.Batch, id any) uint32 {
	b.IDs.Append([]byte(id.(string)))
	return uint32(b.IDs.Len() - 1)
}

func columnsOf(names []string, rows Rows, first int) []tabular.Column {
	columns := make([]tabular.Column, len(names))
	for i := range columns {
		c := &columns[i]
		c.Name = names[i]
		for _, row := range rows {
			text, ok := row[first+i].(string)
			c.Append([]byte(text))
			c.Missing = append(c.Missing, !ok)
		}
	}
	return columns
}

// Graph surveys some batches.
func Graph(t testing.TB, batches ...*tabular.Batch) *tabular.Graph {
	t.Helper()
	g, err := tabular.Open(tabular.Of(batches...), 0)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// Write returns what a writer writes, and its notes.
func Write(t testing.TB, write convert.Writer, g *tabular.Graph) (file []byte, notes []string, _ error) {
	var out bytes.Buffer
	err := write(t.Context(), &out, g, &convert.Options{Threads: 2, Note: func(note string) { notes = append(notes, note) }})
	return out.Bytes(), notes, err
}

// WriteFile is Write to a file in a folder. It returns the file's path.
func WriteFile(t testing.TB, dir, name string, write convert.Writer, g *tabular.Graph) string {
	t.Helper()
	file, _, err := Write(t, write, g)
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, name), file, 0o600)
	}
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return filepath.Join(dir, name)
}

// EdgeRows is the reverse of Edges, for batches that all have the same columns.
func EdgeRows(batches tabular.Batches) (names []string, rows Rows, _ error) {
	text := func(l *word.List, i int) string { return string(l.Words[i].AppendTo(nil, l.Text)) }
	for b, err := range batches {
		if err != nil {
			return nil, nil, err
		}
		names = nil
		for _, c := range b.EdgeColumns {
			names = append(names, c.Name)
		}
		for edge := range b.Sources {
			row := []any{text(&b.IDs, int(b.Sources[edge])), text(&b.IDs, int(b.Targets[edge]))}
			for _, c := range b.EdgeColumns {
				if row = append(row, nil); c.Has(edge) {
					row[len(row)-1] = text(&c.List, edge)
				}
			}
			rows = append(rows, row)
		}
	}
	return names, rows, nil
}

// Compare reports the first row in which two tables differ.
func Compare(t testing.TB, what string, got, want Rows) {
	t.Helper()
	for i := range min(len(got), len(want)) {
		if !reflect.DeepEqual(got[i], want[i]) {
			t.Errorf("%s: row %d is\n%#v, want\n%#v", what, i, got[i], want[i])
			return
		}
	}
	if len(got) != len(want) {
		t.Errorf("%s: %d rows, want %d", what, len(got), len(want))
	}
}
