// Package marks codes the marks of a graph whose edges are known, however those
// were coded. docs/marks.md specifies the bytes.
package marks

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// A Set says which of a graph's slices of marks are stored.
type Set uint8

// The members of a Set.
const (
	Vertex Set = 1 << iota
	Source
	Target
	All = Vertex | Source | Target
)

var errDamaged = fmt.Errorf("%w: the marks", codec.ErrCorrupt)

// Encode codes the marks of g, and says which slices had any.
func Encode(g *graph.Graph, level int) (Set, []byte) {
	var set Set
	var stored [3][]graph.Mark
	for i, marks := range [...][]graph.Mark{g.VertexMarks, g.SourceMarks, g.TargetMarks} {
		if graph.HasMarks(marks) {
			set, stored[i] = set|1<<i, slices.Clone(marks)
		}
	}
	var out []byte
	if set&Vertex != 0 {
		out = encodePart(vertexPart(g, stored[0]), level, stored[0])
	}
	if set&^Vertex != 0 {
		if set&Vertex != 0 {
			out = wire.AppendSection(nil, out)
		}
		out = append(out, encodePart(edgePart(g, stored[0], stored[1], stored[2]), level, stored[1], stored[2])...)
	}
	return set, out
}

// Decode gives g the marks that Encode coded.
func Decode(g *graph.Graph, set Set, data []byte) error {
	allocate := func(member Set, size int) []graph.Mark {
		if set&member == 0 {
			return nil
		}
		return make([]graph.Mark, size)
	}
	g.VertexMarks, g.SourceMarks, g.TargetMarks = allocate(Vertex, g.Vertices()), allocate(Source, g.Edges()), allocate(Target, g.Edges())

	r := wire.Reader{Rest: data}
	var vertexAlphabet, edgeAlphabet []graph.Mark
	if set&Vertex != 0 {
		if set != Vertex {
			data = r.Section()
		}
		vertexAlphabet = codePart(entropy.NewDecoder(data), vertexPart(g, g.VertexMarks), nil, 0)
		if r.Damaged || vertexAlphabet == nil {
			return errDamaged
		}
	}
	if set&^Vertex != 0 {
		edgeAlphabet = codePart(entropy.NewDecoder(r.Rest), edgePart(g, g.VertexMarks, g.SourceMarks, g.TargetMarks), nil, 0)
		if edgeAlphabet == nil {
			return errDamaged
		}
	}
	translate(g.VertexMarks, vertexAlphabet)
	translate(g.SourceMarks, edgeAlphabet)
	translate(g.TargetMarks, edgeAlphabet)
	return nil
}

// A model is a way to code a part.
type model uint32

const (
	plain model = iota // with no context
	clued
	mixed
	models
)

// mixingLevel is the lowest level that tries the mixed model.
const mixingLevel = 7

// manyMarks is how many it takes for level 1 to save the time of their clues.
const manyMarks = 1 << 17

// A part codes the ranks of the vertices or of the edges, which are below size.
// It says whether they are sound.
type part func(c *entropy.Coder, by model, size int) bool

func vertexPart(g *graph.Graph, ranks []graph.Mark) part {
	return func(c *entropy.Coder, by model, size int) bool {
		if by == mixed {
			mixVertices(c, size, g, ranks)
			return true
		}
		m := newColumn(c, size, by == plain)
		walkVertices(g, m, ranks)
		return !m.damaged
	}
}

func edgePart(g *graph.Graph, vertexRanks, sourceRanks, targetRanks []graph.Mark) part {
	return func(c *entropy.Coder, by model, size int) bool {
		if by == mixed {
			mixEdges(c, size, g, vertexRanks, sourceRanks, targetRanks)
			return true
		}
		var source, target *column
		if sourceRanks != nil {
			source = newColumn(c, size, by == plain)
		}
		if targetRanks != nil {
			target = newColumn(c, size, by == plain)
		}
		if by == plain {
			listEdges(g, source, target, sourceRanks, targetRanks)
		} else {
			walkEdges(g, source, target, vertexRanks, sourceRanks, targetRanks)
		}
		return (source == nil || !source.damaged) && (target == nil || !target.damaged)
	}
}

// encodePart replaces the part's marks by their ranks, and codes them. Contexts
// cost something to learn, so it keeps a simpler model if they gained nothing.
func encodePart(p part, level int, marks ...[]graph.Mark) (out []byte) {
	alphabet, plainBytes := rank(marks)
	try := func(by model) {
		c := entropy.NewEncoder()
		codePart(c, p, alphabet, by)
		if coded := append([]byte{}, c.Finish()...); out == nil || len(coded) < len(out) {
			out = coded
		}
	}
	if level == 1 && len(marks[0]) >= manyMarks {
		try(plain)
		return out
	}
	try(clued)
	if int64(len(out)) > plainBytes {
		try(plain)
	}
	if level >= mixingLevel && len(alphabet) > 1 {
		try(mixed)
	}
	return out
}

// codePart codes a part with its alphabet. It returns the alphabet, or nil if
// it met damage.
func codePart(c *entropy.Coder, p part, alphabet []graph.Mark, by model) []graph.Mark {
	by = model(c.Uniform(uint32(by), uint32(models)))
	var sizes, steps entropy.Number
	last := c.Number(&sizes, uint64(len(alphabet)-1))
	if last > math.MaxUint16 {
		return nil
	}
	if c.Decoding() {
		alphabet = make([]graph.Mark, last+1)
	}
	var previous graph.Mark
	for i, mark := range alphabet {
		previous += graph.Mark(c.Signed(&steps, int64(mark)-int64(previous)))
		alphabet[i] = previous
	}

	if !p(c, by, len(alphabet)) {
		return nil
	}
	return alphabet
}

// rank replaces marks by their places in the alphabet it returns: the few
// commonest marks, then the others in rising order, which is cheap to store.
// It also returns the marks' entropy in bytes.
func rank(marks [][]graph.Mark) (alphabet []graph.Mark, entropyBytes int64) {
	var counts []int64
	var total, cost int64
	for _, slice := range marks {
		total += int64(len(slice))
		for _, mark := range slice {
			if int(mark) >= len(counts) {
				counts = append(counts, make([]int64, int(mark)+1-len(counts))...)
			}
			counts[mark]++
		}
	}
	for mark, count := range counts {
		if count > 0 {
			alphabet = append(alphabet, graph.Mark(mark))
			cost += count * (entropy.Log2(total) - entropy.Log2(count))
		}
	}
	slices.SortStableFunc(alphabet, func(a, b graph.Mark) int { return cmp.Compare(counts[b], counts[a]) })
	slices.Sort(alphabet[min(len(alphabet), guessedRanks-1):])

	ranks := make([]graph.Mark, len(counts))
	for i, mark := range alphabet {
		ranks[mark] = graph.Mark(i)
	}
	for _, slice := range marks {
		translate(slice, ranks)
	}
	return alphabet, cost / (8 * entropy.CostScale)
}

func translate(marks, by []graph.Mark) {
	for i, mark := range marks {
		marks[i] = by[mark]
	}
}
