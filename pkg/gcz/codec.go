package gcz

import (
	"context"
	"fmt"
	"slices"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/graph"
)

// encodeGraph sets the payload of b and its description. It returns a
// codec.ErrUnsupported if the codec would lose any of g.
func encodeGraph(ctx context.Context, b *format.Block, g *graph.Graph, o *WriterOptions, threads int) error {
	info := o.Codec.Info()
	if lost := wouldLose(info.Holds, g); lost != "" {
		return fmt.Errorf("codec %s: %w: it does not hold %s", info.Name, codec.ErrUnsupported, lost)
	}
	encoded, err := o.Codec.Encode(ctx, g, codec.EncodeParams{Level: o.Level, Options: o.CodecOptions, Threads: threads})
	if err != nil {
		return fmt.Errorf("codec %s: %w", info.Name, err)
	}
	b.Payload = encoded.Payload
	b.Graph = format.GraphInfo{
		Codec: info.Name, CodecVersion: info.Version,
		Vertices: g.Vertices(), Edges: g.Edges(), Records: g.Edges(),
		MarkBytes: min(max(encoded.MarkBytes, 0), len(encoded.Payload)),
	}
	return nil
}

// wouldLose names something in g that a codec does not hold, or returns "".
func wouldLose(holds codec.Capabilities, g *graph.Graph) string {
	switch {
	case !holds.Has(codec.VertexIDs):
		return "vertex ids"
	case !holds.Has(codec.Direction) && g.Directed:
		return "direction"
	case !holds.Has(codec.VertexMarks) && graph.HasMarks(g.VertexMarks):
		return "vertex marks"
	case !holds.Has(codec.EdgeMarks) && (graph.HasMarks(g.SourceMarks) || graph.HasMarks(g.TargetMarks)):
		return "edge marks"
	case !holds.Has(codec.Loops) && hasLoop(g):
		return "loops"
	}
	return ""
}

func hasLoop(g *graph.Graph) bool {
	for u := range g.Vertices() {
		if _, found := slices.BinarySearch(g.Row(u), uint32(u)); found {
			return true
		}
	}
	return false
}

// decodeGraph returns the graph in b, valid and of the size that b states.
func decodeGraph(ctx context.Context, b *format.Block, c codec.Codec, threads int) (*graph.Graph, error) {
	info := &b.Graph
	if known := c.Info().Version; info.CodecVersion > known {
		return nil, fmt.Errorf("codec %s: %w version %d; the latest known is %d",
			info.Codec, codec.ErrUnsupported, info.CodecVersion, known)
	}
	g, err := c.Decode(ctx, b.Payload, codec.DecodeParams{
		Version: info.CodecVersion, Vertices: info.Vertices, Edges: info.Edges, Threads: threads,
	})
	switch {
	case err != nil:
		return nil, fmt.Errorf("codec %s: %w", info.Codec, err)
	case g == nil || g.Vertices() != info.Vertices || g.Edges() != info.Edges:
		return nil, fmt.Errorf("codec %s: %w: the graph is not of the stated size", info.Codec, codec.ErrCorrupt)
	case !isBuiltin(c):
		if err := g.Validate(); err != nil {
			return nil, fmt.Errorf("codec %s: %w: %w", info.Codec, codec.ErrCorrupt, err)
		}
	}
	return g, nil
}

// codecFor returns the codec that b names, and the built-in one if it names none.
func (o *ReaderOptions) codecFor(b *format.Block) (codec.Codec, error) {
	name := b.Graph.Codec
	if !b.Type.HasGraph() || name == format.BuiltinCodec {
		return marked.Codec{}, nil
	}
	if o.FindCodec == nil {
		return nil, fmt.Errorf("%w codec %s: it is not built in", codec.ErrUnsupported, name)
	}
	c, err := o.FindCodec(name)
	if err != nil {
		return nil, fmt.Errorf("%w codec %s: %w", codec.ErrUnsupported, name, err)
	}
	return c, nil
}
