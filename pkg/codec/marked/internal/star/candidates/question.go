package candidates

import (
	"github.com/gcz/gcz/internal/entropy/mix"
)

// A questionModel codes whether a candidate is a neighbour.
//
// Its strongest evidence comes from the candidate's sources. Each earlier row
// counts how many of its entries have turned out to be in this row (hits), and how
// many not (misses). An entry of a row with many hits is likely to be one too.
type questionModel struct {
	*mix.Model
	compared []*rowMatch // the sources of the vertex in question, which will learn the answer
}

const (
	questionContexts = 20
	questionFeatures = 14
)

func (m *model) startQuestions() {
	views := []int{256, 16 * 16, 16 * 16, buckets * 8, 64 * 4}
	m.questions.Model = mix.New(mix.Shape{
		Contexts: m.params.used(questionContexts), Features: questionFeatures, Views: views[:m.params.used(len(views))],
		Decisions: m.g.Edges(), Rate: learningRate, Memory: counterMemory,
	})
}

// evidence sums up how a vertex's latest sources have compared with this row.
type evidence struct {
	best     rowMatch // the one that has agreed most
	bestEdge uint32   // its edge to the vertex, or 0
	agreeing uint32   // how many have had a hit
	weight   uint32   // their rates of hits, summed, in 1/256
	hits     uint32
	misses   uint32
}

// compareSources reads the hit and miss counts of the latest sources of v, and of
// the source that added most to its score.
func (m *model) compareSources(v uint32) (t evidence) {
	q, c := &m.questions, m.candidate(v)
	q.compared = q.compared[:0]
	most := int32(-1 << 31)
	bestSeen := c.bestEdge == 0
	compare := func(e uint32) {
		x := m.match(m.inEdges[e].row)
		q.compared = append(q.compared, x)
		hits, misses := uint32(x.hits)+is(x.pointsHere), uint32(x.misses)
		t.agreeing += is(hits > 0)
		t.hits += hits
		t.misses += misses
		t.weight += 256 * hits / (hits + misses + 2)
		if merit := int32(256 * (2*hits + is(e == c.bestEdge)) / (2*hits + 2*misses + 3)); merit > most {
			most = merit
			t.best, t.bestEdge = *x, e
		}
	}
	edge := m.asTarget[v].lastEdge
	for left := m.params.compared; edge != 0 && left > 0; left-- {
		compare(edge)
		bestSeen = bestSeen || edge == c.bestEdge
		edge = m.inEdges[edge].next
	}
	if !bestSeen {
		compare(c.bestEdge)
	}
	return t
}

// recordAnswer counts a hit or a miss for the rows that compareSources read.
func (m *model) recordAnswer(v uint32, yes bool) {
	for _, x := range m.questions.compared {
		x.recent = x.recent<<1 | uint8(is(yes)) | x.recent&128
		if yes {
			x.hits += uint16(is(x.hits < 1<<15))
		} else {
			x.misses += uint16(is(x.misses < 1<<15))
		}
	}
	m.answered = append(m.answered, v)
}

// ask codes whether v is a neighbour.
func (m *model) ask(v uint32) {
	m.describe(v, m.compareSources(v))
	yes := m.questions.Flag(m.c, false)

	info, y := &m.asTarget[v], &m.outcomes[m.top]
	info.answers = info.answers<<1 | uint8(is(yes))
	info.yesRate += uint8((int(255*is(yes)) - int(info.yesRate)) / 12)
	m.asked++
	m.refused += is(!yes)
	m.recent = m.recent<<1 | is(yes)
	y.asked++
	y.accepted += is(yes)
	if y.asked == 1<<14 {
		y.asked /= 2
		y.accepted /= 2
	}
	m.recordAnswer(v, yes)
	if yes {
		m.accept(v)
	} else {
		m.candidates[v].state = refused
	}
}

