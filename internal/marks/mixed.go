package marks

import (
	"math/bits"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/entropy/mix"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/pkg/graph"
)

// A rankMixer codes ranks bit by bit, from the highest. The caller describes the
// situation in several contexts. Each is joined with the bits so far, so that it
// learns a whole distribution of ranks.
type rankMixer struct {
	coder *entropy.Coder
	model *mix.Model
	size  uint32 // of the alphabet
	width int
}

// guesses are three ranks that the next one may repeat. Each is one more than
// the rank, or zero.
type guesses [3]uint32

// How many sets of weights each of the three mixers has.
const (
	nodeViews   = 64 // by the bits of the rank so far
	guessViews  = 27 // each guess is out, or says 0, or says 1
	callerViews = 64 // by the view that the caller of code gives
)

// newRankMixer returns a mixer for count ranks below size, each with so many
// contexts.
func newRankMixer(c *entropy.Coder, size, count, contexts int) *rankMixer {
	width := bits.Len(uint(size - 1))
	decisions := min(count, 1<<24) * width // the table is at its largest long before, and this fits any int
	model := mix.New(mix.Shape{
		Contexts: contexts + 1, Views: []int{nodeViews, guessViews, callerViews}, Decisions: decisions, Rate: 8, Memory: 1023,
	})
	return &rankMixer{coder: c, model: model, size: uint32(size), width: width}
}

// code codes a rank. A bit that would lead out of the alphabet is not coded,
// so any bytes decode to a valid rank.
func (m *rankMixer) code(rank graph.Mark, likely guesses, view uint32, contexts []uint32) graph.Mark {
	node := uint32(1)
	for i := m.width - 1; i >= 0; i-- {
		if (node<<1|1)<<i-1<<m.width >= m.size {
			node <<= 1
			continue
		}
		var guessedBits uint32 // a digit in base 3 for each guess
		for _, guess := range likely {
			guessedBits *= 3
			if path := (guess - 1 + 1<<m.width) >> i; guess != 0 && path>>1 == node {
				guessedBits += 1 + path&1
			}
		}
		for k, value := range contexts {
			m.model.Contexts[k] = mix.Hash(value, node)
		}
		// The last context captures how far the guesses can be trusted.
		m.model.Contexts[len(contexts)] = mix.Hash(guessedBits, view, uint32(i))
		m.model.Views = [mix.MaxViews]int{int(min(node, nodeViews) - 1), int(guessedBits), int(view)}
		node = node<<1 | m.model.Code(m.coder, uint32(rank)>>i&1)
	}
	return graph.Mark(node - 1<<m.width)
}

// scramble makes numbers fit to be summed into the hash of a multiset.
func scramble(x uint32) uint32 {
	x = mix.Hash(x)
	return mix.Hash(x ^ x>>15)
}

// A degree counts a vertex's edges as they are stored.
type degree struct{ out, in uint32 }

func degreesOf(g *graph.Graph) []degree {
	degrees := make([]degree, g.Vertices())
	for u := range degrees {
		degrees[u].out = uint32(len(g.Row(u)))
	}
	for _, v := range g.Targets {
		degrees[v].in++
	}
	return degrees
}

func (d degree) total() uint32 { return scale(d.out + d.in) }
func (d degree) both() uint32  { return scale(d.out)<<8 | scale(d.in) }

// scale is exact up to 8, and then counts octaves.
func scale(x uint32) uint32 { return min(x, 4+uint32(bits.Len32(x))) }

// refine returns for each vertex a hash of its colour and of its neighbours'
// colours, in any order. This is a round of the Weisfeiler-Leman test: vertices
// whose surroundings look alike get the same hash.
func refine(g *graph.Graph, colour func(v uint32) uint32) []uint32 {
	refined := make([]uint32, g.Vertices())
	for u := range uint32(len(refined)) {
		refined[u] += colour(u)
		for _, v := range g.Row(int(u)) {
			refined[u] += scramble(colour(v))
			refined[v] += scramble(colour(u))
		}
	}
	return refined
}

// A rankLog sums up the ranks seen somewhere. Each is kept plus one, so that zero
// means none.
type rankLog struct {
	last, second uint32
	all          uint32 // the hash of their multiset
}

func (t *rankLog) push(rank graph.Mark) {
	x := uint32(rank) + 1
	*t = rankLog{x, t.last, t.all + scramble(x)}
}

