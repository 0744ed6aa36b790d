package format

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"math/bits"
	"strings"

	"github.com/gcz/gcz/internal/wire"
)

// A body is read into a buffer that grows with the bytes that really arrive,
// so a false length costs little memory.
const (
	firstBodyBuffer = 64 << 10
	bodyGrowth      = 8
)

// A Reader reads the frames of one or more members. A fault in the archive is
// an *Error, and a failure of the underlying reader is returned as it is.
// After either, every call returns the same error. A Reader is for one goroutine
// at a time.
type Reader struct {
	// Admit, unless it is nil, is told the size of each body before that is read. Its error is returned as it is.
	Admit func(bodySize int) error

	in       *bufio.Reader
	offset   int64
	sum      uint32 // the running checksum of the member
	member   int64  // the offset of its magic number
	version  byte
	inMember bool
	err      error
}

// NewReader reads the magic number and version of the first member from r.
func NewReader(r io.Reader) (*Reader, error) {
	reader := &Reader{in: bufio.NewReader(r)}
	if err := reader.startMember(); err != nil {
		return nil, err
	}
	return reader, nil
}

// Buffered returns the number of bytes past the last frame that have already
// been taken from the underlying reader.
func (r *Reader) Buffered() int { return r.in.Buffered() }

// Offset returns the number of bytes of the archive that have been read.
func (r *Reader) Offset() int64 { return r.offset }

// NextIs reports whether the next frame of this member claims to be of type t.
// It waits for only one byte, and leaves any failure for Next to return.
func (r *Reader) NextIs(t Type) bool {
	if r.err != nil || !r.inMember {
		return false
	}
	next, err := r.in.Peek(1)
	if err != nil && !isEnd(err) {
		r.err = err
	}
	return err == nil && Type(next[0]) == t
}

// Next returns the next data, skippable or end frame, or io.EOF if the input
// ends after an end frame and any zeros. The frame's checksum has passed.
//
// The body is read into buf if it fits its capacity, and otherwise into new
// memory. To reuse memory, pass the Body of a frame that is no longer needed.
func (r *Reader) Next(buf []byte) (Frame, error) {
	if r.err != nil {
		return Frame{}, r.err
	}
	frame, err := r.next(buf)
	if err != nil {
		r.err = err
		return Frame{}, err
	}
	return frame, nil
}

func (r *Reader) next(buf []byte) (Frame, error) {
	if !r.inMember {
		if err := r.startMember(); err != nil {
			return Frame{}, err
		}
	}
	frame, err := r.readFrame(buf)

	// Versions and types are judged only after the checksum has passed, so
	// that damage is never reported as a later format.
	switch {
	case isEnd(err):
		if r.offset == frame.Offset {
			return frame, errorAt(ErrTruncated, r.offset, "the end frame is missing")
		}
		return frame, errorAt(ErrTruncated, r.offset, "input ends inside the frame that starts at %d", frame.Offset)
	case err != nil:
		return frame, err
	case r.version != Version:
		return frame, errorAt(ErrUnsupported, r.member, "format version %d needs a later gcz", r.version)
	case frame.Type == End:
		r.inMember = false
	case !frame.Type.IsData() && !frame.Type.IsSkippable():
		return frame, errorAt(ErrUnsupported, frame.Offset, "a frame of %v needs a later gcz", frame.Type)
	}
	return frame, nil
}

func (r *Reader) startMember() error {
	r.member = r.offset
	r.sum = 0
	var header [len(Magic) + 1]byte
	err := r.read(header[:])
	got := int(r.offset - r.member)
	startsWell := strings.HasPrefix(Magic, string(header[:min(got, len(Magic))]))
	switch {
	case err != nil && !isEnd(err):
		return err
	case !startsWell && isOneBitFromStart(header):
		return errorAt(ErrCorrupt, r.member, "the magic number is damaged")
	case !startsWell && r.member == 0:
		return errorAt(ErrForeign, 0, "the magic number is missing")
	case !startsWell:
		return r.skipPadding(header[:got], err)
	case got == 0 && r.member == 0:
		return errorAt(ErrTruncated, 0, "input is empty")
	case got == 0:
		return io.EOF
	case err != nil:
		return errorAt(ErrTruncated, r.offset, "input ends inside a header")
	}
	r.version = header[len(Magic)]
	r.inMember = true
	return nil
}

