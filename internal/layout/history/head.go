package history

import (
	"math"

	"github.com/gcz/gcz/internal/wire"
)

// A Head starts the History section, and can be read without decoding anything.
type Head struct {
	Place int   // in its chain, from 0
	Size  int64 // of the history at the end of this block, before anything is forgotten

	// NewVertices are those that the history does not know. If it has Forgotten any, they may have come before.
	NewVertices int
	Forgotten   bool

	Arcs int // distinct, the returned ones included

	// Columns has a bit for each of the block's first edge columns, which is set if the history keeps its values.
	Columns uint8

	naming naming
	limit  int // only a chain's first block has it
	width  int // of the values of one arc; only a block with Columns has it
}

// sizeUnit is what the sizes in a Head are multiples of.
const sizeUnit = 1 << 10

// The flags in a Head, above its naming.
const (
	flagForgotten = int(namings) << iota
	flagColumns
	flagsEnd
)

func (h *Head) appendTo(dst []byte) []byte {
	flags := int(h.naming)
	if h.Forgotten {
		flags |= flagForgotten
	}
	if h.Columns != 0 {
		flags |= flagColumns
	}
	dst = wire.AppendNumbers(dst, h.Place, flags, int((h.Size+sizeUnit-1)/sizeUnit), h.NewVertices, h.Arcs)
	if h.Place == 0 {
		dst = wire.AppendNumber(dst, h.limit/sizeUnit)
	}
	if h.Columns != 0 {
		dst = wire.AppendNumbers(dst, int(h.Columns), h.width)
	}
	return dst
}

// ParseHead returns the head of a History section, and the rest of it.
func ParseHead(section []byte) (_ Head, rest []byte, _ error) {
	fields := wire.Reader{Rest: section, Strict: true}
	h := Head{Place: fields.Number(math.MaxInt32)}
	flags := fields.Number(flagsEnd - 1)
	h.naming, h.Forgotten = naming(flags)%namings, flags&flagForgotten != 0
	h.Size = sizeUnit * int64(fields.Number(math.MaxInt32))
	h.NewVertices = fields.Number(math.MaxInt32)
	h.Arcs = fields.Number(math.MaxInt32)
	if h.Place == 0 {
		h.limit = sizeUnit * fields.Number(math.MaxInt32/sizeUnit)
	}
	if flags&flagColumns != 0 {
		h.Columns = uint8(fields.Number(math.MaxUint8))
		h.width = fields.Number(widestValues)
		fields.Damaged = fields.Damaged || h.Columns == 0 || h.width == 0
	}
	if fields.Damaged {
		return Head{}, nil, ErrCorrupt
	}
	return h, fields.Rest, nil
}
