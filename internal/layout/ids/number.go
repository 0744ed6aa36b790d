package ids

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/memory"
)

// Number replaces the ids in a freshly parsed document by dense vertex numbers.
// Integers come first, by value, and then names in their natural order.
//
// The parser leaves a small integer as itself, and any other id as document.Named
// plus its place in records.IDs. Most files have only small integers, and are
// numbered with no sorting or hashing.
func Number(records *document.Document) *Table { return number(records, true) }

// NumberUnsorted is Number for those who will number the names anew. It leaves them as they first come.
func NumberUnsorted(records *document.Document) *Table { return number(records, false) }

func number(records *document.Document, sortNames bool) *Table {
	sequences := [][]uint32{records.Sources, records.Targets, records.Vertices, records.Heads}
	small := collectSmall(sequences)

	// Names that are integers after all go before or after the small ones.
	var integers []numbered
	var names []uint32
	for _, place := range usedNames(&records.IDs, sequences) {
		if value, ok := word.Integer(records.IDs.Bytes(int(place), new([8]byte))); ok {
			integers = append(integers, numbered{value, place})
		} else {
			names = append(names, place)
		}
	}
	slices.SortFunc(integers, func(a, b numbered) int { return cmp.Compare(a.value, b.value) })
	negatives, _ := slices.BinarySearchFunc(integers, 0, func(a numbered, x int64) int { return cmp.Compare(a.value, x) })

	t := &Table{numbers: memory.Make[int64](len(integers) + small.size)[:0]}
	vertexOfName := make([]uint32, records.IDs.Len())
	add := func(integers []numbered) {
		for _, integer := range integers {
			vertexOfName[integer.place] = uint32(len(t.numbers))
			t.numbers = append(t.numbers, integer.value)
		}
	}
	add(integers[:negatives])
	t.numbers = small.appendTo(t.numbers)
	add(integers[negatives:])
	if len(names) > 0 && !sortNames && t.Len() == 0 {
		for v, place := range names {
			vertexOfName[place] = uint32(v)
		}
		t = &Table{names: records.IDs.Select(names)}
	} else if len(names) > 0 {
		t = &Table{names: *t.Spellings()}
		used := records.IDs.Select(names)
		var scratch [8]byte
		var places []uint32
		if t.names.Len() == 0 {
			t.reals = asWholeReals(&used)
		}
		if t.reals != nil {
			places = t.reals.sort()
		} else {
			places = used.UsualPlaces()
		}
		for _, i := range places {
			vertexOfName[names[i]] = uint32(t.names.Len())
			t.names.Append(used.Bytes(int(i), &scratch))
		}
	}

	if len(records.GraphStarts) > 0 {
		t = &Table{names: spellWithinGraphs(t.Spellings(), negatives, small.appendTo(nil), records.GraphStarts)}
	}

	for _, sequence := range sequences {
		small.renumber(sequence, uint32(negatives), vertexOfName)
	}
	return t
}

// spellWithinGraphs returns the spellings with those of the small numbers, which
// stand from first on, counted from the start of their own graph.
func spellWithinGraphs(all *word.List, first int, numbers []int64, starts []uint32) (spellings word.List) {
	var (
		scratch [8]byte
		start   int64
	)
	for v := range all.Len() {
		if v < first || v >= first+len(numbers) {
			spellings.Append(all.Bytes(v, &scratch))
			continue
		}
		for len(starts) > 0 && int64(starts[0]) <= numbers[v-first] {
			start, starts = int64(starts[0]), starts[1:]
		}
		spellings.AppendInteger(numbers[v-first] - start)
	}
	return spellings
}

// A numbered is an integer that the parser kept among the names, with its place there.
type numbered struct {
	value int64
	place uint32
}

// usedNames returns the places of the names that some record has. The parser
// may have left others, from lines that turned out to fit no template.
func usedNames(names *word.List, sequences [][]uint32) (places []uint32) {
	if names.Len() == 0 {
		return nil
	}
	used := make([]bool, names.Len())
	for _, sequence := range sequences {
		for _, id := range sequence {
			if id >= document.Named && !used[id-document.Named] {
				used[id-document.Named] = true
				places = append(places, id-document.Named)
			}
		}
	}
	return places
}

// A smallSet is the ids that stand for themselves, and gives the rank of each.
// It is a bitmap, unless they are so sparse that its size would follow the
// largest id and not the length of the text.
type smallSet struct {
	size   int
	bitmap []uint64
	before []uint32          // by word of the bitmap: the members in earlier words
	rank   map[uint32]uint32 // if there is no bitmap
	sorted []uint32

	// vertexOf has the rank of each member, if they are mentioned so often that a table is quicker than counting bits.
	vertexOf []uint32

	unbroken bool // the members are all the numbers from the lowest to the highest
	lowest   uint32
}

