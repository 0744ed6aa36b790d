package block

import (
	"context"
	"fmt"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/layout"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/graph"
)

// This file serves graphs that never were text. Their frames stand for a listing.

// EncodeBareGraph makes the block of a graph in memory.
func EncodeBareGraph(ctx context.Context, g *graph.Graph, p *Params, threads int) (_ Encoded, err error) {
	defer parallel.CatchPanic(&err)
	if err := g.Validate(); err != nil {
		return Encoded{}, err
	}
	size, checksum := measureListing(g)
	if size > format.MaxPlainSize {
		return Encoded{}, fmt.Errorf("the graph's listing has %d bytes, and one block holds %d", size, format.MaxPlainSize)
	}
	if p.Memory > 0 {
		counts := document.Counts{Vertices: int64(g.Vertices()), Edges: int64(g.Edges())}
		if need := p.Budget.Prices.Of(&counts); need > p.Budget.Memory {
			return Encoded{}, fmt.Errorf("%w: the graph needs about %s, and the limit leaves it %s",
				ErrMemory, memory.InUnits(need), memory.InUnits(p.Budget.Memory))
		}
	}
	b := Encoded{Block: &format.Block{Type: format.Graph, PlainSize: int(size), PlainChecksum: checksum}, Note: "graph in memory"}
	if err := encodeGraph(ctx, b.Block, g, nil, p, threads); err != nil {
		return Encoded{}, err
	}
	if err := p.checkOpens(ctx, b.Block); err != nil {
		return Encoded{}, err
	}
	if p.Verify {
		decoded, err := DecodeGraph(ctx, b.Block, p.Codec, threads)
		if err != nil {
			return Encoded{}, fmt.Errorf("%w: %w", ErrVerify, err)
		}
		if !decoded.Equal(g) {
			return Encoded{}, fmt.Errorf("%w: codec %s returns another graph", ErrVerify, b.Graph.Codec)
		}
	}
	if p.Seekable {
		ids, err := layout.Numerals(g.Vertices())
		if err != nil {
			return Encoded{}, err
		}
		b.Summary = summarize(g, ids)
	}
	return b, nil
}

// DecodeBareGraph returns the graph in such a block, found true to its checksum.
func DecodeBareGraph(ctx context.Context, b *format.Block, p *DecodeParams) (_ *graph.Graph, err error) {
	defer parallel.CatchPanic(&err)
	c, err := p.CodecFor(b)
	if err != nil {
		return nil, err
	}
	g, err := DecodeGraph(ctx, b, c, p.Threads)
	if err != nil {
		return nil, err
	}
	if size, checksum := measureListing(g); size != int64(b.PlainSize) || checksum != b.PlainChecksum {
		return nil, errPlainChecksum
	}
	return g, nil
}
