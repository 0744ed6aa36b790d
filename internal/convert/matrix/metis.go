package matrix

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/tabular"
)

// metisLimit is the highest count or weight that METIS reads, as it is usually built.
const metisLimit = math.MaxInt32

// writeMETIS writes the graph file of "METIS: A Software Package for Partitioning Unstructured
// Graphs, Partitioning Meshes, and Computing Fill-Reducing Orderings of Sparse Matrices".
//
//	VERTICES EDGES [FMT [NCON]]
//	[SIZE] [WEIGHT...] NEIGHBOUR [WEIGHT] NEIGHBOUR [WEIGHT] ...
//
// Each vertex has a line, and they count from 1. An edge is in the lines of both its ends. The digits
// of FMT say whether there are sizes, vertex weights and edge weights, and NCON counts the vertex weights.
func writeMETIS(ctx context.Context, w io.Writer, g *tabular.Graph, o *convert.Options) error {
	if g.Shape.TwoSided {
		return errors.New("METIS cannot hold a graph whose sources and targets are numbered apart, as in a rectangular matrix")
	}
	c, err := begin(ctx, g, o)
	if err != nil {
		return err
	}
	m, err := c.buildForMETIS()
	if errors.Is(err, errUnfit) && o.Weight == "" {
		c.weight = weight{passedOver: err}
		m, err = c.buildForMETIS()
	}
	if err != nil {
		return err
	}
	vertexColumns, replaced, err := c.vertexColumnsForMETIS()
	if err != nil {
		return err
	}
	var names []string
	for i := range vertexColumns {
		names = append(names, vertexColumns[i].Name)
	}
	c.noteLosses(m, names...)
	if replaced = slices.DeleteFunc(replaced, func(name string) bool { return !slices.Contains(names, name) }); len(replaced) > 0 {
		c.note("kept the last value of a vertex that has several in %s", convert.NameColumns(replaced))
	}

	out := bufio.NewWriterSize(w, bufferSize)
	_, _ = out.WriteString(metisHeader(m, names)) // a later call has the error
	if err := writeMETISLines(ctx, out, m, vertexColumns); err != nil {
		return err
	}
	return c.writeMap(1)
}

func (c *conversion) buildForMETIS() (*sparse, error) {
	if c.weight.field == complexField {
		return nil, unfit(c.weight.columns[0], "METIS has no complex numbers")
	}
	m, err := c.build(symmetrised, false)
	switch {
	case err != nil:
		return nil, err
	case m.size() == 0:
		return nil, errors.New("METIS cannot read a graph that has no edge between two vertices")
	case m.size() > metisLimit:
		return nil, fmt.Errorf("it has %d edges, and METIS reads at most %d", m.size()/2, metisLimit/2)
	case m.values.field == patternField:
		return m, nil
	}
	for _, e := range m.entries {
		if _, ok := metisWeight(m.values, uint32(e)); !ok {
			value := m.values.appendText(nil, uint32(e))[1:]
			return nil, unfit(c.weight.columns[0], "METIS takes integers from 1 to %d, and an edge would have %s", metisLimit, value)
		}
	}
	return m, nil
}

// metisWeight returns a value that METIS takes as the weight of an edge. It may have been spelled "2.0".
func metisWeight(v *values, place uint32) (weight int64, ok bool) {
	if v.field == integerField {
		weight = v.integers[place]
		return weight, weight >= 1 && weight <= metisLimit
	}
	value := v.floats[place]
	return int64(value), value >= 1 && value <= metisLimit && value == math.Trunc(value)
}

// The vertex columns have the names that reading a METIS file gives them.
const sizeName = "size"

func vertexWeightName(number int) string {
	if number == 1 {
		return "vertex weight"
	}
	return "vertex weight " + strconv.Itoa(number)
}

// vertexColumnsForMETIS returns the columns that start each line, and the names of any in which a vertex has several values.
func (c *conversion) vertexColumnsForMETIS() (columns []tabular.Column, replaced []string, err error) {
	if findColumn(c.graph.VertexColumns, sizeName) == nil && findColumn(c.graph.VertexColumns, vertexWeightName(1)) == nil {
		return nil, nil, nil
	}
	all, replaced, err := c.graph.Whole().ByVertex(c.vertices)
	if err != nil {
		return nil, nil, err
	}
	take := func(name string) bool {
		column := tabular.Find(all, name)
		ok := column != nil && hasOnlyCounts(column)
		if ok {
			columns = append(columns, *column)
		}
		return ok
	}
	take(sizeName)
	for number := 1; take(vertexWeightName(number)); {
		number++
	}
	return columns, replaced, nil
}

// hasOnlyCounts reports whether every vertex has an integer that METIS takes as a size or a weight.
func hasOnlyCounts(column *tabular.Column) bool {
	var scratch [8]byte
	for v := range column.Len() {
		if value, ok := tabular.ParseInteger(column.Bytes(v, &scratch)); !ok || value < 0 || value > metisLimit {
			return false
		}
	}
	return true
}

func metisHeader(m *sparse, vertexColumns []string) string {
	form, vertexWeights := 0, len(vertexColumns)
	if slices.Contains(vertexColumns, sizeName) {
		form, vertexWeights = 100, vertexWeights-1
	}
	if vertexWeights > 0 {
		form += 10
	}
	if m.values.field != patternField {
		form++
	}
	switch {
	case vertexWeights > 1:
		return fmt.Sprintln(m.rows, m.size()/2, form, vertexWeights)
	case form > 0:
		return fmt.Sprintln(m.rows, m.size()/2, form)
	}
	return fmt.Sprintln(m.rows, m.size()/2)
}

func writeMETISLines(ctx context.Context, out *bufio.Writer, m *sparse, vertexColumns []tabular.Column) error {
	var line []byte // each word with a blank before it
	poller := poll.New(ctx)
	for v := range m.rows {
		line = line[:0]
		for i := range vertexColumns {
			line = vertexColumns[i].Words[v].AppendTo(append(line, ' '), vertexColumns[i].Text)
		}
		neighbours := m.entries[m.starts[v]:m.starts[v+1]]
		for _, e := range neighbours {
			line = strconv.AppendUint(append(line, ' '), uint64(columnOf(e))+1, 10)
			if m.values.field != patternField {
				weight, _ := metisWeight(m.values, uint32(e))
				line = strconv.AppendInt(append(line, ' '), weight, 10)
			}
		}
		if len(line) == 0 {
			line = append(line, ' ')
		}
		line = append(line, '\n')
		if _, err := out.Write(line[1:]); err != nil {
			return err
		}
		if poller.Ended(1 + len(neighbours)) {
			return poller.Err()
		}
	}
	return out.Flush()
}
