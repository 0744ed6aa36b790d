// Package marks codes the marks of a graph whose edges are known, however those
// were coded.
//
// A mark is a 16-bit value on a vertex or at one end of an edge: an atom's element,
// say, or the sign of a vote. The vertex marks are one part, and the edge marks
// another. In each part the marks are first replaced by ranks, their places in an
// alphabet that starts with the commonest. One of three models then codes the
// ranks:
//
//   - The plain model learns only how common each rank is.
//   - The contextual model predicts a rank from the last ranks at the same
//     vertices.
//   - The mixed model weighs many contexts for each bit. It is the slowest by far.
//
// docs/spec/marks.md specifies the bytes.
package marks

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// A Set says which of a graph's slices of marks are stored.
type Set uint8

// The members of a Set.
const (
	Vertex Set = 1 << iota
	Source
	Target
	All = Vertex | Source | Target
)

var errDamaged = fmt.Errorf("%w: the marks", codec.ErrCorrupt)

// Encode codes the marks of g, and says which slices had any. It fails only if ctx ends.
func Encode(ctx context.Context, g *graph.Graph, eff effort.Effort) (Set, []byte, error) {
	var set Set
	var stored [3][]graph.Mark
	for i, marks := range [...][]graph.Mark{g.VertexMarks, g.SourceMarks, g.TargetMarks} {
		if graph.HasMarks(marks) {
			set |= 1 << i
			stored[i] = slices.Clone(marks) // coding turns them into ranks
		}
	}
	poller := poll.New(ctx)
	var out []byte
	if set&Vertex != 0 {
		out = vertexPart(g, stored[0]).encode(poller, eff)
	}
	if set&^Vertex != 0 && poller.Err() == nil {
		if set&Vertex != 0 {
			out = wire.AppendSection(nil, out)
		}
		out = append(out, edgePart(g, stored[0], stored[1], stored[2], 1).encode(poller, eff)...)
	}
	if err := ctx.Err(); err != nil {
		return 0, nil, err
	}
	return set, out, nil
}

// Decode gives g the marks that Encode coded.
func Decode(ctx context.Context, g *graph.Graph, set Set, data []byte, threads int) error {
	allocate := func(member Set, size int) []graph.Mark {
		if set&member == 0 {
			return nil
		}
		return make([]graph.Mark, size)
	}
	g.VertexMarks = allocate(Vertex, g.Vertices())
	g.SourceMarks = allocate(Source, g.Edges())
	g.TargetMarks = allocate(Target, g.Edges())

	poller := poll.New(ctx)
	r := wire.Reader{Rest: data}
	var vertexAlphabet, edgeAlphabet []graph.Mark
	if set&Vertex != 0 {
		if set != Vertex {
			data = r.Section()
		}
		vertexAlphabet = vertexPart(g, g.VertexMarks).decode(poller, data)
		if r.Damaged || vertexAlphabet == nil {
			return cmp.Or(poller.Err(), errDamaged)
		}
	}
	if set&^Vertex != 0 {
		edgeAlphabet = edgePart(g, g.VertexMarks, g.SourceMarks, g.TargetMarks, threads).decode(poller, r.Rest)
		if edgeAlphabet == nil {
			return cmp.Or(poller.Err(), errDamaged)
		}
	}
	// The vertex ranks were contexts for the edges, so they become marks only now.
	translate(g.VertexMarks, vertexAlphabet)
	translate(g.SourceMarks, edgeAlphabet)
	translate(g.TargetMarks, edgeAlphabet)
	return ctx.Err()
}
