// Package webgraph reads the BVGraph files of the WebGraph framework (Boldi and
// Vigna, "The WebGraph Framework I: Compression Techniques"), as the documentation
// of that class describes them.
//
// A .graph file is a stream of bits with the targets of each vertex in turn
// (rows.go). It has no header: its sizes and its integer codes are in the
// .properties file beside it (header.go). The .offsets file is only for random access.
//
// The format has no checksum. Most damage breaks one of its rules or the count of
// arcs, and is reported, but some turns the file into that of another graph.
package webgraph

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/tabular"
)

// The classes of errors, besides those of the context and the reader.
var (
	// ErrProperties marks a .properties file that is malformed or lacks a key.
	ErrProperties = errors.New("bad WebGraph properties")

	// ErrUnsupported marks a variant of the format that is not read.
	ErrUnsupported = errors.New("unsupported WebGraph file")

	// ErrDamaged marks a .graph file that does not fit its properties. Either may be at fault.
	ErrDamaged = errors.New("the graph is damaged, or does not match its properties")
)

// Read yields the arcs of a .graph file, sorted by source and then target. It reads
// the stream once, so the result can be run once. There is a batch even if there is no arc.
func Read(ctx context.Context, graph io.Reader, properties []byte) tabular.Batches {
	return func(yield func(*tabular.Batch, error) bool) {
		if err := read(ctx, graph, properties, yield); err != nil {
			yield(nil, err)
		}
	}
}

func read(ctx context.Context, graph io.Reader, properties []byte, yield func(*tabular.Batch, error) bool) error {
	h, err := parseHeader(properties)
	if err != nil {
		return err
	}
	var (
		in     = newStream(ctx, graph)
		rows   = &rowReader{header: h, in: in}
		edges  = &batcher{shape: tabular.Shape{Vertices: h.nodes}, expected: h.arcs}
		poller = poll.New(ctx)
	)
	for source := range h.nodes {
		row, err := rows.next()
		if err != nil {
			return in.explain(fmt.Errorf("in the list of vertex %d: %w", source, err))
		}
		if poller.Ended(1) {
			return poller.Err()
		}
		for _, r := range row {
			for target := r.first; target < r.end; target++ {
				if edges.isFull() && !yield(edges.take(), nil) {
					return nil
				}
				if poller.Ended(1) {
					return poller.Err()
				}
				edges.add(uint32(source), target)
			}
		}
	}
	if err := rows.finish(); err != nil {
		return in.explain(err)
	}
	yield(edges.take(), nil)
	return nil
}
