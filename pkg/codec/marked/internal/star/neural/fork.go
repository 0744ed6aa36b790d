package neural

import "github.com/gcz/gcz/internal/entropy/mix"

// A fork is a choice between two ranges of vertices, start to middle-1 and middle to end-1.
type fork struct {
	node, level             uint32 // of the first range
	start, middle, end      uint32
	first, second           uint32 // their masses
	firstTrend, secondTrend rangeTrend
	after                   uint32 // the mass beyond both
	rising                  bool   // whether the second range is all the rest
}

var residualShapes = [tiers]mix.NetworkShape{
	light:  {Picks: 7, Planes: 1},
	medium: {Picks: 14, Contexts: 2, Planes: 1},
	full:   {Picks: 20, Contexts: 7, Planes: 2},
}

// sizeClasses has a class for each level of a range.
var sizeClasses = [32]uint8{0, 0, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3}

// near is the pick for a landmark: on which side of the middle it lies, and how far from it for the size of the ranges.
func (f *fork) near(v uint32) uint8 {
	distance := uint64(max(v, f.middle)-min(v+1, f.middle)) << 1 >> (f.level & 31)
	return sizeClasses[f.level&31]<<6 | uint8(is(f.rising)<<5|is(v < f.middle)<<4|halfOctave(uint32(min(distance, 255))))
}

// choose codes whether the residual is in the first range of the fork.
func (m *model) choose(f *fork, wanted uint32) bool {
	if f.first == 0 || f.second == 0 {
		return f.second == 0
	}
	r, u, missing := &m.residuals, m.u, m.missing()
	picks, inputs, contexts := &r.net.Picks, &r.net.Inputs, &r.net.Contexts
	kind := 2*is(f.rising) + is(m.residualCount == 0)
	if m.params.tier >= medium {
		contexts[0] = hash(kind, f.node)                   // which way this very node tends to go
		contexts[1] = hash(kind, f.node, u>>(f.level/2+4)) // for rows near u
	}
	if m.params.tier == full {
		contexts[2] = hash(kind, f.node, m.floor>>(f.level+2))         // from about this floor
		contexts[3] = hash(kind, f.node, m.lastFound())                // after the neighbour found last
		contexts[4] = hash(kind, f.node, m.asTarget[u].lastRow)        // for vertices with the same latest source
		contexts[5] = hash(kind, f.level, f.middle-u, missing)         // an exact offset from u
		contexts[6] = hash(kind, f.level, f.middle-m.floor, r.lastGap) // and from the floor
	}
	r.net.Locate()

	const mostOdds = 12 * mix.One
	lowest := f.lowestOdds(missing)
	picks[0] = uint8(kind<<5 | f.level)
	picks[1] = f.near(u)
	picks[2] = f.near(m.front)
	picks[3] = f.near(r.lastFirst)
	picks[4] = uint8(kind<<5 | min(halfOctave(missing), 15)<<1 | is(f.start == m.floor))
	picks[5] = uint8(kind<<6 | min(f.level+16-min(r.lastGap, f.level+16), 31)<<1 | is(m.residualCount > 1))
	picks[6] = f.near(m.floor)
	inputs[1] = min(max(log(f.first)-log(f.second)+lowest, -mostOdds), mostOdds) // the odds by mass, for the lowest that is missing
	inputs[2] = min(lowest/2, mostOdds)                                          // the part of that which comes from being the lowest
	inputs[3] = (log(f.middle-f.start) - log(f.end-f.middle)) / 3                // the odds if all vertices were alike
	if m.params.tier >= medium {
		m.describeTrends(f, kind)
	}
	return r.net.Flag(m.c, wanted < f.middle)
}

// describeTrends sets the picks and inputs that the light tier lacks.
func (m *model) describeTrends(f *fork, kind uint32) {
	r, u, info := &m.residuals, m.u, &m.asTarget[m.u]
	picks, inputs, first, second := &r.net.Picks, &r.net.Inputs, &f.firstTrend, &f.secondTrend

	// place says whether v is before the ranges, in the first, in the second or after them.
	place := func(v uint32) uint32 { return is(v >= f.start) + is(v >= f.middle) + is(v >= f.end) }
	// age is the octave of the edges since the last one into a node.
	age := func(node uint32) uint32 { return octave(r.tree.clock - r.tree.trends[node].since) }
	picks[7] = pair(age(f.node), age(f.node^1)*is(!f.rising))
	picks[8] = f.near(m.lastFound())
	picks[9] = f.near(u + r.lastStep)
	picks[10] = pair(octave(f.first), octave(f.second))
	picks[11] = uint8(kind<<6 | place(u)<<4 | place(m.front)<<2 | place(r.lastFirst))
	picks[12] = pair(octave(m.degree), octave(info.inDegree))
	picks[13] = pair(octave(first.never), octave(second.never))
	inputs[4] = (log(first.shortTerm+8) - log(second.shortTerm+8)) / 2 // edges among the last few dozen
	inputs[5] = (log(first.longTerm+32) - log(second.longTerm+32)) / 2 // edges among the last few thousand
	inputs[6] = odds(first.never, second.never) / 2                    // vertices with no source
	inputs[7] = odds(first.once, second.once) / 2                      // vertices with one
	inputs[8] = f.nearOdds(u) / 2
	inputs[9] = f.nearOdds(m.lastFound()) / 2
	if m.params.tier == medium {
		return
	}

	picks[14] = f.near(r.above)
	picks[15] = f.near(r.nextFound)
	picks[16] = f.near(r.last)
	picks[17] = f.near(info.lastRow)
	picks[18] = pair(octave(uint32(len(m.found))), octave(m.refused))
	picks[19] = uint8(kind<<6 | min(first.never, 3)<<4 | min(second.never, 3)<<2 | min(f.level, 3))
	inputs[mix.SecondInputs] = f.nearOdds(m.floor) / 2
	inputs[mix.SecondInputs+1] = f.nearOdds(r.lastFirst) / 2
}

// lowestOdds is how much likelier the first range is, in log-odds, because the
// residual is the lowest of several that all fall by mass.
func (f *fork) lowestOdds(missing uint32) int32 {
	if missing == 1 {
		return 0
	}
	// expected returns how many of the others a range gets, in fixed point.
	expected := func(mass uint32, after uint64) uint64 {
		return min(uint64(missing-1)*(uint64(mass)<<17/(uint64(mass)+2*after))>>8, 64*mix.One)
	}
	// damping approximates ln((1 - e^-x) / x).
	damping := func(x uint64) int32 {
		return (mix.Log(mix.One*mix.One) - mix.Log(mix.One*mix.One+mix.One*x+x*x*11/16)) / 2
	}
	first := expected(f.first, uint64(f.second)+uint64(f.after))
	if f.rising {
		return log(missing) + int32(first) + damping(first)
	}
	return int32(first) + damping(first) - damping(expected(f.second, uint64(f.after)))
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
