package marks

import (
	"math/bits"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/pkg/graph"
)

// A model is a way to code a part.
type model uint32

const (
	plain model = iota // with no context
	contextual
	mixed
	models
)

// hurriedMarks is the fewest marks for which a hurried encoder tries only the plain
// model.
const hurriedMarks = 1 << 15

// A part is the marks of the vertices, or those of the edges.
type part struct {
	// ranks holds the marks' places in the alphabet. An encoder's starts with the marks.
	ranks [][]graph.Mark

	// code codes the ranks, which are below size, and says whether they are
	// sound. It stops early if the poller says so.
	code func(poller *poll.Poller, c *entropy.Coder, by model, size int) bool
}

// vertexPart returns the part for the vertex marks of g.
func vertexPart(g *graph.Graph, ranks []graph.Mark) part {
	return part{[][]graph.Mark{ranks}, func(poller *poll.Poller, c *entropy.Coder, by model, size int) bool {
		if by == mixed {
			mixVertices(poller, c, size, g, ranks)
			return true
		}
		m := newRankCoder(c, size, by == plain)
		walkVertices(poller, g, m, ranks)
		return !m.damaged
	}}
}

// edgePart returns the part for the marks at both ends of the edges, which have one
// alphabet. The vertex ranks serve as contexts. Any of the slices may be nil.
func edgePart(g *graph.Graph, vertexRanks, sourceRanks, targetRanks []graph.Mark, threads int) part {
	return part{[][]graph.Mark{sourceRanks, targetRanks}, func(poller *poll.Poller, c *entropy.Coder, by model, size int) bool {
		var reverses reverses
		if by != plain && sourceRanks != nil {
			reverses = findReverses(poller, g, threads)
		}
		if by == mixed {
			mixEdges(poller, c, size, g, reverses, vertexRanks, sourceRanks, targetRanks)
			return true
		}
		var source, target *rankCoder
		if sourceRanks != nil {
			source = newRankCoder(c, size, by == plain)
		}
		if targetRanks != nil {
			target = newRankCoder(c, size, by == plain)
		}
		if by == plain {
			listEdges(poller, g, source, target, sourceRanks, targetRanks)
		} else {
			walkEdges(poller, g, reverses, source, target, vertexRanks, sourceRanks, targetRanks)
		}
		return (source == nil || !source.damaged) && (target == nil || !target.damaged)
	}}
}

// encode replaces the part's marks by their ranks, and codes them. Contexts
// cost something to learn, so it keeps a simpler model if they gained nothing.
func (p part) encode(poller *poll.Poller, eff effort.Effort) (out []byte) {
	alphabet, plainBytes := rank(p.ranks)
	try := func(by model) {
		if poller.Err() != nil {
			return
		}
		c := entropy.NewEncoder()
		p.codeWhole(poller, c, alphabet, by)
		coded := append([]byte{}, c.Finish()...) // not nil, even if empty
		if out == nil || len(coded) < len(out) {
			out = coded
		}
	}
	if eff.Hurried && len(p.ranks[0]) >= hurriedMarks {
		try(plain)
		return out
	}
	try(contextual)
	if int64(len(out)) > plainBytes {
		try(plain)
	}
	if len(alphabet) > 1 && p.count()*int64(bits.Len(uint(len(alphabet)-1))) <= int64(eff.MixedMarks) {
		try(mixed)
	}
	return out
}

func (p part) count() (marks int64) {
	for _, ranks := range p.ranks {
		marks += int64(len(ranks))
	}
	return marks
}

// decode fills in the ranks. It returns their alphabet, or nil if it met
// damage or was stopped.
func (p part) decode(poller *poll.Poller, data []byte) []graph.Mark {
	return p.codeWhole(poller, entropy.NewDecoder(data), nil, 0)
}

// codeWhole codes the model, the alphabet and the ranks.
func (p part) codeWhole(poller *poll.Poller, c *entropy.Coder, alphabet []graph.Mark, by model) []graph.Mark {
	by = model(c.Uniform(uint32(by), uint32(models)))
	alphabet = codeAlphabet(c, alphabet, p.count())
	if alphabet == nil || !p.code(poller, c, by, len(alphabet)) || poller.Err() != nil {
		return nil
	}
	return alphabet
}
