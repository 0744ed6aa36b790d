package neural

// A match is how an earlier row has compared with this one: the answers so far about its entries.
// From its high bits down it has the stamp of the row that wrote it, whether it contains that row's vertex,
// the last answers after a 1, and a byte each for the misses and the hits.
// A question reads a dozen, so they are small, and take no branch.
type match uint64

const (
	matchPointsHere match = 1 << 24
	newMatch        match = 1 << 16
	stampShift            = 32
)

func (x match) hits() uint32       { return uint32(uint8(x)) }
func (x match) misses() uint32     { return uint32(uint8(x >> 8)) }
func (x match) recent() uint32     { return uint32(uint8(x >> 16)) }
func (x match) pointsHere() uint32 { return uint32(x>>24) & 1 }

// then returns the match after an answer. Counts that reach 128 are halved.
func (x match) then(yes uint32) match {
	counts := uint32(uint16(x)) + 256 - 255*yes
	if counts&0x8080 != 0 {
		counts = counts >> 1 & 0x7f7f
	}
	recent := x.recent()
	return x&^0xffffff | match((recent<<1&255|yes|recent&128)<<16|counts)
}

// match returns that of row w, which is new if this row has not met it yet.
func (m *model) match(w uint32) match {
	return max(m.questions.matches[w], match(m.stamp)<<stampShift|newMatch)
}

// evidence sums up how a vertex's latest sources have compared with this row.
type evidence struct {
	best     match // the one that has agreed most, or 0
	bestEdge inEdge
	agreeing uint32 // how many have had a hit
	weight   uint32 // their rates of hits, summed, in 1/256
	hits     uint32
	misses   uint32
}

// reciprocals[n] is 2¹⁶ / (n + 2).
var reciprocals = func() (table [256]uint16) {
	for n := range table {
		table[n] = uint16(1 << 16 / (n + 2))
	}
	return table
}()

// findSources notes the latest sources of v, and the one that added most to its score. It returns the row of that.
func (m *model) findSources(v uint32) uint32 {
	q, c := &m.questions, m.candidate(v)
	sources := m.sources(&m.asTarget[v], m.params.compared)
	q.compared[0] = c.best
	first := int(is(c.bestWeight != 0 && (len(sources) == 0 || c.best.row < sources[0].row)))
	for i, e := range sources { // quicker than copy, for so few
		q.compared[first+i] = e
	}
	q.count = first + len(sources)
	return c.best.row
}

// compareSources reads the matches of the rows that findSources notes, and reports whether there are any.
func (m *model) compareSources(t *evidence, v uint32) bool {
	strongest, q := m.findSources(v), &m.questions
	if q.count == 0 {
		return false
	}
	// The sums are kept side by side in one word.
	var sums uint64
	var most uint32
	matches, fresh := q.matches, match(m.stamp)<<stampShift|newMatch
	for i, e := range q.compared[:q.count] {
		x := max(matches[e.row], fresh)
		hits, misses := x.hits()+x.pointsHere(), x.misses()
		rate := (2*hits + is(e.row == strongest)) * uint32(reciprocals[uint8(hits+misses)]) >> 9
		sums += uint64(hits|misses<<16) | uint64(rate|is(hits > 0)<<16)<<32
		most = max(most, rate<<8|uint32(i))
	}
	best := q.compared[uint8(most)]
	t.best, t.bestEdge = m.match(best.row), best
	t.hits, t.misses, t.weight, t.agreeing = uint32(sums)&0xffff, uint32(sums)>>16, uint32(sums>>32)&0xffff, uint32(sums>>48)
	return true
}

// recordAnswer counts a hit or a miss for the rows that findSources noted.
func (m *model) recordAnswer(v uint32, yes bool) {
	q := &m.questions
	matches, fresh := q.matches, match(m.stamp)<<stampShift|newMatch
	for _, e := range q.compared[:q.count] {
		matches[e.row] = max(matches[e.row], fresh).then(is(yes))
	}
	m.answered = append(m.answered, v)
}
