package parquet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/parquet-go/parquet-go"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/tabular"
)

// Starts reports whether the first bytes of a file, five or more, are those of Parquet.
//
// The magic number alone would not do, since PAR1 is also a gene, with which an edge list may start.
// A page or the footer follows it, and both open with Thrift's tag for a field 1 of type i32.
func Starts(head []byte) bool { return bytes.HasPrefix(head, []byte("PAR1\x15")) }

// ReadOptions steer Read.
type ReadOptions struct {
	// Ends are the columns of the sources and the targets, by name or by number from 1. They may be empty.
	Ends [2]string

	// Note, unless it is nil, is told on each pass what is left out or assumed.
	Note func(string)
}

// batchSize is the size, as the writer counts it, at which a batch ends.
const batchSize = 2 << 20

// Read yields the rows of a Parquet table as edges, with its values as text. It holds a page of each column at a time.
func Read(ctx context.Context, r io.ReaderAt, size int64, o ReadOptions) tabular.Batches {
	if o.Note == nil {
		o.Note = func(string) {}
	}
	return func(yield func(*tabular.Batch, error) bool) {
		var table reader
		defer table.close()
		err := catchDamage(func() error { return table.open(r, size, o) })
		// A table without rows has one batch all the same, which tells of its columns.
		for done := false; err == nil && !done; done = table.row == table.rows {
			var b *tabular.Batch
			if err = ctx.Err(); err == nil {
				err = catchDamage(func() (err error) { b, err = table.batch(); return err })
			}
			if err == nil && !yield(b, nil) {
				return
			}
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

var errDamaged = errors.New("it cannot be read as Parquet")

// catchDamage turns the library's panics into errors. It trusts some of a file's offsets and counts, even in assembly.
func catchDamage(read func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: it is damaged (%v)", errDamaged, cause)
		}
	}()
	return read()
}

// A reader is one pass over a file.
type reader struct {
	columns []*column // the source, the target and the others
	groups  []parquet.RowGroup

	row, groupEnd, rows int64 // counted from the start of the file
	text                []byte
}

func (r *reader) open(from io.ReaderAt, size int64, o ReadOptions) error {
	if err := checkFooter(from, size); err != nil {
		return fmt.Errorf("%w: %w", errDamaged, err)
	}
	file, err := parquet.OpenFile(from, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return fmt.Errorf("%w: %w", errDamaged, err)
	}
	r.groups, r.rows = file.RowGroups(), file.NumRows()
	left := r.rows
	for _, group := range r.groups {
		if group.NumRows() < 0 || group.NumRows() > left {
			left = -1
			break
		}
		left -= group.NumRows()
	}
	if left != 0 {
		return fmt.Errorf("%w: its row groups do not add up to its %d rows", errDamaged, r.rows)
	}
	if r.columns, err = chooseColumns(file, o); err != nil {
		return err
	}
	return checkPages(from, size, file, r.columns)
}

func (r *reader) close() {
	for _, c := range r.columns {
		c.close()
	}
}

func (r *reader) batch() (*tabular.Batch, error) {
	b := &tabular.Batch{EdgeColumns: make([]tabular.Column, len(r.columns)-2)}
	for i, c := range r.columns[2:] {
		b.EdgeColumns[i].Name = c.name
	}
	for size := 0; size < batchSize && r.row < r.rows; {
		for r.row == r.groupEnd {
			for _, c := range r.columns {
				c.start(r.groups[0])
			}
			r.groupEnd, r.groups = r.groupEnd+r.groups[0].NumRows(), r.groups[1:]
		}
		r.row++
		for i, c := range r.columns {
			value, err := c.next()
			if err != nil {
				return nil, fmt.Errorf("%w: row %d of the column %q: %w", errDamaged, r.row, c.name, err)
			}
			if r.text = r.text[:0]; !value.IsNull() {
				r.text = c.print(r.text, value)
			}
			if size += cellSize + len(r.text); size > word.MaxText {
				return nil, fmt.Errorf("row %d is too large to hold", r.row)
			}
			switch {
			case i >= 2:
				others := &b.EdgeColumns[i-2]
				others.Append(r.text)
				others.Missing = append(others.Missing, value.IsNull())
			case value.IsNull():
				return nil, fmt.Errorf("row %d is no edge: it has a null in the column %q", r.row, c.name)
			default:
				b.IDs.Append(r.text)
			}
		}
	}
	edges := b.IDs.Len() / 2
	b.Sources, b.Targets = make([]uint32, edges), make([]uint32, edges)
	for edge := range uint32(edges) {
		b.Sources[edge], b.Targets[edge] = 2*edge, 2*edge+1
	}
	return b, nil
}