// mixVertices codes the vertex marks, given the shape of the graph around each
// and the marks of its lower neighbours.
func mixVertices(poller *poll.Poller, c *entropy.Coder, size int, g *graph.Graph, ranks []graph.Mark) {
	var contexts [10]uint32
	m := newRankMixer(c, size, len(ranks), len(contexts))
	degrees := degreesOf(g)
	oneHop := refine(g, func(v uint32) uint32 { return degrees[v].total() })
	twoHops := refine(g, func(v uint32) uint32 { return oneHop[v] })
	neighbours := make([]rankLog, len(ranks)) // by vertex: the ranks of its lower neighbours
	var before rankLog                        // the ranks of all lower vertices
	var history uint32                        // a byte of each rank before
	for u := range ranks {
		row, d, lower := g.Row(u), degrees[u], &neighbours[u]
		if poller.Ended(1 + len(row)) {
			return
		}
		var first uint32
		for _, v := range row {
			if first == 0 {
				first = v + 1
			}
			if int(v) < u {
				lower.push(ranks[v])
			}
		}
		contexts = [...]uint32{
			0,                                // how common each rank is
			d.both(),                         // marks that follow from the degrees
			mix.Hash(before.last, d.total()), // runs of one mark
			mix.Hash(before.last, before.second, d.both()), // short patterns in the order of the ids
			mix.Hash(history, oneHop[u]),                   // longer patterns, as in repeated subgraphs
			mix.Hash(lower.last, d.total()),                // marks that neighbours have in common
			mix.Hash(lower.all, oneHop[u]),                 // the marks and degrees of the neighbours
			twoHops[u],                                     // the shape of the graph within two hops
			mix.Hash(twoHops[u], lower.all, before.last),   // that shape with the marks known in it
			first, // vertices that point to the same vertex
		}
		ranks[u] = m.code(ranks[u], guesses{before.last, lower.last, lower.second}, d.total(), contexts[:])
		before.push(ranks[u])
		history = history<<8 + uint32(ranks[u])
		for _, v := range row {
			if int(v) > u {
				neighbours[v].push(ranks[u])
			}
		}
	}
}

// An end is what is known of a vertex when the marks of its edges are coded.
type end struct {
	degree
	id         uint32
	kind       uint32  // its rank and its degree
	colour     uint32  // a hash of its kind and the kinds of its neighbours
	own, other rankLog // the marks at its own end of its edges, and at the other
}

// valence hashes what a vertex is and the marks that its edges have had so far. For
// an atom that decides which bonds it has left.
func (e *end) valence() uint32 { return mix.Hash(e.kind, e.own.all+e.other.all) }

const edgeContexts = 16

// mixEdges codes the marks at the source and target ends of the edges. Any
// slice may be nil.
func mixEdges(poller *poll.Poller, c *entropy.Coder, size int, g *graph.Graph, reverses reverses,
	vertexRanks, sourceRanks, targetRanks []graph.Mark,
) {
	ends := make([]end, g.Vertices())
	for v, d := range degreesOf(g) {
		ends[v] = end{degree: d, id: uint32(v), kind: d.total()}
		if vertexRanks != nil {
			ends[v].kind += uint32(vertexRanks[v]) << 8
		}
	}
	for v, colour := range refine(g, func(v uint32) uint32 { return ends[v].kind }) {
		ends[v].colour = colour
	}
	var source, target *rankMixer
	if sourceRanks != nil {
		source = newRankMixer(c, size, g.Edges(), edgeContexts)
	}
	if targetRanks != nil {
		target = newRankMixer(c, size, g.Edges(), edgeContexts)
	}
	for u := range uint32(len(ends)) {
		for e := g.Offsets[u]; e < g.Offsets[u+1]; e++ {
			if poller.Ended(1) {
				return
			}
			v := g.Targets[e]
			var partner uint32
			if source != nil {
				if back, ok := reverses.of(e); ok {
					partner = 1 + uint32(sourceRanks[back])
				}
				sourceRanks[e] = source.codeEnd(sourceRanks[e], partner, &ends[u], &ends[v])
				partner = 1 + uint32(sourceRanks[e])
			}
			if target != nil {
				targetRanks[e] = target.codeEnd(targetRanks[e], partner, &ends[v], &ends[u])
			}
		}
	}
}

// codeEnd codes the rank at a's end of its edge with b.
func (m *rankMixer) codeEnd(rank graph.Mark, partner uint32, a, b *end) graph.Mark {
	contexts := [edgeContexts]uint32{
		a.id,    // the marks that a usually has
		b.id,    // the marks that usually face b
		partner, // the mark at the edge's other end, or on its reverse
		mix.Hash(partner, a.own.last, b.other.last),            // that, with the last mark at a and the last that faced b
		mix.Hash(a.own.last, a.own.second),                     // the last two marks at a
		mix.Hash(b.other.last, b.other.second),                 // the last two marks that faced b
		mix.Hash(a.other.last, b.own.last),                     // the opposite way: the last that faced a, and the last at b
		mix.Hash(a.id, b.other.last),                           // whether a follows what others gave b
		mix.Hash(b.id, a.own.last),                             // whether b gets what a gave last
		mix.Hash(a.id, min(partner, 3), b.total()/2),           // how a responds to the partner and to the degree of b
		mix.Hash(a.both(), b.both()),                           // the degrees of both vertices
		mix.Hash(a.valence(), b.kind),                          // what a has left, for a neighbour of this kind
		mix.Hash(b.valence(), a.kind>>8),                       // what b has left, for a neighbour with this mark
		mix.Hash(a.valence(), b.valence(), partner),            // what both have left
		mix.Hash(a.colour, b.colour),                           // the neighbourhoods of both vertices
		mix.Hash(a.colour, a.valence(), b.colour, b.valence()), // those, with what both have left
	}
	view := min(partner, 3)<<4 | min(a.total()/3, 3)<<2 | min(b.total()/3, 3)
	rank = m.code(rank, guesses{partner, a.own.last, b.other.last}, view, contexts[:])
	a.own.push(rank)
	b.other.push(rank)
	return rank
}
