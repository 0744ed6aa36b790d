package neural

import (
	"math/bits"

	"github.com/gcz/gcz/internal/memory"
)

// queues decide which candidate is asked about next, and when to stop asking.
//
// Scores only decide the order of the questions, so a rough order is enough, and a
// queue for each half octave of score, called a bucket, takes the place of a heap.
type queues struct {
	waiting     [buckets]queue
	filled      uint64 // a bit for each bucket that the row has used
	top         int    // no higher bucket has a candidate
	lowest      int    // no lower bucket takes any
	leastQueued uint32 // the lowest score of that bucket

	outcomes [buckets]tally

	// By bucket, missing neighbours, noes in a row, and whether several rows suggest the candidate.
	screens  [buckets][8][8][2]tally
	screened *tally // that of the last candidate
	skips    uint32
}

// A queue holds the candidates of one bucket, first in, first out.
type queue struct {
	vertices []uint32
	next     int
}

// A tally counts questions of one kind, and those answered yes. Old ones fade.
type tally struct{ asked, accepted uint32 }

func (y *tally) count(yes bool) {
	y.asked++
	y.accepted += is(yes)
	if y.asked == 1<<14 {
		y.asked /= 2
		y.accepted /= 2
	}
}

func (m *model) startQueues() {
	for ; m.filled != 0; m.filled &= m.filled - 1 {
		q := &m.waiting[bits.TrailingZeros64(m.filled)]
		q.vertices, q.next = q.vertices[:0], 0
	}
	m.top = 0
	m.chooseLowest()
	m.leastQueued = leastScoreOf(m.lowest)
}

// chooseLowest leaves out the buckets whose candidates have too seldom been
// neighbours to be worth the time. Their counts fade, so they get another try.
func (m *model) chooseLowest() {
	const never, margin = 8, 4
	always := 34 - 2*int(m.params.logRarity)
	for m.lowest = always; m.lowest > never; m.lowest-- {
		y := &m.outcomes[m.lowest-1]
		if y.asked>>m.params.logRarity > y.accepted+margin {
			y.asked--
			return
		}
	}
}

// bestCandidate returns the next vertex to ask about, if any is worth it.
func (m *model) bestCandidate() (v uint32, ok bool) {
	for ; m.top > 0; m.top = bits.Len64(m.filled&(1<<m.top-1)|1) - 1 {
		for q := &m.waiting[m.top]; q.next < len(q.vertices); {
			v = q.vertices[q.next]
			q.next++
			if c := &m.candidates[v]; c.state == open && v >= m.floor && int(c.bucket) == m.top && m.isWorthAsking(v) {
				m.prefetch(q.vertices[q.next:])
				return v, true
			}
		}
	}
	return 0, false
}

// prefetch starts to fetch what the next two questions will read, if there are two.
func (m *model) prefetch(next []uint32) {
	if len(next) < 2 || m.params.screen == 0 && m.params.tier == light {
		return
	}
	if sources := m.sources(&m.asTarget[next[0]], m.params.compared); len(sources) > 0 {
		memory.Prefetch(&m.asTarget[next[1]], &sources[0], &sources[len(sources)-1], &m.g.Targets[m.candidates[next[0]].best.edge])
	}
}

// isWorthAsking goes by how often such candidates have been neighbours. A popular
// vertex must pass a higher bar, since it would be cheap as a residual too.
func (m *model) isWorthAsking(v uint32) bool {
	const popularity, highestBar, retry = 1 << 18, 1 << 10, 32
	if m.params.screen == 0 {
		m.screened = &m.screens[0][0][0][0] // which no bucket has
		return true
	}
	missing := m.missing()
	m.screened = &m.screens[m.top][min(octave(missing), 7)][min(octave(m.streak), 7)][is(m.candidates[v].rows > 1)]
	asResidual := min(uint64(missing)*uint64(m.asTarget[v].inDegree), 1<<40) * popularity / (uint64(m.g.Offsets[m.u]) + uint64(m.n))
	bar := min(uint64(m.params.screen)*(1<<8+asResidual)>>8, highestBar) // in 1/4096
	if uint64(m.screened.asked)*bar <= uint64(m.screened.accepted+2)<<12 {
		return true
	}
	m.skips++
	m.screened.asked -= is(m.skips%retry == 0)
	return false
}
