// Package gcz compresses graph files in the manner of compress/gzip.
//
// A Writer takes any bytes, and a Reader gives the same bytes back. Text that
// holds a graph is coded as a graph and a layout, and anything else goes
// through Zstandard. CompressGraph and DecompressGraph take a graph in memory
// instead of text. Stat tells what an archive holds without decoding it.
// An Archive answers queries for neighbours and edges without making the text.
// LoadGraph and ScanRecords give the graph of any archive, with its ids and columns.
//
// Whatever takes a context stops soon after it is done, and returns its error.
// A call that is blocked on the caller's reader or writer is not interrupted.
//
// An archive depends on the input and the options alone: not on the number of
// threads, nor on how the input is divided among calls to Write.
package gcz

import (
	"errors"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/query"
	"github.com/gcz/gcz/pkg/format"
)

// An Error says what is wrong with an archive, and where. It has these fields:
//
//	Class  error // one of the five below
//	Offset int64 // of the member or frame at fault, or of the cut
//	Cause  error
type Error = format.Error

// The classes of an *Error, for errors.Is.
var (
	// ErrForeign marks input that does not start as an archive does.
	ErrForeign = format.ErrForeign

	// ErrTruncated marks an archive that stops before the end of a member.
	ErrTruncated = format.ErrTruncated

	// ErrCorrupt marks bytes that no writer wrote.
	ErrCorrupt = format.ErrCorrupt

	// ErrUnsupported marks a sound archive that needs a later version of this
	// package, or a codec that is missing.
	ErrUnsupported = format.ErrUnsupported

	// ErrTrailing marks foreign bytes after the end of a whole member. Zeros
	// that run to the end of the input are padding, and no fault.
	ErrTrailing = format.ErrTrailing
)

var (
	// ErrClosed is returned by a Writer, Reader or Archive that is used after Close.
	ErrClosed = query.ErrClosed

	// ErrVerify marks a block that did not decode to the bytes it was made
	// from. Such a block is not written.
	ErrVerify = block.ErrVerify

	// ErrNotGraph is returned by DecompressGraph for an archive that holds
	// anything but the one graph that CompressGraph writes.
	ErrNotGraph = errors.New("archive was not made from one graph in memory")
)
