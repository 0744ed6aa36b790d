package neural

import (
	"slices"

	"github.com/gcz/gcz/internal/memory"
)

// scores holds the candidates for the row.
//
// A candidate's score is a sum of weights, one for each reason to expect it. Most
// come from earlier rows that resemble this one: such a row divides a weight among
// its entries.
//
// Entries carry the stamp of the row that wrote them, so none is cleared between rows.
type scores struct {
	candidates []candidate  // by vertex
	overlaps   []rowOverlap // by earlier row

	queues
	budget   int64    // candidates that the row may still score
	answered []uint32 // vertices answered for, whose mass is still in the tree
}

// A candidate is what the row has gathered about a vertex. It is blank unless its stamp is the row's.
type candidate struct {
	stamp uint32
	score uint32

	// The earlier row that added most to the score, and its edge to the vertex.
	bestWeight uint32
	best       inEdge

	rows      uint16 // earlier rows that have it and were scored
	triangles uint16 // those of them that are sources of this row's vertex
	reasons   reason
	state     state
	bucket    uint8
}

// A state is what is known of a vertex as a neighbour of this row.
type state uint8

const (
	open state = iota
	refused
	accepted
	absent // there is no such vertex
)

// A reason is why a vertex is a candidate.
type reason uint8

const (
	inLastRow    reason = 1 << iota // in row u-1
	inRowBefore                     // in row u-2, the elder or the twin
	afterLastRow                    // as far from u as an entry of one of those, or of row u-1, is from its row
	pointsHere                      // it is a source of u
	afterFound                      // one more than a neighbour
	inSourceRow                     // in the row of a source of u
	beside                          // u or u+1
	atFront                         // the next vertex that no row has contained
)

// A rowOverlap is what an earlier row has in common with this one.
type rowOverlap struct {
	stamp   uint32
	skipped uint32 // in an undirected graph, its entries below this row; kept from row to row
	count   uint32 // how many things; at least 1 once it is scored
}

// Scores are in fixed point, with two buckets an octave.
const (
	scoreOne  = 1 << 16
	mostScore = 1 << 30
	buckets   = 40
)

func bucketOf(score uint32) int { return int(min(halfOctave(score), buckets-1)) }

// bucketEnds has the lowest score that is above each bucket.
var bucketEnds = func() (ends [256]uint32) {
	for b := range buckets - 1 {
		ends[b] = leastScoreOf(b + 1)
	}
	ends[buckets-1] = mostScore + 1
	return ends
}()

func leastScoreOf(bucket int) uint32 { return uint32(2+bucket%2) << (bucket / 2) >> 1 }

func (m *model) startScores() {
	m.candidates = memory.Make[candidate](int(m.n))
	m.overlaps = memory.Make[rowOverlap](int(m.n))
}

// stateOf returns what is known of v. A vertex below the floor that has not been
// accepted cannot be a neighbour, so it counts as refused.
func (m *model) stateOf(v uint32) uint32 {
	if v >= m.n {
		return uint32(absent)
	}
	c := &m.candidates[v]
	return max(uint32(c.state)&-is(c.stamp == m.stamp), is(v < m.floor))
}

// candidate returns the entry of v, blank if this row has not used it yet.
func (m *model) candidate(v uint32) *candidate {
	c := &m.candidates[v]
	if c.stamp != m.stamp {
		*c = candidate{stamp: m.stamp}
	}
	return c
}

// overlapOf returns the entry of row w, blank if this row has not used it yet.
func (m *model) overlapOf(w uint32) *rowOverlap {
	x := &m.overlaps[w]
	x.count &= -is(x.stamp == m.stamp)
	x.stamp = m.stamp
	return x
}

// offered returns the entries of an earlier row that could be in this one.
func (m *model) offered(w uint32) []uint32 {
	entries := m.g.Row(int(w))
	if m.g.Directed {
		return entries
	}
	skipped := &m.overlaps[w].skipped
	for int(*skipped) < len(entries) && entries[*skipped] < m.u {
		*skipped++
	}
	return entries[*skipped:]
}

// scoreOpening scores what is likely before anything is known of the row.
func (m *model) scoreOpening() {
	m.startQueues()
	m.answered = m.answered[:0]
	u, info := m.u, &m.asTarget[m.u]
	m.budget = (int64(m.degree) + int64(info.inDegree)/2 + 1) << m.params.logBudget

	if u > 0 {
		m.scoreRow(u-1, scoreOne/8, inLastRow)
		last := m.g.Row(int(u - 1))
		for _, v := range last {
			if len(last) < 64 || v+16-u < 32 {
				m.suggest(v+1, scoreOne/64, afterLastRow)
			}
		}
	}
	if u > 1 {
		m.scoreRow(u-2, scoreOne/32, inRowBefore)
	}
	if m.params.tier == full {
		if m.elder != 0 && m.elder+1 < u {
			m.scoreLike(m.elder - 1)
		}
		if m.twin != 0 && m.twin < u && m.twin != m.elder && m.degree >= 4 {
			m.scoreLike(m.twin - 1)
		}
	}
	for _, e := range slices.Backward(m.sources(info, info.inDegree)) {
		w := e.row
		m.questions.matches[w] = m.match(w) | matchPointsHere
		if m.g.Directed {
			m.suggest(w, 2*scoreOne, pointsHere)
		}
		if m.budget > int64(m.degree)<<m.params.logBudget/2 {
			m.scoreRow(w, m.weightPerEntry(w, 8*scoreOne), inSourceRow)
		}
	}
	m.suggest(u, scoreOne/16, beside)
	m.suggest(u+1, scoreOne/16, beside)
	m.suggest(m.front, scoreOne/16, atFront)
}

