package matrix

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/tabular"
)

// A field is the type of a matrix's values, under the name that Matrix Market has for it.
type field uint8

const (
	patternField field = iota // no values
	integerField
	realField
	complexField
)

func (f field) String() string { return [...]string{"pattern", "integer", "real", "complex"}[f] }

// A weight says which edge columns give a matrix its values. The zero weight is that of a pattern.
type weight struct {
	field   field
	columns []string // one, or the real and the imaginary part

	assumed bool  // it was taken only because no other column is numeric
	rounded int64 // how many of its numbers have more digits than a float64 keeps

	// passedOver says why a pattern does not have the values that it would have had by default.
	passedOver error
}

// errUnfit marks a column that cannot give a matrix its values.
var errUnfit = errors.New("cannot be the weight")

func unfit(column, format string, arguments ...any) error {
	return fmt.Errorf("the column %q %w: %s", column, errUnfit, fmt.Sprintf(format, arguments...))
}

// noWeight is the name that asks for a pattern.
const noWeight = "none"

// chooseWeight takes the column that the user names, or else the default.
func (c *conversion) chooseWeight() (weight, error) {
	columns := c.graph.EdgeColumns
	if name := c.options.Weight; name != "" {
		column := findColumn(columns, name)
		if column == nil && name == noWeight {
			return weight{}, nil
		}
		if column == nil {
			return weight{}, fmt.Errorf("there is no column %q to be the weight; %s", name, describeColumns(columns))
		}
		w, err := c.weightOf(column)
		if errors.Is(err, errUnfit) {
			err = fmt.Errorf("%w; %s", err, describeColumns(columns))
		}
		return w, err
	}
	column, assumed := defaultColumn(columns)
	if column == nil {
		return weight{}, nil
	}
	w, err := c.weightOf(column)
	if errors.Is(err, errUnfit) {
		return weight{passedOver: err}, nil
	}
	w.assumed = assumed
	return w, err
}

func findColumn(columns []tabular.Summary, name string) *tabular.Summary {
	if i := slices.IndexFunc(columns, func(s tabular.Summary) bool { return s.Name == name }); i >= 0 {
		return &columns[i]
	}
	return nil
}

// defaultColumn returns the column that is most plainly called "weight", or else, as an assumption, the only numeric one.
func defaultColumn(columns []tabular.Summary) (_ *tabular.Summary, assumed bool) {
	for _, matches := range []func(name string) bool{
		func(name string) bool { return name == "weight" },
		func(name string) bool { return strings.EqualFold(name, "weight") },
		func(name string) bool { return lastStep(name) == "weight" },
	} {
		for i := range columns {
			if columns[i].Kind() != tabular.Empty && matches(columns[i].Name) {
				return &columns[i], false
			}
		}
	}
	if numeric := quantities(columns); len(numeric) == 1 {
		return findColumn(columns, numeric[0]), true
	}
	return nil, false
}

// lastStep returns the end of a path such as "data.Weight", in lower case.
func lastStep(name string) string { return strings.ToLower(name[strings.LastIndexByte(name, '.')+1:]) }

// rowLabels are the names of columns that only tell edges apart. A first column without a name is one, as pandas and R write it.
var rowLabels = []string{"id", "key", "index", "index_level_0__", "unnamed: 0", "column1"}

// quantities returns the names of the numeric columns, but for row labels.
// Databases mark theirs with a sign, as in "~id", ":ID" and "_key".
func quantities(columns []tabular.Summary) (names []string) {
	for i := range columns {
		name := strings.TrimLeft(lastStep(columns[i].Name), "~:_@")
		if columns[i].Kind().IsNumeric() && !slices.Contains(rowLabels, name) {
			names = append(names, columns[i].Name)
		}
	}
	return names
}

// weightOf returns a column as a weight, together with its imaginary part if it has one.
func (c *conversion) weightOf(column *tabular.Summary) (weight, error) {
	if imaginary := findColumn(c.graph.EdgeColumns, "imaginary"); column.Name == "weight" && imaginary != nil {
		if w, err := c.examine(column, imaginary); !errors.Is(err, errUnfit) {
			return w, err
		}
	}
	switch column.Kind() {
	case tabular.Integer:
		return weight{field: integerField, columns: []string{column.Name}}, nil
	case tabular.Real:
		return weight{field: realField, columns: []string{column.Name}}, nil
	}
	return c.examine(column)
}

// examine reads the values of a weight whose Kind does not settle its field. The survey
// takes "+1" and "007" for text, since they may be codes. In a weight they are numbers.
func (c *conversion) examine(parts ...*tabular.Summary) (weight, error) {
	w := weight{field: integerField}
	if len(parts) == 2 {
		w.field = complexField
	}
	for _, part := range parts {
		if part.Kind() == tabular.Empty {
			return weight{}, unfit(part.Name, "it has no values")
		}
		w.columns = append(w.columns, part.Name)
	}
	var (
		scratch [8]byte
		number  []byte
	)
	err := c.eachBatch(func(b *tabular.Batch) error {
		for _, name := range w.columns {
			column := tabular.Find(b.EdgeColumns, name)
			for i := 0; column != nil && i < column.Len(); i++ {
				text := column.Bytes(i, &scratch)
				if number = appendPlain(number[:0], text); len(number) == 0 {
					continue
				}
				if _, ok := tabular.ParseInteger(number); !ok {
					w.field = max(w.field, realField)
				}
				if isExact(number) {
					continue
				}
				if _, err := parseFloat(number); err != nil {
					return unfit(name, "%.40q %v", string(text), err)
				}
				w.rounded++
			}
		}
		return nil
	})
	if w.field == integerField {
		w.rounded = 0
	}
	return w, err
}
