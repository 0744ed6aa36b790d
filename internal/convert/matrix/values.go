package matrix

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/pkg/graph"
)

// values has the value of each edge, in the order of the input, and after those the sums of repeated edges.
// Entries refer to them by their places. A pattern has none.
type values struct {
	weight
	integers []int64
	floats   []float64 // for each value, one from each of the weight's columns

	// If the edges' floats are also kept as text, that of edge i is text[ends[i]:ends[i+1]].
	text []byte
	ends []int

	missing [2]int64 // by column: the edges that have no value in it
	afford  func(bytes int64) error
}

// defaults stand in for a missing value, which NetworkX also takes as 1, and for a missing imaginary part.
var defaults = [2]string{"1", "0"}

func (c *conversion) readValues(keepText bool) (*values, error) {
	v, edges := &values{weight: c.weight, afford: c.afford}, c.graph.Edges
	if v.field == patternField {
		return v, nil
	}
	if edges > graph.MaxSize {
		return nil, fmt.Errorf("it has %d edges, and at most %d can have values", edges, graph.MaxSize)
	}
	arrays := int64(len(v.columns))
	if keepText = keepText && v.field != integerField; keepText {
		arrays++
	}
	if err := c.afford(8 * edges * arrays); err != nil {
		return nil, err
	}
	if v.field == integerField {
		v.integers = memory.Make[int64](int(edges))[:0]
	} else {
		v.floats = memory.Make[float64](int(edges) * len(v.columns))[:0]
	}
	if keepText {
		v.ends = memory.Make[int](int(edges) + 1)[:1]
	}
	return v, c.eachBatch(v.read)
}

func (v *values) read(b *tabular.Batch) (err error) {
	var (
		columns []*tabular.Column
		scratch [8]byte
		number  []byte
	)
	for _, name := range v.columns {
		columns = append(columns, tabular.Find(b.EdgeColumns, name))
	}
	for edge := range b.Sources {
		for part, column := range columns {
			if number = number[:0]; column.Has(edge) {
				number = appendPlain(number, column.Bytes(edge, &scratch))
			}
			if len(number) == 0 {
				number = append(number, defaults[part]...)
				v.missing[part]++
			}
			if !v.parse(number) {
				return tabular.ErrChanged
			}
			if v.ends != nil {
				if v.text, err = reserve(v.text, 1+len(number), 1, v.afford); err != nil {
					return err
				}
				v.text = append(append(v.text, ' '), number...)
			}
		}
		if v.ends != nil {
			v.ends = append(v.ends, len(v.text))
		}
	}
	return nil
}

func (v *values) parse(number []byte) (ok bool) {
	if v.field == integerField {
		value, ok := tabular.ParseInteger(number)
		v.integers = append(v.integers, value)
		return ok
	}
	value, err := strconv.ParseFloat(string(number), 64)
	v.floats = append(v.floats, value)
	return err == nil
}

// reserve makes room for more elements of some size, if that can be afforded.
func reserve[T any](array []T, more, size int, afford func(bytes int64) error) ([]T, error) {
	if len(array)+more <= cap(array) {
		return array, nil
	}
	more += cap(array) / 2
	if err := afford(int64(more) * int64(size)); err != nil {
		return nil, err
	}
	return slices.Grow(array, more), nil
}

// parts returns a real value, or the two parts of a complex one.
func (v *values) parts(place uint32) []float64 {
	return v.floats[int(place)*len(v.columns):][:len(v.columns)]
}

func (v *values) compare(a, b uint32) int {
	switch v.field {
	case patternField:
		return 0
	case integerField:
		return cmp.Compare(v.integers[a], v.integers[b])
	}
	return slices.Compare(v.parts(a), v.parts(b))
}

// appendText appends each part of a value after a blank.
func (v *values) appendText(dst []byte, place uint32) []byte {
	switch {
	case v.field == patternField:
	case v.field == integerField:
		dst = strconv.AppendInt(append(dst, ' '), v.integers[place], 10)
	case int(place)+1 < len(v.ends):
		dst = append(dst, v.text[v.ends[place]:v.ends[place+1]]...)
	default:
		for _, part := range v.parts(place) {
			dst = appendFloat(append(dst, ' '), part)
		}
	}
	return dst
}

// sum adds up some values, and returns the place of the result.
func (v *values) sum(terms []uint32) (place uint32, err error) {
	switch {
	case v.field == patternField || len(terms) == 1:
		return terms[0], nil
	case v.field == integerField:
		return v.sumIntegers(terms)
	}
	if v.floats, err = reserve(v.floats, len(v.columns), 8, v.afford); err != nil {
		return 0, err
	}
	place = uint32(len(v.floats) / len(v.columns))
	for part, name := range v.columns {
		sum, finite := 0.0, true
		for _, term := range terms {
			value := v.parts(term)[part]
			sum, finite = sum+value, finite && !math.IsInf(value, 0)
		}
		if finite && math.IsInf(sum, 0) {
			return 0, unfit(name, "the values of a repeated edge add up to more than a float64 holds")
		}
		v.floats = append(v.floats, sum)
	}
	return place, nil
}

func (v *values) sumIntegers(terms []uint32) (place uint32, err error) {
	var sum, wraps int64 // a sum that wraps round may yet come back
	for _, term := range terms {
		value := v.integers[term]
		if value > 0 && sum+value < sum {
			wraps++
		} else if value < 0 && sum+value > sum {
			wraps--
		}
		sum += value
	}
	if wraps != 0 {
		return 0, unfit(v.columns[0], "the values of a repeated edge add up to more than an int64 holds")
	}
	if v.integers, err = reserve(v.integers, 1, 8, v.afford); err != nil {
		return 0, err
	}
	v.integers = append(v.integers, sum)
	return uint32(len(v.integers) - 1), nil
}
