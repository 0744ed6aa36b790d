package block

import (
	"context"
	"errors"
	"fmt"

	"github.com/gcz/gcz/internal/layout"
	"github.com/gcz/gcz/internal/layout/remainder"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/graph"
)

// A coding is a graph divided between a codec and the remainder, with the
// codec's checked result.
type coding struct {
	reduction *remainder.Reduction
	codec.Encoded
}

// runCodec gives the codec its part of a graph.
func runCodec(ctx context.Context, r *remainder.Reduction, o *Params, threads int) (*coding, error) {
	info := o.Codec.Info()
	encoded, err := o.Codec.Encode(ctx, r.Graph, codec.EncodeParams{
		Level: o.Level, Options: o.CodecOptions, Threads: threads, Lists: o.Seekable,
	})
	switch {
	case err != nil:
	case len(encoded.Payload) > format.MaxBodySize:
		err = fmt.Errorf("its payload of %d bytes does not fit a frame", len(encoded.Payload))
	case encoded.MarkBytes < 0 || encoded.MarkBytes > len(encoded.Payload):
		err = fmt.Errorf("it claims %d bytes of marks in a payload of %d", encoded.MarkBytes, len(encoded.Payload))
	case info.Holds.Has(codec.VertexIDs):
		encoded.Order = nil
	default:
		err = remainder.CheckOrder(encoded.Order, r.Graph.Vertices())
	}
	if err != nil {
		return nil, fmt.Errorf("codec %s: %w", info.Name, err)
	}
	return &coding{r, encoded}, nil
}

// encodeGraph sets the payload of b, its remainder and its description. The
// Precoded may be nil.
func encodeGraph(ctx context.Context, b *format.Block, g *graph.Graph, d *Precoded, o *Params, threads int) (err error) {
	info := o.Codec.Info()
	coded := d.codingOf(g)
	if coded == nil {
		if coded, err = runCodec(ctx, remainder.Reduce(g, info.Holds), o, threads); err != nil {
			return err
		}
	}
	b.Payload = coded.Payload
	b.Graph = format.GraphInfo{
		Codec: info.Name, CodecVersion: info.Version,
		Vertices: g.Vertices(), Edges: g.Edges(), Records: g.Edges(), MarkBytes: coded.MarkBytes,
		Mixed: o.effort().Mixes(),
	}
	rest, err := layout.Latest.OfRemainder().Encode(coded.reduction, ctx, coded.Order, o.effort())
	putSection(b, format.SectionRemainder, layout.Latest.Remainder, rest)
	return err
}

// DecodeGraph returns the graph in b, valid and of the size that b states.
func DecodeGraph(ctx context.Context, b *format.Block, c codec.Codec, threads int) (*graph.Graph, error) {
	info := &b.Graph
	if known := c.Info().Version; info.CodecVersion > known {
		return nil, fmt.Errorf("codec %s: %w version %d; the latest known is %d",
			info.Codec, codec.ErrUnsupported, info.CodecVersion, known)
	}
	models := SectionsOf(b).Models
	if err := models.Check(); err != nil {
		return nil, err
	}
	rest, err := models.OfRemainder().Parse(b.Sections[format.SectionRemainder], info.Edges)
	if err != nil {
		return nil, err
	}
	g, err := c.Decode(ctx, b.Payload, codec.DecodeParams{
		Version: info.CodecVersion, Vertices: info.Vertices, Edges: rest.CodecEdges, Threads: threads,
	})
	switch {
	case err != nil:
	case g == nil || g.Vertices() != info.Vertices || g.Edges() != rest.CodecEdges:
		err = fmt.Errorf("%w: the graph is not of the stated size", codec.ErrCorrupt)
	case !IsBuiltin(c):
		if err = g.Validate(); err != nil {
			err = fmt.Errorf("%w: %w", codec.ErrCorrupt, err)
		}
	}
	if err == nil {
		g, err = rest.Restore(ctx, g)
	}
	if err != nil {
		return nil, fmt.Errorf("codec %s: %w", info.Codec, err)
	}
	return g, nil
}

// CodecFor returns the codec that b names, and the built-in one if it names none.
func (o *DecodeParams) CodecFor(b *format.Block) (codec.Codec, error) {
	name := b.Graph.Codec
	if !b.Type.HasGraph() || name == format.BuiltinCodec {
		return marked.Codec{}, nil
	}
	if o.FindCodec == nil {
		return nil, fmt.Errorf("%w codec %s: it is not built in", codec.ErrUnsupported, name)
	}
	c, err := o.FindCodec(name)
	var failed interface{ CodecFailed() } // as a plugin that will not start has
	if errors.As(err, &failed) {
		return nil, fmt.Errorf("codec %s: %w", name, err)
	}
	if err != nil {
		return nil, fmt.Errorf("%w codec %s: %w", codec.ErrUnsupported, name, err)
	}
	return c, nil
}

// IsBuiltin reports whether c is the codec that every reader has.
func IsBuiltin(c codec.Codec) bool {
	switch c.(type) {
	case marked.Codec, *marked.Codec:
		return true
	}
	return false
}
