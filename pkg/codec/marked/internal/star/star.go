// Package star codes the star edges of the built-in codec: any graph, whole,
// with its marks. docs/star-edges.md specifies the bytes.
package star

import (
	"context"
	"fmt"

	"github.com/gcz/gcz/internal/marks"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/ask"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/copymodel"
	"github.com/gcz/gcz/pkg/graph"
)

// The first byte holds the id of the edges' model above the set of marks.
const (
	modelShift = 3
	modelCopy  = 0
	modelAsk   = 1
)

// Encode codes a valid graph, and says how much of the payload went on marks.
// The payload is the same for any number of threads.
func Encode(ctx context.Context, g *graph.Graph, level, threads int) (payload []byte, markBytes int, err error) {
	var (
		set                         marks.Set
		edgeData, askData, markData []byte
	)
	err = parallel.Do(threads, ctx.Err,
		func() (err error) {
			if level >= ask.FirstLevel {
				askData, err = ask.Encode(ctx, g, level)
			}
			return err
		},
		func() (err error) {
			edgeData, err = copymodel.Encode(ctx, g, level, threads)
			return err
		},
		func() error {
			set, markData = marks.Encode(g, level)
			return nil
		})
	if err != nil {
		return nil, 0, err
	}
	// The copy model takes a fraction of the time, and wins on graphs too small to learn from.
	model := byte(modelCopy)
	if level >= ask.FirstLevel && len(askData) < len(edgeData) {
		model, edgeData = modelAsk, askData
	}
	payload = []byte{model<<modelShift | byte(set)}
	if set != 0 {
		payload = wire.AppendSection(payload, markData)
	}
	return append(payload, edgeData...), len(payload) - 1, nil
}

// Decode rebuilds a graph of the given size. Unless ctx ends, its errors wrap
// codec.ErrCorrupt or codec.ErrUnsupported.
func Decode(ctx context.Context, payload []byte, vertices, edges, threads int) (*graph.Graph, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(payload) == 0 || min(vertices, edges) < 0 || max(vertices, edges) > graph.MaxSize {
		return nil, fmt.Errorf("%w: star edges are missing or of an impossible size", codec.ErrCorrupt)
	}
	decodeEdges := copymodel.Decode
	switch model := payload[0] >> modelShift; model {
	case modelCopy:
	case modelAsk:
		decodeEdges = ask.Decode
	default:
		return nil, fmt.Errorf("%w: star-edge model %d", codec.ErrUnsupported, model)
	}
	set, r := marks.Set(payload[0])&marks.All, wire.Reader{Rest: payload[1:]}
	var markData []byte
	if set != 0 {
		if markData = r.Section(); r.Damaged {
			return nil, fmt.Errorf("%w: marks of the star edges are cut short", codec.ErrCorrupt)
		}
	}
	g, err := decodeEdges(ctx, r.Rest, vertices, edges, threads)
	if err != nil {
		return nil, err
	}
	if err := marks.Decode(g, set, markData); err != nil {
		return nil, err
	}
	return g, nil
}
