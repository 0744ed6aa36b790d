// Package word holds millions of short strings without a pointer for each.
package word

import (
	"encoding/binary"
	"slices"
)

// A Word is a string of up to MaxInline bytes held in place, or a reference
// to a longer one in the Text of a List. The zero Word is the empty string.
//
// An inline Word has its bytes in little-endian order and its length in the
// top byte. A reference has the top bit set, then an offset and a length.
type Word uint64

// MaxInline is the longest string that a Word holds in place.
const MaxInline = 7

// MaxText is the longest Text that a List may have.
const MaxText = 1<<31 - 1

const reference = 1 << 63

// At returns the Word for text[start:end]. The text is shorter than 2 GiB.
func At(text []byte, start, end int) Word {
	length := end - start
	if length > MaxInline {
		return reference | Word(start)<<32 | Word(length)
	}
	var bytes uint64
	if start+8 <= len(text) {
		bytes = binary.LittleEndian.Uint64(text[start:]) & (1<<(8*length) - 1)
	} else {
		for i, b := range text[start:end] {
			bytes |= uint64(b) << (8 * i)
		}
	}
	return Word(bytes) | Word(length)<<56
}

// Inline reports whether w holds its bytes in place. Two inline Words are
// equal just when their strings are.
func (w Word) Inline() bool { return w < reference }

// Len returns the length of the string.
func (w Word) Len() int {
	if w.Inline() {
		return int(w >> 56)
	}
	return int(uint32(w))
}

// AppendTo appends the string to dst. Text is what w may refer to.
func (w Word) AppendTo(dst, text []byte) []byte {
	if w.Inline() {
		return binary.LittleEndian.AppendUint64(dst, uint64(w))[:len(dst)+int(w>>56)]
	}
	return append(dst, w.in(text)...)
}

// Offset returns where in its text a Word starts that is not inline.
func (w Word) Offset() int { return int((w &^ reference) >> 32) }

func (w Word) in(text []byte) []byte { return text[w.Offset():][:uint32(w)] }

// A List is a sequence of strings.
type List struct {
	Words []Word
	Text  []byte // what the long words refer to
}

// Len returns the number of strings.
func (l *List) Len() int { return len(l.Words) }

// Size returns the length of all the strings together.
func (l *List) Size() (bytes int) {
	for _, w := range l.Words {
		bytes += w.Len()
	}
	return bytes
}

// Bytes returns string i, in place if it is long and in scratch if not.
func (l *List) Bytes(i int, scratch *[8]byte) []byte {
	w := l.Words[i]
	if w.Inline() {
		return w.AppendTo(scratch[:0], nil)
	}
	return w.in(l.Text)
}

// Equal reports whether strings i and j are the same.
func (l *List) Equal(i, j int) bool { return l.Same(l.Words[i], l.Words[j]) }

// Same reports whether two Words that may refer to l's Text have the same string.
func (l *List) Same(a, b Word) bool {
	return a == b || !a.Inline() && !b.Inline() && string(a.in(l.Text)) == string(b.in(l.Text))
}

// IsConstant reports whether all the strings are the same.
func (l *List) IsConstant() bool {
	for i := range l.Words {
		if !l.Equal(0, i) {
			return false
		}
	}
	return true
}

// Append adds a copy of s. The List must own its Text.
func (l *List) Append(s []byte) {
	w := l.Keep(s)
	l.Words = append(l.Words, w)
}

// Keep returns a Word for a copy of s, to be put in the List. The List must own its Text.
func (l *List) Keep(s []byte) Word {
	if len(s) <= MaxInline {
		return At(s, 0, len(s))
	}
	l.Text = append(l.Text, s...)
	return At(l.Text, len(l.Text)-len(s), len(l.Text))
}

// Select returns the strings at the given places, sharing l's Text.
func (l *List) Select(places []uint32) List {
	words := make([]Word, len(places))
	for i, place := range places {
		words[i] = l.Words[place]
	}
	return List{words, slices.Clip(l.Text)}
}

// Replace puts the strings of with at the given places. The List must own its Words.
func (l *List) Replace(places []uint32, with *List) {
	shift := Word(len(l.Text)) << 32
	l.Text = append(slices.Clip(l.Text), with.Text...)
	for i, place := range places {
		w := with.Words[i]
		if !w.Inline() {
			w += shift
		}
		l.Words[place] = w
	}
}
