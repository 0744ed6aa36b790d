package marked

import (
	"context"
	"encoding/binary"
	"fmt"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked/internal/edgetype"
	"github.com/gcz/gcz/pkg/codec/marked/internal/partition"
	"github.com/gcz/gcz/pkg/codec/marked/internal/profile"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star"
	"github.com/gcz/gcz/pkg/codec/marked/internal/view"
	"github.com/gcz/gcz/pkg/graph"
)

// maxTypedSize is the most vertices, and the most edges, of a graph coded with
// types. It keeps sums over the ends of edges within 32 bits.
const maxTypedSize = 1<<29 - 1

// A draft is a graph coded with types as far as its vertex types. The rest
// can be priced without being coded.
type draft struct {
	view     *view.Graph
	types    *edgetype.Types
	vertices *profile.Table
	sides    *profile.Sides
	coder    *entropy.Coder
}

func newDraft(g *view.Graph, types *edgetype.Types) *draft {
	vertices := profile.Of(g, types)
	d := &draft{g, types, vertices, vertices.Sides(), entropy.NewEncoder()}
	vertices.Encode(d.coder)
	return d
}

// finish codes the rest of a draft and returns the payload (Algorithm 1).
func (e *encoder) finish(ctx context.Context, d *draft) (codec.Encoded, error) {
	stars, err := d.starGraph()
	if err != nil {
		return codec.Encoded{}, err
	}
	var (
		starPayload []byte
		markBytes   int
	)
	if stars.Edges() > 0 {
		if starPayload, markBytes, err = star.Encode(ctx, stars, e.level, e.threads); err != nil {
			return codec.Encoded{}, err
		}
	}
	if g := e.graph; graph.HasMarks(g.VertexMarks) || graph.HasMarks(g.SourceMarks) || graph.HasMarks(g.TargetMarks) {
		markBytes += d.coder.Len() // the vertex types carry all other marks
	}
	streams, err := e.encodePartitions(ctx, d)
	if err != nil {
		return codec.Encoded{}, err
	}

	payload := []byte{flagTyped | byte(len(streams)-1)<<lanesShift}
	if d.view.Directed {
		payload[0] |= flagDirected
	}
	if e.method == partition.Exact {
		payload[0] |= flagExact
	}
	for _, count := range []int{len(d.types.Partitions), stars.Edges(), len(starPayload)} {
		payload = binary.AppendUvarint(payload, uint64(count))
	}
	payload = append(payload, starPayload...)
	for _, stream := range streams[1:] {
		payload = wire.AppendSection(payload, stream)
	}
	payload = append(payload, streams[0]...)
	return codec.Encoded{Payload: payload, MarkBytes: min(markBytes, len(payload))}, nil
}

// starGraph returns the star edges as a graph on the star vertices.
func (d *draft) starGraph() (*graph.Graph, error) {
	vertices := d.vertices.StarVertices()
	index := make([]uint32, len(d.view.Degrees))
	invert(index, vertices)
	b := view.NewBuilder(d.view.Directed, len(vertices), d.starLinks())
	for i, link := range d.view.Links {
		if d.types.Of[i][0] == edgetype.Star {
			b.Link(index[link.Vertex[0]], index[link.Vertex[1]], d.view.Ends[link.End[0]], d.view.Ends[link.End[1]])
		}
	}
	return b.Graph()
}

func (d *draft) starLinks() int {
	count := 0
	for _, types := range d.types.Of {
		if types[0] == edgetype.Star {
			count++
		}
	}
	return count
}

// invert sets index[v] to the place of v in vertices.
func invert(index, vertices []uint32) {
	for i, v := range vertices {
		index[v] = uint32(i)
	}
}

// A header is the start of a typed payload.
type header struct {
	directed                         bool
	method                           partition.Method
	partitions, starEdges, starBytes int
}

func readHeader(payload []byte, p codec.DecodeParams) (h header, rest []byte, err error) {
	h = header{directed: payload[0]&flagDirected != 0, method: partition.RangeCoded}
	if payload[0]&flagExact != 0 {
		h.method = partition.Exact
	}
	rest = payload[1:]
	for _, count := range []*int{&h.partitions, &h.starEdges, &h.starBytes} {
		value, size := binary.Uvarint(rest)
		if size <= 0 || value > graph.MaxSize {
			return h, nil, corrupt("bad count in the header")
		}
		*count, rest = int(value), rest[size:]
	}
	if max(p.Vertices, p.Edges) > maxTypedSize || h.partitions > p.Edges-h.starEdges ||
		h.starBytes > len(rest) || h.starEdges == 0 && h.starBytes > 0 {
		return h, nil, corrupt("the header does not fit the graph")
	}
	return h, rest, nil
}

// decodeTyped is Algorithm 9.
func decodeTyped(ctx context.Context, payload []byte, p codec.DecodeParams) (*graph.Graph, error) {
	h, rest, err := readHeader(payload, p)
	if err != nil {
		return nil, err
	}
	streams, coders := wire.Reader{Rest: rest[h.starBytes:]}, make([]*entropy.Coder, 1+payload[0]>>lanesShift)
	for lane := range coders[1:] {
		coders[1+lane] = entropy.NewDecoder(streams.Section())
	}
	if coders[0] = entropy.NewDecoder(streams.Rest); streams.Damaged {
		return nil, corrupt("a lane is cut short")
	}
	vertices, err := profile.Decode(coders[0], p.Vertices, h.partitions, p.Edges-h.starEdges)
	if err != nil {
		return nil, err
	}
	b := view.NewBuilder(h.directed, p.Vertices, p.Edges)
	for u, label := range vertices.Labels {
		b.Label(uint32(u), label)
	}
	if err := decodePartitions(ctx, coders, h.method, vertices, b, p.Threads); err != nil {
		return nil, err
	}
	if h.starEdges > 0 {
		ids := vertices.StarVertices()
		stars, err := star.Decode(ctx, rest[:h.starBytes], len(ids), h.starEdges, p.Threads)
		if err != nil {
			return nil, err
		}
		if stars.Directed != h.directed {
			return nil, corrupt("the star edges differ from the rest in direction")
		}
		for e := range stars.All() {
			b.Edge(ids[e.Source], ids[e.Target], e.SourceMark, e.TargetMark)
		}
	}

	g, err := b.Graph()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", codec.ErrCorrupt, err)
	}
	if g.Edges() != p.Edges {
		return nil, corrupt("wrong number of edges")
	}
	return g, nil
}
