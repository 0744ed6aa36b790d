// Package rowcopy codes the edges of a graph row by row, each row with the help of
// one earlier row, its reference. It ignores marks. A row's targets are of three
// kinds:
//
//   - Copied targets are in the reference too. A mask has a bit for each of the
//     reference's entries.
//   - Fresh targets are the next vertices that no row has contained yet. They are
//     only counted. Graphs whose ids were given out in order of first appearance
//     have many.
//   - Residuals are the rest. They are coded as gaps, outwards from the row's own
//     vertex.
//
// The masks go to a range coder, and all else becomes tokens. A large graph is cut
// into segments of rows, which are coded in parallel. docs/spec/star-edges.md
// specifies the bytes.
package rowcopy

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/gcz/gcz/internal/effort"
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
	flagPaired
	flagAdaptive
	flagBits = iota
)

// maxSegments is small because each segment takes time for every vertex.
const maxSegments = 16

// An Edition is a form of the model. Only the second is written.
type Edition int

// The editions.
const (
	// First has one set of tables and one stream of reverse flags for all segments, and one anchor for each side.
	First Edition = iota

	// Second has those for each segment, so that its tables fit that part of the graph and all
	// its work is done side by side. Any recent far residual can be an anchor.
	Second
)

// Limits are the sizes at which the encoder changes its method. Tests lower them.
type Limits struct {
	SegmentEdges   int // a segment has at least about this many
	AdaptiveTokens int // the most coded without tables, which is slower
}

var defaultLimits = Limits{SegmentEdges: 1 << 17, AdaptiveTokens: 1 << 14}

// Encode codes the edges of g in the Second edition.
func Encode(ctx context.Context, g *graph.Graph, eff effort.Effort, threads int) ([]byte, error) {
	return defaultLimits.Encode(ctx, g, eff, threads)
}

// Encode is the function Encode under other limits, with which a small graph can take every path.
func (l Limits) Encode(ctx context.Context, g *graph.Graph, eff effort.Effort, threads int) (_ []byte, err error) {
	flags, edges := flagDirected*int(entropy.BitOf(g.Directed)), g.Edges()
	if edges == 0 {
		return wire.AppendNumber(nil, flags), nil
	}
	var hasReverse []uint8
	if g.Directed && eff.PairedArcs {
		if g, hasReverse, err = pairArcs(ctx, g); err != nil {
			return nil, err
		}
	}
	segments := cut(g, l.SegmentEdges)
	err = parallel.EachWith(workers(threads, g.Vertices(), g.Edges()), len(segments), func(i int, room *scratch) error {
		s := &segments[i]
		tokens, err := encodeRows(ctx, g, s, eff, room)
		switch {
		case err != nil:
			return err
		case len(segments) == 1 && tokens.Len() <= l.AdaptiveTokens: // tables do not pay for themselves on a short stream
			flags |= flagAdaptive
			s.tokens = entropy.EncodeAdaptive(Second.families(), tokens)
		default:
			var tables *entropy.Tables
			tables, s.tables = entropy.BuildTables(Second.families(), tokens)
			s.tokens = tables.Encode(tokens)
		}
		if hasReverse != nil {
			c := entropy.NewEncoder()
			err = codeReverses(ctx, c, g, s, hasReverse)
			s.reverses = c.Finish()
		}
		return cmp.Or(err, ctx.Err())
	})
	if err != nil {
		return nil, err
	}

	flags |= flagPaired * int(entropy.BitOf(hasReverse != nil))
	out := wire.AppendNumber(nil, flags|(len(segments)-1)<<flagBits)
	if hasReverse != nil {
		out = wire.AppendNumber(out, edges-g.Edges())
	}
	return appendSegments(out, segments, flags), nil
}

// Decode rebuilds a graph of the given size from what Encode wrote.
func Decode(ctx context.Context, data []byte, edition Edition, vertices, edges, threads int) (*graph.Graph, error) {
	r := wire.Reader{Rest: data}
	flags := r.Number(maxSegments<<flagBits - 1)
	g := &graph.Graph{Directed: flags&flagDirected != 0, Offsets: memory.Make[uint32](vertices + 1)}
	if edges == 0 && flags <= flagDirected && !r.Damaged && len(r.Rest) == 0 {
		return g, nil
	}
	kept, paired := edges, flags&flagPaired != 0
	if paired {
		kept -= r.Number(edges / 2)
	}
	whole := segment{endRow: vertices, endEdge: kept}
	if edition == First {
		whole.readModels(&r, flags)
	}
	segments := readSegments(&r, edition, flags, &whole)
	if r.Damaged || edges == 0 || paired && !g.Directed {
		return nil, fmt.Errorf("%w: header of the star edges", codec.ErrCorrupt)
	}

	g.Targets = memory.Make[uint32](kept)
	for _, s := range segments {
		g.Offsets[s.endRow] = uint32(s.endEdge)
	}
	var hasReverse []uint8
	if paired {
		hasReverse = make([]uint8, kept)
	}
	// The longest go first, so that the threads end at about the same time.
	slices.SortStableFunc(segments, func(a, b segment) int { return b.codedSize() - a.codedSize() })
	sharedTables := sync.OnceValues(func() (*entropy.Tables, error) { return entropy.ReadTables(edition.families(), whole.tables) })
	err := parallel.EachWith(workers(threads, vertices, kept), len(segments), func(i int, room *scratch) error {
		s := &segments[i]
		tokens, err := s.newReader(flags, edition, sharedTables)
		if err == nil {
			err = decodeRows(ctx, g, s, edition, tokens, room)
		}
		if err == nil && paired && edition == Second {
			err = codeReverses(ctx, entropy.NewDecoder(s.reverses), g, s, hasReverse)
		}
		return err
	})
	if err == nil && paired && edition == First {
		err = codeReverses(ctx, entropy.NewDecoder(whole.reverses), g, &whole, hasReverse)
	}
	if err != nil {
		return nil, err
	}
	if paired {
		return unpairArcs(ctx, g, hasReverse, edges, threads)
	}
	return g, nil
}

// newReader returns the reader of a segment's tokens.
func (s *segment) newReader(flags int, edition Edition, readTables func() (*entropy.Tables, error)) (*entropy.TokenReader, error) {
	if flags&flagAdaptive != 0 {
		return entropy.NewAdaptiveReader(edition.families(), s.tokens), nil
	}
	if edition == Second {
		readTables = func() (*entropy.Tables, error) { return entropy.ReadTables(edition.families(), s.tables) }
	}
	tables, err := readTables()
	if err != nil {
		return nil, fmt.Errorf("%w: star edges: %w", codec.ErrCorrupt, err)
	}
	return tables.NewReader(s.tokens), nil
}