func collectSmall(sequences [][]uint32) *smallSet {
	mentions, limit := 0, int32(0)
	for _, sequence := range sequences {
		mentions += len(sequence)
		limit = max(limit, highest(sequence))
	}
	if int(limit)/64 > mentions {
		return collectSparse(sequences)
	}

	s := &smallSet{bitmap: make([]uint64, limit/64+1), before: make([]uint32, limit/64+1)}
	if int(limit)/4 <= mentions {
		s.addDense(sequences)
	} else {
		s.addScattered(sequences)
	}
	for w, members := range s.bitmap {
		s.before[w] = uint32(s.size)
		if s.size == 0 {
			s.lowest = uint32(64*w + bits.TrailingZeros64(members))
		}
		s.size += bits.OnesCount64(members)
	}
	s.unbroken = int(s.lowest)+s.size == int(limit)+1
	if !s.unbroken && int(limit) < mentions/2 {
		s.vertexOf = memory.Make[uint32](int(limit) + 1)
		for w, members := range s.bitmap {
			for rank := s.before[w]; members != 0; members, rank = members&(members-1), rank+1 {
				s.vertexOf[w*64+bits.TrailingZeros64(members)] = rank
			}
		}
	}
	return s
}

// highest returns the highest small id, or 0. A name is negative here.
func highest(sequence []uint32) int32 {
	var a, b, c, d int32 // four at a time, so that none waits for the one before
	for ; len(sequence) >= 4; sequence = sequence[4:] {
		a, b, c, d = max(a, int32(sequence[0])), max(b, int32(sequence[1])), max(c, int32(sequence[2])), max(d, int32(sequence[3]))
	}
	for _, id := range sequence {
		a = max(a, int32(id))
	}
	return max(a, b, c, d)
}

// addDense marks a byte for each id, which takes no read and no branch, and then packs those.
func (s *smallSet) addDense(sequences [][]uint32) {
	marks := make([]byte, 64*len(s.bitmap))
	for _, sequence := range sequences {
		for _, id := range sequence {
			if uint64(id) < uint64(len(marks)) {
				marks[id] = 1
			}
		}
	}
	for i := range len(marks) / 8 {
		const gather = 0x0102040810204080 // takes the low bit of each byte to the top byte
		s.bitmap[i/8] |= binary.LittleEndian.Uint64(marks[8*i:]) * gather >> 56 << (i % 8 * 8)
	}
}

func (s *smallSet) addScattered(sequences [][]uint32) {
	for _, sequence := range sequences {
		for _, id := range sequence {
			if w := int(id / 64); w < len(s.bitmap) {
				s.bitmap[w] |= 1 << (id % 64)
			}
		}
	}
}

func collectSparse(sequences [][]uint32) *smallSet {
	s := &smallSet{rank: map[uint32]uint32{}}
	for _, sequence := range sequences {
		for _, id := range sequence {
			if _, known := s.rank[id]; !known && id < document.Named {
				s.rank[id] = 0
				s.sorted = append(s.sorted, id)
			}
		}
	}
	slices.Sort(s.sorted)
	for i, id := range s.sorted {
		s.rank[id] = uint32(i)
	}
	s.size = len(s.sorted)
	return s
}

// appendTo appends the members in rising order.
func (s *smallSet) appendTo(numbers []int64) []int64 {
	for _, id := range s.sorted {
		numbers = append(numbers, int64(id))
	}
	for w, members := range s.bitmap {
		for ; members != 0; members &= members - 1 {
			numbers = append(numbers, int64(w*64+bits.TrailingZeros64(members)))
		}
	}
	return numbers
}

// renumber numbers the members of s from first on, and the names as given.
func (s *smallSet) renumber(sequence []uint32, first uint32, vertexOfName []uint32) {
	if s.unbroken && len(vertexOfName) == 0 {
		for i := 0; i < len(sequence) && s.lowest > 0; i++ {
			sequence[i] -= s.lowest
		}
		return
	}
	if s.vertexOf != nil && len(vertexOfName) == 0 {
		for i, id := range sequence {
			sequence[i] = s.vertexOf[id]
		}
		return
	}
	bitmap, before := s.bitmap, s.before[:len(s.bitmap)]
	for i, id := range sequence {
		switch w := int(id / 64); {
		case w < len(bitmap):
			sequence[i] = first + before[w] + uint32(bits.OnesCount64(bitmap[w]&(1<<(id%64)-1)))
		case id >= document.Named:
			sequence[i] = vertexOfName[id-document.Named]
		default:
			sequence[i] = first + s.rank[id]
		}
	}
}
