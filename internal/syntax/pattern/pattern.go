// Package pattern reads text in which every record is one edge, and all are
// written alike, with brackets or keywords that no table has.
//
//	[[1, 2], [2, 3]]      (1, 2),       a -> b      e 1 2      edge(a, b).
//	INSERT INTO e VALUES (1, 2);        <edge source="1" target="2"/>
//
// The first record gives a template: its tokens, with the two ids and any values
// left open. Each record must match it. A record is either a line or a group,
// which is a pair of brackets and may span lines or share one.
//
// Detect takes only those kinds of template, so it may be asked before a table
// is looked for. It should be: a table's reader would find the ids "(1" and "2)".
package pattern

import (
	"bytes"
	"math"

	"github.com/gcz/gcz/internal/syntax/escape"
	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is edges that fit one template.
var Format = record.Format{Name: "pattern", Detect: detect, New: func() record.Reader { return new(reader) }, Escapes: escape.Backslash}

type reader struct {
	template
	grouped    bool // records are groups, and not lines
	undirected bool

	// opening is text that may stand before groups, such as "edges = [".
	opening string
}

func (r *reader) State(s *record.State) {
	s.Bools(&r.grouped, &r.undirected)
	s.String(&r.opening, longestOpening)
	r.state(s)
}

// plainValues are the bytes that make one token, however they are arranged.
var plainValues = record.NewByteSet("0123456789.")

func (r *reader) Read(in record.Input, out *record.Output) (at int) {
	if !r.grouped && out.Skimming() {
		return in.EndOfLines(0)
	}
	columns := r.columns(out)
	out.Assumption = r.assumption()
	var flags record.Flags
	if r.undirected {
		flags = record.Undirected
	}
	var fields []token
	for {
		span, next, ok := r.nextRecord(&in, at)
		at = next
		if !ok {
			return at
		}
		if out.Skimming() {
			continue
		}
		fields, ok = r.match(fields[:0], in.Text, span)
		if !ok {
			out.Unread(span.Start, span.End)
			continue
		}
		for i, f := range fields {
			if role := columns[i].role; role == record.Value {
				out.Value(columns[i].number, f.Start, f.End, f.flags())
			} else {
				out.ID(role, f.Start, f.End, f.flags())
			}
		}
		out.Emit(record.Edge, span.Start, span.End, flags)
		if !r.grouped && isWholeLine(&in, span, at) {
			at, _ = out.Repeat(at, math.MaxInt, plainValues)
		}
	}
}

func isWholeLine(in *record.Input, span record.Span, next int) bool {
	return (span.Start == 0 || in.Text[span.Start-1] == in.Newline) && len(bytes.TrimLeft(in.Text[span.End:next], "\r\n")) == 0
}

// nextRecord finds the first record from a place on, and returns where to look
// for the one after. If there is none, that is how far the text is done with.
func (r *reader) nextRecord(in *record.Input, at int) (_ record.Span, next int, ok bool) {
	if r.grouped {
		return r.nextGroup(in, at)
	}
	for {
		line, ok := in.Line(at)
		if !ok {
			return record.Span{}, at, false
		}
		at = line.Next
		for line.Start < line.End && record.IsBlank(in.Text[line.Start]) {
			line.Start++
		}
		for line.End > line.Start && separators[in.Text[line.End-1]] {
			line.End--
		}
		if text := in.Text[line.Start:line.End]; len(text) > 0 && !isRemark(text) {
			return record.Span{Start: line.Start, End: line.End}, at, true
		}
	}
}

// separators may stand between records.
var separators = record.NewByteSet(" \t\r\n,;")

// isRemark reports whether a line is a comment, or what XML or SQL puts around the records.
func isRemark(line []byte) bool {
	switch line[0] {
	case '#', '%':
		return true
	case '<':
		isBareTag := line[len(line)-1] == '>' && !bytes.ContainsAny(line[1:], " \t<=")
		return isBareTag || bytes.HasPrefix(line, []byte("<?")) || bytes.HasPrefix(line, []byte("<!--"))
	case '/', '-', 'B', 'C', 'P':
		for _, start := range [...]string{"//", "-- ", "BEGIN TRANSACTION", "CREATE TABLE ", "PRAGMA "} {
			if bytes.HasPrefix(line, []byte(start)) {
				return true
			}
		}
		return string(line) == "BEGIN" || string(line) == "COMMIT"
	}
	return false
}
