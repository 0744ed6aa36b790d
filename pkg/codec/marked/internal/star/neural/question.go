package neural

import (
	"github.com/gcz/gcz/internal/entropy/mix"
)

// A questionModel codes whether a candidate is a neighbour.
//
// Its strongest evidence comes from the candidate's sources. Each earlier row
// counts how many of its entries have turned out to be in this row (hits), and how
// many not (misses). An entry of a row with many hits is likely to be one too.
type questionModel struct {
	net     *mix.Network
	matches []match // by earlier row

	// The sources of the vertex in question, which will learn the answer.
	compared [mostCompared + 1]inEdge
	count    int
}

var questionShapes = [tiers]mix.NetworkShape{
	light:  {Picks: 10, Planes: 1},
	medium: {Picks: 16, Contexts: 2, Planes: 1},
	full:   {Picks: 24, Contexts: 10, Planes: 2},
}

// ask codes whether v is a neighbour.
func (m *model) ask(v uint32) {
	m.describe(v)
	yes := m.questions.net.Flag(m.c, m.isWanted[v/64]>>(v%64)&1 == 1)

	info := &m.asTarget[v]
	info.answers = info.answers<<1 | uint8(is(yes))
	info.yesRate += uint8((int(255*is(yes)) - int(info.yesRate)) / 12)
	m.asked++
	m.refused += is(!yes)
	m.streak = (m.streak + 1) * is(!yes)
	m.recent = m.recent<<1 | is(yes)
	m.outcomes[m.top].count(yes)
	m.screened.count(yes)
	m.recordAnswer(v, yes)
	if yes {
		m.accept(v)
	} else {
		m.candidates[v].state = refused
	}
}

// A setting is where a candidate stands in its best source. It is blank if there is none.
type setting struct {
	before, after uint32 // the states of the entries on either side
	alike         uint32 // how the sources of the entry before compare with the candidate's
	length, rest  uint32 // the source's entries, and those from the candidate on
	distance      uint32 // how many rows back it is
}

func (m *model) findSetting(s *setting, info *targetInfo, source inEdge) {
	start, end := m.g.Offsets[source.row], m.g.Offsets[source.row+1]
	s.length, s.rest, s.distance = end-start, end-source.edge, m.u-source.row
	if source.edge > start {
		before := m.g.Targets[source.edge-1]
		other := &m.asTarget[before]
		sameLast := is(other.lastRow == info.lastRow)
		s.before = m.stateOf(before)
		s.alike = 1 + sameLast + 2*(sameLast&is(other.history == info.history)) + 4*is(other.inDegree == info.inDegree)
	}
	if source.edge+1 < end {
		s.after = m.stateOf(m.g.Targets[source.edge+1])
	}
}