// describe sets the contexts, features and views of the question about v. Lower
// efforts use only the first contexts and views.
func (m *model) describe(v uint32, t evidence) {
	q, c, info, u := &m.questions, &m.candidates[v], &m.asTarget[v], m.u
	age := m.stamp - info.lastRow                              // rows since v was last a target
	history := uint32(info.history) << min(age-1, 16) & 0xffff // which of the last 16 rows contain v

	// The entries on either side of v in the best source, and how alike the one before is to v.
	before, after, alike := uint32(absent), uint32(absent), uint32(0)
	var length, distance, rest uint32 // of that source: its entries, how far back it is, and its entries from v on
	if t.bestEdge != 0 {
		w, e := m.inEdges[t.bestEdge].row, t.bestEdge-1
		start, end := m.g.Offsets[w], m.g.Offsets[w+1]
		length = end - start
		distance = u - w
		rest = end - e
		if e > start {
			p := m.g.Targets[e-1]
			other := &m.asTarget[p]
			before = uint32(m.stateOf(p))
			alike = 1 + is(other.lastRow == info.lastRow) + 2*is(other.lastRow == info.lastRow && other.history == info.history) +
				4*is(other.inDegree == info.inDegree)
		}
		if e+1 < end {
			after = uint32(m.stateOf(m.g.Targets[e+1]))
		}
	}
	below, above := uint32(m.stateOf(v-1)), uint32(m.stateOf(v+1))
	reasons := uint32(c.reasons)
	missing := halfOctave(m.missing())
	found := uint32(len(m.found))
	rows, triangles, inDegree := uint32(c.rows), uint32(c.triangles), info.inDegree
	hits, misses, recent := uint32(t.best.hits), uint32(t.best.misses), uint32(t.best.recent)
	own := m.asTarget[u].inDegree // the in-degree of u
	var degree uint32             // of v's own row, if that is known
	if v < u {
		degree = 1 + uint32(len(m.g.Row(int(v))))
	}

	*(*[questionContexts]uint32)(q.Contexts[:]) = [...]uint32{
		// Whether the best source is being copied in a run, and why v is a candidate.
		hash(reasons, before, alike, recent&15),
		// How strong a candidate v is, against how many neighbours are missing.
		hash(halfOctave(c.score), halfOctave(rows), missing),
		// Whether v itself tends to come with the entry before it.
		hash(v, before),
		// Where v lies from u, and whether the ids next to it are neighbours.
		hash(signedOctave(v, u), reasons, below, above),
		// How well the best source has matched so far, for its length.
		hash(halfOctave(hits), halfOctave(misses), octave(length), is(distance > 1), missing/2),
		// Which of the last eight rows contain v, with the last two answers.
		hash(history&255, m.recent&3, before),
		// How many sources u and v have in common, out of those that each has.
		hash(halfOctave(triangles), halfOctave(inDegree), halfOctave(own)),
		// The last answers about v, with how popular it is and how lately seen.
		hash(uint32(info.answers), octave(inDegree), octave(age)),
		// The pattern of this row's last eight answers.
		hash(m.recent&255, reasons&15, missing/2),
		// An exact offset from u that recurs in this part of the graph, as in a mesh.
		hash(v-u, reasons&7, u>>10),
		// How far the row has come, and how good the remaining candidates are.
		hash(octave(found), octave(m.asked), octave(own), uint32(m.top)/2, missing/2),
		// How well all the compared sources have matched.
		hash(halfOctave(t.weight/16), t.agreeing, octave(inDegree)),
		// How lately v and its best source were seen, and how many rows suggest v.
		hash(octave(age), octave(inDegree), halfOctave(rows), octave(distance)/2),
		// Which of the last 16 rows contain v, and whether it goes with the entry before it.
		hash(history, before, alike),
		// Whether the rest of the best source would just fill the row.
		hash(signedOctave(m.missing(), rest), recent, after),
		// Whether v belongs to rows of exactly this degree, as in a site's menu.
		hash(v, m.degree),
		// Whether rows like the last one go on at this point.
		hash(found, m.degrees.last[1], reasons&3, missing, is(after == uint32(absent))),
		// Whether v tends to follow the neighbour that was found last.
		hash(v, m.lastFound(), m.recent&1),
		// Whether v returns edges, given its own degree.
		hash(halfOctave(degree), reasons&uint32(pointsHere|inSourceRow), octave(inDegree), missing/2, is(v < u)),
		// An exact offset from u at this place in a row of this degree.
		hash(v-u, found, m.degree, below),
	}
	*(*[questionFeatures]int32)(q.Features[:]) = [...]int32{
		(log(c.score) - log(scoreOne/16)) / 3,                    // the score
		odds(hits, misses) / 2,                                   // the best source's hits against its misses
		log(2*inDegree+1) / 4,                                    // the popularity of v
		log(2*rows+1) / 3,                                        // how many rows suggest v
		log(2*triangles+1) / 3,                                   // the sources that u and v have in common
		odds(found, m.refused+m.residualCount) / 3,               // how often this row's steps have succeeded
		odds(uint32(info.yesRate), 255-uint32(info.yesRate)) / 4, // how often the answer about v is yes
		log(m.missing()) / 3,                                     // the neighbours still missing
		log(m.degree) / 4,                                        // the degree of u
		log(t.weight+16)/2 - log(128)/2,                          // the compared sources' rates of hits
		odds(t.hits, t.misses) / 2,                               // all their hits against all their misses
		log(age) / 6,                                             // how long ago v was a target
		log(own+1) / 4,                                           // the popularity of u
		log(length+1) / 4,                                        // the length of the best source
	}
	q.Views = [mix.MaxViews]int{
		int(reasons), // why v is a candidate
		int(min(recent, 8|recent&7)<<4 | before<<2 | after),  // how the best source is matching
		int(min(missing, 15)<<4 | min(octave(inDegree), 15)), // the missing neighbours and the popularity of v
		int(uint32(m.top)<<3 | m.recent&7),                   // the bucket and the last answers
		int(signedOctave(v, u)<<2 | below),                   // where v lies
	}
}

// lastFound returns the neighbour that was coded last, or the number of vertices.
func (m *model) lastFound() uint32 {
	if len(m.found) == 0 {
		return m.n
	}
	return m.found[len(m.found)-1]
}
