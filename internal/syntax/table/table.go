// Package table reads tables that have an edge in each row: CSV after RFC 4180,
// the same with any other separator, and columns with blanks between them, such
// as the edge lists of SNAP and KONECT.
//
// A table does not say what it means, so there are two steps. Detection looks at
// a sample, and settles the separator, the lines before the first row of data and
// the two columns that are the ends. The reader then holds every row to that.
package table

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/syntax/escape"
	"github.com/gcz/gcz/internal/syntax/record"
)

// The formats. They share one reader.
var (
	Format = record.Format{Name: "table", Detect: detect, New: newReader, Escapes: escape.CSV}
	KONECT = record.Format{Name: "konect", Detect: detectKONECT, New: newReader, Escapes: escape.CSV}
)

// Limits on what the state holds.
const (
	mostCells      = 1 << 16
	longestHeading = 4 << 10
)

type reader struct {
	separator      byte
	source, target int // columns, from 0
	fewest, most   int // cells in a row; empty ones at its end are not held against it

	preamble int // lines that are left before the data: comments, a title, the heading, units
	heading  int // what preamble is at the line of the heading, or 0

	named      bool // the heading or the user named the ends
	undirected bool
	listing    bool // the text of a graph that gcz was given in memory
	numbered   bool // the ends in the sample were all numbers
	marksInIDs bool // a row may start like a comment

	sureHeading   bool // it cannot be an edge, or the user says that it is none
	quotedHeading bool // its first cell is

	names string // of the columns, each with a line feed after it
}

func newReader() record.Reader { return new(reader) }

func (r *reader) State(s *record.State) {
	separator := int(r.separator)
	s.Int(&separator, math.MaxUint8)
	r.separator = byte(separator)
	for _, x := range []*int{&r.source, &r.target, &r.fewest, &r.most} {
		s.Int(x, mostCells)
	}
	s.Count(&r.preamble)
	s.Count(&r.heading)
	s.Bools(&r.named, &r.undirected, &r.listing, &r.marksInIDs, &r.numbered, &r.sureHeading, &r.quotedHeading)
	s.String(&r.names, longestHeading)
}

// A pass is the reading of one piece of a table.
type pass struct {
	*reader
	splitter
	out     *record.Output
	row     row
	headed  []string // the names, one by one
	columns []int    // of the Output, by cell

	numberedLines int // before the data, that start with a number

	valueBytes *record.ByteSet // that mean nothing to split
}

func (r *reader) Read(in record.Input, out *record.Output) (at int) {
	p := pass{reader: r, splitter: splitter{&in, r.separator}, out: out}
	for r.preamble > 0 {
		line, ok := in.Line(at)
		if !ok {
			return at
		}
		p.readPreamble(line)
		at = line.Next
	}
	p.headed, p.valueBytes = strings.Split(r.names, "\n"), plainBytes(r.separator)
	if !r.named && (r.source != 0 || r.target != 1) {
		out.Assumption = fmt.Sprintf("columns %s and %s are taken for the ends of the edges", p.describe(r.source), p.describe(r.target))
		out.AssumedEnds = [2]int{r.source + 1, r.target + 1}
	}
	for {
		if out.Skimming() {
			at = skipUnquoted(&in, at)
		}
		line, ok := in.Line(at)
		if !ok {
			return at
		}
		next, ok := p.readRow(line)
		if !ok {
			return at
		}
		at = next
	}
}

func plainBytes(separator byte) *record.ByteSet {
	set := record.NewByteSet(" \t\r\n\"{#")
	set[separator] = true
	for b := range set {
		set[b] = !set[b]
	}
	return set
}

// skipUnquoted passes over the lines before the next quote. Each of them is a whole row.
func skipUnquoted(in *record.Input, at int) int {
	quote := bytes.IndexByte(in.Text[at:], '"')
	if quote < 0 {
		return in.EndOfLines(at)
	}
	return at + bytes.LastIndexByte(in.Text[at:at+quote], in.Newline) + 1
}

func (p *pass) describe(column int) string {
	if column < len(p.headed) && p.headed[column] != "" {
		return fmt.Sprintf("%d (%q)", column+1, p.headed[column])
	}
	return fmt.Sprint(column + 1)
}

