package history

import (
	"cmp"
	"slices"

	"github.com/gcz/gcz/internal/document/word"
)

// This file keeps a History within its limit. Encoder and decoder forget the same
// things, so a full history costs a little size and nothing else.

// shrink runs at the end of each block.
func (h *History) shrink() {
	h.blocks++
	limit := int64(h.limit)

	// Vertices may take most of the room. Forgetting them is slow, so it then goes well below that.
	if h.vertexBytes() > limit/4*3 {
		h.forgot = true
		if h.names == nil {
			h.forgetPages(limit / 2)
		} else {
			h.forgetNames(limit / 2)
		}
	}
	// In a sorted file, the arcs to the highest handles are those that are due last.
	for number := len(h.due) - 1; number >= 0 && h.dueCount > 0 && h.size() > limit; number-- {
		for _, a := range h.due[number] {
			h.release(a)
		}
		h.due[number] = nil
	}
}

// forgetPages drops the pages that were used longest ago, the lowest first, until the vertices take at most size.
func (h *History) forgetPages(size int64) {
	var numbers []int
	for number, p := range h.pages {
		if p != nil {
			numbers = append(numbers, number)
		}
	}
	slices.SortStableFunc(numbers, func(a, b int) int { return cmp.Compare(h.pages[a].lastUsed, h.pages[b].lastUsed) })
	for ; len(numbers) > 0 && h.vertexBytes() > size; numbers = numbers[1:] {
		h.pages[numbers[0]] = nil
		h.pageCount--
	}
	for number, due := range h.due {
		h.due[number] = trimmed(slices.DeleteFunc(due, func(a dueArc) bool {
			lost := h.pages[number] == nil || h.pages[a.source()>>pageBits] == nil
			if lost {
				h.release(a)
			}
			return lost
		}))
	}
}

// worth orders the names from those that are least worth keeping.
func (h *History) worth(st state) int { return 2*int(st&usesMask) + 15 - h.age(st) }

const mostWorth = 2*int(usesMask) + 15

// forgetNames keeps the names that are worth most and fit in size. Of those of
// equal worth it keeps the earliest. They get new handles, in the same order.
func (h *History) forgetNames(size int64) {
	const shareOfPage = 4 // its bytes for each handle, rounded up
	old := History{names: h.names, pages: h.pages, due: h.due}
	cost := func(handle uint32) int64 { return nameBytes + shareOfPage + int64(old.names.Words[handle].Len()) }
	var room [mostWorth + 1]int64
	for handle := range old.handleLimit() {
		room[h.worth(*old.state(handle))] += cost(handle)
	}
	for worth := mostWorth; worth >= 0; worth-- {
		room[worth] = min(room[worth], size)
		size -= room[worth]
	}

	const forgotten = mostHandles
	var scratch [8]byte
	newHandles := make([]uint32, old.handleLimit())
	h.names, h.pages = word.NewSet(nil), nil
	for handle := range old.handleLimit() {
		st := *old.state(handle)
		if room[h.worth(st)] -= cost(handle); room[h.worth(st)] < 0 {
			newHandles[handle] = forgotten
			continue
		}
		kept := h.handleLimit()
		h.names.Append(old.names.Bytes(int(handle), &scratch))
		if kept%pageSize == 0 {
			h.pages = append(h.pages, new(page))
		}
		p := h.pages[kept>>pageBits]
		newHandles[handle], p.states[kept%pageSize] = kept, st
		p.known.add(kept)
		if old.pages[handle>>pageBits].passed.has(handle) {
			p.passed.add(kept)
		}
	}

	h.pageCount, h.due = len(h.pages), make([][]dueArc, len(h.pages))
	for number, due := range old.due {
		for _, a := range due {
			source, target := newHandles[a.source()], newHandles[uint32(number)<<pageBits|a.offset()]
			if source == forgotten || target == forgotten {
				h.release(a)
			} else {
				h.due[target>>pageBits] = append(h.due[target>>pageBits], newDueArc(source, target, a.slot()))
			}
		}
		old.due[number] = nil
	}
}
