// Package star codes the star edges of the built-in codec. The paper gives that
// name to the edges near a vertex of high degree, which get no type. In most real
// graphs all edges are coded here, so a payload can hold any graph, with its marks.
//
// The edges are coded row by row, where row u is the sorted list of u's targets.
// Five models do that, and all draw on what the ids mean: close vertices have
// close ids and similar rows.
//
//   - Package rowcopy copies from one earlier row. It is the fast default.
//   - Package neural predicts a row from many earlier ones. It is slow and strong.
//   - Package candidates is its forerunner, which is only decoded.
//   - Package listmodel lets one row be read without the rest.
//   - Package matrix is for collections of small graphs, and small dense graphs.
//
// docs/spec/star-edges.md specifies the bytes.
package star

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/marks"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/candidates"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/listmodel"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/matrix"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/neural"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/rowcopy"
	"github.com/gcz/gcz/pkg/graph"
)

// The first byte holds the id of the edges' model above the set of marks.
const (
	modelShift        = 3
	modelFirstRowCopy = 0
	modelCandidates   = 1
	modelList         = 2
	modelMatrix       = 3
	modelNeural       = 4
	modelRowCopy      = 5
)

// Encode codes a valid graph, and says how much of the payload went on marks.
// The payload is the same for any number of threads.
func Encode(ctx context.Context, g *graph.Graph, eff effort.Effort, threads int) (payload []byte, markBytes int, err error) {
	// Without mixing, setting up the networks is not worth it for a graph that they could learn little from.
	const fewestToLearn = 1 << 11
	if g.Edges() == 0 || g.Edges() > min(eff.NeuralEdges, neural.MaxEdges) || !eff.Mixes() && g.Edges() < fewestToLearn {
		return encode(ctx, g, eff, threads, modelMatrix, modelRowCopy)
	}
	// The row-copy model takes a fraction of the time, and wins on graphs too small to learn from.
	return encode(ctx, g, eff, threads, modelNeural, modelMatrix, modelRowCopy)
}

// EncodeLists is Encode for a payload that OpenLists can read.
func EncodeLists(ctx context.Context, g *graph.Graph, eff effort.Effort, threads int) (payload []byte, markBytes int, err error) {
	return encode(ctx, g, eff, threads, modelList)
}

// encode codes the marks beside the edges, and keeps the smallest of the
// models. They come slowest first, so the later wins a tie.
func encode(ctx context.Context, g *graph.Graph, eff effort.Effort, threads int,
	models ...byte,
) (payload []byte, markBytes int, err error) {
	var (
		p    parts
		plan *matrix.Plan
	)
	if slices.Contains(models, modelMatrix) {
		plan = matrix.NewPlan(g, eff)
	}
	if plan == nil {
		models = slices.DeleteFunc(models, func(model byte) bool { return model == modelMatrix })
	}
	coded := make([][]byte, len(models))
	err = parallel.Each(threads, len(models)+1, func(i int) (err error) {
		switch {
		case i == len(models):
			p.set, p.markData, err = marks.Encode(ctx, g, eff)
		case models[i] == modelRowCopy:
			coded[i], err = rowcopy.Encode(ctx, g, eff, threads)
		case models[i] == modelNeural:
			coded[i], err = neural.Encode(ctx, g, eff, threads)
		case models[i] == modelMatrix:
			coded[i], err = plan.Encode(ctx)
		case models[i] == modelList:
			coded[i], err = listmodel.Encode(ctx, g, eff)
		}
		return err
	})
	err = cmp.Or(err, ctx.Err())
	if err != nil {
		return nil, 0, err
	}
	for i, model := range models {
		if i == 0 || len(coded[i]) <= len(p.edgeData) {
			p.model, p.edgeData = model, coded[i]
		}
	}

	payload = []byte{p.model<<modelShift | byte(p.set)}
	if p.set != 0 {
		payload = wire.AppendSection(payload, p.markData)
	}
	return append(payload, p.edgeData...), len(payload) - 1, nil
}

// The parts of a payload.
type parts struct {
	model              byte
	set                marks.Set
	markData, edgeData []byte
}

// split finds the parts of a payload, and checks that a graph of this size can
// exist.
func split(payload []byte, vertices, edges int) (parts, error) {
	pairs := int64(vertices) * int64(vertices)
	if len(payload) == 0 || min(vertices, edges) < 0 || max(vertices, edges) > graph.MaxSize || int64(edges) > pairs {
		return parts{}, fmt.Errorf("%w: star edges are missing or of an impossible size", codec.ErrCorrupt)
	}
	p := parts{model: payload[0] >> modelShift, set: marks.Set(payload[0]) & marks.All}
	r := wire.Reader{Rest: payload[1:]}
	if p.model > modelRowCopy {
		return parts{}, fmt.Errorf("%w: star-edge model %d", codec.ErrUnsupported, p.model)
	}
	if p.set != 0 {
		p.markData = r.Section()
		if r.Damaged {
			return parts{}, fmt.Errorf("%w: marks of the star edges are cut short", codec.ErrCorrupt)
		}
	}
	p.edgeData = r.Rest
	return p, nil
}

// Decode rebuilds a graph of the given size. Unless ctx ends, its errors wrap
// codec.ErrCorrupt or codec.ErrUnsupported.
func Decode(ctx context.Context, payload []byte, vertices, edges, threads int) (*graph.Graph, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p, err := split(payload, vertices, edges)
	if err != nil {
		return nil, err
	}
	var g *graph.Graph
	switch p.model {
	case modelFirstRowCopy:
		g, err = rowcopy.Decode(ctx, p.edgeData, rowcopy.First, vertices, edges, threads)
	case modelRowCopy:
		g, err = rowcopy.Decode(ctx, p.edgeData, rowcopy.Second, vertices, edges, threads)
	case modelCandidates:
		g, err = candidates.Decode(ctx, p.edgeData, vertices, edges)
	case modelNeural:
		g, err = neural.Decode(ctx, p.edgeData, vertices, edges, threads)
	case modelList:
		g, err = listmodel.Decode(ctx, p.edgeData, vertices, edges)
	case modelMatrix:
		g, err = matrix.Decode(ctx, p.edgeData, vertices, edges)
	}
	if err != nil {
		return nil, err
	}
	if err := marks.Decode(ctx, g, p.set, p.markData, threads); err != nil {
		return nil, err
	}
	return g, nil
}

// ErrWholeOnly is the error of OpenLists for a payload not from EncodeLists.
var ErrWholeOnly = fmt.Errorf("%w: the payload was not written for single lists", codec.ErrUnsupported)

// OpenLists prepares to read single rows of a graph of the given size.
func OpenLists(payload []byte, vertices, edges int) (codec.Lists, error) {
	p, err := split(payload, vertices, edges)
	if err != nil {
		return nil, err
	}
	if p.model != modelList {
		return nil, ErrWholeOnly
	}
	lists, err := listmodel.Open(p.edgeData, vertices, edges)
	if err != nil {
		return nil, err
	}
	return lists, nil
}
