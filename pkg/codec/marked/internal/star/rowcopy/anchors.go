package rowcopy

import (
	"math/bits"

	"github.com/gcz/gcz/internal/entropy"
)

// An anchorSearch finds, for a far residual, an earlier one that is near it. Pages of
// one site link to the same few other sites, and a mesh's rows touch the same few regions.
type anchorSearch struct {
	// By vertex, and by group of vertices: the place in the ring of the last far residual there.
	exact, near [2 * farRing]uint16

	successes uint32 // a running mean of whether an anchor was much nearer than the stride, out of 2¹⁶
}

// Estimates, in bits.
const (
	anchorPrice  = 2 // beyond the lengths of its recency and its offset
	inexactPrice = 2 // of an offset that is not 0
	clearGain    = 3 // more than chance often gives
)

// findAnchor returns the cheapest anchor for a far residual, and whether it costs less than the stride.
func (e *encoder) findAnchor(s side, v int, stride uint32) (recency, offset uint32, pays bool) {
	const groupBits, rare, sampled = 6, 1 << 12, 16
	a := &e.anchors
	exactPlace, nearPlace := &a.exact[uint32(v)%(2*farRing)], &a.near[uint32(v)>>groupBits%(2*farRing)]
	exact, near := uint32(*exactPlace), uint32(*nearPlace)
	*exactPlace, *nearPlace = uint16(e.farCount%farRing), uint16(e.farCount%farRing)
	if a.successes < rare && e.farCount%sampled != 0 {
		return 0, 0, false
	}

	// A choice is a price above a recency, so that taking the least needs no branch.
	choice := func(anchor int, recency uint32) uint32 {
		offset := entropy.Zigzag(int64(v - anchor))
		return uint32(anchorPrice+bits.Len32(recency)+bits.Len64(offset)+inexactPrice*int(min(offset, 1)))<<16 | recency
	}
	inRing := func(place uint32) uint32 { return choice(int(e.far[place%farRing]), (e.farCount-1-place)%farRing+1) }
	best := min(choice(e.anchor[s], 0), inRing(exact), inRing(near))

	// Saying that an anchor follows costs more where that is rare.
	gain := bits.Len32(stride) - int(best>>16)
	a.successes += entropy.BitOf(gain >= clearGain)<<10 - a.successes>>6
	if gain < 15-bits.Len32(a.successes|1<<10) {
		return 0, 0, false
	}
	recency = best & 0xffff
	return recency, uint32(entropy.Zigzag(int64(v - e.anchorAt(s, recency)))), true
}
