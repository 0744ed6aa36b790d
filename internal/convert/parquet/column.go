package parquet

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/parquet-go/parquet-go"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/syntax/table"
)

// A column is one at the top of a file's schema, and a place among its values.
type column struct {
	name  string
	leaf  int     // its place in a row group
	print printer // nil if it is nested

	isFloat bool

	pages    parquet.Pages
	page     parquet.Page
	values   parquet.ValueReader // of the page, or nil once it has no more
	buffered []parquet.Value
	buffer   [128]parquet.Value
}

// chooseColumns returns the source, the target, and the other columns that are not nested.
func chooseColumns(file *parquet.File, o ReadOptions) ([]*column, error) {
	all, err := listColumns(file)
	if err != nil {
		return nil, err
	}
	var (
		flat   []*column
		nested []string
	)
	for _, c := range all {
		if c.print != nil {
			flat = append(flat, c)
		} else {
			nested = append(nested, c.name)
		}
	}
	var ends []*column
	if o.Ends != [2]string{} {
		ends, err = givenEnds(all, o.Ends)
	} else {
		ends, err = usualEnds(flat, o.Note)
	}
	if err != nil {
		return nil, err
	}
	if len(nested) > 0 {
		o.Note(fmt.Sprintf("lists, maps and structures are left out: %s", convert.NameColumns(nested)))
	}
	return slices.Concat(ends, slices.DeleteFunc(flat, func(c *column) bool { return slices.Contains(ends, c) })), nil
}

func listColumns(file *parquet.File) (columns []*column, err error) {
	leaves := leavesOf(file)
	seen := map[string]bool{}
	for _, from := range file.Root().Columns() {
		c := &column{name: from.Name()}
		if from.Leaf() && !from.Repeated() {
			c.leaf, c.isFloat = from.Index(), from.Type().Kind() == parquet.Float || from.Type().Kind() == parquet.Double
			if c.print, err = printerOf(from.Type(), leaves[c.leaf]); err != nil {
				return nil, fmt.Errorf("%w: the column %q %w", errDamaged, c.name, err)
			}
		}
		if seen[c.name] {
			return nil, fmt.Errorf("two of its columns are called %q", c.name)
		}
		columns, seen[c.name] = append(columns, c), true
	}
	return columns, nil
}

func givenEnds(columns []*column, names [2]string) (ends []*column, _ error) {
	for _, name := range names {
		place := slices.IndexFunc(columns, func(c *column) bool { return c.name == name })
		if number, err := strconv.Atoi(name); err == nil && 1 <= number && number <= len(columns) {
			place = number - 1
		}
		if place < 0 {
			return nil, fmt.Errorf("%q is not among %s", name, convert.NameColumns(namesOf(columns)))
		}
		if columns[place].print == nil {
			return nil, fmt.Errorf("the column %q is nested, so it cannot be an end of the edges", columns[place].name)
		}
		ends = append(ends, columns[place])
	}
	if ends[0] == ends[1] {
		return nil, errors.New("the two ends must be two columns")
	}
	return ends, nil
}

func usualEnds(columns []*column, note func(string)) ([]*column, error) {
	if len(columns) < 2 {
		return nil, fmt.Errorf("edges need two columns that are not nested, and it has %d", len(columns))
	}
	source, target, ok := table.EndsByHeading(namesOf(columns))
	if !ok {
		if columns[0].isFloat || columns[1].isFloat {
			return nil, fmt.Errorf("no names say which of %s are the ends, and the first two do not look like ids; --ends can say",
				convert.NameColumns(namesOf(columns)))
		}
		source, target = 0, 1
		note(fmt.Sprintf("the columns %q and %q are taken for the ends of the edges", columns[0].name, columns[1].name))
	}
	return []*column{columns[source], columns[target]}, nil
}

func namesOf(columns []*column) (names []string) {
	for _, c := range columns {
		names = append(names, c.name)
	}
	return names
}

// start goes to the first value of a row group.
func (c *column) start(group parquet.RowGroup) {
	c.close()
	c.pages = group.ColumnChunks()[c.leaf].Pages()
}

func (c *column) close() {
	if c.pages != nil {
		parquet.Release(c.page)
		c.pages.Close()
	}
	c.pages, c.page, c.values, c.buffered = nil, nil, nil, nil
}

// next returns a value, whose bytes last until the call after.
func (c *column) next() (parquet.Value, error) {
	for len(c.buffered) == 0 {
		if err := c.refill(); err != nil {
			return parquet.Value{}, err
		}
	}
	value := c.buffered[0]
	c.buffered = c.buffered[1:]
	return value, nil
}

func (c *column) refill() error {
	if c.values == nil {
		page, err := c.pages.ReadPage()
		if errors.Is(err, io.EOF) {
			return io.ErrUnexpectedEOF
		} else if err != nil {
			return err
		}
		parquet.Release(c.page)
		c.page, c.values = page, page.Values()
	}
	count, err := c.values.ReadValues(c.buffer[:])
	c.buffered = c.buffer[:count]
	switch {
	case errors.Is(err, io.EOF):
		c.values = nil
		return nil
	case err == nil && count == 0:
		return io.ErrNoProgress
	}
	return err
}
