package bitio

import (
	"encoding/binary"
	"errors"
)

// The errors of a Reader.
var (
	ErrShort    = errors.New("the bit stream ends too soon")
	ErrCodeword = errors.New("the bit stream holds an invalid codeword")
	ErrTrailing = errors.New("the bit stream goes on past its end")
)

// MaxPeek is the most bits that one Peek returns.
const MaxPeek = 57

// A Reader reads bits from memory. No read fails: past the end come zeros, and
// an invalid codeword gives 0. Err tells of both, so that a decoder can check
// once a list, not once a number. A copy of a Reader reads on by itself.
type Reader struct {
	data      []byte
	pos       int      // in bits
	tailStart int      // the byte from which loads go to tail
	tail      [16]byte // the last bytes and then zeros, so that a load always finds eight
	invalid   bool
}

// NewReader returns a Reader at the first bit of data.
func NewReader(data []byte) *Reader {
	r := &Reader{data: data, tailStart: max(len(data)-8, 0)}
	copy(r.tail[:], data[r.tailStart:])
	return r
}

// window returns at least the next MaxPeek bits, from the top down.
func (r *Reader) window() uint64 {
	b, i := r.data, r.pos>>3
	if i >= r.tailStart {
		b, i = r.tail[:], min(i-r.tailStart, 8)
	}
	return binary.BigEndian.Uint64(b[i:]) << (r.pos & 7)
}

// Peek returns the next width bits, from 0 to MaxPeek, and stays where it is.
func (r *Reader) Peek(width int) uint64 { return r.window() >> uint(64-width) }

// Skip moves on by width bits.
func (r *Reader) Skip(width int) { r.pos += width }

// Read reads width bits, from 0 to 64.
func (r *Reader) Read(width int) uint64 {
	var high uint64
	if width > MaxPeek {
		high = r.Peek(width-32) << 32
		r.pos += width - 32
		width = 32
	}
	low := r.Peek(width)
	r.pos += width
	return high | low
}

// ReadBit reads one bit, and reports whether it is 1.
func (r *Reader) ReadBit() bool { return r.Read(1) == 1 }

// Pos returns the number of bits before the next one.
func (r *Reader) Pos() int { return r.pos }

// SetPos moves to a bit, which may be past the end but is not negative.
func (r *Reader) SetPos(pos int) { r.pos = pos }

// Left returns the number of bits not yet read. It is negative past the end.
func (r *Reader) Left() int { return 8*len(r.data) - r.pos }

// Fail records an invalid codeword, for codes that are built on a Reader.
func (r *Reader) Fail() { r.invalid = true }

// Err returns ErrShort if the Reader is past the end, or else ErrCodeword if
// it has met an invalid codeword.
func (r *Reader) Err() error {
	switch {
	case r.Left() < 0:
		return ErrShort
	case r.invalid:
		return ErrCodeword
	}
	return nil
}

// Finish is Err for a stream that should be over: it returns ErrTrailing if
// more is left than the zeros that pad the last byte.
func (r *Reader) Finish() error {
	if err := r.Err(); err != nil {
		return err
	}
	if r.Left() >= 8 || r.window() != 0 {
		return ErrTrailing
	}
	return nil
}
