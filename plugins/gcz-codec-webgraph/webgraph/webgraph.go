// Package webgraph codes a graph's lists with references, copy blocks,
// intervals and gaps, after Boldi and Vigna, "The WebGraph Framework I:
// Compression Techniques". It also reads that framework's .graph files.
// The payload is specified in ../README.md.
//
// When pages are numbered in URL order, a page's list of targets resembles those
// just before it, and its targets are close together. A list has three parts:
//
//   - Blocks say which stretches of an earlier list, the reference, to copy.
//   - Intervals are runs of consecutive targets among the rest.
//   - Residuals are what is left, each as the gap from the one before.
//
// That turns lists into small numbers of twelve kinds, the fields (scheme.go).
// Each field gets the integer code that is shortest for its values (fit.go).
//
// The package imports only gcz's public packages, so it can be copied to start a
// plugin.
package webgraph

import (
	"context"
	"fmt"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
)

const version = 1

// The framework's defaults, and a bound on the encoder's work for each edge.
const (
	defaultWindow   = 7
	defaultChain    = 3
	defaultInterval = 4
	maxWindow       = 1024
)

// Codec is the WebGraph codec.
type Codec struct{}

// Info describes the codec. It holds no marks, so gcz stores them beside it.
func (Codec) Info() codec.Info {
	return codec.Info{
		Name:    "webgraph",
		Version: version,
		Summary: "references, intervals and gaps in classic integer codes; for crawls in URL order",
		Holds:   codec.Direction | codec.Loops | codec.VertexIDs,
		Options: []codec.Option{
			{Name: "window", Help: "earlier lists that a list may copy from; 7 if not set", Max: maxWindow},
			{Name: "chain", Help: "longest chain of references, or 0 for no limit; 3 if not set", Max: graph.MaxSize},
			{Name: "interval", Help: "fewest consecutive targets in an interval, or 0 for none; 4 if not set", Max: graph.MaxSize},
			{Name: "code", Help: "the code for all numbers; the shortest for each field if not set", Choices: familyNames()},
			{Name: "transform", Help: "move-to-front or run-length, on the fields that gain; none if not set", Choices: transformNames()},
		},
	}
}

// Encode codes g. Every level gives the same payload.
func (c Codec) Encode(ctx context.Context, g *graph.Graph, p codec.EncodeParams) (codec.Encoded, error) {
	if err := c.Info().Check(p.Options); err != nil {
		return codec.Encoded{}, err
	}
	s := scheme{
		directed:    g.Directed,
		window:      p.Options.Int("window", defaultWindow),
		minInterval: p.Options.Int("interval", defaultInterval),
	}
	described, err := s.describe(ctx, g, p.Options.Int("chain", defaultChain))
	if err != nil {
		return codec.Encoded{}, err
	}
	var columns [fields]column
	for f := range columns {
		columns[f] = fitColumn(described.values[f], familiesNamed(p.Options["code"]), transformNamed(p.Options["transform"]))
	}
	return codec.Encoded{Payload: writePayload(s, &columns, described.order)}, nil
}

// Decode rebuilds the whole graph.
func (Codec) Decode(ctx context.Context, payload []byte, p codec.DecodeParams) (*graph.Graph, error) {
	if p.Version != version {
		return nil, fmt.Errorf("%w payload version %d", codec.ErrUnsupported, p.Version)
	}
	d := decoder{bits: coding.NewBitReader(payload)}
	if err := d.readHeader(); err != nil {
		return nil, corrupt("header: %w", err)
	}
	g, err := d.readGraph(ctx, p.Vertices, p.Edges)
	if err != nil {
		return nil, err
	}
	if err := d.bits.Finish(); err != nil {
		return nil, corrupt("%w", err)
	}
	return g, nil
}

func corrupt(format string, args ...any) error {
	return fmt.Errorf("%w: %w", codec.ErrCorrupt, fmt.Errorf(format, args...))
}
