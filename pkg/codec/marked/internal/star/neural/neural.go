// Package neural is the slow, strong model of star edges.
//
// A row resembles many earlier rows a little, more often than one of them a lot:
// friends of friends are likely friends. So this model names no reference. Both
// directions work out the same likely neighbours from the earlier rows, and a row
// is coded in three kinds of step, each predicted by a small neural network of its own:
//
//   - The degree comes first (degree.go).
//   - Vertices are scored as candidates (score.go). For the best one, a question is
//     coded: is it a neighbour? Each yes scores more candidates, from the earlier
//     rows that contain that neighbour (question.go).
//   - When no candidate is worth a question, the lowest missing neighbour is coded
//     outright, as a residual (residual.go). It too scores more candidates.
//
// The earlier rows that contain a vertex are called its sources.
//
// The model is written once for both directions. An encoder knows the answers, and
// a decoder reads them. docs/spec/neural.md specifies the bytes.
package neural

import (
	"context"
	"fmt"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// MaxEdges is the most that a graph may have, so that the lists of sources can be numbered in 32 bits.
const MaxEdges = 1<<30 - 1

var errDamaged = fmt.Errorf("%w: star edges of the neural model", codec.ErrCorrupt)

// A lane is a range of rows that is coded as if all others were empty, so that two can be coded side by side.
type lane struct {
	firstRow, endRow int
	g                *graph.Graph
	stream           []byte
}

// lanesOf cuts g before a row, which has so many edges before it. With a row of 0 there is one lane.
// The lanes share the targets of g, and have offsets of their own.
func lanesOf(g *graph.Graph, row, edge int) []lane {
	n := g.Vertices()
	if row == 0 {
		return []lane{{endRow: n, g: g}}
	}
	part := func(targets []uint32) *graph.Graph {
		return &graph.Graph{Directed: g.Directed, Offsets: memory.Make[uint32](n + 1), Targets: targets}
	}
	return []lane{{endRow: row, g: part(g.Targets[:edge:edge])}, {firstRow: row, endRow: n, g: part(g.Targets[edge:])}}
}

// Encode codes the edges of a valid graph with at most MaxEdges.
func Encode(ctx context.Context, g *graph.Graph, eff effort.Effort, threads int) ([]byte, error) {
	p, cut := choose(g, eff)
	return encode(ctx, g, p, cut, threads)
}

func encode(ctx context.Context, g *graph.Graph, p params, cut, threads int) ([]byte, error) {
	out := wire.AppendNumber(nil, 2*cut+int(is(g.Directed)))
	lanes := lanesOf(g, 0, 0)
	if cut > 0 {
		out, lanes = wire.AppendNumber(out, int(g.Offsets[cut])), lanesOf(g, cut, int(g.Offsets[cut]))
	}
	err := parallel.Each(threads, len(lanes), func(i int) error {
		l, c, p := &lanes[i], entropy.NewEncoder(), p
		for u := l.firstRow; u <= l.endRow && cut > 0; u++ {
			l.g.Offsets[u] = g.Offsets[u] - g.Offsets[l.firstRow]
		}
		p.code(c)
		err := newModel(c, l.g, p).codeRows(ctx, l)
		l.stream = c.Finish()
		return err
	})
	if err != nil {
		return nil, err
	}
	if cut > 0 {
		out = wire.AppendSection(out, lanes[0].stream)
	}
	return append(out, lanes[len(lanes)-1].stream...), nil
}

// Decode rebuilds the edges of a graph of the given size, which is a possible one.
func Decode(ctx context.Context, data []byte, vertices, edges, threads int) (*graph.Graph, error) {
	fields := wire.Reader{Rest: data}
	head := fields.Number(2*min(vertices, MaxEdges) + 1)
	cut, cutEdge, first := head/2, 0, []byte(nil)
	if cut > 0 {
		cutEdge = fields.Number(edges)
		first = fields.Section()
	}
	if fields.Damaged || edges > MaxEdges {
		return nil, errDamaged
	}
	g := &graph.Graph{Directed: head%2 == 1, Offsets: memory.Make[uint32](vertices + 1), Targets: memory.Make[uint32](edges)}
	lanes := lanesOf(g, cut, cutEdge)
	lanes[0].stream = first
	lanes[len(lanes)-1].stream = fields.Rest

	err := parallel.Each(threads, len(lanes), func(i int) error {
		var p params
		l, c := &lanes[i], entropy.NewDecoder(lanes[i].stream)
		p.code(c)
		err := newModel(c, l.g, p).codeRows(ctx, l)
		for u := l.firstRow + 1; u <= l.endRow && cut > 0; u++ {
			g.Offsets[u] = l.g.Offsets[u] + uint32(i*cutEdge)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return g, nil
}
