package marks

import (
	"context"
	"math/bits"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/entropy/mix"
	"github.com/gcz/gcz/pkg/graph"
)

// A mixedColumn codes ranks bit by bit, each bit mixed from many contexts.
type mixedColumn struct {
	coder *entropy.Coder
	model *mix.Model
	size  uint32 // of the alphabet
	width int
}

// guesses are three ranks that the next one may repeat. Each is one more than
// the rank, or zero.
type guesses [3]uint32

const (
	nodeViews  = 64
	guessViews = 27 // each guess is out, or says 0, or says 1
	ownViews   = 64
)

func newMixedColumn(c *entropy.Coder, size, count, contexts int) *mixedColumn {
	width := bits.Len(uint(size - 1))
	decisions := min(count, 1<<24) * width // the table is at its largest long before, and this fits any int
	return &mixedColumn{c, mix.New(mix.Shape{
		Contexts: contexts + 1, Views: []int{nodeViews, guessViews, ownViews}, Decisions: decisions, Rate: 8, Memory: 1023,
	}), uint32(size), width}
}

// code codes a rank. A bit that would lead out of the alphabet is not coded,
// so any bytes decode to a valid rank.
func (m *mixedColumn) code(rank graph.Mark, likely guesses, view uint32, contexts []uint32) graph.Mark {
	node := uint32(1)
	for i := m.width - 1; i >= 0; i-- {
		if (node<<1|1)<<i-1<<m.width >= m.size {
			node <<= 1
			continue
		}
		var advice uint32
		for _, guess := range likely {
			advice *= 3
			if path := (guess - 1 + 1<<m.width) >> i; guess != 0 && path>>1 == node {
				advice += 1 + path&1
			}
		}
		for k, value := range contexts {
			m.model.Contexts[k] = mix.Hash(value, node)
		}
		m.model.Contexts[len(contexts)] = mix.Hash(advice, view, uint32(i))
		m.model.Views = [mix.MaxViews]int{int(min(node, nodeViews) - 1), int(advice), int(view)}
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

// refine gives each vertex a colour that tells its own and its neighbours'
// apart: a round of the Weisfeiler-Leman test.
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

// A trail holds the ranks seen somewhere, each plus one.
type trail struct {
	last, second uint32
	all          uint32 // the hash of their multiset
}

func (t *trail) push(rank graph.Mark) {
	x := uint32(rank) + 1
	*t = trail{x, t.last, t.all + scramble(x)}
}

// mixVertices codes the vertex marks, given the shape of the graph around each
// and the marks of its lower neighbours.
func mixVertices(ctx context.Context, c *entropy.Coder, size int, g *graph.Graph, ranks []graph.Mark) {
	var contexts [10]uint32
	m, degrees := newMixedColumn(c, size, len(ranks), len(contexts)), degreesOf(g)
	near := refine(g, func(v uint32) uint32 { return degrees[v].total() })
	far := refine(g, func(v uint32) uint32 { return near[v] })
	neighbours := make([]trail, len(ranks))
	var before trail
	var history uint32 // a byte of each rank before
	for u := range ranks {
		if stopped(ctx, uint32(u)) {
			return
		}
		row, d, lower := g.Row(u), degrees[u], &neighbours[u]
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
			0,
			d.both(),
			mix.Hash(before.last, d.total()),
			mix.Hash(before.last, before.second, d.both()),
			mix.Hash(history, near[u]),
			mix.Hash(lower.last, d.total()),
			mix.Hash(lower.all, near[u]),
			far[u],
			mix.Hash(far[u], lower.all, before.last),
			first,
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
	id, kind, colour uint32
	near, far        trail // the marks at its own end of its edges, and at the other
}

// valence tells what a vertex is and what its edges have had so far. For an
// atom that decides which bonds are left.
func (e *end) valence() uint32 { return mix.Hash(e.kind, e.near.all+e.far.all) }

const edgeContexts = 16

// mixEdges codes the marks at the source and target ends of the edges. Any
// slice may be nil.
func mixEdges(ctx context.Context, c *entropy.Coder, size int, g *graph.Graph, vertexRanks, sourceRanks, targetRanks []graph.Mark) {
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
	var source, target *mixedColumn
	if sourceRanks != nil {
		source = newMixedColumn(c, size, g.Edges(), edgeContexts)
	}
	if targetRanks != nil {
		target = newMixedColumn(c, size, g.Edges(), edgeContexts)
	}
	reverses := newReverses(g)
	for u := range uint32(len(ends)) {
		for e := g.Offsets[u]; e < g.Offsets[u+1]; e++ {
			if stopped(ctx, e) {
				return
			}
			v := g.Targets[e]
			var partner uint32
			if source != nil {
				if back, ok := reverses.find(u, v); ok {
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
func (m *mixedColumn) codeEnd(rank graph.Mark, partner uint32, a, b *end) graph.Mark {
	contexts := [edgeContexts]uint32{
		a.id,
		b.id,
		partner,
		mix.Hash(partner, a.near.last, b.far.last),
		mix.Hash(a.near.last, a.near.second),
		mix.Hash(b.far.last, b.far.second),
		mix.Hash(a.far.last, b.near.last),
		mix.Hash(a.id, b.far.last),
		mix.Hash(b.id, a.near.last),
		mix.Hash(a.id, min(partner, 3), b.total()/2),
		mix.Hash(a.both(), b.both()),
		mix.Hash(a.valence(), b.kind),
		mix.Hash(b.valence(), a.kind>>8),
		mix.Hash(a.valence(), b.valence(), partner),
		mix.Hash(a.colour, b.colour),
		mix.Hash(a.colour, a.valence(), b.colour, b.valence()),
	}
	view := min(partner, 3)<<4 | min(a.total()/3, 3)<<2 | min(b.total()/3, 3)
	rank = m.code(rank, guesses{partner, a.near.last, b.far.last}, view, contexts[:])
	a.near.push(rank)
	b.far.push(rank)
	return rank
}
