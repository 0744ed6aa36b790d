// Package metis reads the graph files of METIS, after "METIS: A Software Package
// for Partitioning Unstructured Graphs, Partitioning Meshes, and Computing
// Fill-Reducing Orderings of Sparse Matrices".
//
//	% comments
//	VERTICES EDGES [FMT [NCON]]
//	[SIZE] [WEIGHT...] NEIGHBOUR [WEIGHT] NEIGHBOUR [WEIGHT] ...
//
// Line i after the header lists the neighbours of vertex i, counting from 1, so
// a blank line is a vertex too. The three digits of FMT say whether there are
// sizes, vertex weights and edge weights, and NCON is the number of vertex weights.
//
// Each edge is in the lists of both its ends. An item is therefore reported as
// one arc, and not as an undirected edge, which would count it twice.
package metis

import (
	"math"
	"strconv"

	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is the METIS graph file.
var Format = record.Format{Name: "metis", HasIndices: true, Detect: detect, New: func() record.Reader { return new(reader) }}

const mostVertexWeights = 1024

// A form says what a line holds beside the neighbours.
type form struct {
	sized, weighted bool
	vertexWeights   int
}

// head returns the number of words before the first neighbour.
func (f form) head() int {
	if f.sized {
		return 1 + f.vertexWeights
	}
	return f.vertexWeights
}

// stride returns the number of words for each neighbour.
func (f form) stride() int {
	if f.weighted {
		return 2
	}
	return 1
}

// fits reports whether the words of a line make a list.
func (f form) fits(text []byte, words []record.Span) bool {
	head, stride := f.head(), f.stride()
	if len(words) < head || (len(words)-head)%stride != 0 {
		return false
	}
	for i, word := range words {
		isID := i >= head && (i-head)&(stride-1) == 0
		for _, b := range word.In(text) {
			if b-'0' > 9 && (isID || !record.NumberBytes[b]) {
				return false
			}
		}
	}
	return true
}

// holdsVertex reports whether a line after the header stands for a vertex. A
// blank one does not if every vertex must have a size or a weight.
func (f form) holdsVertex(in *record.Input, line record.Line) bool {
	first, ok := firstByte(in, line)
	return first != '%' && (ok || f.head() == 0)
}

// firstByte returns the first byte of a line that is not blank.
func firstByte(in *record.Input, line record.Line) (_ byte, ok bool) {
	for _, b := range in.Text[line.Start:line.End] {
		if !record.IsBlank(b) {
			return b, true
		}
	}
	return 0, false
}

type reader struct {
	form
	inLists  bool // the header has been passed
	vertices int  // as the header has it, or 0 if that is known to be false
	done     int  // the number of lists so far
}

func (r *reader) State(s *record.State) {
	s.Bools(&r.inLists, &r.sized, &r.weighted)
	s.Int(&r.vertexWeights, mostVertexWeights)
	s.Count(&r.vertices)
	s.Count(&r.done)
}

// left returns how many more lists there may be.
func (r *reader) left() int {
	if r.vertices == 0 {
		return math.MaxInt
	}
	return r.vertices - r.done
}

func (r *reader) Read(in record.Input, out *record.Output) (at int) {
	out.Numbered, out.FirstID, out.Vertices = true, 1, r.vertices
	headColumns, weightColumn := r.columns(out)
	var words []record.Span
	for {
		line, ok := in.Line(at)
		if !ok {
			return at
		}
		at = line.Next
		first, hasWords := firstByte(&in, line)
		switch {
		case !r.inLists:
			r.inLists = hasWords && first != '%'
			if words = in.Words(words[:0], line); r.inLists && len(words) > 1 {
				edges, _ := record.Natural(words[1].In(in.Text))
				out.Edges = min(2*edges, record.MaxCount)
			}
		case !r.holdsVertex(&in, line):
		case r.left() <= 0:
			if hasWords {
				out.Unread(line.Start, line.End)
			}
		case out.Skimming():
			r.done++
		default:
			r.done++
			words = in.Words(words[:0], line)
			if !r.fits(in.Text, words) {
				out.Unread(line.Start, line.End)
				continue
			}
			r.addFields(words, headColumns, weightColumn, out)
			out.Emit(record.List, line.Start, line.End, 0)
			var count int
			at, count = out.Repeat(at, r.left(), record.NumberBytes)
			r.done += count
		}
	}
}

func (r *reader) columns(out *record.Output) (head []int, weight int) {
	if r.sized {
		head = append(head, out.Column([]byte("size")))
	}
	for i := range r.vertexWeights {
		name := []byte("vertex weight")
		if i > 0 {
			name = strconv.AppendInt(append(name, ' '), int64(i+1), 10)
		}
		head = append(head, out.Column(name))
	}
	if r.weighted {
		weight = out.Column([]byte("weight"))
	}
	return head, weight
}

func (r *reader) addFields(words []record.Span, headColumns []int, weightColumn int, out *record.Output) {
	out.CountedID(record.Subject, r.done)
	for i, column := range headColumns {
		out.Value(column, words[i].Start, words[i].End, 0)
	}
	for i := len(headColumns); i < len(words); i += r.stride() {
		out.ID(record.Target, words[i].Start, words[i].End, 0)
		if r.weighted {
			out.Value(weightColumn, words[i+1].Start, words[i+1].End, 0)
		}
	}
}
