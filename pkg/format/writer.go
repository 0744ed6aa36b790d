package format

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// A Writer writes members one frame at a time. The first frame starts a member,
// and [Writer.EndMember] ends it. Each frame has reached the underlying writer
// when the call returns, so there is nothing to flush or close.
//
// A frame that is refused is not written at all, and the Writer can go on. Once
// the underlying writer has failed, nothing more is written, and EndMember
// returns that error. A Writer is for one goroutine at a time.
type Writer struct {
	// FilterBytes, if it is above 0, holds the filters in the index of a member to less than their usual 16 MiB.
	FilterBytes int

	out    *bufio.Writer
	member openMember
}

// An openMember is what a Writer knows of the member that it has not yet ended.
// It is zero between members.
type openMember struct {
	size       int64  // bytes written
	sum        uint32 // the running checksum
	dataFrames int
	lastFrame  Entry // with its offset in the member
	hasIndex   bool

	entries     []Entry // of the frames that WriteIndex is to list
	filterBytes int     // in those entries
}

// NewWriter returns a Writer that writes to w.
func NewWriter(w io.Writer) *Writer { return &Writer{out: bufio.NewWriter(w)} }

// WriteBlock writes a data frame. It checks the block's fields against the
// limits of the format, but cannot tell whether its payload decodes.
func (w *Writer) WriteBlock(b *Block) error {
	if err := b.check(); err != nil {
		return fmt.Errorf("format: %w", err)
	}
	return w.writeFrame(b.frameType(), b.body()...)
}

// WriteFrame writes a frame with the Type and Body of f, and with the checksums
// that it needs in its new place. It takes any frame that a [Reader] returns:
//
//   - A data frame is copied, even if it needs a later gcz to decode. One whose
//     fields are corrupt is refused.
//   - A header frame is copied. It must be the first of its member.
//   - An index frame is copied if the member so far is the same as the one that
//     the frame came from. Otherwise it would be false, and is left out. To give
//     a changed member an index, use [Writer.WriteIndexedFrame].
//   - Any other skippable frame is copied, whatever it holds.
//   - An end frame ends the member, as [Writer.EndMember] does.
func (w *Writer) WriteFrame(f Frame) error {
	switch {
	case f.Type == End:
		return w.EndMember()
	case f.Type == IndexFrame:
		return w.copyIndex(f.Body)
	case f.Type == HeaderFrame:
		if w.inMember() {
			return errLateHeader
		}
		if _, err := f.Header(); err != nil {
			return err
		}
	case f.Type.IsData():
		if _, err := f.Block(); errors.Is(err, ErrCorrupt) {
			return err
		}
	case !f.Type.IsSkippable():
		return fmt.Errorf("format: cannot write a frame of %v", f.Type)
	}
	return w.writeFrame(f.Type, f.Body)
}

// EndMember writes an end frame. A frame written after it starts a new member.
// With no frame before it, it writes an empty member.
func (w *Writer) EndMember() error {
	w.startMember()
	w.put([]byte{byte(End)})
	err := w.endFrame()
	w.member = openMember{}
	return err
}

// writeFrame takes the body in parts, so that no payload need be copied.
func (w *Writer) writeFrame(t Type, body ...[]byte) error {
	size := totalSize(body)
	if size > MaxBodySize {
		return fmt.Errorf("format: a frame of %d bytes is above the limit of %d", size, MaxBodySize)
	}
	if w.member.hasIndex {
		return errors.New("format: only an end frame may follow an index frame")
	}
	w.startMember()
	m := &w.member
	start := m.size
	sumBefore := m.sum

	w.put(frameHead(t, size))
	w.put([]byte{byte(m.sum)}) // the head check
	for _, part := range body {
		w.put(part)
	}
	err := w.endFrame()

	m.lastFrame = Entry{Offset: start, Size: int(m.size - start), before: sumBefore, after: m.sum}
	m.hasIndex = t == IndexFrame && err == nil
	if t.IsData() {
		m.dataFrames++
	}
	return err
}

func (w *Writer) inMember() bool { return w.member.size > 0 }

func (w *Writer) startMember() {
	if !w.inMember() {
		w.put(append([]byte(Magic), Version))
	}
}

// put writes bytes that the running checksum covers.
func (w *Writer) put(data []byte) {
	w.member.sum = Checksum(w.member.sum, data)
	w.member.size += int64(len(data))
	_, _ = w.out.Write(data) // bufio keeps the error for Flush
}

func (w *Writer) endFrame() error {
	w.member.size += checksumSize
	if _, err := w.out.Write(binary.LittleEndian.AppendUint32(nil, w.member.sum)); err != nil {
		return err
	}
	return w.out.Flush()
}

// frameHead returns the fields of a frame that come before its head check.
func frameHead(t Type, bodySize int) []byte {
	return binary.AppendUvarint([]byte{byte(t)}, uint64(bodySize))
}

func totalSize(parts [][]byte) int {
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	return size
}
