package record

import (
	"bytes"

	"github.com/gcz/gcz/internal/document/word"
)

// This file has what the readers of formats that go by lines share.

// A Line is the place of a line in a text. It ends at End, and Next is past its line end.
type Line struct{ Start, End, Next int }

// Line returns the line that starts at a place, unless the text ends there or
// the line may go on in the next piece.
func (in *Input) Line(at int) (_ Line, ok bool) {
	line := Line{Start: at, End: len(in.Text), Next: len(in.Text)}
	if i := bytes.IndexByte(in.Text[at:], in.Newline); i >= 0 {
		line.End, line.Next = at+i, at+i+1
	} else if at == len(in.Text) || in.Ending == Open {
		return line, false
	}
	if line.End > at && in.Text[at] == '\n' {
		line.Start++ // the rest of a CRLF, among lines that end in CR
	}
	for line.End > line.Start && in.Text[line.End-1] == '\r' {
		line.End--
	}
	return line, true
}

// EndOfLines returns where the last line that Line would return ends, looking from a place on.
func (in *Input) EndOfLines(at int) int {
	if in.Ending != Open {
		return len(in.Text)
	}
	return at + bytes.LastIndexByte(in.Text[at:], in.Newline) + 1
}

// A Span is the place of a word in a text.
type Span struct{ Start, End int }

// In returns the bytes of the word.
func (s Span) In(text []byte) []byte { return text[s.Start:s.End] }

// Words appends to dst the words of a line, which runs of spaces and tabs separate.
func (in *Input) Words(dst []Span, line Line) []Span {
	text := in.Text[:line.End]
	for at := line.Start; at < len(text); at++ {
		start := at
		for at < len(text) && !IsBlank(text[at]) {
			at++
		}
		if at > start {
			dst = append(dst, Span{start, at})
		}
	}
	return dst
}

// Trimmed returns a line without the spaces and tabs at its ends.
func (in *Input) Trimmed(line Line) []byte { return bytes.Trim(in.Text[line.Start:line.End], " \t") }

// IsBlank reports whether b is a space or a tab.
func IsBlank(b byte) bool { return b == ' ' || b == '\t' }

// Natural returns the value of a word that is all digits.
func Natural(word []byte) (value int, ok bool) {
	for _, b := range word {
		if b-'0' > 9 || value > (MaxCount-9)/10 {
			return 0, false
		}
		value = value*10 + int(b-'0')
	}
	return value, len(word) > 0
}

// IsNumber reports whether a word is an integer or a real, in decimal.
func IsNumber(word []byte) bool {
	digits, points := 0, 0
	for i, b := range word {
		switch {
		case b-'0' <= 9:
			digits++
		case b == '.':
			points++
		case (b == 'e' || b == 'E') && digits > 0 && i+1 < len(word):
		case (b == '-' || b == '+') && (i == 0 || word[i-1] == 'e' || word[i-1] == 'E'):
		default:
			return false
		}
	}
	return digits > 0 && points <= 1
}

// A ByteSet is a set of bytes.
type ByteSet = word.ByteSet

// NewByteSet returns the set of the bytes of members.
func NewByteSet(members string) *ByteSet { return word.NewByteSet(members) }

// NumberBytes are those that numbers are made of.
var NumberBytes = NewByteSet("0123456789+-.eE")

// ClosingQuote returns the place of the quote that closes the one at a place, or
// the length of the text. A quote is escaped by a backslash or by doubling it.
func ClosingQuote(text []byte, at int) int {
	quote := text[at]
	for at++; at < len(text); at++ {
		switch {
		case text[at] == '\\', text[at] == quote && at+1 < len(text) && text[at+1] == quote:
			at++
		case text[at] == quote:
			return at
		}
	}
	return len(text)
}
