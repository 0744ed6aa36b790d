package build

import (
	"bytes"
	"encoding/binary"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax/record"
)

// This file finds the template of a record, or makes one.

// A shape is the records that differ only in their fields and in the spaces
// beside them. As a rule they need one template, or a few if they are aligned.
type shape struct {
	variants []variant // the latest used first
	next     *shape    // that followed it last time
	spacing  spacing
}

// A variant is one of a shape's templates.
type variant struct {
	template uint32

	// A list shows only some parts of its template. The others are set by the first list that has them.
	hasItem, hasSeparator, hasEmptyTail bool
}

// mostVariants is how many ways of spacing a shape get templates. Any further
// way is ragged, and its spaces become values.
const mostVariants = 12

type templateTable struct {
	shapes map[string]*shape
	last   *shape
	key    []byte
}

// findTemplate reports false if the record must be loosened first.
func (b *Builder) findTemplate(p *placed) (template uint32, ok bool) {
	t := &b.templates
	if t.last != nil && t.last.next != nil {
		if template, ok = b.findVariant(t.last.next, p); ok {
			t.last = t.last.next
			return template, true
		}
	}
	s := b.shapeOf(p)
	if t.last != nil {
		t.last.next = s
	}
	t.last = s
	if template, ok = b.findVariant(s, p); ok {
		return template, true
	}
	if len(s.variants) >= mostVariants && p != &b.loose {
		return 0, false
	}
	return b.addVariant(s, p)
}

func (b *Builder) shapeOf(p *placed) *shape {
	t := &b.templates
	key := t.key[:0]
	key = append(key, byte(p.kind))
	for gap, f := range b.gaps(p) {
		if p != &b.loose {
			gap = bytes.Trim(gap, " ")
		}
		key = append(binary.AppendUvarint(key, uint64(len(gap))), gap...)
		if f != nil {
			key = binary.AppendUvarint(append(key, byte(f.Role), byte(f.Flags&record.Hidden)), uint64(f.Column))
		}
	}
	if p == &b.loose && p.stride > 0 { // keeps the variants of a loosened list few
		key = append(append(key, byte(p.stride)), b.text[p.fields[len(p.fields)-1].End:p.end]...)
	}
	t.key = key
	s := t.shapes[string(key)]
	if s == nil {
		if t.shapes == nil {
			t.shapes = map[string]*shape{}
		}
		s = new(shape)
		t.shapes[string(key)] = s
	}
	return s
}

// gaps yields each field before a record's items with the text before it, and
// unless it is a list, the text at its end with nil.
func (b *Builder) gaps(p *placed) func(yield func([]byte, *record.Field) bool) {
	return func(yield func([]byte, *record.Field) bool) {
		at := p.start
		for i := range p.fields[:p.firstItem] {
			f, gap := &p.fields[i], b.text[at:at]
			if !f.Is(record.Hidden) {
				gap, at = b.text[at:f.Start], f.End
			}
			if !yield(gap, f) {
				return
			}
		}
		if p.kind != record.List {
			yield(b.text[at:p.end], nil)
		}
	}
}

func (b *Builder) findVariant(s *shape, p *placed) (template uint32, ok bool) {
	for i := range s.variants {
		if v := &s.variants[i]; b.matches(v, p) {
			if i > 0 {
				found := *v
				copy(s.variants[1:], s.variants[:i])
				s.variants[0] = found
			}
			return s.variants[0].template, true
		}
	}
	return 0, false
}

var roles = [...]document.Role{
	record.Value: document.Value, record.Source: document.Source, record.Target: document.Target, record.Subject: document.Vertex,
}

func (b *Builder) addVariant(s *shape, p *placed) (template uint32, ok bool) {
	t := document.Template{Undirected: p.undirected}
	for gap, f := range b.gaps(p) {
		switch {
		case f == nil:
			t.Tail = string(gap)
		case f.Is(record.Hidden) && f.Role == record.Subject:
			t.Implied = true
		case f.Is(record.Hidden):
			t.Head = append(t.Head, document.Field{Role: roles[f.Role], Pad: document.Hidden})
		default:
			t.Head = append(t.Head, document.Field{Before: string(gap), Role: roles[f.Role], Column: f.Column})
		}
	}
	if p != &b.loose {
		s.spacing.align(&t, p)
	}
	if p.kind == record.List {
		t.Item = []document.Field{{Role: document.Target}}
	}

	v := variant{template: uint32(len(b.doc.Templates))}
	b.doc.Templates = append(b.doc.Templates, t)
	if !b.matches(&v, p) {
		b.doc.Templates = b.doc.Templates[:v.template]
		return 0, false
	}
	s.variants = append([]variant{v}, s.variants...)
	return v.template, true
}

// loosen returns the record with the text between its fields as further values.
// Any record fits a template that way.
func (b *Builder) loosen(p *placed) *placed {
	loose := &b.loose
	fields := loose.fields[:0]
	*loose = *p
	at := p.start
	addGap := func(subject record.Kind, place, end int) {
		name := binary.AppendUvarint([]byte(document.GapName), uint64(place))
		fields = append(fields, record.Field{Start: at, End: end, Column: b.column(subject, b.Output.Column(name))})
	}
	for i, f := range p.fields {
		if i == p.firstItem {
			loose.firstItem = len(fields)
		}
		switch {
		case i >= p.firstItem:
			addGap(record.Edge, (i-p.firstItem)%p.stride, f.Start)
			at = f.End
		case !f.Is(record.Hidden):
			addGap(p.kind, i, f.Start)
			at = f.End
		}
		fields = append(fields, f)
	}
	if p.stride == 0 {
		addGap(p.kind, len(p.fields), p.end)
		loose.firstItem = len(fields)
	}
	loose.fields, loose.stride = fields, 2*p.stride
	return loose
}
