package gcz

import (
	"context"
	"io"
	"slices"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/pkg/format"
)

// A Summary totals the blocks of an archive.
type Summary struct {
	Header       Header // of the first member
	Compressed   int64
	Uncompressed int64

	// Preserve is the mode of the member that keeps least. Undirected is set
	// if any member was written with that option.
	Preserve   Preserve
	Undirected bool

	Members     int64
	Blocks      int64
	GraphBlocks int64 // the blocks that are coded as a graph

	// Formats names the format of each block's Reading once, in order of first
	// use. Certainty is the least of those that are recorded.
	Formats   []string
	Certainty Certainty

	CountedBlocks int64 // the blocks whose vertices and edges are known
	Uncounted     int64 // the bytes that the archive spends on the others
	Unread        int64 // records that break their format's grammar

	// Blocks that share a history count each of their vertices once. VertexCounts
	// is how many separate counts Vertices is the sum of; if it is 1, that is exact.
	VertexCounts int64

	// An edge that is in two blocks counts twice. Guessed text adds nothing.
	Vertices int64
	Edges    int64 // distinct; an undirected edge counts once
	Records  int64 // edges as the text lists them, with repeats and both directions

	// Codecs names each of the first 64 codecs once, in order of first use.
	// Blocks without a graph go by "bytes", "zstd" and "stored".
	Codecs []string

	// Bytes adds up to Compressed.
	Bytes Breakdown
}

// maxCodecsNamed keeps the cost of a Summary fixed, whatever the archive names.
const maxCodecsNamed = 64

// Stat reads r to its end and totals all its members. It checks every frame's
// checksum but decodes nothing, so it needs no codec and holds one frame at a
// time. With an error it returns the totals of what came before the fault:
// with ErrTrailing, those of the whole archive.
func Stat(ctx context.Context, r io.Reader) (Summary, error) { return StatWithin(ctx, r, 0) }

// StatWithin is Stat with a limit like ReaderOptions.Memory. A frame that is too large to hold is an ErrMemory.
func StatWithin(ctx context.Context, r io.Reader, memory int64) (Summary, error) {
	var s Summary
	frames, err := (&block.DecodeParams{Memory: memory}).NewFrameReader(r)
	if err != nil {
		return s, err
	}
	frame := format.Frame{Type: format.End}
	for ctx.Err() == nil {
		startsMember := frame.Type == format.End
		frame, err = frames.Next(frame.Body)
		switch {
		case err == io.EOF: //nolint:errorlint // only io.EOF itself is a clean end
			s.extendTo(frames.Offset())
			return s, nil
		case err != nil:
			return s, err
		case frame.Type == format.End:
			s.Members++
		case frame.Type == format.HeaderFrame && startsMember:
			header, err := frame.Header()
			if err != nil {
				return s, err
			}
			if s.Members == 0 {
				s.Header = headerOf(header)
			}
			s.Preserve, s.Undirected = max(s.Preserve, Preserve(header.Preserve)), s.Undirected || header.Undirected
		case frame.Type.IsData():
			b, err := frame.Block()
			if err != nil {
				return s, err
			}
			if _, err := readingOf(b); err != nil {
				return s, block.Blame(frame, err)
			}
			s.Add(newReport(b, ""))
		}
		s.extendTo(frames.Offset())
	}
	return s, ctx.Err()
}

// Add counts one block and its frame. It can serve as the Report of a Writer
// or Reader.
func (s *Summary) Add(r Report) {
	s.Blocks++
	s.Compressed += int64(r.FrameSize)
	s.Uncompressed += int64(r.PlainSize)
	s.Bytes.add(r.Bytes)

	codec := r.Type.String()
	if r.Type.HasGraph() {
		codec = r.Graph.Codec
		s.GraphBlocks++
	}
	s.addReading(r)
	if len(s.Codecs) < maxCodecsNamed && !slices.Contains(s.Codecs, codec) {
		s.Codecs = append(s.Codecs, codec)
	}
}

func (s *Summary) addReading(report Report) {
	r := report.Reading
	switch {
	case r.Pending:
		return
	case r.Certainty == Unrecorded:
		r.NewVertices, r.Edges, r.Records = report.Graph.Vertices, report.Graph.Edges, report.Graph.Records
	case s.Certainty == Unrecorded || r.Certainty < s.Certainty:
		s.Certainty = r.Certainty
	}
	if r.Certainty > Guessed || r.Certainty == Unrecorded && report.Type.HasGraph() {
		s.CountedBlocks++
		if !r.Continues {
			s.VertexCounts++
		}
	} else {
		s.Uncounted += int64(report.FrameSize) - report.Bytes.Container
	}
	if r.Format != "" && len(s.Formats) < maxCodecsNamed && !slices.Contains(s.Formats, r.Format) {
		s.Formats = append(s.Formats, r.Format)
	}
	s.Unread += int64(r.Unread)
	s.Vertices += int64(r.NewVertices)
	s.Edges += int64(r.Edges)
	s.Records += int64(r.Records)
}

// extendTo puts down to the container what no block accounts for.
func (s *Summary) extendTo(size int64) {
	s.Bytes.Container += size - s.Compressed
	s.Compressed = size
}
