// Package copymodel codes the edges of a graph row by row, each row as a copy
// of part of an earlier one, some vertices never seen before, and residual
// targets. It ignores marks. docs/star-edges.md specifies the bytes.
package copymodel

import (
	"context"
	"fmt"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// The bits of the first number. The rest of it counts the segments after the first.
const (
	flagDirected = 1 << iota
	flagFolded
	flagAdaptive
	flagBits = iota
)

const (
	maxSegments = 16      // each takes memory for every vertex
	rowsPerPoll = 1 << 12 // of the context
)

// limits are the sizes at which the encoder changes its method.
type limits struct {
	segmentEdges   int // a segment has at least about this many
	adaptiveTokens int // the most coded without tables, which is slower
}

var defaultLimits = limits{segmentEdges: 1 << 19, adaptiveTokens: 1 << 15}

// A segment is a range of rows that is coded without regard to the others.
type segment struct {
	firstRow, endRow   int
	firstEdge, endEdge int
	front              int // where the search for fresh vertices starts
	masks, tokens      []byte
}

// Encode codes the edges of g. Levels from 1 to 7 try ever harder.
func Encode(ctx context.Context, g *graph.Graph, level, threads int) ([]byte, error) {
	return encode(ctx, g, level, threads, defaultLimits)
}

func encode(ctx context.Context, g *graph.Graph, level, threads int, l limits) ([]byte, error) {
	flags, edges := flagDirected*int(entropy.BitOf(g.Directed)), g.Edges()
	if edges == 0 {
		return wire.AppendNumber(nil, flags), nil
	}
	var returns []byte
	if g.Directed && level >= levelFold {
		g, returns = fold(g)
	}
	segments := cut(g, l.segmentEdges)
	streams := make([]*entropy.Tokens, len(segments))
	err := parallel.Each(threads, len(segments), func(i int) (err error) {
		streams[i], segments[i].masks, err = encodeRows(ctx, g, &segments[i], level)
		return err
	})
	if err != nil {
		return nil, err
	}

	var stored []byte
	if len(streams) == 1 && streams[0].Len() <= l.adaptiveTokens {
		flags |= flagAdaptive
		segments[0].tokens = entropy.EncodeAdaptive(families, streams[0])
	} else {
		var tables *entropy.Tables
		tables, stored = entropy.BuildTables(families, streams...)
		err = parallel.Each(threads, len(segments), func(i int) error {
			segments[i].tokens = tables.Encode(streams[i])
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
	}

	dropped := edges - g.Edges()
	flags |= flagFolded * int(entropy.BitOf(dropped > 0))
	out := wire.AppendNumber(nil, flags|(len(segments)-1)<<flagBits)
	if flags&flagFolded != 0 {
		out = wire.AppendSection(wire.AppendNumber(out, dropped), returns)
	}
	if flags&flagAdaptive == 0 {
		out = wire.AppendSection(out, stored)
	}
	for i, s := range segments[:len(segments)-1] {
		for _, number := range []int{s.endRow - s.firstRow, s.endEdge - s.firstEdge, segments[i+1].front} {
			out = wire.AppendNumber(out, number)
		}
		out = wire.AppendSection(wire.AppendSection(out, s.masks), s.tokens)
	}
	last := segments[len(segments)-1]
	return append(wire.AppendSection(out, last.masks), last.tokens...), nil
}

// cut divides the rows into a power of two of segments, with about equal
// numbers of edges and, if there are several, at least size in each.
func cut(g *graph.Graph, size int) []segment {
	count := 1
	for count < maxSegments && g.Edges()/(2*count) >= size {
		count *= 2
	}
	var segments []segment
	var seen []bool
	if count > 1 {
		seen = make([]bool, g.Vertices())
	}
	var s segment
	for i := 1; i < count; i++ {
		s.endRow, _ = slices.BinarySearch(g.Offsets, uint32(g.Edges()/count*i))
		s.endEdge = int(g.Offsets[s.endRow])
		segments = append(segments, s)
		for _, v := range g.Targets[s.firstEdge:s.endEdge] {
			seen[v] = true
		}
		s = segment{firstRow: s.endRow, firstEdge: s.endEdge, front: max(s.front, s.endRow)}
		for s.front < len(seen) && seen[s.front] {
			s.front++
		}
	}
	s.endRow, s.endEdge = g.Vertices(), g.Edges()
	return append(segments, s)
}

// Decode rebuilds a graph of the given size from what Encode wrote.
func Decode(ctx context.Context, data []byte, vertices, edges, threads int) (*graph.Graph, error) {
	r := wire.Reader{Rest: data}
	flags := r.Number(maxSegments<<flagBits - 1)
	g := &graph.Graph{Directed: flags&flagDirected != 0, Offsets: memory.Make[uint32](vertices + 1)}
	if edges == 0 && flags <= flagDirected && !r.Damaged && len(r.Rest) == 0 {
		return g, nil
	}
	var returns, stored []byte
	kept := edges
	if flags&flagFolded != 0 {
		kept -= r.Number(edges / 2)
		returns = r.Section()
	}
	if flags&flagAdaptive == 0 {
		stored = r.Section()
	}
	segments := readSegments(&r, flags>>flagBits+1, vertices, kept)
	if r.Damaged || edges == 0 || flags&(flagFolded|flagDirected) == flagFolded {
		return nil, fmt.Errorf("%w: header of the star edges", codec.ErrCorrupt)
	}

	newReader := func(data []byte) *entropy.TokenReader { return entropy.NewAdaptiveReader(families, data) }
	if flags&flagAdaptive == 0 {
		tables, err := entropy.ReadTables(families, stored)
		if err != nil {
			return nil, fmt.Errorf("%w: star edges: %w", codec.ErrCorrupt, err)
		}
		newReader = tables.NewReader
	}
	g.Targets, g.Offsets[vertices] = memory.Make[uint32](kept), uint32(kept)
	err := parallel.Each(threads, len(segments), func(i int) error {
		return decodeRows(ctx, g, &segments[i], newReader(segments[i].tokens))
	})
	if err != nil {
		return nil, err
	}
	if flags&flagFolded != 0 {
		return unfold(g, returns, edges)
	}
	return g, nil
}

func readSegments(r *wire.Reader, count, vertices, edges int) []segment {
	segments := make([]segment, count)
	for i := range count - 1 {
		s := &segments[i]
		s.endRow = s.firstRow + r.Number(vertices-s.firstRow)
		s.endEdge = s.firstEdge + r.Number(edges-s.firstEdge)
		segments[i+1] = segment{firstRow: s.endRow, firstEdge: s.endEdge, front: r.Number(vertices)}
		s.masks, s.tokens = r.Section(), r.Section()
	}
	last := &segments[count-1]
	last.endRow, last.endEdge = vertices, edges
	last.masks = r.Section()
	last.tokens = r.Rest
	return segments
}
