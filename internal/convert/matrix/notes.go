package matrix

import (
	"fmt"
	"slices"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/tabular"
)

func (c *conversion) note(format string, arguments ...any) {
	c.options.Note(fmt.Sprintf(format, arguments...))
}

// noteLosses tells the user how a matrix differs from the graph, of whose vertex columns some may be written.
func (c *conversion) noteLosses(m *sparse, writtenVertexColumns ...string) {
	if !c.vertices.KeepsIDs() && c.vertices.Len() > 0 && c.options.Map == nil {
		c.note("the ids cannot be indices, so the vertices are numbered; --map FILE says how")
	}
	c.noteValues(m.values)
	if names := namesOf(c.graph.VertexColumns, writtenVertexColumns); len(names) > 0 {
		c.note("left out %s of the vertices", convert.NameColumns(names))
	}
	c.noteEdges(m)
}

func (c *conversion) noteValues(v *values) {
	if v.assumed {
		c.note("the values are those of %q, the only numeric column", v.columns[0])
	}
	if v.passedOver != nil {
		c.note("the edges have no values, since %v", v.passedOver)
	}
	for part, name := range v.columns {
		if v.missing[part] > 0 {
			c.note("took %s for %s without a value in %q", defaults[part], counted(v.missing[part], "edge"), name)
		}
	}
	if v.rounded > 0 && v.ends == nil {
		c.note("rounded %s in %s to the nearest float64", counted(v.rounded, "value"), convert.NameColumns(v.columns))
	}
	if names := namesOf(c.graph.EdgeColumns, v.columns); len(names) > 0 {
		hint := ""
		if v.field == patternField && len(quantities(c.graph.EdgeColumns)) > 1 {
			hint = "; --weight COLUMN takes one for the values"
		}
		c.note("left out %s of the edges%s", convert.NameColumns(names), hint)
	}
}

func (c *conversion) noteEdges(m *sparse) {
	edges := [2]int64{directed: c.graph.Edges - c.graph.UndirectedEdges, undirected: c.graph.UndirectedEdges}
	listedOneWay := func(direction int) int64 {
		return edges[direction] - m.merged.loops[direction] - 2*m.merged.pairs[direction]
	}
	sameValue, fate := " with the same value", " and added up the values"
	switch m.values.field {
	case patternField:
		sameValue, fate = "", ", so that each edge counts once"
	case realField, complexField:
		fate += " as float64"
	}

	switch m.placement {
	case mirrored:
		if edges[directed] > 0 {
			c.note("wrote %s in both directions, among the directed ones", counted(edges[undirected], "undirected edge"))
		}
	case symmetrised:
		if loops := m.merged.loops[directed] + m.merged.loops[undirected]; loops > 0 {
			c.note("left out %s", counted(loops, "loop"))
		}
		if count := listedOneWay(directed); count > 0 {
			pairs := ""
			if m.merged.pairs[directed] > 0 {
				pairs = "; an edge and its reverse" + sameValue + " count once"
			}
			c.note("left out the direction of %s%s", counted(count, "edge"), pairs)
		}
	}
	// If all are listed both ways, that is how the file writes an edge. If only some are, they may be meant as repeats.
	if pairs := m.merged.pairs[undirected]; pairs > 0 && listedOneWay(undirected) > 0 {
		c.note("kept one listing of %s listed both ways%s", counted(pairs, "undirected edge"), sameValue)
	}
	if m.merged.repeats > 0 {
		c.note("merged %s%s", counted(m.merged.repeats, "repeated edge"), fate)
	}
}

// namesOf returns the names of the columns that have a value, but for some.
func namesOf(columns []tabular.Summary, except []string) (names []string) {
	for i := range columns {
		if columns[i].Kind() != tabular.Empty && !slices.Contains(except, columns[i].Name) {
			names = append(names, columns[i].Name)
		}
	}
	return names
}

func describeColumns(columns []tabular.Summary) string {
	if names := namesOf(columns, nil); len(names) > 0 {
		return "the edges have " + convert.NameColumns(names)
	}
	return "the edges have no values"
}

// counted returns "1 edge" or "2 edges".
func counted(count int64, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
