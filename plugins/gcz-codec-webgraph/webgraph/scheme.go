package webgraph

import "github.com/gcz/gcz/pkg/coding"

// A scheme is what the two directions must agree on to turn lists into numbers.
type scheme struct {
	directed    bool
	window      int // 0 if lists have no references
	minInterval int // 0 if lists have no intervals
}

// A field is a kind of number in the description of a list. Each has its own code.
type field uint8

const (
	degree         field = iota // the length of the list
	reference                   // how many lists back the reference is, or 0 for none
	blockCount                  // blocks are copied and skipped in turn, and the last is not counted
	firstBlock                  // the length of the first block, which is copied and may be empty
	skipBlock                   // the length of a block that is skipped
	copyBlock                   // the length of a later block that is copied
	intervalCount               // how many intervals there are
	firstInterval               // the start of the first, from the list's own vertex
	intervalGap                 // the start of a later one, from the end of the one before
	intervalLength              // its length beyond minInterval
	firstResidual               // the first residual, from the list's own vertex
	residualGap                 // a later one, from the one before
	fields
)

// blockField returns the field of a list's block i, and the least length of
// that block, which is not stored.
func blockField(i int) (f field, least uint32) {
	switch {
	case i == 0:
		return firstBlock, 0
	case i%2 == 1:
		return skipBlock, 1
	}
	return copyBlock, 1
}

// offset returns the number that stands for the target v at the start of u's
// intervals or residuals. It needs no sign if undirected, where v ≥ u.
func (s scheme) offset(u int, v uint32) uint32 {
	if !s.directed {
		return v - uint32(u)
	}
	return uint32(coding.Zigzag(int64(v) - int64(u)))
}

// target undoes offset. The result may be outside the graph.
func (s scheme) target(u int, offset uint32) int64 {
	if !s.directed {
		return int64(u) + int64(offset)
	}
	return int64(u) + coding.Unzigzag(uint64(offset))
}
