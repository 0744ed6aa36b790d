package rowcopy

import (
	"sort"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/refsearch"
	"github.com/gcz/gcz/pkg/graph"
)

// A segment is a range of rows that is coded without regard to the others.
type segment struct {
	firstRow, endRow   int
	firstEdge, endEdge int
	front              int // where the search for fresh vertices starts

	// As coded.
	reverses, tables, masks, tokens []byte
}

func (s *segment) codedSize() int { return len(s.reverses) + len(s.masks) + len(s.tokens) }

// A scratch has the large arrays that one segment after another works in.
type scratch struct {
	asTarget []targetInfo
	savings  []uint8
	votes    refsearch.Votes
	tokens   entropy.Tokens
}

// workers returns how many segments may be coded at once. Each takes memory for
// every vertex, so those after the first are allowed in proportion to the edges.
func workers(threads, vertices, edges int) int {
	const verticesPerEdge = 8
	return int(min(int64(threads), 1+verticesPerEdge*int64(edges)/int64(max(vertices, 1))))
}

// cut divides the rows into a power of two of segments that take about equally
// long. If there are several, they have at least size edges on average.
func cut(g *graph.Graph, size int) []segment {
	count := 1
	for count < maxSegments && g.Edges()/(2*count) >= size {
		count *= 2
	}
	var segments []segment
	var seen []bool
	if count > 1 {
		seen = make([]bool, g.Vertices())
	}
	var s segment
	for i := 1; i < count; i++ {
		work := (g.Edges() + g.Vertices()) / count * i // a row takes about as long as an edge
		s.endRow = sort.Search(g.Vertices(), func(u int) bool { return int(g.Offsets[u])+u >= work })
		s.endEdge = int(g.Offsets[s.endRow])
		segments = append(segments, s)
		for _, v := range g.Targets[s.firstEdge:s.endEdge] {
			seen[v] = true
		}
		s = segment{firstRow: s.endRow, firstEdge: s.endEdge, front: max(s.front, s.endRow)}
		for s.front < len(seen) && seen[s.front] {
			s.front++
		}
	}
	s.endRow, s.endEdge = g.Vertices(), g.Edges()
	return append(segments, s)
}

// appendSegments appends them as the Second edition has them.
func appendSegments(out []byte, segments []segment, flags int) []byte {
	for i, s := range segments {
		if flags&flagPaired != 0 {
			out = wire.AppendSection(out, s.reverses)
		}
		if flags&flagAdaptive == 0 {
			out = wire.AppendSection(out, s.tables)
		}
		if i == len(segments)-1 {
			return append(wire.AppendSection(out, s.masks), s.tokens...)
		}
		out = wire.AppendNumbers(out, s.endRow-s.firstRow, s.endEdge-s.firstEdge, segments[i+1].front)
		out = wire.AppendSection(wire.AppendSection(out, s.masks), s.tokens)
	}
	return out
}

// readModels reads the reverse flags and the tables, as far as there are any.
func (s *segment) readModels(r *wire.Reader, flags int) {
	if flags&flagPaired != 0 {
		s.reverses = r.Section()
	}
	if flags&flagAdaptive == 0 {
		s.tables = r.Section()
	}
}

// readSegments reads the bounds and the sections of the segments that make a whole. It leaves damage noted in r.
func readSegments(r *wire.Reader, edition Edition, flags int, whole *segment) []segment {
	segments := make([]segment, flags>>flagBits+1)
	for i := range segments {
		s := &segments[i]
		if edition == Second {
			s.readModels(r, flags)
		}
		if i == len(segments)-1 {
			s.endRow, s.endEdge = whole.endRow, whole.endEdge
			s.masks = r.Section()
			s.tokens = r.Rest
			break
		}
		s.endRow = s.firstRow + r.Number(whole.endRow-s.firstRow)
		s.endEdge = s.firstEdge + r.Number(whole.endEdge-s.firstEdge)
		segments[i+1] = segment{firstRow: s.endRow, firstEdge: s.endEdge, front: r.Number(whole.endRow)}
		s.masks, s.tokens = r.Section(), r.Section()
	}
	return segments
}
