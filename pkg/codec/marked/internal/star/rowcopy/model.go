package rowcopy

import (
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/pkg/graph"
)

// A row's first token is its head: either its shape, or one of these, which
// say that it draws on a reference row.
const (
	headPrevious   = shapes + iota // the reference is the last row that was not empty
	headLastSource                 // the last row that contains this vertex
	headAgain                      // the last reference
	headDistant                    // a row whose distance follows
	heads          = headPrevious + 2*referenceKinds

	// referenceKinds added to a head says that the row equals its reference.
	referenceKinds = 4
)

// A shape counts, up to a cap, the three kinds of target that are not copied.
// What a count has beyond its cap follows in a token of its own.
const (
	capAbove = 3 // residuals from the row's vertex upwards
	capFresh = 2 // fresh targets: the next vertices that no row has contained
	capBelow = 1 // residuals below the row's vertex
	shapes   = (capAbove + 1) * (capFresh + 1) * (capBelow + 1)
)

const (
	emptyStreak = 16 // after so many empty rows, the rest of the run is one token
	farGap      = 32 // a residual after a gap this long becomes the anchor
	farRing     = 1 << 12
	maxSparsity = 32 // a reference has at most this many entries for each one copied
)

// The first context of each family.
const (
	headContexts     = 0
	shapeContexts    = headContexts + heads*8
	countContexts    = shapeContexts + 6*4*4
	distanceContexts = countContexts + 3*8*8
	firstGapContexts = distanceContexts + 16
	gapContexts      = firstGapContexts + 2*12*4*8
	anchorContexts   = gapContexts + 2*24*16
	runContext       = anchorContexts + 2
	recencyContexts  = runContext + 1
	offsetContexts   = recencyContexts + 2*13
	contextsEnd      = offsetContexts + 13
)

func (e Edition) families() entropy.Families {
	families := entropy.Families{
		shapeContexts - headContexts, countContexts - shapeContexts, distanceContexts - countContexts,
		firstGapContexts - distanceContexts, gapContexts - firstGapContexts, anchorContexts - gapContexts,
		runContext + 1 - anchorContexts,
	}
	if e == Second {
		families = append(families, offsetContexts-recencyContexts, contextsEnd-offsetContexts)
	}
	return families
}

// A side is the residuals above a row's vertex or those below it. Both are
// coded outwards from the vertex.
type side int

const (
	above side = iota
	below
)

// A targetInfo is what the rows so far say about a vertex as a target.
type targetInfo struct {
	lastSource uint16 // low bits of the last row that contains it
	inDegree   uint8  // how many rows contain it, up to 255
	copies     uint8  // whether it was copied when last offered, newest lowest
}

// A model is the state that the encoder and decoder of a segment both keep.
type model struct {
	g        *graph.Graph
	asTarget []targetInfo
	masks    *entropy.Coder

	firstRow int // of the segment
	front    int // no vertex between the current row and this one is fresh
	top      int // the highest target so far

	head, previous, reference int       // of the last rows that had them
	distance, count           uint32    // the last of each
	anchor                    [2]int    // by side: the last residual that followed a long gap
	firstGap                  [2]uint32 // by side: the last first gap

	// The latest residuals that followed a long gap, as a ring, and how far back the last anchor was.
	far      [farRing]uint32
	farCount uint32
	recency  uint32

	maskModel entropy.Mask
	copied    []uint32 // scratch
	mask      []uint8  // scratch
}

// newModel returns the state at the start of a segment, which knows nothing of
// earlier ones.
func newModel(g *graph.Graph, s *segment, masks *entropy.Coder, room *scratch) *model {
	asTarget := memory.Reuse(&room.asTarget, g.Vertices())
	// A new page that is read before it is written faults twice.
	clear(asTarget[s.firstRow:s.endRow])
	return &model{
		g: g, asTarget: asTarget, masks: masks,
		firstRow: s.firstRow, front: s.front, top: s.front, previous: -1, reference: -1,
	}
}

// class is the bit length of x, up to most.
func class(x uint32, most int) int { return min(bits.Len32(x), most) }

// spacingClass is the class of room / count, up to 23. The next token waits for it, so it does not divide.
func spacingClass(room, count int) int {
	x, y := uint32(max(room, 0)), uint32(count)
	shift := max(bits.Len32(x)-bits.Len32(y), 0)
	return min(shift+int(entropy.BitOf(x>>(shift&31) >= y)), 23)
}

var inDegreeClasses = func() (classes [256]uint8) {
	for d := 1; d < len(classes); d++ {
		classes[d] = uint8(class(uint32(d-1), 6) + 1)
	}
	return classes
}()

func (m *model) inDegreeClass(u int) int { return int(inDegreeClasses[m.asTarget[u].inDegree]) }

// headContext is the last head, and the in-degree of u, which hints at its
// out-degree.
func (m *model) headContext(u int) int { return headContexts + m.head*8 + m.inDegreeClass(u) }

// shapeContext is how much of the reference was copied and skipped, and the
// in-degree of u.
func (m *model) shapeContext(u, copied, offered int) int {
	return shapeContexts + (class(uint32(copied-1), 5)*4+class(uint32(offered-copied), 3))*4 + m.inDegreeClass(u)/2
}

