package neural

import (
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/entropy/mix"
)

// A residualModel codes a residual: the lowest neighbour that no question has found.
//
// It could be any vertex from the floor on, and those are too many to ask about one
// by one. So the model asks about ranges, which are the nodes of the mass tree. It
// goes right from the floor through ever larger ranges until one contains the
// residual, and then halves that range down to a vertex. Near residuals thus take
// few decisions, and each decision can weigh both distance and popularity (fork.go).
type residualModel struct {
	net  *mix.Network
	tree massTree

	removed []removal // answered vertices, whose mass is out of the tree until the row ends

	// For the levels of the floor's ancestors: the range from the floor to the end
	// of that node, and all that follows the node.
	inside, beyond           [33]uint32
	insideTrend, beyondTrend [33]rangeTrend

	meanGap [2]uint32 // about 16 times the mean octave of a row's first gap, and of later ones
	lastGap uint32    // its octave

	// Places that a residual is often near.
	last      uint32 // the residual before
	lastFirst uint32 // the first residual of the last row that had any
	lastStep  uint32 // that less its row
	above     uint32 // the first entry of row u-1 from the floor on
	nextFound uint32 // the first such of the latest neighbours
}

type removal struct{ vertex, mass uint32 }

// closeResiduals gives the answered vertices their mass back, and counts the row's
// edges.
func (m *model) closeResiduals() {
	r := &m.residuals
	for _, x := range r.removed {
		r.tree.shift(x.vertex, x.mass)
	}
	r.removed = r.removed[:0]
	for _, v := range m.found {
		r.tree.count(v, m.asTarget[v].inDegree)
	}
}

// codeResidual codes the next residual and accepts it. It reports false if there
// can be none, which is damage.
func (m *model) codeResidual() bool {
	r := &m.residuals
	tree := &r.tree
	// A vertex that has been answered for cannot be the residual.
	for _, v := range m.answered {
		if v >= m.floor {
			mass := tree.masses[tree.leaves+v]
			tree.shift(v, -mass)
			r.removed = append(r.removed, removal{v, mass})
		}
	}
	m.answered = m.answered[:0]
	if m.floor >= m.n {
		return false
	}

	var wanted uint32
	if !m.c.Decoding() {
		for m.stateOf(m.wanted[0]) == uint32(accepted) {
			m.wanted = m.wanted[1:]
		}
		wanted = m.wanted[0]
	}
	if m.params.tier == full {
		m.findLandmarks()
	}
	v, ok := m.walk(wanted)
	if !ok {
		return false
	}

	later := min(m.residualCount, 1)
	r.last, r.lastGap = v, octave(v-m.floor)
	r.meanGap[later] += r.lastGap - r.meanGap[later]>>4
	if later == 0 {
		r.lastFirst = v
		r.lastStep = v - m.u
	}
	m.residualCount++
	m.findSources(v)
	m.recordAnswer(v, true)
	m.floor = v + 1
	m.accept(v)
	return true
}

func (m *model) findLandmarks() {
	const latest = 16
	r := &m.residuals
	r.above, r.nextFound = m.n, m.n
	if m.u > 0 {
		before := m.g.Row(int(m.u - 1))
		if i, _ := slices.BinarySearch(before, m.floor); i < len(before) {
			r.above = before[i]
		}
	}
	for _, v := range m.found[max(len(m.found)-latest, 0):] {
		r.nextFound = min(r.nextFound, v|-is(v < m.floor))
	}
}

// sumRanges sets inside and beyond, and their trends, for a floor that is the given node.
func (r *residualModel) sumRanges(leaf, height uint32) {
	tree := &r.tree
	var beyond uint32
	r.beyond[height] = 0
	for level := height; level > 0; level-- {
		ancestor := leaf >> (level - 1)
		beyond += tree.masses[ancestor|1] & (ancestor&1 - 1) // its sibling, if that follows it
		r.beyond[level-1] = beyond
	}
	for level := range height + 1 {
		r.inside[level] = tree.masses[leaf] + beyond - r.beyond[level]
	}
	if tree.trends == nil {
		return
	}
	r.beyondTrend[height] = rangeTrend{}
	for level := height; level > 0; level-- {
		r.beyondTrend[level-1] = r.beyondTrend[level]
		if ancestor := leaf >> (level - 1); ancestor&1 == 0 {
			r.beyondTrend[level-1] = r.beyondTrend[level].plus(tree.trendOf(ancestor + 1))
		}
	}
	all := tree.trendOf(leaf).plus(r.beyondTrend[0])
	for level := range height + 1 {
		r.insideTrend[level] = all.minus(r.beyondTrend[level])
	}
}

// walk codes the path to a residual, which an encoder passes as wanted.
func (m *model) walk(wanted uint32) (v uint32, ok bool) {
	r, tree := &m.residuals, &m.residuals.tree
	leaf, height := tree.leaves+m.floor, octave(tree.leaves)-1
	r.sumRanges(leaf, height)
	if r.inside[height] == 0 {
		return 0, false
	}

	// Start a little below the level of the usual gap: each choice costs time.
	level := min(max(r.meanGap[min(m.residualCount, 1)]>>4, 1)-1, height)
	f := fork{node: leaf >> level, level: level, start: m.floor, end: m.n, rising: true}
	f.first, f.firstTrend = r.inside[level], r.insideTrend[level]
	for {
		f.middle = (f.node+1)<<f.level - tree.leaves
		f.second, f.secondTrend = r.beyond[level], r.beyondTrend[level]
		if m.choose(&f, wanted) {
			return m.descend(&f, wanted), true
		}
		level += uint32(bits.TrailingZeros32(^(leaf >> level)))
		f.node, f.level, f.start = leaf>>level+1, level, f.middle
		f.first = tree.masses[f.node]
		if tree.trends != nil {
			f.firstTrend = tree.trendOf(f.node)
		}
		level++
	}
}

// descend halves the first range of a fork, which contains the residual, down to that vertex.
func (m *model) descend(f *fork, wanted uint32) uint32 {
	r, tree := &m.residuals, &m.residuals.tree
	f.rising, f.after = false, f.second
	for remote := uint32(0); f.level > 0; {
		// Within a range that has no landmark, the network knows little more than the masses do.
		start := f.node<<f.level - tree.leaves
		has := func(v uint32) bool { return (v-start)>>f.level == 0 }
		if start >= m.floor && !has(m.u) && !has(m.front) && !has(r.lastFirst) {
			if remote++; remote > m.params.halvings {
				return tree.codeByMass(m.c, f.node, wanted)
			}
		}

		f.node, f.level, f.end = 2*f.node, f.level-1, min(f.middle, m.n)
		f.middle = start + 1<<f.level
		if f.middle > m.floor {
			f.first, f.second = tree.masses[f.node], tree.masses[f.node+1]
			if tree.trends != nil {
				f.firstTrend, f.secondTrend = tree.trendOf(f.node), tree.trendOf(f.node+1)
			}
			if start <= m.floor {
				f.first, f.firstTrend = r.inside[f.level], r.insideTrend[f.level]
			}
			if m.choose(f, wanted) {
				f.after += f.second
				continue
			}
			f.start = f.middle
		}
		f.node++
		f.middle += 1 << f.level
	}
	return f.node - tree.leaves
}