// describe tells the network of the question about v. A lower tier takes only the first of each kind of fact.
func (m *model) describe(v uint32) {
	c, info, u := &m.candidates[v], &m.asTarget[v], m.u
	net, picks, inputs, contexts := m.questions.net, &m.questions.net.Picks, &m.questions.net.Inputs, &m.questions.net.Contexts
	var t evidence
	s := setting{before: uint32(absent), after: uint32(absent)}
	if m.compareSources(&t, v) {
		m.findSetting(&s, info, t.bestEdge)
	}
	hits, misses, recent := t.best.hits(), t.best.misses(), t.best.recent()
	age := m.stamp - info.lastRow                              // rows since v was last a target
	history := uint32(info.history) << min(age-1, 16) & 0xffff // which of the last 16 rows contain v
	below, above, reasons := m.stateOf(v-1), m.stateOf(v+1), uint32(c.reasons)
	missing, found := m.missing(), uint32(len(m.found))
	rows, triangles, inDegree := uint32(c.rows), uint32(c.triangles), info.inDegree

	if m.params.tier >= medium {
		contexts[0] = hash(v, s.before)           // whether v tends to come with the entry before it
		contexts[1] = hash(v-u, reasons&7, u>>10) // an exact offset that recurs in this part of the graph, as in a mesh
	}
	if m.params.tier == full {
		endsSource, fillsRow := is(s.after == uint32(absent)), is(s.rest == missing)
		contexts[2] = hash(v, m.degree)                                                          // v in rows of this degree, as in a menu
		contexts[3] = hash(v, m.lastFound(), m.recent&1)                                         // v after the neighbour that was found last
		contexts[4] = hash(v-u, found, m.degree, below)                                          // an exact offset at this place in such a row
		contexts[5] = hash(found, m.degrees.last[1], reasons&3, halfOctave(missing), endsSource) // whether rows like the last go on here
		contexts[6] = hash(history, s.before, s.alike, reasons)                                  // the pattern of the rows that contain v
		contexts[7] = hash(reasons, s.before, s.alike, recent, s.after, min(missing, 4), is(s.length == m.degree), fillsRow)
		contexts[8] = hash(v, m.recent&7, octave(missing))           // v late or early in a row
		contexts[9] = hash(t.bestEdge.row, s.before, min(misses, 2)) // how faithfully this source is copied
	}
	net.Locate()

	picks[0] = uint8(reasons)                                            // why v is a candidate
	picks[1] = uint8(min(recent, 8|recent&7)<<4 | s.before<<2 | s.after) // whether the best source is being copied in a run
	picks[2] = pair(halfOctave(missing), octave(inDegree))               // what is missing, and how popular v is
	picks[3] = uint8(uint32(m.top)<<2 | m.recent&3)                      // its score, and the last answers
	picks[4] = uint8(signedOctave(v, u)<<2 | below)                      // where it lies
	picks[5] = pair(halfOctave(hits), halfOctave(misses))                // how well the best source has matched
	picks[6] = uint8(history)
	picks[7] = pair(halfOctave(triangles), halfOctave(rows)) // the sources in common with u, and all that suggest v
	picks[8] = uint8(s.alike<<4 | s.before<<2 | above)
	picks[9] = info.answers
	inputs[1] = (log(c.score) - log(scoreOne/16)) / 3
	inputs[2] = odds(hits, misses) / 2
	inputs[3] = log(2*inDegree+1)/4 - mix.One/2
	inputs[4] = log(2*triangles+1) / 3
	inputs[5] = odds(found, m.refused+m.residualCount) / 3 // how often this row's steps have succeeded
	inputs[6] = odds(uint32(info.yesRate), 255-uint32(info.yesRate)) / 4
	inputs[7] = log(missing)/3 - mix.One/2
	inputs[8] = log(t.weight+16)/2 - log(128)/2
	inputs[9] = odds(t.hits, t.misses) / 2
	if m.params.tier == light {
		return
	}

	ownInDegree, degree := m.asTarget[u].inDegree, uint32(0)
	if v < u {
		degree = 1 + m.degreeOf(v)
	}
	picks[10] = pair(octave(age), octave(ownInDegree))
	picks[11] = uint8(m.recent)
	picks[12] = pair(octave(s.length), octave(s.distance))
	picks[13] = uint8(signedOctave(missing, s.rest)<<2 | s.after) // whether the rest of the best source would just fill the row
	picks[14] = pair(octave(found), octave(m.asked))
	picks[15] = uint8(min(halfOctave(degree), 31)<<2 | is(c.reasons&pointsHere != 0)<<1 | is(c.reasons&inSourceRow != 0))
	if m.params.tier == medium {
		return
	}

	source := t.bestEdge.row + 1
	picks[16] = pair(halfOctave(t.weight/16), t.agreeing)
	picks[17] = uint8(min(halfOctave(inDegree), 31)<<3 | min(octave(triangles), 7))
	picks[18] = pair(halfOctave(m.degree), octave(m.residualCount))
	picks[19] = pair(octave(t.hits), octave(t.misses))
	picks[20] = uint8(history >> 8)
	picks[21] = uint8(recent)
	picks[22] = uint8(is(s.length == m.degree)<<7 | is(source == m.elder)<<6 | is(source == m.twin)<<5 |
		min(misses, 3)<<3 | min(octave(hits), 7))
	picks[23] = uint8(signedOctave(v, m.lastFound())<<2 | is(m.stateOf(v-2) == uint32(accepted))<<1 |
		is(m.asTarget[v-is(v > 0)].lastRow == info.lastRow))
	more := inputs[mix.SecondInputs:]
	more[0] = log(2*rows+1) / 3
	more[1] = log(m.degree) / 4
	more[2] = log(age) / 6
	more[3] = log(ownInDegree+1) / 4
	more[4] = log(s.length+1) / 4
	more[5] = log(m.streak+1) / 3
	more[6] = log(s.rest+1) / 4
}

// lastFound returns the neighbour that was coded last, or the number of vertices.
func (m *model) lastFound() uint32 {
	if len(m.found) == 0 {
		return m.n
	}
	return m.found[len(m.found)-1]
}
