package format

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/gcz/gcz/internal/wire"
)

// An index frame lists the size and checksum of each data frame of its member,
// and may summarize the ids in each. It is the last frame before the end frame
// and ends with its own length, so a reader finds it from the end of the file.
//
// The checksums tie an index to its member: since each one continues the one
// before, the last of them depends on every byte up to the index.

// An Entry says where a data frame is, and which ids its block may hold.
// Entries come from [Locate].
type Entry struct {
	Offset int64 // of the frame's first byte in the archive
	Size   int   // of the whole frame, in bytes

	// Summary is nil if the block may hold any id.
	Summary *IDSummary

	before, after uint32 // the running checksum on either side of the frame
}

const (
	// maxFilterBytes bounds the memory for filters, however long the member.
	maxFilterBytes = 16 << 20

	// maxRangeID keeps a file's giant ids out of its index.
	maxRangeID = 1 << 10

	indexTrailerSize = 4
)

// WriteIndexedBlock is [Writer.WriteBlock], and notes the frame for
// [Writer.WriteIndex]. The summary may be nil. If it is not, it must be true
// of the block, and its Filter must not change until the member has ended.
func (w *Writer) WriteIndexedBlock(b *Block, s *IDSummary) error {
	return w.writeIndexed(s, func() error { return w.WriteBlock(b) })
}

// WriteIndexedFrame is [Writer.WriteIndexedBlock] for a data frame from another
// archive. That archive's [Entry] for the frame has the summary.
func (w *Writer) WriteIndexedFrame(f Frame, s *IDSummary) error {
	if !f.Type.IsData() {
		return fmt.Errorf("format: an index cannot list a frame of %v", f.Type)
	}
	return w.writeIndexed(s, func() error { return w.WriteFrame(f) })
}

// writeIndexed notes the one data frame that write writes.
func (w *Writer) writeIndexed(s *IDSummary, write func() error) error {
	if s != nil && !s.Filter.hasValidSize() {
		return fmt.Errorf("format: a filter of %d bytes is not a power of two long", len(s.Filter))
	}
	if err := write(); err != nil {
		return err
	}
	entry := w.member.lastFrame
	if s != nil && max(len(s.Vertices.High), len(s.Sources.High)) <= maxRangeID {
		entry.Summary = new(*s) // shrinkFilters must not change the caller's
		w.member.filterBytes += len(s.Filter)
	}
	w.member.entries = append(w.member.entries, entry)
	w.member.shrinkFilters(min(cmp.Or(max(w.FilterBytes, 0), maxFilterBytes), maxFilterBytes))
	return nil
}

// shrinkFilters halves all filters until they fit in so many bytes. They then
// rule out fewer ids, but are still right.
func (m *openMember) shrinkFilters(most int) {
	for m.filterBytes > most {
		m.filterBytes = 0
		for _, e := range m.entries {
			if e.Summary != nil {
				e.Summary.Filter = e.Summary.Filter.halved()
				m.filterBytes += len(e.Summary.Filter)
			}
		}
	}
}

// WriteIndex writes the index of the member, after which only its end may be
// written. It writes nothing if no frame came from [Writer.WriteIndexedBlock]
// or [Writer.WriteIndexedFrame]. If any did, all the member's data frames must
// have, with no other frame between or after them.
func (w *Writer) WriteIndex() error {
	if len(w.member.entries) == 0 {
		return nil
	}
	if !w.member.isListedBy(w.member.entries) {
		return errors.New("format: an index must list every data frame, with no other frame between or after them")
	}
	first := w.member.entries[0]
	body := wire.AppendNumber(nil, int(first.Offset))
	body = binary.LittleEndian.AppendUint32(body, first.before)
	for _, e := range w.member.entries {
		body = appendEntry(body, e)
	}
	body = binary.LittleEndian.AppendUint32(body, uint32(len(body)+indexTrailerSize))
	return w.writeFrame(IndexFrame, body)
}

// copyIndex writes an index frame from another member if it is true of this
// one too, and otherwise nothing. A false index could hide blocks from a query.
func (w *Writer) copyIndex(body []byte) error {
	entries, start, ok := Frame{Offset: w.member.size, Body: body}.index()
	if !ok || start != 0 || !w.member.isListedBy(entries) {
		return nil
	}
	return w.writeFrame(IndexFrame, body)
}

// isListedBy reports whether entries are all the member's data frames, and run
// without a gap up to the last byte that was written.
func (m *openMember) isListedBy(entries []Entry) bool {
	if len(entries) == 0 || len(entries) != m.dataFrames {
		return false
	}
	end := entries[0].Offset
	for _, e := range entries {
		end += int64(e.Size)
	}
	return end == m.size && entries[len(entries)-1].after == m.sum
}

func appendEntry(body []byte, e Entry) []byte {
	body = wire.AppendNumber(body, e.Size)
	body = binary.LittleEndian.AppendUint32(body, e.after)
	s := e.Summary
	if s == nil {
		return append(body, 0)
	}
	body = append(body, 1)
	for _, id := range []string{s.Vertices.Low, s.Vertices.High, s.Sources.Low, s.Sources.High} {
		body = wire.AppendSection(body, []byte(id))
	}
	return wire.AppendSection(body, s.Filter)
}

// index parses the body of an index frame, and says where its member starts.
func (f Frame) index() (entries []Entry, member int64, ok bool) {
	fields := wire.Reader{Rest: f.Body[:max(len(f.Body)-indexTrailerSize, 0)], Strict: true}
	offset := int64(fields.Number(math.MaxInt32)) // within the member
	sum := fields.Uint32()
	for len(fields.Rest) > 0 && !fields.Damaged {
		e := Entry{Offset: offset, before: sum}
		e.Size = fields.Number(math.MaxInt32)
		e.after = fields.Uint32()
		if fields.Number(1) == 1 {
			e.Summary = parseSummary(&fields)
		}
		entries = append(entries, e)
		offset += int64(e.Size)
		sum = e.after
	}
	member = f.Offset - offset
	for i := range entries {
		entries[i].Offset += member
	}
	return entries, member, !fields.Damaged && member >= 0 && len(entries) > 0
}

func parseSummary(fields *wire.Reader) *IDSummary {
	s := new(IDSummary)
	for _, id := range []*string{&s.Vertices.Low, &s.Vertices.High, &s.Sources.Low, &s.Sources.High} {
		*id = string(fields.Section())
	}
	s.Filter = fields.Section()
	if !s.Filter.hasValidSize() {
		fields.Damaged = true
	}
	return s
}
