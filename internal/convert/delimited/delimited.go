// Package delimited writes tables as CSV, after RFC 4180, and as TSV.
//
// TSV has no agreed way to escape a tab or a line break. It is given the quotes of
// CSV, which is what pandas, R, DuckDB and spreadsheets expect. Lines end with a
// line feed. A missing value is an empty cell, and an empty one is "".
package delimited

import (
	"bytes"
	"io"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/convert/rows"
	"github.com/gcz/gcz/internal/document/word"
)

// The formats.
var (
	TSV = format("tsv", '\t')
	CSV = format("csv", ',')
)

func format(name string, separator byte) convert.Format {
	d := &dialect{separator, word.NewByteSet("\"\t\r\n" + string(separator))}
	write := rows.Writer(d.write)
	return convert.Format{Name: name, Suffixes: []string{"." + name}, Write: write.Edges, WriteVertices: write.Vertices}
}

type dialect struct {
	separator byte
	special   *word.ByteSet // need quotes wherever they stand
}

// writeSize is how many bytes are gathered for a write.
const writeSize = 128 << 10

func (d *dialect) write(w io.Writer, table *rows.Table, _ int) error {
	out := make([]byte, 0, 2*writeSize)
	for _, field := range table.Fields {
		out = append(d.appendText(out, []byte(field.Name)), d.separator)
	}
	out[len(out)-1] = '\n'
	for chunk, err := range table.Chunks {
		if err != nil {
			return err
		}
		for row := 0; row < chunk.Len(); {
			out, row = d.appendRows(out, table.Fields, chunk, row)
			if len(out) >= writeSize {
				if _, err := w.Write(out); err != nil {
					return err
				}
				out = out[:0]
			}
		}
	}
	_, err := w.Write(out)
	return err
}

// appendRows appends from a row on, until the chunk ends or there is enough for a write.
func (d *dialect) appendRows(out []byte, fields []rows.Field, chunk rows.Chunk, row int) (_ []byte, next int) {
	var scratch [8]byte
	for end := chunk.Len(); row < end && len(out) < writeSize; row++ {
		for i := range chunk {
			column := &chunk[i]
			if fields[i].Type != rows.Text {
				out = column.Words[row].AppendTo(out, column.Text)
			} else if text := column.Bytes(row, &scratch); i == 0 && string(text) == fields[0].Name {
				out = appendQuoted(out, text) // or the row might pass for the heading of a further table
			} else if column.Has(row) {
				out = d.appendText(out, text)
			}
			out = append(out, d.separator)
		}
		out[len(out)-1] = '\n'
	}
	return out, row
}

func (d *dialect) appendText(out, text []byte) []byte {
	if !d.needsQuotes(text) {
		return append(out, text...)
	}
	return appendQuoted(out, text)
}

func appendQuoted(out, text []byte) []byte {
	out = append(out, '"')
	for {
		quote := bytes.IndexByte(text, '"')
		if quote < 0 {
			return append(append(out, text...), '"')
		}
		out, text = append(append(out, text[:quote]...), `""`...), text[quote+1:]
	}
}

// misleadingStarts make some reader take a cell for padded, for a comment, or for one in other quotes.
var misleadingStarts = word.NewByteSet(" #%'")

// needsQuotes is true of more cells than RFC 4180 asks, since readers guess at a file's dialect.
func (d *dialect) needsQuotes(text []byte) bool {
	if len(text) == 0 || misleadingStarts[text[0]] || text[len(text)-1] == ' ' || bytes.HasPrefix(text, []byte("//")) {
		return true
	}
	for _, b := range text {
		if d.special[b] {
			return true
		}
	}
	return false
}
