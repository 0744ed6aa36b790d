package candidates

import "github.com/gcz/gcz/internal/entropy/mix"

// A residualModel codes a residual: the lowest neighbour that no question has
// found.
//
// It could be any vertex from the floor on, and those are too many to ask about one
// by one. So the model asks about ranges, which are the nodes of the mass tree. It
// goes right from the floor through ever larger ranges until one contains the
// residual, and then halves that range down to a vertex. Near residuals thus take
// few decisions, and each decision can weigh both distance and popularity.
type residualModel struct {
	*mix.Model
	tree massTree

	removed []removal // answered vertices, whose mass is out of the tree until the row ends

	// For the levels of the floor's ancestors: the range from the floor to the end
	// of that node, and all that follows the node.
	inside, beyond [33]rangeStats

	meanGap   [2]uint32 // about 16 times the mean octave of a row's first gap, and of later ones
	lastGap   uint32    // its octave
	lastFirst uint32    // the first residual of the last row that had any
	lastStep  uint32    // that less its row
}

type removal struct{ vertex, mass uint32 }

const (
	residualContexts = 15
	residualFeatures = 12
)

func (m *model) startResiduals() {
	views := []int{4 * 33, 4 * 64, 4 * 32, 4 * 16}
	m.residuals.tree = newMassTree(m.n)
	m.residuals.Model = mix.New(mix.Shape{
		Contexts: m.params.used(residualContexts), Features: residualFeatures, Views: views[:m.params.used(len(views))],
		Decisions: m.g.Edges(), Rate: learningRate, Memory: counterMemory,
	})
}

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
			mass := tree.nodes[tree.leaves+v].mass
			tree.shift(v, -mass)
			r.removed = append(r.removed, removal{v, mass})
		}
	}
	m.answered = m.answered[:0]
	if m.floor >= m.n {
		return false
	}

	v, ok := m.walk()
	if !ok {
		return false
	}

	later := min(m.residualCount, 1)
	r.lastGap = octave(v - m.floor)
	r.meanGap[later] += r.lastGap - r.meanGap[later]>>4
	if later == 0 {
		r.lastFirst = v
		r.lastStep = v - m.u
	}
	m.residualCount++
	m.compareSources(v)
	m.recordAnswer(v, true)
	m.floor = v + 1
	m.accept(v)
	return true
}

// A fork is a choice between two ranges of vertices, start to middle-1 and middle to end-1.
type fork struct {
	node, level        uint32 // of the first range
	start, middle, end uint32
	first, second      rangeStats
	after              uint32 // the mass beyond both
	rising             bool   // whether the second range is all the rest
}

// walk codes the path to a residual.
func (m *model) walk() (v uint32, ok bool) {
	r := &m.residuals
	tree, floor := &r.tree, m.floor
	height := octave(tree.leaves) - 1
	ancestor := func(level uint32) uint32 { return (tree.leaves + floor) >> level }
	sibling := func(level uint32) rangeStats {
		if ancestor(level)&1 == 1 {
			return rangeStats{}
		}
		return tree.at(ancestor(level) + 1)
	}
	r.inside[0] = tree.at(ancestor(0))
	r.beyond[height] = rangeStats{}
	for level := range height {
		r.inside[level+1] = r.inside[level].plus(sibling(level))
		r.beyond[height-1-level] = r.beyond[height-level].plus(sibling(height - 1 - level))
	}
	if r.inside[height].mass == 0 {
		return 0, false
	}

	// Start a little below the level of the usual gap: each choice costs time.
	level := min(max(r.meanGap[min(m.residualCount, 1)]>>4, 2)-2, height)
	f := fork{node: ancestor(level), level: level, start: floor, end: m.n, first: r.inside[level], rising: true}
	for {
		f.middle = (f.node+1)<<f.level - tree.leaves
		f.second = r.beyond[level]
		if m.choose(&f) {
			break
		}
		for ancestor(level)&1 == 1 {
			level++
		}
		f.node = ancestor(level) + 1
		f.level = level
		f.start = f.middle
		f.first = sibling(level)
		level++
	}

	// The first range contains the residual. Halve it down to one vertex.
	f.rising = false
	f.after = f.second.mass
	for f.level > 0 {
		f.node *= 2
		f.level--
		f.end = min(f.middle, m.n)
		f.middle = (f.node+1)<<f.level - tree.leaves
		if f.middle <= floor {
			f.node++
			f.middle += 1 << f.level
			continue
		}
		f.first, f.second = tree.at(f.node), tree.at(f.node+1)
		if f.node == ancestor(f.level) {
			f.first = r.inside[f.level]
		}
		if m.choose(&f) {
			f.after += f.second.mass
		} else {
			f.node++
			f.start = f.middle
			f.middle += 1 << f.level
		}
	}
	return f.node - tree.leaves, true
}

