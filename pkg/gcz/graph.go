package gcz

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/graph"
)

// CompressGraph writes an archive of g to w. DecompressGraph returns an equal
// graph: direction, isolated vertices and marks are all kept. A Reader, or
// gcunz, turns the same archive into an edge list, specified under "The
// listing" in docs/spec/format.md.
//
// The graph makes one block whatever the block size, and its listing must not
// exceed MaxBlockSize. The options may be nil.
func CompressGraph(ctx context.Context, w io.Writer, g *graph.Graph, options *WriterOptions) error {
	options, err := options.resolve()
	if err != nil {
		return err
	}
	if options.Preserve != PreserveBytes {
		return options.refuse(errors.New("a graph in memory is kept as it is"))
	}
	encoded, err := block.EncodeBareGraph(ctx, g, options.paramsFor(g.Vertices()+g.Edges(), 0), options.Threads)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return err
	}
	frames := format.NewWriter(w)
	if err := frames.WriteHeader(options.header()); err != nil {
		return err
	}
	if err := options.writeBlock(frames, encoded, ""); err != nil {
		return err
	}
	return endMember(frames)
}

// DecompressGraph reads, to the end of r, an archive that CompressGraph wrote.
// Any other sound archive is an ErrNotGraph: LoadGraph takes those. The options may be nil.
func DecompressGraph(ctx context.Context, r io.Reader, options *ReaderOptions) (*graph.Graph, error) {
	options, err := options.resolve()
	if err != nil {
		return nil, err
	}
	frame, err := readGraphFrame(ctx, r, options.params())
	if err != nil {
		return nil, err
	}
	if _, err := options.params().ThreadsFor(ctx, frame, 0); err != nil {
		return nil, err
	}
	b, err := frame.Block()
	if err != nil {
		return nil, err
	}
	g, err := block.DecodeBareGraph(ctx, b, options.params())
	if err != nil {
		return nil, cmp.Or(ctx.Err(), block.Blame(frame, err))
	}
	if options.Report != nil {
		options.Report(newReport(b, ""))
	}
	return g, nil
}

// readGraphFrame returns the only data frame in r.
func readGraphFrame(ctx context.Context, r io.Reader, p *block.DecodeParams) (format.Frame, error) {
	var found format.Frame
	frames, err := p.NewFrameReader(r)
	for err == nil {
		var frame format.Frame
		frame, err = frames.Next(nil)
		if frame.Type.IsData() {
			if frame.Type != format.Graph || found.Type == format.Graph {
				return found, ErrNotGraph
			}
			found = frame
		}
		err = cmp.Or(ctx.Err(), err)
	}
	switch {
	case err != io.EOF: //nolint:errorlint // only io.EOF itself is a clean end
		return found, err
	case found.Type != format.Graph:
		return found, ErrNotGraph
	}
	return found, nil
}
