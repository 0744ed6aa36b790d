package layout

import (
	"slices"
	"sync"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/layout/column"
)

// A group is the records that one column has a value for.
type group struct {
	column int
	about  subject
	count  int    // of the values
	spans  []span // where the records lie among all those about the same subject
}

// A span is records in a row that each have the same number of values in a column.
type span struct {
	start, end, each int32
	first            int // the place of its first value in the column
}

// A subject is what the values of a column describe.
type subject int

const (
	nothing subject = iota
	edges
	vertices
	lists
)

func subjectOf(t *document.Template) subject {
	switch {
	case t.IsList():
		return lists
	case t.IsEdge():
		return edges
	case t.IsVertex():
		return vertices
	}
	return nothing
}

// A use is a column that some fields of a template share.
type use struct{ column, fields int32 }

func usesOf(fields []document.Field) (uses []use) {
	places := map[int]int{}
	for _, f := range fields {
		if f.Role != document.Value {
			continue
		}
		place, seen := places[f.Column]
		if !seen {
			place = len(uses)
			places[f.Column], uses = place, append(uses, use{column: int32(f.Column)})
		}
		uses[place].fields++
	}
	return uses
}

// groups returns the group of each column that has values, but for the stray text.
func groups(d *document.Document) []*group {
	all := make([]*group, len(d.Columns))
	for i := range all {
		all[i] = &group{column: i}
	}
	type templateUses struct {
		about      subject
		head, item []use
	}
	byTemplate := make([]templateUses, len(d.Templates))
	for i := range d.Templates {
		t := &d.Templates[i]
		byTemplate[i] = templateUses{subjectOf(t), usesOf(t.Head), usesOf(t.Item)}
	}

	var at document.Position
	for _, run := range d.Runs {
		t := &byTemplate[run.Template]
		starts := [...]int{nothing: at.Other, edges: at.Edge, vertices: at.Vertex, lists: at.List}
		at.Advance(d, run)
		for _, u := range t.head {
			all[u.column].add(t.about, starts[t.about], int(run.Count), u.fields)
		}
		for i := 0; i < len(t.item) && at.Edge > starts[edges]; i++ {
			all[t.item[i].column].add(edges, starts[edges], at.Edge-starts[edges], t.item[i].fields)
		}
	}
	return slices.DeleteFunc(all, func(g *group) bool { return g.column == document.StrayColumn || g.count == 0 })
}

func (g *group) add(about subject, start, records int, each int32) {
	g.about = about
	if last := len(g.spans) - 1; last >= 0 && g.spans[last].end == int32(start) && g.spans[last].each == each {
		g.spans[last].end += int32(records)
	} else {
		g.spans = append(g.spans, span{int32(start), int32(start + records), each, g.count})
	}
	g.count += records * int(each)
}

// hasRecordsOf reports whether the values of two groups go side by side.
func (g *group) hasRecordsOf(other *group) bool {
	return other != nil && g.about == other.about && slices.Equal(g.spans, other.spans)
}

// isAllOf reports whether the group has one value for each of the first so many records, and no others.
func (g *group) isAllOf(records int) bool {
	return len(g.spans) == 1 && g.spans[0] == span{end: int32(records), each: 1}
}

// records returns the record of each value, by its place among those about the same subject.
func (g *group) records() []uint32 {
	records := make([]uint32, 0, g.count)
	for _, s := range g.spans {
		for record := s.start; record < s.end; record++ {
			for range s.each {
				records = append(records, uint32(record))
			}
		}
	}
	return records
}

// pick returns the entries of a sequence that belong to the group's records.
func (g *group) pick(sequence []uint32) []uint32 {
	if len(g.spans) == 1 && g.spans[0].each == 1 {
		return sequence[g.spans[0].start:g.spans[0].end]
	}
	picked := g.records()
	for i, record := range picked {
		picked[i] = sequence[record]
	}
	return picked
}

// keys returns the arc or the vertex that each record of the group is about.
func (p *parts) keys(g *group) []uint32 {
	switch {
	case g.about == vertices:
		return g.pick(p.doc.Vertices)
	case g.about == lists:
		return g.pick(p.doc.Heads)
	case p.sequence.Arcs != nil:
		return g.pick(p.sequence.Arcs)
	}
	return g.records()
}

// codeColumns codes the Columns section. In model 0, a column knows of no other but the one before.
func (l *coder) codeColumns() error {
	all := groups(l.doc)
	if !l.affordsColumns(all) {
		return errCorrupt
	}
	var (
		context  column.Context
		previous *group
		related  = l.newRelations()
	)
	for _, g := range l.echoes.leaveOut(all) {
		if !g.hasRecordsOf(previous) {
			context = l.context(g)
		}
		if l.columns.Revision != column.First {
			related.describe(g, &context)
		}
		values := &l.doc.Columns[g.column].List
		coded, isMark, err := l.codeMarks(g, *values)
		if !isMark && err == nil {
			coded, err = l.columns.Code(*values, g.count, context)
		}
		if err != nil {
			return err
		}
		if l.decoding() {
			*values = coded
		}
		context.Left, previous = *values, g
	}
	return nil
}

func (l *coder) context(g *group) column.Context {
	switch g.about {
	case edges:
		sources, targets := g.pick(l.doc.Sources), g.pick(l.doc.Targets)
		return column.Context{
			Vertices: l.arcs.Vertices(), Sources: sources, Targets: targets,
			Mirrors: sync.OnceValue(func() []int32 { return l.mirrors(g) }),
		}
	case vertices, lists:
		keys := l.keys(g)
		return column.Context{Predictions: []func() word.List{
			func() word.List { return l.ids.Spellings().Select(keys) },
			func() word.List { return l.degrees(keys, l.doc.Sources) },
			func() word.List { return l.degrees(keys, l.doc.Sources, l.doc.Targets) },
		}}
	default:
		return l.headerContext(g)
	}
}

func (p *parts) mirrors(g *group) []int32 {
	mirrors := make([]int32, g.count)
	latest := make([]int32, p.arcs.Edges()) // by arc: one more than the place of its last value
	sources := g.pick(p.sequence.Sources)
	for i, arc := range p.keys(g) {
		mirrors[i] = -1
		if reverse, ok := p.arcs.FindEdge(p.arcs.Targets[arc], sources[i]); ok {
			mirrors[i] = latest[reverse] - 1
		}
		latest[arc] = int32(i + 1)
	}
	return mirrors
}

// degrees spells out how often each of the vertices comes in the sequences of ends.
func (p *parts) degrees(vertices []uint32, ends ...[]uint32) word.List {
	counts := make([]uint32, p.arcs.Vertices())
	for _, sequence := range ends {
		for _, v := range sequence {
			counts[v]++
		}
	}
	degrees := word.List{Words: make([]word.Word, 0, len(vertices))}
	for _, v := range vertices {
		degrees.AppendInteger(int64(counts[v]))
	}
	return degrees
}
