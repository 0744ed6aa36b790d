// Package leda reads the LEDA library's "Native File Format for Graphs".
//
//	LEDA.GRAPH
//	VERTEX TYPE
//	EDGE TYPE
//	-1 if it is directed, or -2
//	VERTICES
//	|{LABEL}|
//	EDGES
//	SOURCE TARGET REVERSAL |{LABEL}|
//
// Vertices and edges are numbered by their lines, from 1. REVERSAL is the number
// of the edge that goes the other way, or 0. Older files lack the direction.
package leda

import (
	"bytes"
	"errors"
	"math"

	"github.com/gcz/gcz/internal/syntax/linewise"
	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is LEDA.
var Format = record.Format{Name: "leda", HasIndices: true, Detect: detect, New: func() record.Reader { return new(reader) }}

const banner = "leda.graph"

var errNoBanner = errors.New("it does not start with LEDA.GRAPH")

func detect(in record.Input, _ record.Options) (record.Reader, record.Certainty, error) {
	if !linewise.Equal(linewise.First(in, "#"), banner) {
		return nil, 0, errNoBanner
	}
	return new(reader), record.Declared, nil
}

// A place is the part of the file that the next line belongs to.
type place uint8

const (
	atBanner place = iota
	atVertexType
	atEdgeType
	atCount // or at the direction
	inVertices
	inEdges
	places
)

type reader struct {
	place      place
	undirected bool
	vertices   int // so far, or 0 once they are over
}

func (r *reader) State(s *record.State) {
	record.Enum(s, &r.place, places)
	s.Bools(&r.undirected)
	s.Count(&r.vertices)
}

func (r *reader) Read(in record.Input, out *record.Output) (at int) {
	out.Numbered, out.FirstID = true, 1
	out.NoRenumbering = "a LEDA file numbers its vertices by their lines"
	columns := linewise.Columns{Names: []string{reversalColumn: "reversal", labelColumn: "label"}}
	var words []record.Span
	for {
		if r.place == inEdges && out.Skimming() {
			at = linewise.SkipTo(&in, at, '.') // for the banner of another graph
		}
		line, ok := in.Line(at)
		if !ok {
			return at
		}
		at = line.Next
		trimmed := linewise.Trim(in.Text, line)
		text := in.Text[trimmed.Start:trimmed.End]
		if len(text) == 0 || text[0] == '#' || r.readHeader(text, out) {
			continue
		}
		label, hasLabel := findLabel(text, trimmed.Start)
		if hasLabel {
			words = in.Words(words[:0], record.Line{Start: line.Start, End: label.Start - len("|{")})
		}
		switch {
		case hasLabel && len(words) == 0 && r.place != inEdges:
			r.place, r.vertices = inVertices, min(r.vertices+1, record.MaxCount)
			out.CountedID(record.Subject, r.vertices)
			addLabel(out, &columns, label)
			out.Emit(record.Vertex, line.Start, line.End, record.Pinned)
		case hasLabel && (len(words) == 2 || len(words) == 3) && linewise.AreNatural(in.Text, words):
			r.place, r.vertices = inEdges, 0
			flags := r.addEnds(out, &columns, in.Text, words)
			addLabel(out, &columns, label)
			out.Emit(record.Edge, line.Start, line.End, flags)
			if flags&record.Pinned == 0 {
				at, _ = out.Repeat(at, math.MaxInt, record.NumberBytes)
			}
		default:
			out.Unread(line.Start, line.End)
		}
	}
}

// readHeader reads a line that is not a vertex or an edge, and reports whether it was one.
func (r *reader) readHeader(line []byte, out *record.Output) bool {
	number, isCount := record.Natural(line)
	switch {
	case linewise.Equal(line, banner):
		if r.place != atBanner {
			out.NextGraph()
		}
		*r = reader{place: atVertexType}
	case r.place == atVertexType || r.place == atEdgeType:
		r.place++
	case r.place == atCount && (string(line) == "-1" || string(line) == "-2"):
		r.undirected = string(line) == "-2"
	case r.place == atCount && isCount:
		r.place, out.Vertices = inVertices, number
	case r.place == inVertices && isCount:
		r.place, r.vertices = inEdges, 0
	default:
		return false
	}
	return true
}

// The places of the columns.
const (
	reversalColumn = iota
	labelColumn
)

// findLabel returns the place of what is between the braces of a line that starts at offset.
func findLabel(line []byte, offset int) (_ record.Span, ok bool) {
	before, after, _ := bytes.Cut(line, []byte("|{"))
	label, ok := bytes.CutSuffix(after, []byte("}|"))
	start := offset + len(before) + len("|{")
	return record.Span{Start: start, End: start + len(label)}, ok
}

func addLabel(out *record.Output, columns *linewise.Columns, label record.Span) {
	if label.End > label.Start {
		out.Value(columns.At(out, labelColumn), label.Start, label.End, 0)
	}
}

// addEnds adds what comes before an edge's label, and returns its flags. A reversal
// of 0 is fixed text, so that Output.Repeat stops at an edge that has another.
func (r *reader) addEnds(out *record.Output, columns *linewise.Columns, text []byte, words []record.Span) (flags record.Flags) {
	out.ID(record.Source, words[0].Start, words[0].End, 0)
	out.ID(record.Target, words[1].Start, words[1].End, 0)
	if r.undirected {
		flags = record.Undirected
	}
	if len(words) == 3 && string(words[2].In(text)) != "0" {
		out.Value(columns.At(out, reversalColumn), words[2].Start, words[2].End, 0)
		flags |= record.Pinned | record.OneWay // its reversal refers to it by its line
	}
	return flags
}
