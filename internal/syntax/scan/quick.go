package scan

import (
	"cmp"
	"encoding/binary"
	"math/bits"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
)

// Most large files are short integers between short separators. The loops here
// compare and convert those eight bytes at a time. They leave all else, and the
// end of the text, to the general matcher, which would read them the same way.

// A shortLiteral is fixed text that fits in a word.
type shortLiteral struct {
	bytes, mask uint64
	length      int
}

// newShortLiteral refuses text that could run on from a number before it.
func newShortLiteral(text string, afterNumber bool) (l shortLiteral, ok bool) {
	var padded [8]byte
	if copy(padded[:], text) < len(text) || afterNumber && (text == "" || word.IsDigit(text[0])) {
		return l, false
	}
	return shortLiteral{binary.LittleEndian.Uint64(padded[:]), 1<<(8*len(text)) - 1, len(text)}, true
}

func (l *shortLiteral) starts(text []byte) bool {
	return binary.LittleEndian.Uint64(text)&l.mask == l.bytes
}

// usual reports whether a run of digits is how its value is usually spelled.
func usual(first byte, length int) bool { return length == 1 || length > 1 && first != '0' }

// isPlainInteger reports whether an id field may hold an integer with no padding.
func isPlainInteger(f *document.Field) bool {
	return f.Syntax == document.Integer && f.Pad == document.NoPad
}

// isShortInteger is isPlainInteger, but allows a few spaces before it.
func isShortInteger(f *document.Field) bool {
	return isPlainInteger(f) || f.Syntax == document.Integer && f.Pad == document.SpacesBefore && f.Width < 8
}

// A QuickEdge is an edge template that starts with its source and target, and
// may go on with bare values.
type QuickEdge struct {
	lead, middle, next shortLiteral // next follows the target
	widths             [2]int       // to which spaces before them fill the ends; 0 if none do
	values             []quickValue
}

type quickValue struct {
	stops  *word.ByteSet
	column int
	next   shortLiteral
}

// NewQuickEdge returns nil if t is not that simple. Stops, unless it is nil, is
// what ends a value, whatever the fields say.
func NewQuickEdge(t *document.Template, stops *word.ByteSet) *QuickEdge {
	if len(t.Head) < 2 || t.Head[0].Role != document.Source || t.Head[1].Role != document.Target ||
		!isShortInteger(&t.Head[0]) || !isShortInteger(&t.Head[1]) {
		return nil
	}
	literals := make([]shortLiteral, len(t.Head)+1)
	for i := range literals {
		var ok bool
		text := t.Tail
		if i < len(t.Head) {
			text = t.Head[i].Before
		}
		if literals[i], ok = newShortLiteral(text, i > 0); !ok {
			return nil
		}
	}
	q := &QuickEdge{lead: literals[0], middle: literals[1], next: literals[2]}
	for i := range q.widths {
		if t.Head[i].Pad == document.SpacesBefore {
			q.widths[i] = t.Head[i].Width
		}
	}
	for i, f := range t.Head[2:] {
		if stops == nil && (f.Syntax != document.Bare || f.Overshoot > 0) || f.Pad != document.NoPad {
			return nil
		}
		q.values = append(q.values, quickValue{cmp.Or(stops, f.Stops), f.Column, literals[i+3]})
	}
	return q
}