// scoreLike scores a row that this one may be made after. Its entries near its own vertex are suggested near u too.
func (m *model) scoreLike(w uint32) {
	m.scoreRow(w, scoreOne/32, inRowBefore)
	if m.degreeOf(w) > 2*m.degree {
		return
	}
	for _, v := range m.g.Row(int(w)) {
		if v+16-w < 32 {
			m.suggest(v+m.u-w, scoreOne/64, afterLastRow)
		}
	}
}

// weightPerEntry divides a weight among the entries of an earlier row.
func (m *model) weightPerEntry(w, weight uint32) uint32 {
	return weight / (uint32(len(m.offered(w))) + 2)
}

// scoreRow adds a weight to each entry of an earlier row, if the budget allows. The
// budget keeps the work in proportion to the edges, even beside a hub.
func (m *model) scoreRow(w, weight uint32, why reason) {
	entries := m.offered(w)
	if int64(len(entries)) > m.budget {
		return
	}
	m.budget -= int64(len(entries))
	x := m.overlapOf(w)
	first := uint16(is(x.count == 0))
	triangle := uint16(is(why == inSourceRow))
	x.count = max(x.count, 1)
	source := inEdge{w, m.g.Offsets[w+1] - uint32(len(entries))}
	candidates, stamp, leastQueued := m.candidates, m.stamp, m.leastQueued

	for ahead := entries; len(ahead) >= 4 && m.params.screen > 0; ahead = ahead[4:] { // only far-flung graphs are screened
		memory.Prefetch(&candidates[ahead[0]], &candidates[ahead[1]], &candidates[ahead[2]], &candidates[ahead[3]])
	}

	// This is the model's hottest loop. Whether an entry is blank cannot be guessed, so masks take the place of branches.
	for _, v := range entries {
		c := &candidates[v]
		keep := -is(c.stamp == stamp)
		score, bestWeight, best := min(c.score&keep+weight, mostScore), c.bestWeight&keep, c.best.and(keep)
		if weight > bestWeight {
			bestWeight, best = weight, source
		}
		c.stamp, c.score, c.bestWeight, c.best = stamp, score, bestWeight, best
		c.rows, c.triangles = c.rows&uint16(keep)+first, c.triangles&uint16(keep)+triangle
		c.reasons, c.state, c.bucket = c.reasons&reason(keep)|why, c.state&state(keep), c.bucket&uint8(keep)
		if is(score >= max(leastQueued, bucketEnds[c.bucket]))&is(c.state == open) == 1 {
			m.queue(c, v)
		}
		source.edge++
	}
}

func (e inEdge) and(mask uint32) inEdge { return inEdge{e.row & mask, e.edge & mask} }

// suggest adds a weight to one vertex, if there is such a vertex.
func (m *model) suggest(v, weight uint32, why reason) {
	if v < m.n {
		c := m.candidate(v)
		c.score, c.reasons = min(c.score+weight, mostScore), c.reasons|why
		m.queue(c, v)
	}
}

// queue queues a candidate again if its score has reached a higher bucket. bestCandidate skips the older entries.
func (m *model) queue(c *candidate, v uint32) {
	if b := bucketOf(c.score); is(b > int(c.bucket))&is(b >= m.lowest)&is(c.state == open)&is(v >= m.floor) == 1 {
		c.bucket = uint8(b)
		m.top, m.filled = max(m.top, b), m.filled|1<<(b&63)
		m.waiting[b].vertices = append(m.waiting[b].vertices, v)
	}
}

// accept takes in a neighbour, and scores what it makes likely.
func (m *model) accept(v uint32) {
	m.candidate(v).state = accepted
	m.found = append(m.found, v)
	if m.missing() == 0 {
		return
	}
	info := &m.asTarget[v]
	// A rare neighbour in common says more about two rows than a popular one.
	weight := 3 * scoreOne / (3 + octave(info.inDegree))
	sources := m.sources(info, m.params.scored)
	for i := 0; i < len(sources) && m.params.screen > 0; i++ {
		w := sources[i].row
		memory.Prefetch(&m.overlaps[w], &m.g.Targets[m.g.Offsets[w]], &m.g.Targets[sources[i].edge], &m.questions.matches[w])
	}
	for _, e := range slices.Backward(sources) {
		m.overlap(e.row, weight)
	}
	if m.g.Directed && v < m.u {
		m.overlap(v, scoreOne)
	}
	m.suggest(v+1, scoreOne/16, afterFound)
	if v == m.front {
		m.advanceFront()
		m.suggest(m.front, scoreOne/16, atFront)
	}
}

// overlap notes that an earlier row has one more thing in common with this one.
// It scores the row again each time that the count doubles.
func (m *model) overlap(w, weight uint32) {
	x := m.overlapOf(w)
	count := x.count + 1
	if count&(count-1) == 0 {
		m.scoreRow(w, m.weightPerEntry(w, weight)*min(count, 1<<10), 0)
	}
	x.count = count
}
