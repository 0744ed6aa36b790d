// Package matrixmarket reads sparse matrices in the Matrix Market exchange
// format, after "The Matrix Market Exchange Formats: Initial Design".
//
//	%%MatrixMarket matrix coordinate real symmetric
//	% comments and blank lines
//	ROWS COLUMNS ENTRIES
//	ROW COLUMN VALUE
//
// Each entry is an edge from its row to its column. A matrix with any symmetry
// lists only its lower triangle. The array form lists values alone, so it has
// no edge records.
package matrixmarket

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is Matrix Market.
var Format = record.Format{Name: "mtx", HasIndices: true, Detect: detect, New: func() record.Reader { return new(reader) }}

const banner = "%%matrixmarket"

var errNoBanner = errors.New("it does not start with a %%MatrixMarket banner")

// hasBanner also takes the single percent sign that some collections have.
func hasBanner(line []byte) bool {
	start := bytes.ToLower(line[:min(len(line), len(banner))])
	return bytes.HasPrefix(start, []byte(banner)) || bytes.HasPrefix(start, []byte(banner[1:]))
}

func detect(in record.Input, _ record.Options) (record.Reader, record.Certainty, error) {
	in.Text = bytes.TrimLeft(in.Text, " \t\r\n")
	if !hasBanner(in.Text) {
		return nil, 0, errNoBanner
	}
	line, _ := in.Line(0)
	if words := bannerWords(in.Trimmed(line)); !slices.Contains(words, "coordinate") || !slices.Contains(words, "matrix") {
		return nil, 0, record.NoGraph("it is a dense matrix or a vector, which lists no edges")
	}
	return new(reader), record.Declared, nil
}

func bannerWords(line []byte) []string {
	return strings.Fields(strings.ToLower(string(line[:min(len(line), 256)])))
}

// A place is the part of the file that the next line belongs to.
type place uint8

const (
	atBanner place = iota
	atSizes
	inEntries
	places
)

type reader struct {
	place     place
	symmetric bool
	mirror    record.Mirror
}

func (r *reader) State(s *record.State) {
	record.Enum(s, &r.place, places)
	s.Bools(&r.symmetric)
	record.Enum(s, &r.mirror, record.Mirrors)
}

func (r *reader) Read(in record.Input, out *record.Output) (at int) {
	columns := [...]int{out.Column([]byte("weight")), out.Column([]byte("imaginary"))}
	out.Mirror = r.mirror
	var words []record.Span
	for {
		if r.place == inEntries && out.Skimming() {
			return in.EndOfLines(at)
		}
		line, ok := in.Line(at)
		if !ok {
			return at
		}
		at = line.Next
		words = in.Words(words[:0], line)
		switch {
		case len(words) == 0:
		case r.place == atBanner:
			r.readBanner(in.Trimmed(line), out)
		case hasBanner(in.Text[words[0].Start:line.End]) && r.place == inEntries:
			out.Unread(line.Start, line.End) // a second matrix, whose sizes would pass for an entry
		case in.Text[words[0].Start] == '%':
		case !startsWithIndices(in.Text, words) || len(words) > 2+len(columns):
			out.Unread(line.Start, line.End)
		case r.place == atSizes:
			r.readSizes(in.Text, words, out)
		default:
			out.ID(record.Source, words[0].Start, words[0].End, 0)
			out.ID(record.Target, words[1].Start, words[1].End, 0)
			for i, value := range words[2:] {
				out.Value(columns[i], value.Start, value.End, 0)
			}
			out.Emit(record.Edge, line.Start, line.End, r.flags())
			at, _ = out.Repeat(at, math.MaxInt, record.NumberBytes)
		}
	}
}

func (r *reader) flags() record.Flags {
	if r.symmetric {
		return record.Undirected
	}
	return 0
}

func (r *reader) readBanner(line []byte, out *record.Output) {
	words := bannerWords(line)
	r.place, r.symmetric = atSizes, slices.Contains(words, "symmetric")
	out.Numbered, out.FirstID, out.LowerTriangle = true, 1, r.symmetric
	if slices.Contains(words, "skew-symmetric") {
		r.mirror = record.Negated
	} else if slices.Contains(words, "hermitian") {
		r.mirror = record.Conjugated
	}
	if out.Mirror = r.mirror; r.mirror != record.NoMirror {
		const reason = "an entry of a skew-symmetric or Hermitian matrix changes sign across the diagonal"
		out.NoRenumbering, out.NoSwapping = reason, reason
	}
}

func (r *reader) readSizes(text []byte, words []record.Span, out *record.Output) {
	rows, _ := record.Natural(words[0].In(text))
	columns, _ := record.Natural(words[1].In(text))
	r.place, out.Vertices = inEntries, rows
	if len(words) > 2 {
		out.Edges, _ = record.Natural(words[2].In(text))
	}
	if rows != columns {
		reason := fmt.Sprintf("it is a rectangular matrix, %d by %d", rows, columns)
		out.NoRenumbering, out.NoSwapping = reason, reason
		out.TwoSided, out.Targets = true, columns
	}
}

func startsWithIndices(text []byte, words []record.Span) bool {
	if len(words) < 2 {
		return false
	}
	_, isRow := record.Natural(words[0].In(text))
	_, isColumn := record.Natural(words[1].In(text))
	return isRow && isColumn
}
