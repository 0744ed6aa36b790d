package order

import (
	"math/bits"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/graph"
)

// A style says which habits an unsorted listing has, so that the walk spends
// neither bits nor time on the others.
type style struct {
	sourcesAsText bool // sources tend to follow the order of their spellings
	mirrored      bool // a record is often the reverse of the one before
	scattered     bool // a source comes back, the more often the more arcs it has left
	timed         bool // vertices that were active lately tend to be active again

	nearBits uint32 // a step from source to source of up to this many bits is coded as a step

	targets   targetKey
	spareBits []uint8 // by vertex, if the targets go by their low bits
}

func (s *style) code(c *entropy.Coder, g *graph.Graph) {
	for _, habit := range []*bool{&s.sourcesAsText, &s.mirrored, &s.scattered, &s.timed} {
		*habit = c.Uniform(entropy.BitOf(*habit), 2) == 1
	}
	s.nearBits = c.Uniform(s.nearBits, 32)
	if s.targets = targetKey(c.Uniform(uint32(s.targets), uint32(targetKeys))); s.targets == byLowBits {
		if c.Decoding() {
			s.spareBits = make([]uint8, g.Vertices())
		}
		codeSpareBits(c, g, s.spareBits)
	}
}

func chooseStyle(g *graph.Graph, l Listing, counts []uint32, ids IDs) (s style) {
	h := measure(g, l)
	records := len(l.Sources)
	s.mirrored = h.mirrors > records/64

	// Steps of a length are worth coding as such if they are well above chance.
	for length, steps := range h.steps {
		if int64(steps)*int64(g.Vertices()) > 3*int64(h.sourceChanges)<<length && steps > h.sourceChanges/256 {
			s.nearBits = uint32(length)
		}
	}

	sources := 0
	for u := range g.Vertices() {
		sources += int(entropy.BitOf(g.Offsets[u] < g.Offsets[u+1]))
	}
	if h.sourceChanges <= sources+sources/8 {
		h.targetFalls = min(h.targetFalls, records-h.sourceChanges-h.targetFalls) // falling throughout is cheap too
		s.chooseKeys(g, l, &h, ids)
		return s
	}

	// What scattered sources follow shows best in a trial on the first records.
	trial := min(records, max(8192, records/32))
	first := Listing{l.Sources[:trial], l.Arcs[:trial]}
	scattered, timed := s, s
	scattered.scattered, timed.scattered, timed.timed = true, true, true
	least := 0
	for i, candidate := range []style{s, scattered, timed} {
		c := entropy.NewEncoder()
		_ = newWalk(c, g, counts, candidate, ids).code(first) // a true listing is always possible
		if i == 0 || c.Len() < least-least/100 {
			s, least = candidate, c.Len()
		}
	}
	return s
}

// habits counts what happens from one record to the next.
type habits struct {
	sourceChanges int
	mirrors       int
	steps         [32]int // changes of source, by the bit length of the distance

	sourceFalls, targetFalls int // times that the id goes down; for a target, under one source
}

func measure(g *graph.Graph, l Listing) (h habits) {
	for i := 1; i < len(l.Sources); i++ {
		u, previous := l.Sources[i], l.Sources[i-1]
		if u == previous {
			h.targetFalls += int(entropy.BitOf(l.Arcs[i] < l.Arcs[i-1]))
			continue
		}
		h.sourceChanges++
		h.sourceFalls += int(entropy.BitOf(u < previous))
		h.steps[bits.Len32(max(u, previous)-min(u, previous))]++
		if g.Targets[l.Arcs[i-1]] == u && g.Targets[l.Arcs[i]] == previous {
			h.mirrors++
		}
	}
	return h
}

// chooseKeys looks for what else than the vertex numbers a listing is sorted by.
func (s *style) chooseKeys(g *graph.Graph, l Listing, h *habits, ids IDs) {
	// Text order falls once for about every ten distinct ids, and less than once in two.
	records := len(l.Sources)
	sourcesFall := h.sourceFalls > h.sourceChanges/64 && h.sourceFalls < h.sourceChanges*2/5
	if targetsFall := h.targetFalls > records/256; !sourcesFall && !targetsFall {
		return
	}
	ranks := ids.TextRanks()
	sourceFalls, targetFalls := 0, 0
	for i := 1; i < records; i++ {
		if u, previous := l.Sources[i], l.Sources[i-1]; u != previous {
			sourceFalls += int(entropy.BitOf(ranks[u] < ranks[previous]))
		} else {
			targetFalls += int(entropy.BitOf(ranks[g.Targets[l.Arcs[i]]] < ranks[g.Targets[l.Arcs[i-1]]]))
		}
	}
	s.sourcesAsText = sourceFalls < h.sourceFalls/2
	if targetFalls < h.targetFalls/2 {
		s.targets = byText
	} else if numbers := ids.Numbers(); numbers != nil && h.targetFalls > records/8 {
		// The best of several tries gains by luck in short rows, so the gain must be large.
		if spareBits, falls := fitBuckets(g, l, numbers); falls+h.sourceChanges < h.targetFalls*3/4 {
			s.targets, s.spareBits = byLowBits, spareBits
		}
	}
}
