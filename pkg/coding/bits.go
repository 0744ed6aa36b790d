package coding

import "github.com/gcz/gcz/internal/entropy/bitio"

// The errors of a [BitReader].
var (
	// ErrShort marks a read past the end of the stream.
	ErrShort = bitio.ErrShort

	// ErrCodeword marks bits that stand for no value, or for one that does not fit in 32 bits.
	ErrCodeword = bitio.ErrCodeword

	// ErrTrailing marks a stream that goes on where it should end.
	ErrTrailing = bitio.ErrTrailing
)

// A BitWriter gathers bits in memory, and fills each byte from its highest bit.
// The zero BitWriter is empty and ready to use. It must not be copied once it is in use.
type BitWriter struct {
	bits bitio.Writer
}

// WriteBit writes a 1 for true and a 0 for false.
func (w *BitWriter) WriteBit(bit bool) { w.bits.WriteBit(bit) }

// WriteBits writes the low width bits of x, highest first, and ignores the others. The width is from 0 to 64.
func (w *BitWriter) WriteBits(x uint64, width int) {
	checkRange("the width of WriteBits", width, 0, 64)
	w.bits.Write(x, width)
}

// Len returns the number of bits written.
func (w *BitWriter) Len() int { return w.bits.Len() }

// Bytes returns the stream so far, padded with zeros to a whole byte. A later write may change the result.
func (w *BitWriter) Bytes() []byte { return w.bits.Bytes() }

// A BitReader reads what a [BitWriter] wrote.
//
// No read returns an error: past the end come zeros, and an invalid codeword gives 0.
// [BitReader.Err] tells of both, so a decoder can check once a list, not once a
// number. A loop that only the input ends must check on each turn.
type BitReader struct {
	bits bitio.Reader
	err  error // from before the last SetPos
}

// NewBitReader returns a reader at the first bit of data. It neither copies nor changes data.
func NewBitReader(data []byte) *BitReader { return &BitReader{bits: *bitio.NewReader(data)} }

// ReadBit reads one bit, and reports whether it is 1.
func (r *BitReader) ReadBit() bool { return r.bits.ReadBit() }

// ReadBits reads a number of width bits, highest first. The width is from 0 to 64.
func (r *BitReader) ReadBits(width int) uint64 {
	checkRange("the width of ReadBits", width, 0, 64)
	return r.bits.Read(width)
}

// Pos returns the number of bits before the next one. It is what [BitWriter.Len] returned before that bit was written.
func (r *BitReader) Pos() int { return r.bits.Pos() }

// SetPos moves to a position. That may come straight from a payload: one that is
// negative or beyond the end counts as a read past the end.
func (r *BitReader) SetPos(pos int) {
	r.err = r.Err()
	if end := r.Pos() + r.Left(); pos < 0 || pos > end {
		pos = end + 1
	}
	r.bits.SetPos(pos)
}

// Left returns the number of bits not yet read, padding included. It is negative past the end.
func (r *BitReader) Left() int { return r.bits.Left() }

// Err returns [ErrShort] or [ErrCodeword] if any read so far has failed, and otherwise nil.
func (r *BitReader) Err() error {
	if r.err != nil {
		return r.err
	}
	return r.bits.Err()
}

// Finish is Err for a stream that should be over. If no read has failed, it
// returns [ErrTrailing] unless all that is left is the zeros that pad the last byte.
func (r *BitReader) Finish() error {
	if r.err != nil {
		return r.err
	}
	return r.bits.Finish()
}