// countContext is for what a shape's count has beyond its cap: kind 0 for the
// residuals above, 1 for fresh targets and 2 for the residuals below. Known is how
// many of the row's targets are accounted for. With none, the last row's count
// stands in.
func (m *model) countContext(kind, u, known int) int {
	if known == 0 {
		return countContexts + (kind*8+class(m.count/4, 2))*8 + m.inDegreeClass(u)
	}
	return countContexts + (kind*8+3+class(uint32(known)/4, 4))*8 + m.inDegreeClass(u)
}

func (m *model) distanceContext() int { return distanceContexts + class(m.distance, 15) }

// room returns about how far the residuals on one side of u may reach.
func (m *model) room(u int, s side) int {
	if s == below {
		return u
	}
	return m.top - u
}

// firstGapContext is the gap that count evenly spread residuals would have, their
// number, and the first gap of the last row.
func (m *model) firstGapContext(s side, room, count int) int {
	spacing := spacingClass(room, count) / 2
	return firstGapContexts + ((int(s)*12+spacing)*4+class(uint32(count-1), 3))*8 + class(m.firstGap[s], 15)/2
}

// gapContext is the gap that count evenly spread residuals would have, and the gap
// before.
func gapContext(s side, room, count int, last uint32) int {
	spacing := spacingClass(room, count)
	return gapContexts + (int(s)*24+spacing)*16 + class(last, 15)
}

func (m *model) recencyContext(s side) int { return recencyContexts + int(s)*13 + class(m.recency, 12) }

func (m *model) offsetContext() int { return offsetContexts + class(m.recency, 12) }

// anchorAt returns the side's own anchor for a recency of 0, and otherwise the far residual that is so many back.
func (m *model) anchorAt(s side, recency uint32) int {
	if recency == 0 {
		return m.anchor[s]
	}
	return int(m.far[(m.farCount-recency)%farRing])
}

// noteResidual records a residual if it followed a long gap. It takes no branch, since that cannot be guessed.
func (m *model) noteResidual(s side, v, stride int) {
	anchor, old := m.anchor[s&1], m.far[m.farCount%farRing]
	if stride >= farGap {
		anchor, old = v, uint32(v)
	}
	m.anchor[s&1], m.far[m.farCount%farRing] = anchor, old
	m.farCount += entropy.BitOf(stride >= farGap)
}

// lastSource returns the last row that contains u, if that is among the last
// 65,536. Otherwise it returns some other row or a negative number.
func (m *model) lastSource(u int) int { return u - int(uint16(u)-m.asTarget[u].lastSource) }

// offered returns the entries of the reference row that row u could hold.
func (m *model) offered(u, reference int) []uint32 {
	row := m.g.Row(reference)
	if !m.g.Directed && len(row) > 0 && row[0] < uint32(u) {
		skip, _ := slices.BinarySearch(row, uint32(u))
		return row[skip:]
	}
	return row
}

// nextFresh returns the first vertex above u that is fresh and has not been
// taken, or at least the number of vertices if there is none.
func (m *model) nextFresh(u int) int {
	v := max(m.front, u+1)
	for v < len(m.asTarget) && m.asTarget[v].inDegree != 0 {
		v++
	}
	m.front = v
	return v
}

// codeMask codes which of the offered entries are in row u, and returns them. The
// decoder passes no row. An entry that was copied before tends to be copied again,
// so each vertex keeps its last mask bits.
func (m *model) codeMask(u, reference int, offered, row []uint32) []uint32 {
	size := len(offered)
	m.copied = slices.Grow(m.copied[:0], size)
	m.mask = slices.Grow(m.mask[:0], 2*size)
	asTarget := m.asTarget
	copied := m.copied[:size]
	contexts := m.mask[:size]
	mask := m.mask[size : 2*size]

	// The contexts come first, in a loop of their own, so that its cache misses overlap.
	adjacent := entropy.BitOf(reference == m.previous) << 7
	for i, v := range offered {
		c := asTarget[v]
		contexts[i] = c.copies&7<<2 | // whether v was copied the last three times
			uint8(adjacent| // the reference is the previous row
				entropy.BitOf(i == 0)<<6| // v is its first entry
				entropy.BitOf(c.inDegree > 3)<<5| // v is popular
				entropy.BitOf(c.lastSource == uint16(reference))<<1| // no row has had v since
				entropy.BitOf(v-uint32(u)+2 < 5)) // v is within 2 of u
	}
	clear(mask)
	for i, j := 0, 0; i < size && j < len(row); {
		v, w := offered[i], row[j]
		mask[i] = uint8(entropy.BitOf(v == w))
		i += int(entropy.BitOf(v <= w))
		j += int(entropy.BitOf(w <= v))
	}
	m.masks.Mask(&m.maskModel, contexts, mask)

	count := 0
	for i, v := range offered {
		asTarget[v].copies = asTarget[v].copies<<1 | mask[i]
		copied[count] = v
		count += int(mask[i])
	}
	return copied[:count]
}

// learn records a row that is not empty.
func (m *model) learn(u int, row []uint32) {
	asTarget := m.asTarget
	for _, v := range row {
		c := &asTarget[v]
		c.lastSource = uint16(u)
		c.inDegree += uint8(entropy.BitOf(c.inDegree < 255))
	}
	m.top = max(m.top, int(row[len(row)-1]))
	m.previous = u
}
