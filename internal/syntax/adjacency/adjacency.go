// Package adjacency reads lists that start with their vertex, and go on with its
// neighbours. There is no standard, but NetworkX's "Adjacency List" is the best known.
//
//	1 2 3               a,b,c                1: [2, 3]
//	1 -> 2, 3           1 2:0.5 3:7          {"1": [2, 3], "2": []}
//
// All are read in one way. A list is cut into words, and the punctuation between
// the words must be that of the file's style. The style is found once, from the
// start of the file. A count may follow the vertex, and a weight each neighbour.
//
// Many other things are rows of numbers too. Tables are left for their own
// reader. Matrices, formulas and lists that go by position are stopped here.
package adjacency

import (
	"bytes"
	"math"

	"github.com/gcz/gcz/internal/syntax/escape"
	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is adjacency lists.
var Format = record.Format{Name: "adjacency", Detect: detect, New: func() record.Reader { return new(reader) }, Escapes: escape.Backslash}

const mostHeadings = 4

type reader struct {
	style
	object   bool // the lists are the members of a JSON object, and not lines
	inObject bool // its opening brace has been passed
	headings int  // how many lines, apart from comments, are still to come before the lists
}

func (r *reader) State(s *record.State) {
	s.Bools(&r.numeric, &r.counted, &r.weighted, &r.object, &r.inObject)
	record.Enum(s, &r.cut, cuts)
	s.String(&r.lead, longestMarks)
	s.String(&r.between, longestMarks)
	s.String(&r.joiner, longestMarks)
	s.Int(&r.headings, mostHeadings)
}

// A lister reports the lists of one piece of a file.
type lister struct {
	*style
	out            *record.Output
	words          []word
	degree, weight int // columns
}

func (r *reader) Read(in record.Input, out *record.Output) (at int) {
	l := lister{style: &r.style, out: out}
	if r.counted {
		l.degree = out.Column([]byte("degree"))
	}
	if r.weighted {
		l.weight = out.Column([]byte("weight"))
	}
	if r.weighted && r.joiner == r.between {
		out.Assumption = "the numbers after each vertex were taken for neighbours and weights in turn"
	}
	if r.object {
		return r.readObject(&in, &l)
	}
	for {
		if r.headings == 0 && out.Skimming() {
			return in.EndOfLines(at)
		}
		line, ok := in.Line(at)
		if !ok {
			return at
		}
		at = line.Next
		span := listIn(&in, line)
		switch {
		case span.Start == span.End:
		case r.headings > 0:
			r.headings--
		case l.report(in.Text, span) && span.End == line.End && len(l.words) > r.head()+r.stride():
			at, _ = out.Repeat(at, math.MaxInt, record.NumberBytes) // two items have shown all the fixed text
		}
	}
}

// listIn returns a line without any comment. It is empty if nothing else is there.
func listIn(in *record.Input, line record.Line) record.Span {
	text := in.Text[line.Start:line.End]
	first := 0
	for first < len(text) && record.IsBlank(text[first]) {
		first++
	}
	if first == len(text) || text[first] == '#' || text[first] == '%' {
		return record.Span{}
	}
	// In a name, such as a tag or a URL, the sign starts no comment.
	if i := bytes.IndexByte(text, '#'); i > 0 && record.IsBlank(text[i-1]) && bytes.IndexByte(text[:i], '"') < 0 &&
		(i+1 == len(text) || record.IsBlank(text[i+1])) {
		line.End = line.Start + len(bytes.TrimRight(text[:i], " \t"))
	}
	return record.Span{Start: line.Start, End: line.End}
}

// report emits a list, or says that it is unread.
func (l *lister) report(text []byte, span record.Span) (ok bool) {
	l.words, ok = l.cut.words(l.words[:0], text, span)
	if !ok || !l.fits(text, span, l.words) {
		l.out.Unread(span.Start, span.End)
		return false
	}
	l.out.ID(record.Subject, l.words[0].Start, l.words[0].End, l.words[0].flags)
	if l.counted {
		l.out.Value(l.degree, l.words[1].Start, l.words[1].End, l.words[1].flags)
	}
	for i := l.head(); i < len(l.words); i += l.stride() {
		l.out.ID(record.Target, l.words[i].Start, l.words[i].End, l.words[i].flags)
		if l.weighted {
			l.out.Value(l.weight, l.words[i+1].Start, l.words[i+1].End, l.words[i+1].flags)
		}
	}
	l.out.Emit(record.List, span.Start, span.End, 0)
	return true
}
