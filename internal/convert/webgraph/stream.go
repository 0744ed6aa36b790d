package webgraph

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/gcz/gcz/pkg/coding"
)

// A code is an integer code, split so that a stream can read it. Only unary and
// Golomb's code have codewords of any length. Those start with a quotient in unary.
type code struct {
	divisor uint32      // 0 if there is no quotient
	short   coding.Code // of the remainder, or of the whole number
}

func golomb(divisor uint32) code { return code{divisor, coding.Minimal(divisor)} }

const (
	bufferSize = 64 << 10

	// longestShort is more bits than any short codeword of a uint32 has.
	longestShort = 128
)

// A stream reads numbers from a file of any length, through a buffer. Once it has an error, all numbers are 0.
type stream struct {
	ctx    context.Context
	file   io.Reader
	buffer []byte
	bits   *coding.BitReader // reads the buffer
	isLast bool              // the buffer ends where the file does

	readErr error // from the file or the context, and so no fault of the bits
	bitsErr error // from a quotient
}

func newStream(ctx context.Context, file io.Reader) *stream {
	return &stream{ctx: ctx, file: file, buffer: make([]byte, 0, bufferSize), bits: coding.NewBitReader(nil)}
}

// number reads a codeword. Its value is below 2³³, so sums of a few do not overflow.
func (s *stream) number(c code) int64 {
	var multiple int64
	for c.divisor > 0 && s.ready() && !s.bits.ReadBit() {
		if multiple += int64(c.divisor); multiple > math.MaxUint32 {
			s.bitsErr = coding.ErrCodeword
		}
	}
	if !s.ready() {
		return 0
	}
	return multiple + int64(c.short.Read(s.bits))
}

// ready fills the buffer if it runs low, and reports whether there has been no error.
func (s *stream) ready() bool {
	if s.err() != nil {
		return false
	}
	if s.bits.Left() < longestShort && !s.isLast {
		s.fill()
	}
	return s.readErr == nil
}

func (s *stream) fill() {
	if s.readErr = s.ctx.Err(); s.readErr != nil {
		return
	}
	pos := s.bits.Pos()
	size := copy(s.buffer, s.buffer[pos/8:])
	// This is not io.ReadFull, which would hide the io.ErrUnexpectedEOF of a compressed file that is cut short.
	for size < bufferSize && s.readErr == nil {
		var n int
		n, s.readErr = s.file.Read(s.buffer[size:bufferSize])
		size += n
	}
	if s.readErr == io.EOF { //nolint:errorlint // io.Reader promises the bare value
		s.isLast, s.readErr = true, nil
	}
	s.buffer = s.buffer[:size]
	s.bits = coding.NewBitReader(s.buffer)
	s.bits.SetPos(pos % 8)
}

func (s *stream) err() error {
	switch err := s.bits.Err(); {
	case s.readErr != nil:
		return s.readErr
	case s.bitsErr != nil:
		return s.bitsErr
	case err != nil && !s.isLast:
		return coding.ErrCodeword // even if it ran off the buffer, since no valid one is that long
	default:
		return err
	}
}

// finish reads the rest of the file, which is zeros. Writers pad to a byte or to a longer word.
func (s *stream) finish() error {
	for s.ready() && s.bits.Left() > 0 {
		if s.bits.ReadBits(min(s.bits.Left(), 64)) != 0 {
			return errors.New("data follows the last list")
		}
	}
	return s.err()
}

// explain classes an error that came of reading the stream.
func (s *stream) explain(err error) error {
	if s.readErr != nil {
		return s.readErr
	}
	return fmt.Errorf("%w: %w", ErrDamaged, err)
}