// Scan adds to d the ends and values of up to most records from a place on, but
// not their run. It returns where they end and how many they are.
func (q *QuickEdge) Scan(d *document.Document, text []byte, at, most int) (end, count int) {
	if q.widths != [2]int{} {
		return q.scanAligned(d, text, at, most)
	}
	if q.lead.length == 0 && q.middle.length == 1 && q.next.length == 1 && q.values == nil {
		first, room := len(d.Targets), min(most, cap(d.Sources)-len(d.Sources), cap(d.Targets)-len(d.Targets))
		sources, targets := d.Sources[first:first+room], d.Targets[first:first+room]
		at, count = scanPlainPairs(sources, targets, text, at, byte(q.middle.bytes), byte(q.next.bytes))
		d.Sources, d.Targets = d.Sources[:first+count], d.Targets[:first+count]
	}
	const longest = 5 * 8
	lead, middle, next, sources, targets := q.lead, q.middle, q.next, d.Sources, d.Targets
	var (
		source uint32
		start  = shortLiteral{bytes: 1} // the last record up to its target, if that fits; at first it matches nothing
	)
	for ; count < most && at+longest <= len(text); count++ {
		line := (*[longest]byte)(text[at:])
		i := start.length & 15
		if !start.starts(line[:]) { // in most files the source is as a rule that of the last record
			var length int
			i = lead.length & 15
			source, length = word.LeadingDigits(line[i:])
			if !lead.starts(line[:]) || !usual(line[i], length) || !middle.starts(line[i+length:]) {
				break
			}
			i += length + middle.length
			if start = (shortLiteral{bytes: 1}); i <= 8 {
				mask := uint64(1)<<(8*i) - 1
				start = shortLiteral{binary.LittleEndian.Uint64(line[:]) & mask, mask, i}
			}
		}
		target, targetLength := word.LeadingDigits(line[i:])
		if !usual(line[i], targetLength) || !next.starts(line[i+targetLength:]) {
			break
		}
		end := at + i + targetLength + next.length
		if q.values != nil {
			end = q.scanValues(d, text, end)
			if end == mismatch {
				break
			}
		}
		sources, targets = append(sources, source), append(targets, target)
		at = end
	}
	d.Sources, d.Targets = sources, targets
	return at, count
}

// scanPlainPairs is Scan for the commonest record of all, in which one byte follows each
// id. It fills at most the slices given. Having few variables, it keeps them all in registers.
func scanPlainPairs(sources, targets []uint32, text []byte, at int, middle, next byte) (end, count int) {
	const longest = 3 * 8
	targets = targets[:len(sources)]
	var (
		source, targetAt uint32
		mask, start      uint64 = 0, 1 // of the last record up to its target; at first they match nothing
	)
	for ; count < len(sources) && at+longest <= len(text); count++ {
		line := (*[longest]byte)(text[at : at+longest])
		if first := binary.LittleEndian.Uint64(line[:]); first&mask != start {
			var length int
			source, length = word.LeadingDigits(line[:])
			if length == 8 || !usual(line[0], length) || line[length&7] != middle {
				break
			}
			targetAt, mask = uint32(length+1), ^uint64(0)>>((56-8*length)&63)
			start = first & mask
		}
		rest := (*[9]byte)(line[targetAt&15:])
		target, length := word.LeadingDigits(rest[:])
		if !usual(rest[0], length) || rest[length] != next {
			break
		}
		sources[count], targets[count] = source, target
		at += int(targetAt) + length + 1
	}
	return at, count
}

// scanAligned is Scan for ends that have spaces before them.
func (q *QuickEdge) scanAligned(d *document.Document, text []byte, at, most int) (end, count int) {
	for ; count < most; count++ {
		source, end := alignedNumber(text, at, q.lead, q.widths[0])
		target, end := alignedNumber(text, end, q.middle, q.widths[1])
		if end == mismatch || !q.next.starts(text[end:]) {
			break
		}
		if end = q.scanValues(d, text, end+q.next.length); end == mismatch {
			break
		}
		d.Sources, d.Targets = append(d.Sources, source), append(d.Targets, target)
		at = end
	}
	return at, count
}

// alignedNumber reads fixed text, the spaces that fill a number to a width below 8, and the number. It leaves eight bytes of text.
func alignedNumber(text []byte, at int, before shortLiteral, width int) (number uint32, end int) {
	if at == mismatch || at+4*8 > len(text) || !before.starts(text[at:]) {
		return 0, mismatch
	}
	at += before.length
	spaces := bits.TrailingZeros64(binary.LittleEndian.Uint64(text[at:])^0x2020202020202020) / 8
	number, length := word.LeadingDigits(text[at+spaces:])
	if !usual(text[at+spaces], length) || spaces != max(width-length, 0) {
		return 0, mismatch
	}
	return number, at + spaces + length
}

