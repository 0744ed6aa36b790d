package order

import (
	"math/bits"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/graph"
)

// This file is the encoder's search for a scheme. A decoder depends on none of it.

// chooseScheme returns the best scheme that needs no mixing. Counting settles
// it where each source's records stay together. Otherwise it takes trials.
func chooseScheme(g *graph.Graph, seq Sequence, counts []uint32, j *job, e effort.Effort) (s scheme) {
	stats := measure(g, seq)
	records := len(seq.Sources)
	s.mirrored = stats.mirrors > records/64

	// Steps of a length are worth coding as such if they are well above chance.
	for length, steps := range stats.steps {
		if int64(steps)*int64(g.Vertices()) > 3*int64(stats.sourceChanges)<<length && steps > stats.sourceChanges/256 {
			s.nearBits = uint32(length)
		}
	}

	sources := 0
	for u := range g.Vertices() {
		sources += int(entropy.BitOf(g.Offsets[u] < g.Offsets[u+1]))
	}
	s.grouped = stats.sourceChanges <= sources+sources/8
	if s.grouped {
		stats.targetFalls = min(stats.targetFalls, records-stats.sourceChanges-stats.targetFalls) // falling throughout is cheap too
		s.chooseKeys(g, seq, &stats, j, e)
		s.chooseSourceHash(seq, &stats, j)
		return s
	}

	// What scattered sources follow shows best in a trial on the first records.
	trial := min(records, max(8192, records/32))
	if e.Hurried && records >= manyRecords {
		trial = max(2048, records/32)
	}
	first := Sequence{seq.Sources[:trial], seq.Arcs[:trial]}
	scattered := s
	scattered.scattered = true
	timed := scattered
	timed.timed = true
	least, margin := 0, 100 // a slower scheme must save one part in so many
	if e.Mixes() {
		margin = 1000
	}
	candidates := []scheme{s, scattered, timed}
	if e.Hurried && records >= manyRecords {
		candidates = candidates[:2] // the timed scheme is the slowest
	}
	for i, candidate := range candidates {
		c := entropy.NewEncoder()
		if newWalk(c, g, counts, candidate, j).code(first) != nil {
			return s // cancelled, since a true sequence is always possible
		}
		if i == 0 || c.Len() < least-least/margin {
			s, least = candidate, c.Len()
		}
	}
	if !e.Mixes() && records >= manyRecords && shuffledBytes(trial, records) <= least+least/50 {
		return scheme{shuffled: true}
	}
	return s
}

// statistics count what happens from one record to the next.
type statistics struct {
	sourceChanges int
	mirrors       int     // records that are the reverse of the one before
	steps         [32]int // changes of source, by the bit length of the distance

	sourceFalls, targetFalls int // times that the id goes down; for a target, under one source
}

func measure(g *graph.Graph, seq Sequence) (stats statistics) {
	for i := 1; i < len(seq.Sources); i++ {
		u, previous := seq.Sources[i], seq.Sources[i-1]
		if u == previous {
			stats.targetFalls += int(entropy.BitOf(seq.Arcs[i] < seq.Arcs[i-1]))
			continue
		}
		stats.sourceChanges++
		stats.sourceFalls += int(entropy.BitOf(u < previous))
		stats.steps[bits.Len32(max(u, previous)-min(u, previous))]++
		if g.Targets[seq.Arcs[i-1]] == u && g.Targets[seq.Arcs[i]] == previous {
			stats.mirrors++
		}
	}
	return stats
}

// textSample is about how many records show whether a sequence is sorted as text.
const textSample = 1 << 14

// chooseKeys looks for what else than the vertex numbers a sequence is sorted by.
func (s *scheme) chooseKeys(g *graph.Graph, seq Sequence, stats *statistics, j *job, e effort.Effort) {
	// Text order falls once for about every ten distinct ids, and less than once in two.
	records := len(seq.Sources)
	sourcesFall := stats.sourceFalls > stats.sourceChanges/64 && stats.sourceFalls < stats.sourceChanges*2/5
	targetsFall := stats.targetFalls > records/256
	if !sourcesFall && !targetsFall {
		return
	}
	var asNumbers, asText, untilNext [2]int // for the sources, and for the targets
	spacing := [2]int{stats.sourceChanges / textSample, (records - stats.sourceChanges) / textSample}
	for i := 1; i < records; i++ {
		kind := entropy.BitOf(seq.Sources[i] == seq.Sources[i-1])
		untilNext[kind]--
		if untilNext[kind] >= 0 {
			continue
		}
		untilNext[kind] = spacing[kind]
		before, after := seq.Sources[i-1], seq.Sources[i]
		if kind == 1 {
			before, after = g.Targets[seq.Arcs[i-1]], g.Targets[seq.Arcs[i]]
		}
		asNumbers[kind] += int(entropy.BitOf(after < before))
		asText[kind] += int(entropy.BitOf(j.ids.SpelledBefore(after, before)))
	}
	if asText[0] < asNumbers[0]/2 {
		s.sources = byText
	}
	if asText[1] < asNumbers[1]/2 {
		s.targets = byText
	} else if j.ids.Numbers() != nil && stats.targetFalls > records/8 {
		s.chooseTargetHash(g, seq, stats, j, e)
	}
}

// mixingSample is how many records at least show whether mixing pays.
const mixingSample = 1 << 14

// chooseMixing returns the scheme s, or one with a mixing model if a trial shows
// that it saves enough to be worth its time.
func chooseMixing(g *graph.Graph, seq Sequence, counts []uint32, s scheme, j *job, e effort.Effort) scheme {
	// A cost is in bytes, with one more for as many offers as take about half a millisecond.
	cost := func(s scheme, records int) int {
		if j.poller.Err() != nil {
			return 0
		}
		c := entropy.NewEncoder()
		if records == len(seq.Sources) {
			s.code(c, g, j)
		}
		w := newWalk(c, g, counts, s, j)
		_ = w.code(Sequence{seq.Sources[:records], seq.Arcs[:records]}) // it fails only if cancelled, which the caller checks
		return c.Len() + w.offers/2048
	}
	records, margin := len(seq.Sources), 100
	if records >= 4*manyRecords {
		margin = e.MixedOrder
	}
	pays := func(cost, least int) bool { return cost < least-least/margin }

	whole := cost(s, records)
	if whole < records/256 {
		return s
	}
	best, trial := s, min(records, max(mixingSample, records/16))
	least := cost(s, trial)
	for _, timed := range []bool{false, true} {
		mixing := s
		mixing.mixed = true
		mixing.timed = timed
		mixing.mirrored = s.mirrored && !timed
		if timed && s.grouped {
			break
		}
		if n := cost(mixing, trial); pays(n, least) {
			best, least = mixing, n
		}
	}
	if best.mixed && trial < records {
		least = cost(best, records)
	}
	if best.mixed && pays(least, whole) {
		s, whole = best, least
	}

	// Learning needs rows that are long enough to share targets, and far from sorted.
	if s.grouped && 4*whole > records && records > 4*g.Vertices() {
		learning := s
		learning.targets = byLearning
		learning.mixed = false
		learning.firstRecord = make([]uint32, g.Edges())
		for i := records - 1; i >= 0; i-- {
			learning.firstRecord[seq.Arcs[i]] = uint32(i)
		}
		if pays(cost(learning, records), whole) {
			return learning
		}
	}
	return s
}
