package rowcopy

import (
	"context"
	"fmt"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/pairing"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// A decoder fills in the rows of a segment.
type decoder struct {
	*model
	tokens  *entropy.TokenReader
	edition Edition
	fresh   []uint32 // scratch
}

// decodeRows writes the segment's part of g.Targets, and the offsets between its
// rows. Those at its ends are set already, since other segments read them too.
func decodeRows(ctx context.Context, g *graph.Graph, s *segment, edition Edition, tokens *entropy.TokenReader, room *scratch) error {
	d := decoder{model: newModel(g, s, entropy.NewDecoder(s.masks), room), tokens: tokens, edition: edition}
	poller := poll.New(ctx)
	edge, empties := s.firstEdge, 0
	var row []uint32 // the last one
	for u := s.firstRow; u < s.endRow; u++ {
		if poller.Ended(1 + len(row)) {
			return poller.Err()
		}
		row = nil
		if u > s.firstRow {
			g.Offsets[u] = uint32(edge)
		}
		head := tokens.Read(d.headContext(u))
		if head >= heads {
			return badRow(u)
		}
		d.head = int(head)
		if head != 0 {
			row = d.row(u, g.Targets[edge:s.endEdge:s.endEdge])
			if len(row) == 0 {
				return badRow(u)
			}
			d.learn(u, row)
			edge += len(row)
			empties = 0
			continue
		}
		empties++
		if empties == emptyStreak {
			run := tokens.Read(runContext)
			if run >= uint32(s.endRow-u) {
				return badRow(u)
			}
			for range run {
				u++
				g.Offsets[u] = uint32(edge)
			}
		}
	}
	if edge != s.endEdge || !tokens.Drained() {
		return badRow(s.endRow - 1)
	}
	return nil
}

func badRow(u int) error { return fmt.Errorf("%w: star edges of vertex %d", codec.ErrCorrupt, u) }

// row decodes row u, whose head has been read, into the start of space. It
// returns nothing if the row is damaged.
func (d *decoder) row(u int, space []uint32) []uint32 {
	var copied []uint32
	shape := uint32(d.head)
	if d.head >= shapes {
		reference := d.readReference(u)
		if reference < d.firstRow || reference >= u {
			return nil
		}
		offered := d.offered(u, reference)
		if d.head >= headPrevious+referenceKinds {
			if len(offered) > len(space) {
				return nil
			}
			return space[:copy(space, offered)]
		}
		copied = d.codeMask(u, reference, offered, nil)
		if len(copied) == 0 || len(offered)/maxSparsity > len(copied) {
			return nil
		}
		shape = d.tokens.Read(d.shapeContext(u, len(copied), len(offered)))
		if shape >= shapes {
			return nil
		}
	}

	upper := int(shape % (capAbove + 1))
	fresh := int(shape / (capAbove + 1) % (capFresh + 1))
	lower := int(shape / (capAbove + 1) / (capFresh + 1))
	if upper == capAbove {
		upper += d.readCount(0, u, len(copied))
	}
	if fresh == capFresh {
		fresh += d.readCount(1, u, len(copied)+upper)
	}
	if lower == capBelow {
		lower += d.readCount(2, u, len(copied)+upper)
	}
	if int64(upper)+int64(fresh)+int64(lower) > int64(len(space)-len(copied)) || min(upper, fresh, lower) < 0 {
		return nil
	}

	row := space[:lower+upper]
	d.count = uint32(len(row))
	if lower > 0 {
		if !d.g.Directed || !d.readGaps(u, below, row[:lower]) {
			return nil
		}
		slices.Reverse(row[:lower])
	}
	if upper > 0 && !d.readGaps(u, above, row[lower:]) {
		return nil
	}
	d.fresh = d.fresh[:0]
	for range fresh {
		v := d.nextFresh(u)
		if v >= len(d.asTarget) {
			return nil
		}
		d.fresh = append(d.fresh, uint32(v))
		d.front++
	}
	if !pairing.Merge(space, len(row), d.fresh) || !pairing.Merge(space, len(row)+len(d.fresh), copied) {
		return nil
	}
	return space[:len(row)+len(d.fresh)+len(copied)]
}

// readCount reads what a shape's count has beyond its cap.
func (d *decoder) readCount(kind, u, known int) int {
	return int(min(d.tokens.Read(d.countContext(kind, u, known)), graph.MaxSize))
}

// readReference returns the row that the head names, which the caller must check.
func (d *decoder) readReference(u int) int {
	switch headPrevious + (d.head-headPrevious)%referenceKinds {
	case headPrevious:
		d.reference = d.previous
	case headLastSource:
		d.reference = d.lastSource(u)
	case headDistant:
		d.distance = d.tokens.Read(d.distanceContext())
		d.reference = u - 1 - int(d.distance)
	}
	return d.reference
}

// readGaps is the inverse of putGaps. It reports whether the residuals are sound.
func (d *decoder) readGaps(u int, s side, residuals []uint32) bool {
	step := 1 - 2*int(s)
	at := u - 1 + int(s)
	room := d.room(u, s)
	context := d.firstGapContext(s, room, len(residuals))
	for i := range residuals {
		stride := int(d.tokens.Read(context))
		if stride == 0 {
			stride = (d.readAnchored(s) - at) * step
		}
		at += stride * step
		room -= stride
		if stride <= 0 || uint(at) >= uint(len(d.asTarget)) {
			return false
		}
		residuals[i] = uint32(at)
		d.noteResidual(s, at, stride)
		if i == 0 {
			d.firstGap[s] = uint32(stride)
		}
		if left := len(residuals) - i - 1; left > 0 {
			context = gapContext(s, room, left, uint32(stride-1))
		}
	}
	return true
}

// readAnchored reads a residual that is given as an offset from an anchor.
func (d *decoder) readAnchored(s side) int {
	context := anchorContexts + int(s)
	if d.edition == Second {
		d.recency = d.tokens.Read(d.recencyContext(s))
		context = d.offsetContext()
	}
	return d.anchorAt(s, d.recency) + int(entropy.Unzigzag(uint64(d.tokens.Read(context))))
}
