package table

import (
	"bytes"

	"github.com/gcz/gcz/internal/syntax/record"
)

// This file cuts a row into cells.

// blanks stands for runs of spaces and tabs where a separator is wanted.
const blanks = 0

// longestQuoted bounds the search for a closing quote, so that stray quotes
// cannot make reading slow.
const longestQuoted = 1 << 20

// A cell is the place of a value, without its quotes and the spaces around it.
type cell struct {
	record.Span
	quoted bool
}

func (c cell) flags() record.FieldFlags {
	if c.quoted {
		return record.Quoted
	}
	return 0
}

func (c cell) isEmpty() bool { return c.Start == c.End }

// A row is a line of cells, or several lines if a quoted cell has line breaks.
type row struct {
	record.Line
	cells []cell
}

// isEmpty is true of a blank line, and of the bare separators that spreadsheets write for one.
func (r *row) isEmpty() bool { return r.width() == 0 }

func (r *row) startsQuoted() bool { return len(r.cells) > 0 && r.cells[0].quoted }

// width counts the cells up to the last that holds anything.
func (r *row) width() int {
	width := len(r.cells)
	for width > 0 && r.cells[width-1].isEmpty() {
		width--
	}
	return width
}

// A splitter cuts the rows of one text.
type splitter struct {
	in        *record.Input
	separator byte
}

// split fills r from the line that starts it. Quoted cells may go on over further
// lines only if overLines is set. It reports false if it needs more of the file.
func (s *splitter) split(r *row, line record.Line, overLines bool) bool {
	r.Line, r.cells = line, r.cells[:0]
	text := s.in.Text
	for at := line.Start; ; at++ {
		for at < r.End && s.isPadding(text[at]) {
			at++
		}
		if at == r.End && s.separator == blanks {
			return true
		}
		c, next := cell{}, -1
		if at < r.End && text[at] == '"' {
			var known bool
			if c, next, known = s.quoted(r, at, overLines); !known {
				return false
			}
		}
		if next < 0 {
			c, next = s.bare(at, r.End, len(r.cells))
		}
		r.cells = append(r.cells, c)
		at = next
		if at == r.End {
			return true
		}
	}
}

func (s *splitter) isPadding(b byte) bool { return b == ' ' || b == '\t' && s.separator != '\t' }

// bare returns the unquoted cell that starts at a place, and the place of the separator after it.
func (s *splitter) bare(start, lineEnd, column int) (_ cell, next int) {
	text := s.in.Text[:lineEnd]
	next = lineEnd
	switch {
	case s.separator != blanks:
		if i := bytes.IndexByte(text[start:], s.separator); i >= 0 {
			next = start + i
		}
	case column >= 2 && (text[start] == '{' || text[start] == '#'):
		// NetworkX's dictionary of attributes, or a remark, takes the rest of the line.
	default:
		next = start
		for next < lineEnd && !record.IsBlank(text[next]) {
			next++
		}
	}
	end := next
	for end > start && s.isPadding(text[end-1]) {
		end--
	}
	return cell{Span: record.Span{Start: start, End: end}}, next
}

// quoted returns the cell whose opening quote is at a place, and the place of the
// separator after it. That is -1 if the quote does not enclose a cell after all.
func (s *splitter) quoted(r *row, open int, overLines bool) (_ cell, next int, known bool) {
	text, limit := s.in.Text, r.End
	overLines = overLines && s.separator != blanks
	if overLines {
		limit = max(limit, min(len(text), open+longestQuoted))
	}
	closing := closingQuote(text[:limit], open+1)
	if closing < 0 && overLines && s.in.Ending == record.Open && limit == len(text) {
		return cell{}, -1, false
	}
	line := r.Line
	if closing >= r.End {
		if line, known = s.in.Line(closing); !known {
			return cell{}, -1, false
		}
	}
	next = s.afterQuote(closing, line.End)
	// Many files with tabs have no quoting. Two stray quotes must not swallow the rows between them.
	if s.separator == '\t' && closing >= r.End && s.areTwoRows(text[:r.End], text[:line.End], closing) {
		next = -1
	}
	if next < 0 {
		closing, line = escapedClosingQuote(text[:r.End], open+1), r.Line
		next = s.afterQuote(closing, line.End)
	}
	if next >= 0 {
		r.End, r.Next = line.End, line.Next
	}
	return cell{record.Span{Start: open + 1, End: closing}, true}, next, true
}

// areTwoRows reports whether the last lines of two texts have as many tabs as each other, and the second has one before a place.
func (s *splitter) areTwoRows(first, second []byte, place int) bool {
	tabs := func(text []byte) int {
		return bytes.Count(text[bytes.LastIndexByte(text, s.in.Newline)+1:], []byte{'\t'})
	}
	return tabs(second[:place]) > 0 && tabs(first) == tabs(second)
}

// afterQuote returns the place of the separator or line end that follows a
// closing quote, or -1 if something else does.
func (s *splitter) afterQuote(closing, lineEnd int) int {
	if closing < 0 {
		return -1
	}
	text, at := s.in.Text, closing+1
	if s.separator == blanks && at < lineEnd && record.IsBlank(text[at]) {
		return at
	}
	for at < lineEnd && s.isPadding(text[at]) {
		at++
	}
	if at == lineEnd || s.separator != blanks && text[at] == s.separator {
		return at
	}
	return -1
}

// closingQuote returns the first quote from a place on that is not doubled, or -1.
func closingQuote(text []byte, at int) int {
	for {
		i := bytes.IndexByte(text[at:], '"')
		if i < 0 {
			return -1
		}
		at += i + 1
		if at == len(text) || text[at] != '"' {
			return at - 1
		}
		at++
	}
}

// escapedClosingQuote is the same for the programs that write \" for a quote.
func escapedClosingQuote(text []byte, at int) int {
	for ; at < len(text); at++ {
		switch text[at] {
		case '\\':
			at++
		case '"':
			return at
		}
	}
	return -1
}

// commentMark returns the length of the mark that starts a comment line, or 0.
func commentMark(line []byte) int {
	switch {
	case len(line) == 0:
		return 0
	case line[0] == '#' || line[0] == '%':
		return 1
	case len(line) > 1 && line[0] == '/' && line[1] == '/':
		return 2
	}
	return 0
}
