package layout

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/column"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/pkg/graph"
)

// A markKind says which of the graph's marks hold a column.
type markKind uint32

const (
	noMark markKind = iota
	vertexMark
	sourceMark
	targetMark
	markKinds
)

// A markColumn is a column with a small alphabet, which the graph holds. If
// an arc or a vertex has several records, the graph has the value of the first.
type markColumn struct {
	column   int
	kind     markKind
	alphabet word.List // the spelling of each mark
	later    []uint32  // the places of the values that the graph does not have
}

const (
	largestAlphabet = 4096
	leastUses       = 16 // how often the marks of an alphabet come, on average
)

func (p *parts) marksOf(kind markKind) *[]graph.Mark {
	switch kind {
	case vertexMark:
		return &p.arcs.VertexMarks
	case sourceMark:
		return &p.arcs.SourceMarks
	default:
		return &p.arcs.TargetMarks
	}
}

func (p *parts) keyCount(g *group) int {
	if g.about == edges {
		return p.arcs.Edges()
	}
	return p.arcs.Vertices()
}

// chooseMarks moves the first small-alphabet columns that have most values into the arcs.
func (p *parts) chooseMarks(e effort.Effort) {
	free := map[subject][]markKind{vertices: {vertexMark}, edges: {sourceMark, targetMark}}
	if p.hasReturned {
		free[edges] = nil // the graph would hold only some of the values, and part them from their mirrors
	} else if p.folded {
		free[edges] = free[edges][:1] // the reverse arc's mark takes the other end
	}
	largestFirst := groups(p.doc)
	slices.SortStableFunc(largestFirst, func(a, b *group) int { return cmp.Compare(b.count, a.count) })
	for _, g := range largestFirst {
		if kinds := free[g.about]; len(kinds) > 0 && g.count >= p.keyCount(g)/2 && p.takeAsMarks(g, kinds[0], e) {
			free[g.about] = kinds[1:]
		}
	}
}

func (p *parts) takeAsMarks(g *group, kind markKind, e effort.Effort) bool {
	if e.ColumnSearch && g.count > p.keyCount(g)+p.keyCount(g)/4 {
		return false // the graph would hold only some of the values, and part them from the others
	}
	values := &p.doc.Columns[g.column].List
	distinct, symbols, small := values.Distinct(min(largestAlphabet, max(g.count/leastUses, 4)))
	if !small || distinct.Len() < 2 {
		return false
	}
	changes := 0
	for i := 1; i < len(symbols); i++ {
		changes += int(entropy.BitOf(symbols[i] != symbols[i-1]))
	}
	if changes < len(symbols)/256 || changes < 2*distinct.Len() {
		return false // it goes with the place in the file, where it costs next to nothing
	}
	keys := p.keys(g)
	if g.about == vertices && p.isDegree(values, keys) {
		return false
	}

	// Sorted, so that the two ends of an edge give the same value the same mark.
	sorted := distinct.SortedPlaces(word.CompareNaturally)
	markOf := make([]graph.Mark, len(sorted))
	for mark, symbol := range sorted {
		markOf[symbol] = graph.Mark(mark)
	}
	marks := make([]graph.Mark, p.keyCount(g))
	for i, key := range slices.Backward(keys) {
		marks[key] = markOf[symbols[i]]
	}
	*p.marksOf(kind) = marks
	p.marks = append(p.marks, markColumn{g.column, kind, distinct.Select(sorted), laterUses(keys, len(marks))})
	return true
}

func (p *parts) isDegree(values *word.List, vertices []uint32) bool {
	return slices.Equal(values.Words, p.degrees(vertices, p.doc.Sources).Words) ||
		slices.Equal(values.Words, p.degrees(vertices, p.doc.Sources, p.doc.Targets).Words)
}

// laterUses returns the places of the keys that have come before.
func laterUses(keys []uint32, limit int) (places []uint32) {
	seen := make([]bool, limit)
	for place, key := range keys {
		if seen[key] {
			places = append(places, uint32(place))
		}
		seen[key] = true
	}
	return places
}

// codeMarks codes whether the graph holds a column, and if so what else it takes to spell it.
func (l *coder) codeMarks(g *group, values word.List) (_ word.List, isMark bool, err error) {
	if g.about != edges && g.about != vertices {
		return values, false, nil
	}
	c := l.columns
	var m markColumn
	if i := slices.IndexFunc(l.marks, func(m markColumn) bool { return m.column == g.column }); i >= 0 {
		m = l.marks[i]
	}
	m.kind = markKind(c.Uniform(uint32(m.kind), uint32(markKinds)))
	if m.kind == noMark {
		return values, false, nil
	}
	size := c.Number(new(entropy.Number), uint64(m.alphabet.Len()))
	if size > uint64(g.count) || (m.kind == vertexMark) != (g.about == vertices) {
		return values, true, errCorrupt
	}
	if m.alphabet, err = c.Code(m.alphabet, int(size), column.Context{}); err != nil {
		return values, true, err
	}
	if !l.decoding() {
		_, err = c.Code(values.Select(m.later), len(m.later), l.laterContext(g, &m))
		return values, true, err
	}

	var keys []uint32 // nil if value i is that of arc i
	if g.about != edges || l.sequence.Arcs != nil || !g.isAllOf(l.arcs.Edges()) {
		keys = l.keys(g)
		m.later = laterUses(keys, l.keyCount(g))
	}
	if values, err = m.spell(*l.marksOf(m.kind), keys, g.count, l.threads); err != nil {
		return values, true, err
	}
	later, err := c.Code(word.List{}, len(m.later), l.laterContext(g, &m))
	if err == nil {
		values.Replace(m.later, &later)
	}
	return values, true, err
}

// spell returns the spelling of the mark of each key. With no keys they are 0 to count-1.
func (m *markColumn) spell(marks []graph.Mark, keys []uint32, count, threads int) (word.List, error) {
	var damaged atomic.Bool
	words := memory.Make[word.Word](count)
	parallel.Stretches(threads, count, func(start, end int) {
		for i := start; i < end; i++ {
			key := i
			if keys != nil {
				key = int(keys[i])
			}
			mark := int(graph.MarkAt(marks, key))
			if mark >= m.alphabet.Len() {
				damaged.Store(true)
				return
			}
			words[i] = m.alphabet.Words[mark]
		}
	})
	if damaged.Load() {
		return word.List{}, errCorrupt
	}
	return word.List{Words: words, Text: m.alphabet.Text}, nil
}

// laterContext is that of the values that the graph does not have. The mark that it does have stands to their left.
func (l *coder) laterContext(g *group, m *markColumn) column.Context {
	if len(m.later) == 0 {
		return column.Context{}
	}
	all := l.context(g)
	context, keys, marks := all.At(m.later), l.keys(g), *l.marksOf(m.kind)
	for _, place := range m.later {
		context.Left.AppendInteger(int64(graph.MarkAt(marks, int(keys[place]))))
	}
	return context
}
