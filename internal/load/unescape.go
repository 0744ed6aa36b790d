package load

import (
	"bytes"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/syntax/escape"
)

// An unescaper turns the words of a document into the text that they stand for.
type unescaper struct {
	style   *escape.Style
	isUTF16 bool          // so that the halves of a pair are apart
	marks   *word.ByteSet // nil if every word stands for itself
	null    word.Word
}

func newUnescaper(style *escape.Style, encoding document.Encoding) *unescaper {
	const startsSurrogate = "\xed"
	u := &unescaper{style: style, isUTF16: encoding != document.AsIs}
	if style.Null != nil {
		u.null = word.At([]byte(*style.Null), 0, len(*style.Null))
	}
	if u.isUTF16 {
		u.marks = word.NewByteSet(style.Marks + startsSurrogate)
	} else if style.Marks != "" {
		u.marks = word.NewByteSet(style.Marks)
	}
	return u
}

// mayChange reports whether any of the words may stand for something else.
func (u *unescaper) mayChange(words *word.List) bool {
	var scratch [8]byte
	for i := 0; i < words.Len() && u.marks != nil; i++ {
		for _, b := range words.Bytes(i, &scratch) {
			if u.marks[b] {
				return true
			}
		}
	}
	return u.style.Null != nil && slices.Contains(words.Words, u.null)
}

func (u *unescaper) isNull(w word.Word, quoted bool) bool {
	return u.style.Null != nil && w == u.null && !quoted
}

func (u *unescaper) append(dst, field []byte, quoted bool) []byte {
	if u.isUTF16 {
		field = document.AppendUTF8(nil, string(field))
	}
	if !bytes.ContainsAny(field, u.style.Marks) {
		return append(dst, field...)
	}
	return u.style.Append(dst, field, quoted)
}

func (u *unescaper) text(field string, quoted bool) string {
	return string(u.append(nil, []byte(field), quoted))
}

// ids returns the text of each id. One counts as quoted if any record has it so.
func (u *unescaper) ids(d *document.Document) word.List {
	if !u.mayChange(&d.IDs) {
		return d.IDs
	}
	var scratch [8]byte
	quoted := make([]bool, d.IDs.Len())
	for s := range stretches(d) {
		t := &d.Templates[s.Template]
		ids := [document.Roles][]uint32{
			document.Source: d.Sources[s.start.Edge:s.end.Edge], document.Target: d.Targets[s.start.Edge:s.end.Edge],
			document.Vertex: slices.Concat(d.Vertices[s.start.Vertex:s.end.Vertex], d.Heads[s.start.List:s.end.List]),
		}
		for _, fields := range [][]document.Field{t.Head, t.Item} {
			for i, f := range fields {
				// The quotes of a later item, or of a field after a gap, are not at hand. An id with an escape is as a rule in some.
				isQuoted := endsInQuote(f.Before) || t.IsList() && endsInQuote(t.Separator) || followsGap(d, fields, i)
				for _, id := range ids[f.Role] {
					quoted[id] = quoted[id] || isQuoted || f.Pad.Quotes(d.IDs.Bytes(int(id), &scratch))
				}
			}
		}
	}
	var (
		ids  word.List
		text []byte
	)
	for id := range quoted {
		text = u.append(text[:0], d.IDs.Bytes(id, &scratch), quoted[id])
		ids.Append(text)
	}
	return ids
}

// withoutLeadingZeros gives each index its usual spelling, so that 03 and 3 are one vertex.
func withoutLeadingZeros(ids word.List) word.List {
	var scratch [8]byte
	padding := func(i int) (zeros int) {
		for id := ids.Bytes(i, &scratch); zeros+1 < len(id) && id[zeros] == '0' && word.IsDigit(id[zeros+1]); {
			zeros++
		}
		return zeros
	}
	padded := false
	for i := 0; i < ids.Len() && !padded; i++ {
		padded = padding(i) > 0
	}
	if !padded {
		return ids
	}
	var usual word.List
	for i := range ids.Len() {
		zeros := padding(i)
		usual.Append(ids.Bytes(i, &scratch)[zeros:])
	}
	return usual
}

func endsInQuote(before string) bool {
	return strings.HasSuffix(before, `"`) || strings.HasSuffix(before, `'`)
}

// followsGap reports whether the text before a field is a value of its own.
func followsGap(d *document.Document, fields []document.Field, i int) bool {
	return i > 0 && fields[i-1].Role == document.Value && d.Columns[fields[i-1].Column].Name == document.GapName
}
