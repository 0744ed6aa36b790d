package word

import (
	"hash/maphash"
	"math"
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/memory"
)

// A Set numbers distinct strings in the order they come. It is a flat hash
// table, since a map would copy each string and hash it twice.
//
// Strings that are known to be new may be appended to its List. The table takes
// them in when it is next asked, so a Set that is never asked has none.
type Set struct {
	List
	seed    maphash.Seed // random, so that no input is slow; the numbers do not depend on it
	slots   []slot
	indexed int    // how many of the strings the slots have
	warmth  uint64 // of what warm has read, so that the compiler keeps those reads
}

type slot struct {
	hash   uint32
	number uint32 // plus one, or 0 if the slot is free
}

// Absent is the number of a string that a Set does not have.
const Absent = math.MaxUint32

// BatchSize is how many strings AddAll and FindAll look up at a time.
const BatchSize = 128

// NewSet returns an empty Set for words that refer to text.
func NewSet(text []byte) *Set { return &Set{List: List{Text: text}} }

// Add returns the number of w's string, which it adds if it is new.
func (s *Set) Add(w Word) uint32 {
	if s.indexed < len(s.Words) || 2*len(s.Words) >= len(s.slots) {
		s.prepare(1)
	}
	return s.add(w, s.hash(w, s.Text))
}

func (s *Set) add(w Word, hash uint32) uint32 {
	place := s.find(w, s.Text, hash)
	if place.number == 0 {
		s.Words = append(s.Words, w)
		s.indexed++
		*place = slot{hash, uint32(len(s.Words))}
	}
	return place.number - 1
}

// AddAll appends to numbers what Add returns for each word. In a large Set it is several times as quick.
func (s *Set) AddAll(numbers []uint32, words []Word) []uint32 {
	var hashes [BatchSize]uint32
	for batch := range slices.Chunk(words, BatchSize) {
		s.prepare(len(batch))
		s.warm(batch, s.Text, &hashes)
		for i, w := range batch {
			numbers = append(numbers, s.add(w, hashes[i]))
		}
	}
	return numbers
}

// FindAll returns the number of each of l's strings, or Absent.
func (s *Set) FindAll(l *List) []uint32 {
	var hashes [BatchSize]uint32
	s.prepare(1)
	numbers := make([]uint32, 0, l.Len())
	for batch := range slices.Chunk(l.Words, BatchSize) {
		s.warm(batch, l.Text, &hashes)
		for i, w := range batch {
			numbers = append(numbers, s.find(w, l.Text, hashes[i]).number-1)
		}
	}
	return numbers
}

// find returns the slot that has w's string, or the free one where it belongs.
func (s *Set) find(w Word, text []byte, hash uint32) *slot {
	for i, mask := int(hash>>1), len(s.slots)-1; ; i++ {
		place := &s.slots[i&mask]
		if place.number == 0 {
			return place
		}
		if place.hash != hash {
			continue
		}
		known := s.Words[place.number-1]
		if w.Inline() && known == w || !w.Inline() && !known.Inline() && string(known.in(s.Text)) == string(w.in(text)) {
			return place
		}
	}
}

// warm hashes a batch, and reads what looking it up will read. A look-up goes
// from slot to word to text, and waits for memory three times. Here each step is
// taken for all the batch at once, so that the waits overlap.
func (s *Set) warm(batch []Word, text []byte, hashes *[BatchSize]uint32) {
	const fitsCache = 1 << 15
	for i, w := range batch {
		hashes[i] = s.hash(w, text)
	}
	if len(s.slots) <= fitsCache || len(s.Words) == 0 {
		return
	}
	var found [BatchSize]Word
	for i := range batch {
		found[i] = Word(max(s.slots[int(hashes[i]>>1)&(len(s.slots)-1)].number, 1) - 1)
	}
	for i := range batch {
		found[i] = s.Words[found[i]]
	}
	for _, w := range found[:len(batch)] {
		if !w.Inline() {
			s.warmth += uint64(s.Text[w.Offset()]) + uint64(s.Text[w.Offset()+w.Len()-1])
		}
	}
}

func (s *Set) hash(w Word, text []byte) uint32 {
	if w.Inline() {
		return uint32(maphash.Comparable(s.seed, uint64(w)))
	}
	return uint32(maphash.Bytes(s.seed, w.in(text)))
}

// prepare makes the slots hold all the strings, with room for some more.
func (s *Set) prepare(more int) {
	if s.slots == nil {
		s.seed = maphash.MakeSeed()
	}
	if wanted := 2 * (len(s.Words) + more); wanted > len(s.slots) {
		old := s.slots
		s.slots = memory.Make[slot](max(16, 1<<bits.Len(uint(wanted-1))))
		for _, entry := range old {
			if entry.number != 0 {
				s.put(entry)
			}
		}
	}
	for ; s.indexed < len(s.Words); s.indexed++ {
		s.put(slot{s.hash(s.Words[s.indexed], s.Text), uint32(s.indexed + 1)})
	}
}

func (s *Set) put(entry slot) {
	i, mask := int(entry.hash>>1), len(s.slots)-1
	for s.slots[i&mask].number != 0 {
		i++
	}
	s.slots[i&mask] = entry
}

// Distinct returns the distinct strings of l and the number of each of l's
// strings among them. It gives up, with ok false, if there are more than limit.
func (l *List) Distinct(limit int) (distinct List, numbers []uint32, ok bool) {
	set := NewSet(l.Text)
	numbers = make([]uint32, len(l.Words))
	for i, w := range l.Words {
		if i > 0 && w == l.Words[i-1] {
			numbers[i] = numbers[i-1]
		} else if numbers[i] = set.Add(w); set.Len() > limit {
			return List{}, nil, false
		}
	}
	return set.List, numbers, true
}