// isOneBitFromStart keeps a damaged member from passing for garbage, which is only a warning.
func isOneBitFromStart(header [len(Magic) + 1]byte) bool {
	start := append([]byte(Magic), Version)
	return bits.OnesCount32(binary.LittleEndian.Uint32(header[:])^binary.LittleEndian.Uint32(start)) == 1
}

// skipPadding reads on from start, which a read returned with err. It returns
// io.EOF if there is nothing but zeros, such as a tape adds to fill a record.
func (r *Reader) skipPadding(start []byte, err error) error {
	buffer := make([]byte, r.in.Size())
	for chunk := start; len(bytes.TrimLeft(chunk, "\x00")) == 0; {
		if isEnd(err) {
			return io.EOF
		}
		if err != nil {
			return err
		}
		var n int
		n, err = r.in.Read(buffer)
		chunk = buffer[:n]
		r.offset += int64(n)
	}
	return errorAt(ErrTrailing, r.member, "what follows the archive is not in gcz format")
}

// isEnd is false of io.ErrUnexpectedEOF, which is how a download says that it
// broke off. That may be between members, where nothing else would show it.
func isEnd(err error) bool { return err == io.EOF } //nolint:errorlint // only io.EOF itself is a clean end

func (r *Reader) readFrame(buf []byte) (Frame, error) {
	frame := Frame{Offset: r.offset, Body: buf[:0]}
	typeByte, err := r.readByte()
	if err != nil {
		return frame, err
	}
	frame.Type = Type(typeByte)
	if frame.Type != End {
		if frame.Type > LastSkippable {
			return frame, errorAt(ErrCorrupt, frame.Offset, "no frame starts with the byte %#02x", typeByte)
		}
		size, err := r.readLength(frame.Offset)
		if err == nil && r.Admit != nil {
			err = r.Admit(size)
		}
		if err != nil {
			return frame, err
		}
		frame.Body, err = r.readBody(frame.Body, size)
		if err != nil {
			return frame, err
		}
	}

	want := r.sum
	var stored [checksumSize]byte
	if err := r.read(stored[:]); err != nil {
		return frame, err
	}
	if binary.LittleEndian.Uint32(stored[:]) != want {
		return frame, errorAt(ErrCorrupt, frame.Offset, "frame fails its checksum: it is damaged or out of place")
	}
	r.sum = want // checksums are no part of the running checksum
	return frame, nil
}

// readLength reads a frame's length and head check. Without that check a
// damaged length would pass for a cut.
func (r *Reader) readLength(frameOffset int64) (int, error) {
	var field []byte
	for more := true; more && len(field) < binary.MaxVarintLen32; {
		b, err := r.readByte()
		if err != nil {
			return 0, err
		}
		field = append(field, b)
		more = b >= 0x80
	}
	want := byte(r.sum)
	check, err := r.readByte()
	if err != nil {
		return 0, err
	}
	if check != want {
		return 0, errorAt(ErrCorrupt, frameOffset, "frame head fails its check: it is damaged or out of place")
	}
	parser := wire.Reader{Rest: field, Strict: true}
	size := parser.Number(MaxBodySize)
	if parser.Damaged {
		return 0, errorAt(ErrCorrupt, frameOffset, "frame length is malformed or above %d", MaxBodySize)
	}
	return size, nil
}

func (r *Reader) readBody(body []byte, size int) ([]byte, error) {
	for len(body) < size {
		if len(body) == cap(body) {
			grown := min(int64(size), max(firstBodyBuffer, int64(len(body))*bodyGrowth))
			body = append(make([]byte, 0, grown), body...)
		}
		end := min(size, cap(body))
		if err := r.read(body[len(body):end]); err != nil {
			return nil, err
		}
		body = body[:end]
	}
	return body, nil
}

func (r *Reader) readByte() (byte, error) {
	var b [1]byte
	err := r.read(b[:])
	return b[0], err
}

// read fills p. Unlike io.ReadFull, it returns the underlying error as it is.
func (r *Reader) read(p []byte) error {
	for len(p) > 0 {
		n, err := r.in.Read(p)
		r.offset += int64(n)
		r.sum = Checksum(r.sum, p[:n])
		p = p[n:]
		if err != nil && (len(p) > 0 || !isEnd(err)) {
			return err
		}
	}
	return nil
}
