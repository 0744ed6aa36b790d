package build

import (
	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax/record"
)

// This file checks that printing a template would give a record's very bytes.
// Nothing else decides that, so a poor template costs bytes and never data.

// The matchers take a place in the text and return the place after the match.
// Both are mismatch once any part of the record has failed.
const mismatch = -1

func (b *Builder) matches(v *variant, p *placed) bool {
	t := &b.doc.Templates[v.template]
	if t.Undirected != p.undirected || t.IsList() != (p.kind == record.List) {
		return false
	}
	at, head, implied := p.start, t.Head, false
	for i := 0; i < p.firstItem && at != mismatch; i++ {
		switch f := &p.fields[i]; {
		case f.Is(record.Hidden) && f.Role == record.Subject:
			implied = true
		case len(head) == 0:
			return false
		default:
			at = b.matchField(at, head[0].Before, &head[0], f)
			head = head[1:]
		}
	}
	switch {
	case at == mismatch || at > p.end || len(head) > 0 || implied != t.Implied:
		return false
	case p.kind == record.List:
		return b.matchItems(v, at, p)
	}
	return p.end-at == len(t.Tail) && hasText(b.text[at:p.end], t.Tail)
}

func (b *Builder) matchField(at int, before string, want *document.Field, f *record.Field) int {
	if want.Role != roles[f.Role] || want.Column != f.Column || (want.Pad == document.Hidden) != f.Is(record.Hidden) {
		return mismatch
	}
	if want.Pad == document.Hidden {
		return at
	}
	padding := max(want.Width-(f.End-f.Start), 0)
	start := f.Start
	if want.Pad == document.SpacesBefore {
		start -= padding
	}
	if start-at != len(before) || !hasText(b.text[at:start], before) || !isSpaces(b.text[start:f.Start]) {
		return mismatch
	}
	if want.Pad != document.SpacesAfter {
		return f.End
	}
	if f.End+padding > len(b.text) || !isSpaces(b.text[f.End:f.End+padding]) {
		return mismatch
	}
	return f.End + padding
}

// hasText compares two texts of one length. Most are one separator.
func hasText(text []byte, want string) bool {
	return len(want) == 1 && text[0] == want[0] || len(text)+len(want) == 0 || string(text) == want
}

func isSpaces(text []byte) bool {
	for _, b := range text {
		if b != ' ' {
			return false
		}
	}
	return true
}

// matchItems also sets those parts of the template that no list has shown before.
func (b *Builder) matchItems(v *variant, at int, p *placed) bool {
	t := &b.doc.Templates[v.template]
	items := p.fields[p.firstItem:]
	if len(items) == 0 {
		if !v.hasEmptyTail {
			t.EmptyTail, v.hasEmptyTail = string(b.text[at:p.end]), true
		}
		return string(b.text[at:p.end]) == t.EmptyTail
	}
	item, separator, tail := t.Item, t.Separator, t.Tail
	if at > items[0].Start {
		return false
	}
	if !v.hasItem {
		item, tail = b.newItem(at, items, p.stride), string(b.text[items[len(items)-1].End:p.end])
	}
	if len(item) != p.stride {
		return false
	}
	if !v.hasSeparator && len(items) > p.stride {
		separator = textBefore(b.text[items[p.stride-1].End:items[p.stride].Start], &item[0], &items[p.stride])
	}
	for i, place := 0, 0; i < len(items) && at != mismatch; i++ {
		before := item[place].Before
		if i > 0 && place == 0 {
			before = separator
		}
		at = b.matchField(at, before, &item[place], &items[i])
		place++
		if place == p.stride {
			place = 0
		}
	}
	if at == mismatch || string(b.text[at:p.end]) != tail {
		return false
	}
	t.Item, t.Separator, t.Tail = item, separator, tail
	v.hasItem, v.hasSeparator = true, v.hasSeparator || len(items) > p.stride
	return true
}
