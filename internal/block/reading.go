package block

import (
	"fmt"
	"math"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/format"
)

// A Reading is what a frame records of the meaning of its text. It is made once,
// when the file is compressed, so answers do not change when detection does.
type Reading struct {
	// Piece has the format and its certainty. Unless InGraph is set and NeedsText is not, it also says how to parse the text again.
	syntax.Piece

	// InGraph says that the frame's graph and ids are those of the reading.
	InGraph bool

	// The counts of a known reading, as in format.GraphInfo.
	Vertices, Edges, Records int

	// ManyGraphs says that ids start again within the block, so that one names several vertices.
	ManyGraphs bool

	// Unread counts the records that break the format's grammar.
	Unread, FirstUnreadLine int
}

// The flags of a stored reading.
const (
	flagDeclared = 1 << iota
	flagInGraph
	flagManyGraphs
	flagUnread
	flagLaterFile
	flagUTF16 // with flagInGraph; otherwise the place has the encoding
	flagsEnd
)

func (r *Reading) bytes() []byte {
	data := wire.AppendNumber(nil, int(r.Format))
	if !r.Format.HasReader() {
		return data
	}
	flags := 0
	for flag, isSet := range map[int]bool{
		flagDeclared: r.Declared, flagInGraph: r.InGraph, flagManyGraphs: r.ManyGraphs,
		flagLaterFile: r.LaterFile, flagUnread: r.Unread > 0, flagUTF16: r.InGraph && r.Encoding != document.AsIs,
	} {
		if isSet {
			flags |= flag
		}
	}
	data = wire.AppendNumber(data, flags)
	if r.Unread > 0 {
		data = wire.AppendNumbers(data, r.Unread, r.FirstUnreadLine)
	}
	if !r.InGraph {
		data = wire.AppendNumbers(data, r.Vertices, r.Edges, r.Records)
	}
	if !r.InGraph || r.NeedsText() {
		data = r.AppendPlace(data)
	}
	return data
}

// NeedsText reports whether the records can be had only by parsing the text, even if InGraph
// is set. A document that was decoded does not say which graph of several a record is in.
func (r *Reading) NeedsText() bool { return r.ManyGraphs || r.Format.Packs() }

var errReading = fmt.Errorf("%w: the reading of the text is malformed", codec.ErrCorrupt)

// ReadingOf returns the reading of a block, or nil if it has none. Of a reading
// from a later release it knows no more than the id of the format.
func ReadingOf(b *format.Block) (*Reading, error) {
	if len(b.Reading) == 0 {
		return nil, nil
	}
	fields := wire.Reader{Rest: b.Reading, Strict: true}
	r := &Reading{Piece: syntax.Piece{Format: syntax.FormatID(fields.Number(math.MaxInt32))}}
	if r.Format < syntax.Table && !fields.Damaged {
		return r, nil
	}
	flags := fields.Number(math.MaxInt32)
	if flags >= flagsEnd {
		return nil, fmt.Errorf("%w reading of the text: it needs a later gcz", codec.ErrUnsupported)
	}
	r.Declared, r.InGraph, r.ManyGraphs = flags&flagDeclared != 0, flags&flagInGraph != 0, flags&flagManyGraphs != 0
	r.LaterFile = flags&flagLaterFile != 0
	if flags&flagUnread != 0 {
		r.Unread, r.FirstUnreadLine = fields.Number(math.MaxInt32), fields.Number(math.MaxInt)
	}
	if r.InGraph {
		r.Vertices, r.Edges, r.Records = b.Graph.Vertices, b.Graph.Edges, b.Graph.Records
		if link, chained := LinkOf(b); chained && SectionsOf(b).HasOwnArcs() {
			r.Edges = link.Arcs
		}
		if flags&flagUTF16 != 0 {
			r.Encoding = document.UTF16LittleEndian // ids are the same in either byte order
		}
		fields.Damaged = fields.Damaged || b.Type != format.Text
	} else {
		const most = math.MaxInt >> 16 // so that sums of counts cannot overflow
		r.Vertices, r.Edges, r.Records = fields.Number(most), fields.Number(most), fields.Number(most)
	}
	if !r.InGraph || r.NeedsText() {
		fields.Damaged = fields.Damaged || r.ParsePlace(fields.Rest) != nil
	}
	if fields.Damaged {
		return nil, errReading
	}
	return r, nil
}