// choose codes whether the residual is in the first range of the fork.
func (m *model) choose(f *fork) bool {
	if f.first.mass == 0 || f.second.mass == 0 {
		return f.second.mass == 0
	}
	r := &m.residuals
	u := m.u
	level := f.level
	middle := f.middle
	kind := 2*is(f.rising) + is(m.residualCount == 0)
	missing := m.missing()
	// place says whether v is before the ranges, in the first, in the second or after them.
	place := func(v uint32) uint32 { return is(v >= f.start) + is(v >= middle) + is(v >= f.end) }
	// age is the octave of the edges since the last one into node i.
	age := func(i uint32) uint32 { return octave(r.tree.clock - r.tree.nodes[i].since) }
	massOdds := mix.Log(uint64(f.first.mass)) - mix.Log(uint64(f.second.mass))
	lowest := f.lowestOdds(missing)
	lengthOdds := log(middle-f.start) - log(f.end-middle)
	lastSource := m.asTarget[u].lastRow

	*(*[residualContexts]uint32)(r.Contexts[:]) = [...]uint32{
		// The gap from the floor, against the last gap.
		hash(kind, level, halfOctave(middle-m.floor), r.lastGap),
		// The distance from u, and how many neighbours are missing.
		hash(kind, level, signedOctave(middle, u), halfOctave(missing)/2),
		// How far the odds by mass can be trusted.
		hash(kind, uint32((massOdds+lowest)/80), level/3),
		// How lately each range had an edge.
		hash(kind, level, age(f.node), age(f.node^1)*is(!f.rising)),
		// Which way this very node tends to go.
		hash(kind, f.node),
		// Nearness to the last row's first residual.
		hash(kind, level, signedOctave(middle, r.lastFirst), min(m.residualCount, 2)),
		// Nearness to the front.
		hash(kind, level, signedOctave(middle, m.front)),
		// Which way this node goes for rows near u.
		hash(kind, f.node, u>>(level/2+4)),
		// Which way this node goes from about this floor.
		hash(kind, f.node, m.floor>>(level+2)),
		// The masses of both ranges, and which has the front.
		hash(kind, level, halfOctave(f.first.mass), halfOctave(f.second.mass), place(m.front)),
		// Nearness to the offset that the last row's first residual had.
		hash(kind, level, signedOctave(middle, u+r.lastStep), min(m.residualCount, 2)),
		// Which way this node goes after the neighbour found last.
		hash(kind, f.node, m.lastFound()),
		// Which way this node goes for vertices with the same latest source.
		hash(kind, f.node, lastSource),
		// How many vertices in each range have no source, or one.
		hash(kind, level, octave(f.first.never), octave(f.second.never), octave(f.first.once), octave(f.second.once)),
		// Nearness to the neighbour found last.
		hash(kind, level, signedOctave(middle, m.lastFound()), is(m.lastFound()+1 == m.floor)),
	}
	*(*[residualFeatures]int32)(r.Features[:]) = [...]int32{
		massOdds + lowest, // the odds by mass, for the lowest of the missing neighbours
		lowest / 2,        // the part of that which comes from being the lowest
		massOdds / 2,      // the part which comes from mass
		lengthOdds / 3,    // the odds if all vertices were alike
		(log(f.first.shortTerm+8) - log(f.second.shortTerm+8)) / 2, // edges among the last few dozen
		(log(f.first.longTerm+32) - log(f.second.longTerm+32)) / 2, // edges among the last few thousand
		odds(f.first.never, f.second.never) / 2,                    // vertices with no source
		odds(f.first.once, f.second.once) / 2,                      // vertices with one
		f.nearOdds(u) / 2,                                          // nearness to u
		f.nearOdds(m.floor) / 2,                                    // nearness to the floor
		f.nearOdds(r.lastFirst) / 2,                                // nearness to the last row's first residual
		f.nearOdds(m.lastFound()) / 2,                              // nearness to the neighbour found last
	}
	r.Views = [mix.MaxViews]int{
		int(kind*33 + level), // the size of the range
		int(kind<<6 | place(u)<<4 | place(m.front)<<2 | place(r.lastFirst)),     // where the likely places are
		int(kind<<5 | min(halfOctave(missing), 15)<<1 | is(f.start == m.floor)), // the missing neighbours
		int(kind<<4 | min(r.lastGap, 15)),                                       // the last gap
	}
	return r.Flag(m.c, false)
}

// lowestOdds is how much likelier the first range is, in log-odds, because the
// residual is the lowest of several that all fall by mass.
func (f *fork) lowestOdds(missing uint32) int32 {
	// expected returns how many of the others a range gets, in fixed point.
	expected := func(mass uint32, after uint64) uint64 {
		return min(uint64(missing-1)*(uint64(mass)<<17/(uint64(mass)+2*after))>>8, 64*mix.One)
	}
	// damping approximates ln((1 - e^-x) / x).
	damping := func(x uint64) int32 {
		return (mix.Log(mix.One*mix.One) - mix.Log(mix.One*mix.One+mix.One*x+x*x*11/16)) / 2
	}
	first := expected(f.first.mass, uint64(f.second.mass)+uint64(f.after))
	if f.rising {
		return log(missing) + int32(first) + damping(first)
	}
	return int32(first) + damping(first) - damping(expected(f.second.mass, uint64(f.after)))
}

// nearOdds is the log-odds of the first range, if chances fall in inverse
// proportion to the distance from a centre.
func (f *fork) nearOdds(centre uint32) int32 {
	// reach is the log of the integral of 1/distance over a range on one side of the centre.
	reach := func(near, far uint64) int32 {
		if far-near < near {
			return mix.Log(2*mix.One*(far-near)) - mix.Log(near+far+2)
		}
		return mix.Log(uint64(mix.Log(far+1) - mix.Log(near+1)))
	}
	chance := func(start, end uint32) int32 {
		switch {
		case centre <= start:
			return reach(uint64(start-centre), uint64(end-centre))
		case centre >= end:
			return reach(uint64(centre-end), uint64(centre-start))
		}
		return mix.Log(uint64(log(centre-start+1) + log(end-centre+1)))
	}
	return chance(f.start, f.middle) - chance(f.middle, f.end)
}
