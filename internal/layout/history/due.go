package history

import (
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/pkg/graph"
)

// This file keeps the arcs whose reverse is due, and offers them when it is.
//
// Each arc that is due to a vertex in the block's window is offered: a flag says
// whether the block has its reverse. Either way it is then forgotten, unless the
// row is the one that goes on in the next block.

// A dueArc is u→v, waiting for v→u. From its low bits up it holds the handle of
// u, the offset of v in its page, and the slot of its values.
type dueArc uint64

const (
	offsetShift = 31
	slotShift   = offsetShift + pageBits
)

func newDueArc(source, target uint32, values slot) dueArc {
	return dueArc(source) | dueArc(target%pageSize)<<offsetShift | dueArc(values)<<slotShift
}

func (a dueArc) source() uint32 { return uint32(a) % mostHandles }
func (a dueArc) offset() uint32 { return uint32(a>>offsetShift) % pageSize }
func (a dueArc) slot() slot     { return slot(a >> slotShift) }

// An arc is one of the block's, with the slot of its values or of its reverse's.
type arc struct {
	source, target uint32
	slot           slot
}

// recentFlags is a 1 and then up to four flags, the latest lowest, or 0 before the first.
type recentFlags uint8

func (r recentFlags) then(flag uint32) recentFlags {
	r = max(r, 1)<<1 | recentFlags(flag)
	return r%16 | min(r&^15, 16)
}

// A flagModel learns whether an arc has its reverse, by the recent flags at its two ends.
type flagModel [32][32]entropy.Bit

// takeOffers takes out of the history the arcs that are due in this block. If the
// flags are coded, it notes the reverses that come true, and their ends as used.
// An encoder gives the flags, in the order of the offers.
func (s *step) takeOffers(coded bool, flags []bool) error {
	h := s.history
	if coded {
		s.returned = memory.Make[arc](min(h.dueCount, s.head.Arcs))[:0]
	}
	for number, in := range s.windowPages() {
		due := h.due[number]
		if s.poller.Ended(1 + len(due)) {
			return s.poller.Err()
		}
		if coded {
			s.warmSources(due)
		}
		var byTarget [pageSize]recentFlags
		kept := due[:0]
		for _, a := range due {
			if !in.has(a.offset()) {
				kept = append(kept, a)
				continue
			}
			target, returns := number<<pageBits|a.offset(), false
			if len(flags) > 0 {
				returns, flags = flags[0], flags[1:]
			}
			if coded && s.codeOffer(a, &byTarget[a.offset()], returns) {
				s.used.add(target)
				s.used.add(a.source())
				s.returned = append(s.returned, arc{target, a.source(), a.slot()})
			} else if target == s.window.open {
				kept = append(kept, a)
				continue
			}
			h.release(a)
		}
		if len(s.returned) > s.head.Arcs {
			return ErrCorrupt
		}
		h.due[number] = trimmed(kept)
	}
	return nil
}

// warmSources reads the states that the offers will need, in a loop of its own, so that its cache misses overlap.
func (s *step) warmSources(due []dueArc) {
	var warmth state
	for _, a := range due {
		warmth += *s.history.state(a.source())
	}
	s.warmth = warmth
}

func (s *step) codeOffer(a dueArc, atTarget *recentFlags, returns bool) bool {
	st := s.history.state(a.source())
	atSource := recentFlags(*st >> flagShift)
	flag := s.coder.Bit(&s.history.returnsModel[*atTarget%32][atSource%32], entropy.BitOf(returns))
	*atTarget = atTarget.then(flag)
	*st = *st%(1<<flagShift) | state(atSource.then(flag))<<flagShift
	return flag == 1
}

// release accounts for an arc that is no longer due.
func (h *History) release(a dueArc) {
	h.dueCount--
	h.slots.free(a.slot())
}

// trimmed gives back the memory of a list that has shrunk.
func trimmed(due []dueArc) []dueArc {
	if len(due) < cap(due)/2 {
		return append([]dueArc(nil), due...)
	}
	return due
}

// addDue makes due each arc of g to a vertex whose row is still to come. Returned may be nil.
func (s *step) addDue(g *graph.Graph, returned []bool) {
	h := s.history
	const notWaiting = mostHandles
	waiting := memory.Make[uint32](len(s.handles)) // by vertex: its handle
	for v, handle := range s.handles {
		waiting[v] = handle
		if s.inWindow[v] || h.pages[handle>>pageBits].passed.has(handle) {
			waiting[v] = notWaiting
		}
	}

	// The targets are looked up a batch at a time, so that the cache misses overlap.
	var batch [256]uint32
	first, u := uint32(0), uint32(0)
	for targets := range slices.Chunk(g.Targets, len(batch)) {
		lowest := uint32(notWaiting)
		for i, v := range targets {
			batch[i] = waiting[v]
			lowest = min(lowest, batch[i])
		}
		for i := 0; i < len(targets) && lowest != notWaiting; i++ {
			target := batch[i]
			edge := first + uint32(i)
			if target == notWaiting || returned != nil && returned[edge] {
				continue
			}
			for g.Offsets[u+1] <= edge {
				u++
			}
			values := noSlot
			if s.head.Columns != 0 {
				values = h.slots.take()
				s.added = append(s.added, arc{u, targets[i], values})
			}
			due := &h.due[target>>pageBits]
			*due = append(*due, newDueArc(s.handles[u], target, values))
			h.dueCount++
		}
		first += uint32(len(targets))
	}
}