// readRow returns the start of the next row, unless it needs more of the file.
func (p *pass) readRow(line record.Line) (next int, ok bool) {
	if p.isComment(line) {
		p.readComment(line)
		return line.Next, true
	}
	if !p.split(&p.row, line, true) {
		return 0, false
	}
	if p.row.Next > line.Next && !p.fits(&p.row) {
		p.split(&p.row, line, false) // two stray quotes, and not a cell with line breaks
	}
	switch {
	case p.row.isEmpty() || p.repeatsHeading():
	case !p.fits(&p.row) && isRule(p.in.Trimmed(p.row.Line)):
	case !p.fits(&p.row) || p.isProse():
		p.out.Unread(p.row.Start, p.row.End)
	default:
		p.emit()
		if p.row.Next == line.Next && p.repeatable() {
			next, _ = p.out.Repeat(line.Next, math.MaxInt, p.valueBytes)
			if next == line.Next && !p.numbered {
				next = p.out.RepeatNamed(next, p.valueBytes, p.isPlainRow)
			}
			return next, true
		}
	}
	return p.row.Next, true
}

// isRule is true of a line that can name no vertex, such as "-----", and of a word that ends the table.
func isRule(line []byte) bool {
	return !slices.ContainsFunc(line, func(b byte) bool { return isLetter(b) || b-'0' <= 9 }) ||
		bytes.EqualFold(line, []byte("eof")) || bytes.EqualFold(line, []byte("end"))
}

// fits is true of no row if the two ends are one column, as they may be in a damaged state.
func (r *reader) fits(row *row) bool {
	return r.source != r.target && len(row.cells) >= max(r.fewest, r.source+1, r.target+1) && row.width() <= r.most &&
		!row.cells[r.source].isEmpty() && !row.cells[r.target].isEmpty()
}

// isProse is true of a row with blanks in which a word stands where all the others have a number.
func (p *pass) isProse() bool {
	isWord := func(column int) bool { return !record.NumberBytes[p.in.Text[p.row.cells[column].Start]] }
	return p.numbered && p.reader.separator == blanks && (isWord(p.source) || isWord(p.target))
}

// repeatable reports whether numbers can be neither the separator nor the heading.
func (p *pass) repeatable() bool {
	return !record.NumberBytes[p.reader.separator] && (p.source >= len(p.headed) || !record.IsNumber([]byte(p.headed[p.source])))
}

// isPlainRow reports whether the row that starts a text can be neither a comment nor the heading again.
func (p *pass) isPlainRow(text []byte) bool {
	first := p.headed[0]
	mayBeHeading := len(p.headed) > 1 && len(text) >= len(first) && string(text[:len(first)]) == first
	return len(text) > 0 && !record.IsBlank(text[0]) && text[0] != '"' && commentMark(text) == 0 && !mayBeHeading
}

// repeatsHeading is true of the further headings in tables that were joined end to end.
// A row with other quotes than the heading has is an edge.
func (p *pass) repeatsHeading() bool {
	if len(p.row.cells) != len(p.headed)-1 || p.row.startsQuoted() != p.quotedHeading {
		return false
	}
	for i, c := range p.row.cells {
		if string(c.In(p.in.Text)) != p.headed[i] || record.IsNumber(c.In(p.in.Text)) {
			return false
		}
	}
	return true
}

func (p *pass) isComment(line record.Line) bool {
	text := p.in.Text[line.Start:line.End]
	for len(text) > 0 && text[0] == ' ' {
		text = text[1:]
	}
	mark := commentMark(text)
	if mark == 0 || !p.marksInIDs || mark == len(text) || record.IsBlank(text[mark]) {
		return mark > 0
	}
	p.split(&p.row, line, false)
	return !p.fits(&p.row)
}

func (p *pass) emit() {
	for i, c := range p.row.cells {
		switch {
		case i == p.source:
			p.out.ID(record.Source, c.Start, c.End, c.flags())
		case i == p.target:
			p.out.ID(record.Target, c.Start, c.End, c.flags())
		case p.listing && i == 2:
			p.out.Value(p.column(i), c.Start, c.End, record.OfSource)
		case p.listing && i == 3:
			p.out.Value(p.column(i), c.Start, c.End, record.OfTarget)
		case i < p.most:
			p.out.Value(p.column(i), c.Start, c.End, c.flags())
		}
	}
	var flags record.Flags
	if p.undirected {
		flags = record.Undirected
	}
	p.out.Emit(record.Edge, p.row.Start, p.row.End, flags)
}

// column returns the Output's column for a cell. Two cells under one heading stay two columns.
func (p *pass) column(cell int) int {
	for i := len(p.columns); i <= cell; i++ {
		known, number := len(p.out.Columns), -1
		if i < len(p.headed) && p.headed[i] != "" {
			number = p.out.Column([]byte(p.headed[i]))
		}
		if number < known {
			number = p.out.Position(i + 1)
		}
		p.columns = append(p.columns, number)
	}
	return p.columns[cell]
}
