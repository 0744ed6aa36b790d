package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/syntax/record"
)

// This file reads what the lines around the rows say of the graph.

func (p *pass) readPreamble(line record.Line) {
	text := p.in.Trimmed(line)
	p.checkForVertex(text)
	switch {
	case p.preamble == p.heading:
		p.splitHeading(&p.row, line)
		p.names, p.heading, p.quotedHeading = joinNames(p.in.Text, p.row.cells), 0, p.row.startsQuoted()
		if !p.sureHeading && commentMark(text) == 0 {
			p.out.SkippedLines++
		}
	case commentMark(text) > 0:
		p.readDescription(text)
		p.readComment(line)
	case len(text) > 0:
		p.readSizes(line)
		p.out.SkippedLines++
	}
	p.preamble--
}

// checkForVertex forbids renumbering if the lines above the rows seem to list the
// vertices, since their ids would stay as they are. Two lines may just be counts.
func (p *pass) checkForVertex(line []byte) {
	if startsWithNumber(line) {
		p.numberedLines++
	}
	if p.numberedLines > 2 || p.numberedLines > 0 && string(line) == "#" {
		p.out.NoRenumbering = "the lines above its edges seem to name vertices"
	}
}

func startsWithNumber(line []byte) bool {
	if end := bytes.IndexAny(line, " \t,;"); end >= 0 {
		line = line[:end]
	}
	_, ok := record.Natural(line)
	return ok
}

// findVertexLines returns the number and the end of the lines with which the
// Trivial Graph Format starts: "ID LABEL" for each vertex, and then "#".
func findVertexLines(in *record.Input) (lines, end int) {
	for {
		line, ok := in.Line(end)
		if !ok {
			return 0, 0
		}
		text := in.Trimmed(line)
		lines, end = lines+1, line.Next
		if string(text) == "#" && lines > 1 {
			if next, ok := in.Line(end); !ok || !isEdgeLine(in.Trimmed(next)) {
				return 0, 0
			}
			return lines, end
		}
		if !isVertexLine(text, lines) {
			return 0, 0
		}
	}
}

// isVertexLine reports whether a line has its own number, from 0 or 1, and then a label that no edge would have.
func isVertexLine(line []byte, number int) bool {
	id, label, _ := bytes.Cut(line, []byte(" "))
	vertex, ok := record.Natural(id)
	return ok && (vertex == number || vertex == number-1) && !startsWithNumber(bytes.TrimSpace(label))
}

func isEdgeLine(line []byte) bool {
	source, rest, _ := bytes.Cut(line, []byte(" "))
	return startsWithNumber(source) && startsWithNumber(rest)
}

// splitHeading also takes a heading that is written as a comment.
func (s *splitter) splitHeading(r *row, line record.Line) {
	text := s.in.Text[line.Start:line.End]
	if mark := commentMark(text); mark > 0 && (mark == len(text) || s.separator == blanks || text[mark] != s.separator) {
		line.Start += mark
	}
	s.split(r, line, false)
}

func joinNames(text []byte, cells []cell) string {
	var names []byte
	for _, c := range cells {
		if len(names)+c.End-c.Start >= longestHeading {
			break
		}
		names = append(append(names, c.In(text)...), '\n')
	}
	return string(names)
}

// readDescription knows the comments with which KONECT, SNAP and gcz itself start a file.
func (p *pass) readDescription(comment []byte) {
	text := strings.ToLower(strings.Join(strings.Fields(string(comment[:min(len(comment), 64)])), " ")) + " "
	starts := func(prefix string) bool { return strings.HasPrefix(text, prefix) }
	if starts("% bip ") {
		const reason = "it is a rectangular matrix: its two sides are numbered apart"
		p.out.NoRenumbering, p.out.NoSwapping, p.out.TwoSided = reason, reason, true
	}
	if starts("% sym ") || starts("% asym ") || starts("% bip ") {
		p.out.FirstID = 1
	}
	p.undirected = p.undirected || starts("% sym ") || starts("# undirected graph")
	p.listing = p.listing || starts("# undirected graph, vertices ") || starts("# directed graph, vertices ")
}

// readComment reports the "# vertex U MARK" lines of a listing.
func (p *pass) readComment(line record.Line) {
	if !bytes.HasPrefix(p.in.Text[line.Start:line.End], []byte("# vertex ")) {
		return
	}
	words := p.in.Words(nil, line)
	if len(words) == 4 && !p.listing && record.IsNumber(words[2].In(p.in.Text)) {
		p.out.NoRenumbering = fmt.Sprintf("the comment %.60q names a vertex", p.in.Trimmed(line))
	} else if len(words) == 4 && p.listing {
		p.out.ID(record.Subject, words[2].Start, words[2].End, 0)
		p.out.Value(p.out.Column([]byte("mark")), words[3].Start, words[3].End, 0)
		p.out.Emit(record.Vertex, line.Start, line.End, 0)
	}
}

// readSizes looks for "VERTICES EDGES" or "ROWS COLUMNS ENTRIES".
func (p *pass) readSizes(line record.Line) {
	sizes := naturals(p.in.Text[line.Start:line.End])
	if len(sizes) == 3 && sizes[0] != sizes[1] {
		reason := fmt.Sprintf("it seems to be a rectangular matrix, %d by %d", sizes[0], sizes[1])
		p.out.NoRenumbering, p.out.NoSwapping = reason, reason
	}
}

// naturals returns nil unless a line is at most three natural numbers.
func naturals(line []byte) (numbers []int) {
	for word := range bytes.FieldsFuncSeq(line, func(r rune) bool { return strings.ContainsRune(" \t,;", r) }) {
		number, ok := record.Natural(word)
		if !ok || len(numbers) == 3 {
			return nil
		}
		numbers = append(numbers, number)
	}
	return numbers
}

var errNotKONECT = errors.New(`it does not start with "% sym", "% asym" or "% bip"`)

// detectKONECT takes the files of "KONECT: The Koblenz Network Collection".
func detectKONECT(in record.Input, o record.Options) (record.Reader, record.Certainty, error) {
	words := bytes.Fields(in.Text[:min(len(in.Text), 8)])
	declared := len(words) > 1 && string(words[0]) == "%" && slices.Contains([]string{"sym", "asym", "bip"}, string(words[1]))
	if !declared && !o.Forced {
		return nil, 0, errNotKONECT
	}
	r := &reader{target: 1, fewest: 2, most: 4, named: true, names: "source\ntarget\nweight\ntime\n"}
	if declared {
		r.preamble = 1
	}
	return r, record.Declared, nil
}
