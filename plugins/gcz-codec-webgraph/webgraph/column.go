package webgraph

import "github.com/gcz/gcz/pkg/coding"

// A fieldCoding is how the values of one field become bits. The zero fieldCoding is plain γ.
type fieldCoding struct {
	transform             transform
	valueCode, repeatCode code
}

// A column is the transformed values of one field, ready to be written.
type column struct {
	fieldCoding
	values, repeats []uint32
	size            int64  // in bits, with the codes' headers
	left            uint32 // values that the last run written still covers
}

func newColumn(values []uint32, allowed []family, t transform) column {
	c := column{fieldCoding: fieldCoding{transform: t}, values: values}
	if t&moveToFront != 0 {
		c.values = placesOf(c.values)
	}
	var repeatSize int64
	if t&runLength != 0 {
		c.values, c.repeats = runsOf(c.values)
		c.repeatCode, repeatSize = fitCode(c.repeats, allowed)
	}
	c.valueCode, c.size = fitCode(c.values, allowed)
	c.size += repeatSize
	return c
}

// fitColumn returns the smallest column under any part of the given transform.
func fitColumn(values []uint32, allowed []family, steps transform) column {
	best := newColumn(values, allowed, 0)
	for t := transform(1); t <= steps; t++ {
		if t&^steps != 0 {
			continue
		}
		if c := newColumn(values, allowed, t); c.size < best.size {
			best = c
		}
	}
	return best
}

func (c *column) writeHeader(w *coding.BitWriter) {
	w.WriteBits(uint64(c.transform), transformBits)
	c.valueCode.writeHeader(w)
	if c.transform&runLength != 0 {
		c.repeatCode.writeHeader(w)
	}
}

// write writes the field's next value.
func (c *column) write(w *coding.BitWriter) {
	if c.left > 0 {
		c.left--
		return
	}
	c.valueCode.write(w, c.values[0])
	c.values = c.values[1:]
	if c.transform&runLength != 0 {
		c.left = c.repeats[0]
		c.repeats = c.repeats[1:]
		c.repeatCode.write(w, c.left)
	}
}

// A columnReader reads what a column wrote.
type columnReader struct {
	fieldCoding
	recents *recents
	head    uint32 // the value of the current run
	left    uint32 // how many more times it comes
}

func (c *columnReader) readHeader(r *coding.BitReader) error {
	c.transform = transform(r.ReadBits(transformBits))
	if c.transform&moveToFront != 0 {
		c.recents = newRecents()
	}
	if err := c.valueCode.readHeader(r); err != nil || c.transform&runLength == 0 {
		return err
	}
	return c.repeatCode.readHeader(r)
}

func (c *columnReader) read(r *coding.BitReader) uint32 {
	if c.left > 0 {
		c.left--
	} else {
		c.head = c.valueCode.read(r)
		if c.transform&runLength != 0 {
			c.left = c.repeatCode.read(r)
		}
	}
	if c.recents != nil {
		return c.recents.take(c.head)
	}
	return c.head
}
