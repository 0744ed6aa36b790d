// Package remainder reduces a graph to what a codec holds, and codes what is
// left: direction, loops, marks and the order of the vertices.
//
// Many published codecs take only simple undirected graphs, and some return the
// vertices in another order. The remainder lets any of them keep a file exactly:
//
//	writing   Reduce, then the codec on Reduction.Graph, then Reduction.Encode
//	reading   Parse, then the codec, then Remainder.Restore
//
// With a codec that holds everything, such as the built-in one, the remainder is
// empty. docs/spec/remainder.md specifies the bytes.
package remainder

import (
	"context"
	"fmt"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/marks"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// The first byte holds a marks.Set, these two flags, and then an orderKind.
const (
	flagDirection = 1 << 3
	flagLoops     = 1 << 4
	orderShift    = 5
)

var errDamaged = fmt.Errorf("%w: what the codec does not hold", codec.ErrCorrupt)

// A Reduction is a graph divided between a codec and the remainder.
type Reduction struct {
	Graph *graph.Graph // for the codec; it may use the memory of the whole

	whole graph.Graph // with only the marks that the codec does not get
	lost  lost
}

// Reduce takes from a valid graph whatever a codec does not hold.
func Reduce(g *graph.Graph, holds codec.Capabilities) *Reduction {
	r := &Reduction{whole: *g}
	r.lost.direction = g.Directed && !holds.Has(codec.Direction)
	r.lost.loops = !holds.Has(codec.Loops) && hasLoop(g)

	reduced := *g
	if r.lost.any() {
		reduced = *r.lost.strip(g)
	}
	if holds.Has(codec.VertexMarks) {
		reduced.VertexMarks = g.VertexMarks
		r.whole.VertexMarks = nil
	} else {
		reduced.VertexMarks = nil
	}
	// Edges that were merged or dropped have no place for their marks.
	if holds.Has(codec.EdgeMarks) && !r.lost.any() {
		r.whole.SourceMarks, r.whole.TargetMarks = nil, nil
	} else {
		reduced.SourceMarks, reduced.TargetMarks = nil, nil
	}
	r.Graph = &reduced
	return r
}

// Encode codes the remainder, which is empty if the codec returns the whole
// graph. The order is that of codec.Encoded and has passed CheckOrder, or is
// nil if the codec keeps the numbering.
func (r *Reduction) Encode(ctx context.Context, order []uint32, e effort.Effort) ([]byte, error) {
	set, markData, err := marks.Encode(ctx, &r.whole, e)
	if err != nil {
		return nil, err
	}
	poller := poll.New(ctx)
	kind, orderData, err := encodeOrder(poller, r.Graph, order)
	if err != nil {
		return nil, err
	}
	flags := byte(set) | byte(kind)<<orderShift
	if r.lost.direction {
		flags |= flagDirection
	}
	if r.lost.loops {
		flags |= flagLoops
	}
	if flags == 0 {
		return nil, nil
	}

	out := []byte{flags}
	if r.lost.any() {
		c := entropy.NewEncoder()
		if err := r.lost.code(poller, c, r.Graph, &r.whole, func(_, _ uint32) {}); err != nil {
			return nil, err
		}
		out = wire.AppendNumber(out, r.whole.Edges()-r.Graph.Edges())
		out = wire.AppendSection(out, c.Finish())
	}
	if set != 0 {
		out = wire.AppendSection(out, markData)
	}
	return append(out, orderData...), nil
}

// A Remainder is what Encode wrote, parsed but not yet decoded.
type Remainder struct {
	CodecEdges int // how many edges the codec was given

	edges                         int
	lost                          lost
	marks                         marks.Set
	order                         orderKind
	edgeData, markData, orderData []byte
}

// Parse reads the remainder of a graph with the given number of edges.
func Parse(data []byte, edges int) (*Remainder, error) {
	r := &Remainder{CodecEdges: edges, edges: edges}
	if len(data) == 0 {
		return r, nil
	}
	flags, fields := data[0], wire.Reader{Rest: data[1:]}
	r.marks = marks.Set(flags) & marks.All
	r.order = orderKind(flags >> orderShift)
	if r.order >= orderKinds {
		return nil, fmt.Errorf("%w vertex order of kind %d", codec.ErrUnsupported, r.order)
	}
	r.lost = lost{direction: flags&flagDirection != 0, loops: flags&flagLoops != 0}
	if r.lost.any() {
		r.CodecEdges -= fields.Number(edges)
		r.edgeData = fields.Section()
	}
	if r.marks != 0 {
		r.markData = fields.Section()
	}
	r.orderData = fields.Rest
	if fields.Damaged {
		return nil, errDamaged
	}
	return r, nil
}

// Restore returns the whole graph, given the valid one that the codec decoded.
func (r *Remainder) Restore(ctx context.Context, g *graph.Graph) (*graph.Graph, error) {
	poller := poll.New(ctx)
	if r.order != sameOrder {
		order, err := decodeOrder(poller, g, r.order, r.orderData)
		if err != nil {
			return nil, err
		}
		g = relabel(g, order)
	}
	whole := *g
	if r.lost.any() {
		edges := make([]graph.Edge, 0, r.edges)
		err := r.lost.code(poller, entropy.NewDecoder(r.edgeData), g, nil, func(u, v uint32) {
			edges = append(edges, graph.Edge{Source: u, Target: v})
		})
		if err != nil {
			return nil, err
		}
		rebuilt, err := graph.FromEdges(g.Vertices(), g.Directed || r.lost.direction, edges)
		if err != nil || len(edges) != r.edges || g.Directed && r.lost.direction {
			return nil, errDamaged
		}
		whole = *rebuilt
		whole.VertexMarks = g.VertexMarks
	}

	// Decode the marks on a copy, so that those which the codec held are kept.
	carried := whole
	if err := marks.Decode(ctx, &carried, r.marks, r.markData, 1); err != nil {
		return nil, err
	}
	if r.marks&marks.Vertex != 0 {
		whole.VertexMarks = carried.VertexMarks
	}
	if r.marks&^marks.Vertex != 0 {
		whole.SourceMarks, whole.TargetMarks = carried.SourceMarks, carried.TargetMarks
	}
	return &whole, nil
}
