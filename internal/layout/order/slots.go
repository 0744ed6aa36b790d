package order

import (
	"math"
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/radix"
	"github.com/gcz/gcz/pkg/graph"
)

// IDs tells how the vertices are spelled, since a file's order may go by that.
type IDs interface {
	// TextRanks returns the place of each vertex when they are sorted by spelling.
	TextRanks() []uint32

	// SpelledBefore reports whether u comes before v in that order.
	SpelledBefore(u, v uint32) bool

	// Numbers returns the id of each vertex if all are integers, and otherwise nil.
	Numbers() []int64
}

// A sortKey is what the sources, or the targets of one source, tend to be sorted by.
// Both directions sort the sources into places, and each row's arcs into slots, by
// their keys. If the file followed a key, each record is then simply the next one.
type sortKey uint32

const (
	byVertex     sortKey = iota
	byText               // as sort(1) leaves them
	byLowBits            // as they come out of a hash set of integers, whose size differs from row to row
	byPerlHash           // likewise, from a Perl hash
	byPythonHash         // likewise, from a Python 2 dictionary of strings
	byPython2            // as they come out of a set that was filled in rising order
	byPython3
	byLearning // in an order that is coded before the records
	keyCount
)

func (k sortKey) hasBuckets() bool { return byLowBits <= k && k <= byPythonHash }
func (k sortKey) isPython() bool   { return k == byPython2 || k == byPython3 }

// collides says whether a member whose bucket is taken moves to another.
func (k sortKey) collides() bool { return k == byLowBits || k == byPythonHash || k.isPython() }

// hashOf returns what a key with buckets takes the low bits of.
func (k sortKey) hashOf(id int64) uint32 {
	switch k {
	case byPerlHash:
		return perlHash(id)
	case byPythonHash:
		return pythonHash(id)
	default:
		return uint32(id)
	}
}

// A rowSorter appends the arcs of row u in the order of their slots. It is for one goroutine.
type rowSorter func(arcs []uint32, u int) []uint32

func newRowSorter(g *graph.Graph, s scheme, j *job) rowSorter {
	switch s.targets {
	case byText:
		return sortByKey(g, j.ids.TextRanks(), func(int) uint32 { return math.MaxUint32 })
	case byLowBits, byPerlHash, byPythonHash:
		return sortByKey(g, j.hashes(s.targets), func(u int) uint32 { return s.targets.bucketMask(g, u, s.extraBits[u]) })
	case byPython2, byPython3:
		return sortBySet(g, s, j.ids.Numbers())
	default:
		return func(arcs []uint32, u int) []uint32 {
			for slot := g.Offsets[u]; slot < g.Offsets[u+1]; slot++ {
				arcs = append(arcs, s.learned.at(slot))
			}
			return arcs
		}
	}
}

// slotsOf returns the arc in each slot.
func slotsOf(g *graph.Graph, s scheme, j *job) permutation {
	if s.targets == byVertex {
		return nil
	}
	sortRow := newRowSorter(g, s, j)
	arcs := make(permutation, 0, g.Edges())
	for u := range g.Vertices() {
		if j.poller.Ended(len(g.Row(u))) {
			return nil
		}
		arcs = sortRow(arcs, u)
	}
	return arcs
}

// placesOf returns the place of each vertex.
func placesOf(s scheme, j *job) permutation {
	if s.sources == byText {
		return j.ids.TextRanks()
	}
	if s.sources == byVertex {
		return nil
	}
	keys := make([]uint64, len(j.ids.Numbers()))
	for v, id := range j.ids.Numbers() {
		keys[v] = uint64(s.sources.hashOf(id)&(1<<s.sourceBits-1))<<32 | uint64(v)
	}
	slices.Sort(keys)
	places := make(permutation, len(keys))
	for place, entry := range keys {
		places[uint32(entry)] = uint32(place)
	}
	return places
}

// sortByKey goes by a key of each target, under a mask for its row.
func sortByKey(g *graph.Graph, keyOf []uint32, maskOf func(u int) uint32) rowSorter {
	var (
		keys   []uint64
		sorter radix.Sorter
	)
	return func(arcs []uint32, u int) []uint32 {
		row, first, mask := g.Row(u), g.Offsets[u], maskOf(u)
		keys = slices.Grow(keys[:0], len(row))[:len(row)]
		for i, v := range row {
			keys[i] = uint64(keyOf[v]&mask)<<32 | uint64(first+uint32(i))
		}
		sorter.Sort(keys)
		for _, entry := range keys {
			arcs = append(arcs, uint32(entry))
		}
		return arcs
	}
}

// hashes returns the hash of each vertex's id. It keeps the last that were asked for.
func (j *job) hashes(k sortKey) []uint32 {
	if j.hashed == nil || j.hashedBy != k {
		j.hashed, j.hashedBy = make([]uint32, len(j.ids.Numbers())), k
		for v, id := range j.ids.Numbers() {
			j.hashed[v] = k.hashOf(id)
		}
	}
	return j.hashed
}

// A hash set has from one to eight times as many buckets as the power of two
// above its size, and a Perl hash half that. A row's extraBits say how many.
const extraChoices = 4

// bucketMask returns one less than the number of buckets in the hash table of row u.
func (k sortKey) bucketMask(g *graph.Graph, u int, extraBits uint8) uint32 {
	return (1<<(bits.Len(uint(len(g.Row(u))))+int(extraBits)) - 1) >> entropy.BitOf(k == byPerlHash)
}

// fitBuckets finds the extra bits that make each row fall least, and how often
// the rows then fall.
func fitBuckets(g *graph.Graph, seq Sequence, k sortKey, j *job) (extraBits []uint8, falls int) {
	numbers := j.ids.Numbers()
	hashOf := func(v uint32) uint32 { return k.hashOf(numbers[v]) }
	if len(seq.Arcs) > len(numbers) {
		hashes := j.hashes(k)
		hashOf = func(v uint32) uint32 { return hashes[v] }
	}
	extraBits = make([]uint8, g.Vertices())
	for end := 0; end < len(seq.Sources); {
		u := int(seq.Sources[end])
		if j.poller.Ended(len(g.Row(u))) {
			break
		}
		var counts [extraChoices]int
		b := hashOf(g.Targets[seq.Arcs[end]])
		mask := k.bucketMask(g, u, 0)
		for end++; end < len(seq.Sources) && int(seq.Sources[end]) == u; end++ {
			a := b
			b = hashOf(g.Targets[seq.Arcs[end]])
			falls := func(mask uint32) int { return int(entropy.BitOf(b&mask < a&mask)) }
			counts[0] += falls(mask)
			counts[1] += falls(2*mask + 1)
			counts[2] += falls(4*mask + 3)
			counts[3] += falls(8*mask + 7)
		}
		least := slices.Min(counts[:])
		extraBits[u] = uint8(slices.Index(counts[:], least))
		falls += least
	}
	return extraBits, falls
}

// codeExtraBits codes those of each row that has a choice to make, given its size.
func codeExtraBits(c *entropy.Coder, g *graph.Graph, extraBits []uint8) {
	var trees [sizeClasses][extraChoices]entropy.Bit
	for u := range extraBits {
		if size := uint32(len(g.Row(u))); size > 1 {
			extraBits[u] = uint8(c.Symbol(trees[sizeClass(size)][:], uint32(extraBits[u])))
		}
	}
}
