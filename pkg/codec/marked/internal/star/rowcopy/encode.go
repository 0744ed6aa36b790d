package rowcopy

import (
	"context"
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/pkg/graph"
)

// An encoder turns the rows of a segment into tokens and masks.
type encoder struct {
	*model
	search       *search
	tokens       *entropy.Tokens
	seeksAnchors bool
	anchors      anchorSearch
	residuals    []uint32 // scratch
}

// encodeRows returns the tokens of a segment, and sets its masks.
func encodeRows(ctx context.Context, g *graph.Graph, s *segment, eff effort.Effort, room *scratch) (*entropy.Tokens, error) {
	e := encoder{model: newModel(g, s, entropy.NewEncoder(), room), tokens: &room.tokens}
	e.search = newSearch(e.model, eff, room)
	e.seeksAnchors = !eff.Hurried
	edges := s.endEdge - s.firstEdge
	e.tokens.Reset(edges*5/4 + min(s.endRow-s.firstRow, edges)*3/2)
	poller := poll.New(ctx)
	empties := 0
	for u := s.firstRow; u < s.endRow; u++ {
		row := g.Row(u)
		if poller.Ended(1 + len(row)) {
			return nil, poller.Err()
		}
		if len(row) > 0 {
			e.row(u, row)
			e.learn(u, row)
			empties = 0
			continue
		}
		e.putHead(u, 0)
		empties++
		if empties == emptyStreak {
			start := u
			for u+1 < s.endRow && g.Offsets[u+2] == g.Offsets[start] {
				u++
			}
			e.put(runContext, u-start)
		}
	}
	s.masks = e.masks.Finish()
	return e.tokens, nil
}

func (e *encoder) put(context, value int) { e.tokens.Put(context, uint32(value)) }

func (e *encoder) putHead(u, head int) {
	e.tokens.PutSmall(e.headContext(u), uint32(head))
	e.head = head
}

// row codes a row that is not empty: its reference and mask, its shape, and its
// residuals.
func (e *encoder) row(u int, row []uint32) {
	var offered, copied []uint32
	if reference := e.search.reference(u, row); reference >= 0 {
		offered = e.offered(u, reference)
		equal := slices.Equal(offered, row)
		e.putReference(u, reference, equal)
		if equal {
			return
		}
		copied = e.codeMask(u, reference, offered, row)
	}

	residuals, fresh, lower := e.split(u, row, copied)
	upper := len(residuals) - lower
	shape := min(upper, capAbove) + (capAbove+1)*(min(fresh, capFresh)+(capFresh+1)*min(lower, capBelow))
	if offered == nil {
		e.putHead(u, shape)
	} else {
		e.put(e.shapeContext(u, len(copied), len(offered)), shape)
	}
	if upper >= capAbove {
		e.put(e.countContext(0, u, len(copied)), upper-capAbove)
	}
	if fresh >= capFresh {
		e.put(e.countContext(1, u, len(copied)+upper), fresh-capFresh)
	}
	if lower >= capBelow {
		e.put(e.countContext(2, u, len(copied)+upper), lower-capBelow)
		slices.Reverse(residuals[:lower])
		e.putGaps(u, below, residuals[:lower])
	}
	if upper > 0 {
		e.putGaps(u, above, residuals[lower:])
	}
	e.count = uint32(len(residuals))
}

// putReference codes the head that names a reference most cheaply.
func (e *encoder) putReference(u, reference int, equal bool) {
	head := headDistant
	switch reference {
	case e.previous:
		head = headPrevious
	case e.lastSource(u):
		head = headLastSource
	case e.reference:
		head = headAgain
	}
	e.putHead(u, head+referenceKinds*int(entropy.BitOf(equal)))
	if head == headDistant {
		e.put(e.distanceContext(), u-reference-1)
		e.distance = uint32(u - reference - 1)
	}
	e.reference = reference
}

// split sorts out the targets that are not copied. It returns the residuals,
// how many targets are fresh, and how many residuals are below u.
func (e *encoder) split(u int, row, copied []uint32) (residuals []uint32, fresh, lower int) {
	residuals = slices.Grow(e.residuals[:0], len(row))
	e.residuals = residuals
	next := e.nextFresh(u)
	for _, v := range row {
		switch {
		case len(copied) > 0 && copied[0] == v:
			copied = copied[1:]
		case int(v) == next:
			fresh++
			e.front++
			next = e.nextFresh(u)
		default:
			residuals = append(residuals, v)
			lower += int(entropy.BitOf(int(v) < u))
		}
	}
	return residuals, fresh, lower
}

// putGaps codes the residuals of one side, nearest first. A token is the stride
// from the last residual, or zero to say that an offset from the anchor follows.
// Neighbouring rows often jump to the same distant place, and the anchor makes the
// second jump cheap.
func (e *encoder) putGaps(u int, s side, residuals []uint32) {
	step := 1 - 2*int(s)
	at := u - 1 + int(s)
	room := e.room(u, s)
	context := e.firstGapContext(s, room, len(residuals))
	e.firstGap[s] = uint32((int(residuals[0]) - at) * step)
	for i, target := range residuals {
		stride := (int(target) - at) * step
		if stride < farGap { // which is also as far as PutSmall goes
			e.tokens.PutSmall(context, uint32(stride))
		} else if e.seeksAnchors {
			e.putFar(context, s, int(target), uint32(stride))
		} else if offset := uint32(entropy.Zigzag(int64(int(target) - e.anchor[s&1]))); ownAnchorPays(offset, uint32(stride)) {
			e.putAnchored(context, s, 0, offset)
			e.anchor[s&1] = int(target)
		} else {
			e.put(context, stride)
			e.anchor[s&1] = int(target)
		}
		at = int(target)
		room -= stride
		if left := len(residuals) - i - 1; left > 0 {
			context = gapContext(s, room, left, uint32(stride-1))
		}
	}
}

// ownAnchorPays reports whether an offset from the side's own anchor is at least six bits shorter than the stride.
func ownAnchorPays(offset, stride uint32) bool {
	// Most are nowhere near, which is quicker to see.
	return offset <= stride>>5 && bits.Len32(offset)+6 <= bits.Len32(stride)
}

// putFar codes a far residual by the cheapest anchor, if any pays.
func (e *encoder) putFar(context int, s side, v int, stride uint32) {
	if recency, offset, pays := e.findAnchor(s, v, stride); pays {
		e.putAnchored(context, s, recency, offset)
	} else {
		e.put(context, int(stride))
	}
	e.noteResidual(s, v, int(stride))
}

func (e *encoder) putAnchored(context int, s side, recency, offset uint32) {
	e.tokens.PutSmall(context, 0)
	e.put(e.recencyContext(s), int(recency))
	e.recency = recency
	e.put(e.offsetContext(), int(offset))
}
