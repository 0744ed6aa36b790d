package neural

import (
	"slices"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/graph"
)

// params trade time for size. They are stored with the edges, and their ranges bound a decoder's time for each.
type params struct {
	tier      tier
	scored    uint32 // how many of a neighbour's latest sources add their entries as candidates
	compared  uint32 // how many of a candidate's latest sources are compared with this row
	logRarity uint32 // candidates are queued while about one in 2^logRarity is a neighbour
	logBudget uint32 // a row may score 2^logBudget candidates for each of its edges
	screen    uint32 // how likely a candidate must be to be asked about; 0 asks about all
	halvings  uint32 // how often a remote range is halved before the residual is coded by mass alone
}

// A tier is a size of the networks.
type tier uint32

const (
	light tier = iota
	medium
	full
	tiers
)

const (
	mostScored, mostCompared     = 12, 16
	mostLogRarity, mostLogBudget = 8, 8
	mostScreen, mostHalvings     = 127, 31
)

// code writes or reads p.
func (p *params) code(c *entropy.Coder) {
	p.tier = tier(c.Uniform(uint32(p.tier), uint32(tiers)))
	p.scored = c.Uniform(p.scored, mostScored+1)
	p.compared = c.Uniform(p.compared, mostCompared+1)
	p.logRarity = c.Uniform(p.logRarity, mostLogRarity+1)
	p.logBudget = c.Uniform(p.logBudget, mostLogBudget+1)
	p.screen = c.Uniform(p.screen, mostScreen+1)
	p.halvings = c.Uniform(p.halvings, mostHalvings+1)
}

// paramsByMixing holds, for each step of Effort.Mixing from 1, the usual params
// and those for a large graph whose edges reach far. There the time goes on cache
// misses and on doubtful candidates, and the larger networks gain little.
var paramsByMixing = [...]struct{ usual, farFlung params }{
	{params{light, 2, 1, 4, 4, 0, mostHalvings}, params{light, 2, 1, 4, 4, 96, 1}},
	{params{medium, 3, 4, 5, 6, 0, mostHalvings}, params{medium, 3, 4, 5, 6, 40, 3}},
	{params{full, 8, 12, 7, 8, 0, mostHalvings}, params{medium, 8, 12, 7, 8, 14, mostHalvings}},
}

// choose returns the params for a graph, and the row before which to cut it into lanes, or 0.
func choose(g *graph.Graph, eff effort.Effort) (_ params, cut int) {
	const manyEdges, lanesEdges = 1 << 17, 1 << 19
	choices := paramsByMixing[max(eff.Mixing, 1)-1]
	if g.Edges() < manyEdges {
		return choices.usual, 0
	}
	cut, _ = slices.BinarySearch(g.Offsets, uint32(g.Edges()/2))
	crossing, near, reach := 0, 0, uint32(g.Vertices()/32)
	for u := range uint32(g.Vertices()) {
		for _, v := range g.Row(int(u)) {
			crossing += int(is(u < uint32(cut)) ^ is(v < uint32(cut)))
			near += int(is(max(u, v)-min(u, v) < reach))
		}
	}
	if near < g.Edges()/4*3 {
		return choices.farFlung, 0
	}

	// Each lane must learn anew. The last step pays that only if there is little to
	// learn, as in a road map. Then the largest networks gain little too.
	p, learnsMuch := choices.usual, g.Edges() > 4*g.Vertices()
	if g.Edges() >= lanesEdges && !learnsMuch {
		p.tier = min(p.tier, medium)
	}
	if g.Edges() < lanesEdges || crossing > g.Edges()/16 || learnsMuch && p.tier == full || cut > MaxEdges {
		cut = 0
	}
	return p, cut
}
