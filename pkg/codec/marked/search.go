package marked

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked/internal/edgetype"
	"github.com/gcz/gcz/pkg/codec/marked/internal/estimate"
	"github.com/gcz/gcz/pkg/codec/marked/internal/partition"
	"github.com/gcz/gcz/pkg/codec/marked/internal/simple"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star"
	"github.com/gcz/gcz/pkg/graph"
)

const (
	// Partition graphs are slower to decode than the row-copy model, so to be chosen
	// over it they must save one part in minSavingDivisor. With hubs they are slower
	// still, and must save a bit for each edge beyond the few whose time nobody notices.
	minSavingDivisor    = 200
	hubDegree, fewEdges = 64, 1 << 17

	// manyEdges is how many it takes for the time of a full search to matter.
	manyEdges = 1 << 16

	// The search drops a setting with fewer than linksPerType links for each
	// type, unless it has at most fewTypes. Describing them would eat the gain.
	linksPerType = 16
	fewTypes     = 64
)

// thresholds are the deltas to try, after one that leaves no star edge.
var thresholds = []int{64, 16, 8, 4, 2}

// A setting is a depth and a threshold, either of which may be unset.
type setting struct{ depth, delta int }

// An encoder codes one graph.
type encoder struct {
	graph     *graph.Graph
	effort    effort.Effort
	threads   int
	method    partition.Method
	laneLinks int // the graph gets a further lane for each so many links
}

// encode codes the graph, choosing whatever the user has not forced.
func (e *encoder) encode(ctx context.Context, forced setting) (codec.Encoded, error) {
	tooLarge := checkSize(e.method, e.graph.Vertices(), e.graph.Edges())
	if forced.delta > 0 {
		if tooLarge != nil {
			return codec.Encoded{}, tooLarge
		}
		return e.encodeWithDelta(ctx, forced)
	}

	payload, markBytes, err := star.Encode(ctx, e.graph, e.effort, e.threads)
	if err != nil {
		return codec.Encoded{}, err
	}
	plain := codec.Encoded{Payload: append([]byte{allStar}, payload...), MarkBytes: markBytes}
	goal := len(payload)
	if !e.effort.Mixes() {
		goal -= e.leastSaving(goal)
	}
	fits := tooLarge == nil
	if forced.delta == 0 || !e.effort.TypeSearch || !fits || !estimate.TypesMayPay(e.graph, goal, e.hopeForMarks(markBytes, goal)) {
		return plain, nil
	}

	g, err := simple.Of(ctx, e.graph)
	if err != nil {
		return codec.Encoded{}, err
	}
	if !e.effort.Mixes() && e.method != partition.Exact && e.graph.Edges() > manyEdges && slices.Max(g.Degrees) > hubDegree {
		// Next to hubs, deeper types are nearly all unique, and finding that out takes longer than all the coding.
		forced = setting{max(forced.depth, 1), int(slices.Max(g.Degrees))}
	}
	s := search{simple: g, method: e.method, starBytes: len(payload)}
	best, err := s.run(ctx, forced)
	if err != nil || best.size >= int64(goal) {
		return plain, err
	}
	// The size of the star edges was only estimated, so compare the real sizes.
	typed, err := e.finish(ctx, best.typed)
	if err != nil || len(typed.Payload) < goal {
		return typed, err
	}
	return plain, nil
}

// hopeForMarks returns how many bytes the marks may be hoped to save by sorting
// the edges. On a large graph, marks that cost little are not worth the search.
func (e *encoder) hopeForMarks(markBytes, goal int) int {
	if !e.effort.Mixes() && e.graph.Edges() > manyEdges && markBytes < goal/16 {
		return 0
	}
	return markBytes
}

// leastSaving returns how many of the row-copy model's bytes types must save.
func (e *encoder) leastSaving(bytes int) int {
	for u := range e.graph.Vertices() {
		if len(e.graph.Row(u)) > hubDegree {
			return max(bytes/minSavingDivisor, (e.graph.Edges()-fewEdges)/8)
		}
	}
	return bytes / minSavingDivisor
}

// encodeWithDelta codes the graph with types, whether or not they pay.
func (e *encoder) encodeWithDelta(ctx context.Context, forced setting) (codec.Encoded, error) {
	g, err := simple.Of(ctx, e.graph)
	if err != nil {
		return codec.Encoded{}, err
	}
	if forced.depth == unset && e.effort.TypeSearch {
		// Deeper types turn more edges into star edges, so those need a price.
		payload, _, err := star.Encode(ctx, e.graph, e.effort, e.threads)
		if err != nil {
			return codec.Encoded{}, err
		}
		s := search{simple: g, method: e.method, starBytes: len(payload)}
		best, err := s.run(ctx, forced)
		if err != nil {
			return codec.Encoded{}, err
		}
		if best.typed != nil {
			return e.finish(ctx, best.typed)
		}
	}
	typed, err := newTypedGraph(ctx, g, setting{max(forced.depth, 1), forced.delta}, math.MaxInt)
	if err != nil {
		return codec.Encoded{}, err
	}
	return e.finish(ctx, typed)
}

// A search looks for the setting with the smallest estimated size.
type search struct {
	simple    *simple.Graph
	method    partition.Method
	starBytes int // the size with every edge a star edge
}

// A candidate is a typed graph and its estimated size in bytes.
type candidate struct {
	typed *typedGraph
	size  int64
}

var noCandidate = candidate{size: math.MaxInt64}

// run goes deeper for as long as that helps.
func (s *search) run(ctx context.Context, forced setting) (candidate, error) {
	first, last := 1, maxDepth
	deltas := []int{forced.delta}
	if forced.depth != unset {
		first, last = forced.depth, forced.depth
	}
	if forced.delta == unset {
		deltas = s.deltas()
	}

	best := noCandidate
	for depth := first; depth <= last; depth++ {
		found, err := s.atDepth(ctx, depth, deltas, best.size)
		if err != nil || found.size >= best.size {
			return best, err
		}
		best = found
	}
	return best, nil
}

// deltas returns the thresholds worth a try, highest first. One near the
// highest degree changes little. One that many links pass leaves little to gain.
func (s *search) deltas() []int {
	highest := int(slices.Max(s.simple.Degrees))
	if s.method == partition.Exact {
		highest = min(highest, maxExactDegree)
	}
	deltas := []int{highest}
	for _, delta := range thresholds {
		endsAbove := 0
		for _, degree := range s.simple.Degrees {
			if int(degree) > delta {
				endsAbove += int(degree)
			}
		}
		if endsAbove > len(s.simple.Links)/2 {
			break
		}
		if 2*delta <= highest {
			deltas = append(deltas, delta)
		}
	}
	return deltas
}

// atDepth lowers the threshold for as long as that helps, once the types are
// few enough to be priced, and for as long as the size to beat is in reach.
func (s *search) atDepth(ctx context.Context, depth int, deltas []int, toBeat int64) (candidate, error) {
	best, links := noCandidate, len(s.simple.Links)
	for _, delta := range deltas {
		t, err := newTypedGraph(ctx, s.simple, setting{depth, delta}, max(links/linksPerType, fewTypes))
		if errors.Is(err, edgetype.ErrTooMany) {
			continue
		}
		if err != nil {
			return best, err
		}
		// A star link is priced at what an edge cost when all were star edges.
		starBytes := int64(s.starBytes) * int64(t.starLinks()) / int64(max(links, 1))
		size := int64(t.coder.Len()) + t.partitionBits()/8 + starBytes
		if size >= best.size {
			break
		}
		best = candidate{t, size}
		if size >= toBeat {
			break
		}
	}
	return best, nil
}
