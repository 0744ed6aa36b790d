package listmodel

import (
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
)

// The families of tokens, as their first contexts.
const (
	headContexts     = 0
	distanceContexts = headContexts + heads
	blocksContexts   = distanceContexts + fineClasses
	leadContexts     = blocksContexts + fineClasses
	blockContexts    = leadContexts + fineClasses
	countContexts    = blockContexts + 4*fineClasses
	firstContexts    = countContexts + 4*fineClasses
	strideContexts   = firstContexts + 16*fineClasses
	onesContexts     = strideContexts + 2*roomClasses*fineClasses
	otherContexts    = onesContexts + onesClasses
	indexContexts    = otherContexts + 3
	contexts         = indexContexts + 2

	anchorContexts = otherContexts // by side
	emptyContext   = otherContexts + 2
	rowsContext    = indexContexts
	bytesContext   = indexContexts + 1
)

// The bounds of the families, within which contexts may share a code.
var (
	rowFamilies = []int{
		headContexts, distanceContexts, blocksContexts, leadContexts, blockContexts,
		countContexts, firstContexts, strideContexts, onesContexts, otherContexts, indexContexts,
	}
	indexFamilies = []int{indexContexts, contexts}
)

// A head is a shape plus shapes times a mode, or headRun. A shape counts the
// residuals on each side, as far as sideLimits. Mode 0 has no reference, and
// the others are 1 + 2×naming, plus 1 if blocks follow.
const (
	shapes    = 12
	headEmpty = 0
	headRun   = shapes * (1 + 2*namings)
	heads     = headRun + 1
)

// The ways to name a reference.
const (
	namePrevious = iota
	nameSameRow
	nameSameDistance
	nameDistance
	namings
)

// The sides of a row's own vertex, which counts as above.
const (
	below = 0
	above = 1
)

var sideLimits = [2]int{below: 2, above: 3}

const (
	fineClasses = 24
	roomClasses = 20
	onesClasses = 64

	farStride  = 32        // the least that moves an anchor
	onesForRun = 2         // strides of 1 in a row, after which the rest are counted
	afterRun   = 1<<32 - 1 // stands for the last stride token after such a count
	leadOffset = 2         // lead tokens below it repeat the last lead, or add 1 to it
)

// state is what a chunk's rows so far tell of the next. None of it depends on
// what a reference holds, so a reader can parse rows that it does not build.
type state struct {
	head                          int
	previous, reference, distance int
	blocks                        int
	lead, leadToken               uint32
	count, anchor                 [2]int
	first                         [2]uint32
}

func newState(firstRow int) state {
	return state{previous: firstRow - 1, reference: firstRow - 2, distance: 2, anchor: [2]int{firstRow, firstRow}}
}

// named returns the references of row u that take no distance token.
func (s *state) named(u int) [nameDistance]int {
	return [...]int{namePrevious: s.previous, nameSameRow: s.reference, nameSameDistance: u - s.distance}
}

// fine is x if that is small, and otherwise grows with its length.
func fine(x uint32) int { return int(min(x, uint32(bits.Len32(x))+4, fineClasses-1)) }

func (s *state) headContext() int     { return headContexts + s.head }
func (s *state) distanceContext() int { return distanceContexts + fine(uint32(s.distance)) }
func (s *state) blocksContext() int   { return blocksContexts + fine(uint32(s.blocks)) }
func (s *state) leadContext() int     { return leadContexts + fine(s.leadToken) }

// blockContext is for block i of count, which follows one of length last.
func blockContext(i, count int, last uint32) int {
	return blockContexts + (i&1*2+min(count-1-i, 1))*fineClasses + fine(last)
}

func (s *state) countContext(side, mode int) int {
	return countContexts + (2*side+min(mode, 1))*fineClasses + fine(uint32(s.count[side]))
}

func (s *state) firstContext(side, mode, count int) int {
	return firstContexts + (8*side+4*min(mode, 1)+min(bits.Len(uint(count-1)), 3))*fineClasses + fine(s.first[side])
}

// strideContext is for a later stride, with left residuals to fit in room vertices.
func strideContext(side, room, left int, last uint32) int {
	spread := min(max(bits.Len(uint(room))-bits.Len(uint(left)), 0), roomClasses-1)
	return strideContexts + (side*roomClasses+spread)*fineClasses + fine(last)
}

// walk returns where the strides on a side of u start, which way they go, and
// how far they may.
func walk(side, u, vertices int) (start, direction, room int) {
	if side == below {
		return u, -1, u
	}
	return u - 1, 1, vertices - u
}

// onesContext is for a run of strides of 1, which often takes all that is left.
func onesContext(left int) int {
	return onesContexts + min(int(entropy.SymbolOf(uint32(left))), onesClasses-1)
}

// refer notes the reference of row u.
func (s *state) refer(u, reference int) {
	if reference != s.previous {
		s.reference, s.distance = reference, u-reference
	}
}

// offered returns the part of a reference that row u could hold.
func offered(reference []uint32, u int, directed bool) []uint32 {
	if directed {
		return reference
	}
	first, _ := slices.BinarySearch(reference, uint32(u))
	return reference[first:]
}