// scanValues adds all of a record's values or none.
func (q *QuickEdge) scanValues(d *document.Document, text []byte, at int) int {
	for i := range q.values {
		v, end := &q.values[i], at
		for end < len(text) && !v.stops[text[end]] {
			end++
		}
		if end == at || end+8 > len(text) || !v.next.starts(text[end:]) {
			for _, added := range q.values[:i] {
				column := &d.Columns[added.column]
				column.Words = column.Words[:column.Len()-1]
			}
			return mismatch
		}
		column := &d.Columns[v.column]
		column.Words = append(column.Words, word.At(text, at, end))
		at = end + v.next.length
	}
	return at
}

// quickItems adds the items from at on that are a separator and a plain integer, and returns their end.
func quickItems(d *document.Document, text []byte, at int, separator shortLiteral, source uint32) int {
	const longest = 2 * 8
	sources, targets := d.Sources, d.Targets
	for at+longest <= len(text) {
		item := text[at : at+longest]
		target, length := word.LeadingDigits(item[separator.length:])
		if !separator.starts(item) || !usual(item[separator.length], length) || length == 8 {
			break
		}
		sources, targets = append(sources, source), append(targets, target)
		at += separator.length + length
	}
	d.Sources, d.Targets = sources, targets
	return at
}

// A QuickList is a list template with nothing but its vertex and its targets.
type QuickList struct {
	implied                      bool
	lead, first, separator, tail shortLiteral
}

// NewQuickList returns nil if t is not that simple.
func NewQuickList(t *document.Template) *QuickList {
	q := &QuickList{implied: t.Implied}
	ok := len(t.Item) == 1 && isPlainInteger(&t.Item[0]) && (t.Implied && len(t.Head) == 0 || !t.Implied && len(t.Head) == 1)
	literal := func(text string, afterNumber bool) shortLiteral {
		l, fits := newShortLiteral(text, afterNumber)
		ok = ok && fits
		return l
	}
	if ok && !t.Implied {
		ok = isPlainInteger(&t.Head[0])
		q.lead = literal(t.Head[0].Before, false)
	}
	if ok {
		q.first, q.separator, q.tail = literal(t.Item[0].Before, !t.Implied), literal(t.Separator, true), literal(t.Tail, true)
	}
	if !ok {
		return nil
	}
	return q
}

// Scan adds the list at a place to d, but not its run, and returns its end. If
// it does not fit or is empty, that is the place itself. Implied is its vertex if it spells none.
func (q *QuickList) Scan(d *document.Document, text []byte, start int, implied uint32) (end int) {
	at, vertex, edges := start, implied, len(d.Targets)
	if !q.implied {
		vertex, at = quickNumber(text, at, q.lead)
	}
	first, at := quickNumber(text, at, q.first)
	if at == mismatch {
		return start
	}
	d.Sources, d.Targets = append(d.Sources, vertex), append(d.Targets, first)
	at = quickItems(d, text, at, q.separator, vertex)
	if at+8 > len(text) || !q.tail.starts(text[at:]) {
		d.Sources, d.Targets = d.Sources[:edges], d.Targets[:edges]
		return start
	}
	d.Heads, d.Lengths = append(d.Heads, vertex), append(d.Lengths, uint32(len(d.Targets)-edges))
	return at + q.tail.length
}

func quickNumber(text []byte, at int, before shortLiteral) (number uint32, end int) {
	if at == mismatch || at+2*8 > len(text) || !before.starts(text[at:]) {
		return 0, mismatch
	}
	at += before.length
	number, length := word.LeadingDigits(text[at:])
	if !usual(text[at], length) {
		return 0, mismatch
	}
	return number, at + length
}
