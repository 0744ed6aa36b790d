// Package markedgraph reads the text form of an undirected graph that has a mark
// on each vertex and on each end of each edge.
//
//	VERTICES
//	MARK MARK MARK ...
//	EDGES
//	SOURCE TARGET SOURCE-MARK TARGET-MARK
//
// The marks on the second line belong to the vertices in turn, from 0. That line
// grows with the graph, so it is read a word at a time and may be cut between words.
package markedgraph

import (
	"math"

	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is the marked-graph text form.
var Format = record.Format{Name: "marked", HasIndices: true, Detect: detect, New: func() record.Reader { return new(reader) }}

// A place is the part of the file that comes next.
type place uint8

const (
	atVertexCount place = iota
	inMarks
	atEdgeCount
	inEdges
	places
)

type reader struct {
	place place
	marks int // how many have been read of the line of marks, while it lasts
}

func (r *reader) State(s *record.State) {
	record.Enum(s, &r.place, places)
	s.Count(&r.marks)
}

func (r *reader) Read(in record.Input, out *record.Output) (at int) {
	out.Numbered = true
	sourceMark, targetMark := out.Column([]byte("source mark")), out.Column([]byte("target mark"))
	var words []record.Span
	for {
		if r.place == inEdges && out.Skimming() {
			return in.EndOfLines(at)
		}
		if r.place == inMarks {
			at = r.readMarks(&in, at, out)
		}
		line, ok := in.Line(at)
		if !ok || r.place == inMarks {
			break
		}
		at = line.Next
		words = in.Words(words[:0], line)
		switch {
		case isRemark(in.Text, words):
		case r.place != inEdges:
			r.readCount(&in, line, out)
		case !isEdge(in.Text, words):
			out.Unread(line.Start, line.End)
		default:
			out.ID(record.Source, words[0].Start, words[0].End, 0)
			out.ID(record.Target, words[1].Start, words[1].End, 0)
			out.Value(sourceMark, words[2].Start, words[2].End, record.OfSource)
			out.Value(targetMark, words[3].Start, words[3].End, record.OfTarget)
			out.Emit(record.Edge, line.Start, line.End, record.Undirected)
			at, _ = out.Repeat(at, math.MaxInt, record.NumberBytes)
		}
	}
	if in.Ending == record.Final && r.place != inEdges {
		out.Unread(at, at)
	}
	return at
}

func (r *reader) readCount(in *record.Input, line record.Line, out *record.Output) {
	count, ok := record.Natural(in.Trimmed(line))
	if !ok {
		out.Unread(line.Start, line.End)
	}
	switch {
	case r.place == atEdgeCount:
		r.place = inEdges
	case ok && count == 0:
		r.place = atEdgeCount
	default:
		r.place, out.Vertices = inMarks, count
	}
}

// readMarks reads to the end of the line of marks, or as far as the text has whole words.
func (r *reader) readMarks(in *record.Input, at int, out *record.Output) int {
	column := out.Column([]byte("mark"))
	for at < len(in.Text) {
		if in.Text[at] == in.Newline && r.marks > 0 {
			r.place, r.marks = atEdgeCount, 0
			return at + 1
		}
		end := at
		for end < len(in.Text) && in.Text[end] > ' ' {
			end++
		}
		switch {
		case end == at:
			at++
		case end == len(in.Text) && in.Ending == record.Open:
			return at
		default:
			out.CountedID(record.Subject, r.marks)
			out.Value(column, at, end, 0)
			out.Emit(record.Vertex, at, end, 0)
			r.marks++
			at = end
		}
	}
	return at
}

// isRemark reports whether a line is blank or a comment.
func isRemark(text []byte, words []record.Span) bool {
	return len(words) == 0 || text[words[0].Start] == '#' || text[words[0].Start] == '%'
}

func isEdge(text []byte, words []record.Span) bool {
	if len(words) != 4 {
		return false
	}
	_, isSource := record.Natural(words[0].In(text))
	_, isTarget := record.Natural(words[1].In(text))
	return isSource && isTarget
}
