package history

import (
	"iter"
	"math/bits"
	"slices"
)

// A bitmap has a bit for each handle of a page.
type bitmap [pageSize / 64]uint64

func (b *bitmap) has(handle uint32) bool { return b[handle%pageSize/64]>>(handle%64)&1 == 1 }
func (b *bitmap) add(handle uint32)      { b[handle%pageSize/64] |= 1 << (handle % 64) }

func (b *bitmap) count() (n int) {
	for _, members := range b {
		n += bits.OnesCount64(members)
	}
	return n
}

func (b *bitmap) and(other *bitmap) (both bitmap) {
	for w := range b {
		both[w] = b[w] & other[w]
	}
	return both
}

func (b *bitmap) without(other *bitmap) (rest bitmap) {
	for w := range b {
		rest[w] = b[w] &^ other[w]
	}
	return rest
}

func (b *bitmap) addAll(other *bitmap) {
	for w := range b {
		b[w] |= other[w]
	}
}

// offsets yields the members, rising.
func (b *bitmap) offsets() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for w, members := range b {
			for ; members != 0; members &= members - 1 {
				if !yield(uint32(64*w + bits.TrailingZeros64(members))) {
					return
				}
			}
		}
	}
}

// between returns the handles of a page that are at least start and below end.
func between(number, start, end uint32) (b bitmap) {
	for w := range b {
		first := int64(number)<<pageBits + 64*int64(w)
		below := func(limit uint32) uint64 { return 1<<min(max(int64(limit)-first, 0), 64) - 1 }
		b[w] = below(end) &^ below(start)
	}
	return b
}

// A handleSet is some of the vertices of one block. Once it is closed, it gives the rank of each.
type handleSet struct {
	pages   []*setPage
	numbers []uint32 // of the pages that are not nil
	size    int      // once it is closed
}

type setPage struct {
	bitmap
	before [len(bitmap{})]uint32 // by word: the members of the set in earlier words
}

var noMembers bitmap

// in returns the members in a page, which are not to be changed.
func (s *handleSet) in(number uint32) *bitmap {
	if int(number) < len(s.pages) && s.pages[number] != nil {
		return &s.pages[number].bitmap
	}
	return &noMembers
}

// open returns the members in a page, to be added to.
func (s *handleSet) open(number uint32) *bitmap {
	if int(number) >= len(s.pages) || s.pages[number] == nil {
		s.addPage(number)
	}
	return &s.pages[number].bitmap
}

func (s *handleSet) addPage(number uint32) {
	s.pages = append(s.pages, make([]*setPage, max(int(number)+1-len(s.pages), 0))...)
	s.pages[number], s.numbers = new(setPage), append(s.numbers, number)
}

func (s *handleSet) add(handle uint32) { s.open(handle >> pageBits).add(handle) }

// close counts the members. None may be added afterwards.
func (s *handleSet) close() {
	slices.Sort(s.numbers)
	for _, number := range s.numbers {
		p := s.pages[number]
		for w, members := range p.bitmap {
			p.before[w] = uint32(s.size)
			s.size += bits.OnesCount64(members)
		}
	}
}

// rank returns how many members of a closed set are below a handle, and whether it is one.
func (s *handleSet) rank(handle uint32) (_ uint32, ok bool) {
	if int(handle>>pageBits) >= len(s.pages) || s.pages[handle>>pageBits] == nil {
		return 0, false
	}
	p, w := s.pages[handle>>pageBits], handle%pageSize/64
	return p.before[w] + uint32(bits.OnesCount64(p.bitmap[w]&(1<<(handle%64)-1))), p.has(handle)
}

// all returns the members of a closed set, rising.
func (s *handleSet) all() []uint32 {
	handles := make([]uint32, 0, s.size)
	for _, number := range s.numbers {
		for offset := range s.pages[number].offsets() {
			handles = append(handles, number<<pageBits|offset)
		}
	}
	return handles
}
