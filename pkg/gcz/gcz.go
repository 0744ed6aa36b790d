// Package gcz compresses graph files in the manner of compress/gzip.
//
// A Writer takes any bytes, and a Reader gives the same bytes back. Text that
// holds a graph is coded as a graph and a layout, and anything else goes
// through Zstandard. CompressGraph and DecompressGraph take a graph in memory
// instead of text. Stat tells what an archive holds without decoding it.
// An Archive answers queries for neighbours and edges without making the text.
//
// An archive depends on the input and the options alone: not on the number of
// threads, nor on how the input is divided among calls to Write.
package gcz

import (
	"errors"

	"github.com/gcz/gcz/pkg/format"
)

// The classes of fault in an archive, for errors.Is. The error itself is a
// *format.Error, which carries the offset.
var (
	ErrForeign     = format.ErrForeign
	ErrTruncated   = format.ErrTruncated
	ErrCorrupt     = format.ErrCorrupt
	ErrUnsupported = format.ErrUnsupported
	ErrTrailing    = format.ErrTrailing
)

var (
	// ErrClosed is returned by a Writer, Reader or Archive that is used after Close.
	ErrClosed = errors.New("already closed")

	// ErrVerify marks a block that did not decode to the bytes it was made
	// from. Such a block is not written.
	ErrVerify = errors.New("verification failed")

	// ErrNotGraph is returned by DecompressGraph for an archive that holds
	// anything but the one graph that CompressGraph writes.
	ErrNotGraph = errors.New("archive was not made from one graph in memory")
)

// A Report describes one block of an archive.
type Report struct {
	Type      format.Type
	PlainSize int
	FrameSize int // its bytes in the archive

	// These are set if Type.HasGraph.
	Graph                                       format.GraphInfo
	GraphBytes                                  int // the codec's payload, marks included
	IDBytes, OrderBytes, ColumnBytes, TextBytes int // the layout
	RemainderBytes                              int // what the codec does not hold

	// NoGraphBytes is the payload of any other block.
	NoGraphBytes int

	// Note is set when compressing. It names the text form that was found,
	// or says why the block is not coded as a graph. The wording may change.
	Note string
}

func newReport(b *format.Block, note string) Report {
	report := Report{Type: b.Type, PlainSize: b.PlainSize, FrameSize: b.FrameSize(), Note: note}
	if b.Type.HasGraph() {
		report.Graph, report.GraphBytes = b.Graph, len(b.Payload)
		report.RemainderBytes = len(b.Sections[format.SectionRemainder])
		report.IDBytes = len(b.Sections[format.SectionIDs]) + len(b.Sections[format.SectionAffixes])
		report.OrderBytes = len(b.Sections[format.SectionOrder])
		report.ColumnBytes = len(b.Sections[format.SectionColumns])
		report.TextBytes = len(b.Sections[format.SectionText])
	} else {
		report.NoGraphBytes = len(b.Payload)
	}
	return report
}
