package build

import (
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/syntax/scan"
)

// A repeater hands the lines that are like the last record to the quick loops of package scan.
type repeater struct {
	after    int // the end of the last record if it was one whole line, and otherwise -1
	template uint32
	used     bool

	loops map[uint32]quickLoop // by template
	last  quickLoop
	named placed // scratch for RepeatNamed
}

// A quickLoop has at most one of its two loops.
type quickLoop struct {
	template   uint32
	valueBytes *record.ByteSet
	edges      *scan.QuickEdge
	lists      *scan.QuickList
}

// Repeat is described at record.Output.Repeat.
func (b *Builder) Repeat(at, most int, valueBytes *record.ByteSet) (end, count int) {
	r, d := &b.repeat, b.doc
	if at != r.after || at == 0 || len(d.GraphStarts) > 0 || b.end-b.base < len(b.text) {
		return at, 0
	}
	if r.last.template != r.template || r.last.valueBytes != valueBytes {
		r.last = b.quickLoop(valueBytes)
	}
	switch {
	case r.last.edges != nil:
		count = b.repeatEdges(r.last.edges, most)
	case r.last.lists != nil:
		count = b.repeatLists(r.last.lists, most)
	}
	if count > 0 {
		d.AddRun(r.template, count)
		r.used = true
	}
	return b.at, count
}

func (b *Builder) quickLoop(valueBytes *record.ByteSet) quickLoop {
	r, t := &b.repeat, &b.doc.Templates[b.repeat.template]
	loop := r.loops[r.template]
	if loop.template == r.template && loop.valueBytes == valueBytes {
		return loop
	}
	loop = quickLoop{template: r.template, valueBytes: valueBytes}
	if t.IsList() {
		loop.lists = scan.NewQuickList(t)
		if t.Separator == "" {
			return quickLoop{} // a later list may show it
		}
	} else {
		var stops record.ByteSet
		for i := range stops {
			stops[i] = valueBytes == nil || !valueBytes[i]
		}
		loop.edges = scan.NewQuickEdge(t, &stops)
	}
	if r.loops == nil {
		r.loops = map[uint32]quickLoop{}
	}
	r.loops[r.template] = loop
	return loop
}

// repeatEdges stops each time that the sequences are full, to give them the room that the text will need.
func (b *Builder) repeatEdges(loop *scan.QuickEdge, most int) (count int) {
	d := b.doc
	for count < most {
		if len(d.Targets) == cap(d.Targets) {
			b.reserveEdges(1)
			b.reserveValues()
		}
		wanted := min(most-count, cap(d.Targets)-len(d.Targets))
		var taken int
		b.at, taken = loop.Scan(d, b.text, b.at, wanted)
		count += taken
		if taken < wanted {
			break
		}
	}
	return count
}

func (b *Builder) reserveValues() {
	for _, f := range b.doc.Templates[b.repeat.template].Head[2:] {
		column := &b.doc.Columns[f.Column]
		if size := column.Len() + cap(b.doc.Targets) - len(b.doc.Targets); size > cap(column.Words) {
			column.Words = grow(column.Words, size)
		}
	}
}

func (b *Builder) repeatLists(loop *scan.QuickList, most int) (count int) {
	const usualItems = 1 << 10
	d := b.doc
	for ; count < most; count++ {
		if cap(d.Targets)-len(d.Targets) < usualItems {
			b.reserveEdges(2 * usualItems)
		}
		end := loop.Scan(d, b.text, b.at, d.Heads[len(d.Heads)-1]+1)
		if end == b.at {
			break
		}
		b.at = end
	}
	return count
}

// RepeatNamed is described at record.Output.RepeatNamed.
func (b *Builder) RepeatNamed(at int, fieldBytes *record.ByteSet, isRecord func(text []byte) bool) (end int) {
	r := &b.repeat
	if at != r.after || at == 0 || b.end-b.base < len(b.text) {
		return at
	}
	t := &b.doc.Templates[r.template]
	if !t.IsEdge() || slices.ContainsFunc(t.Head, func(f document.Field) bool { return f.Pad != document.NoPad }) {
		return at
	}
	p, count := &r.named, 0
	p.kind, p.fields = record.Edge, p.fields[:0]
	for _, f := range t.Head {
		p.fields = append(p.fields, record.Field{Role: record.Role(slices.Index(roles[:], f.Role)), Column: f.Column})
	}
	for ; isRecord(b.text[b.at:]); count++ {
		next := findFields(b.text, b.at, t, p.fields, fieldBytes)
		if next == mismatch {
			break
		}
		b.addFields(p)
		b.at = next
	}
	if count > 0 {
		b.doc.AddRun(r.template, count)
	}
	return b.at
}

// findFields sets the places of a record's fields if the text follows the template from a place on, and returns where it ends.
func findFields(text []byte, at int, t *document.Template, fields []record.Field, fieldBytes *record.ByteSet) int {
	for i := range t.Head {
		before := t.Head[i].Before
		if len(text)-at < len(before) || !hasText(text[at:at+len(before)], before) {
			return mismatch
		}
		start := at + len(before)
		at = start
		for at+4 <= len(text) {
			if four := (*[4]byte)(text[at:]); !fieldBytes[four[0]] || !fieldBytes[four[1]] || !fieldBytes[four[2]] || !fieldBytes[four[3]] {
				break
			}
			at += 4
		}
		for at < len(text) && fieldBytes[text[at]] {
			at++
		}
		if at == start {
			return mismatch
		}
		fields[i].Start, fields[i].End = start, at
	}
	if len(text)-at < len(t.Tail) || !hasText(text[at:at+len(t.Tail)], t.Tail) {
		return mismatch
	}
	return at + len(t.Tail)
}
