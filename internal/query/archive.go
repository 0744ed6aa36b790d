// Package query answers questions about the edges in an archive.
//
// It opens a block no further than it must: the ids and one list where the codec
// can read lists alone, otherwise the ids and the graph, and the text only where
// the frame holds no graph. The row order and the columns are never decoded.
package query

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/pkg/format"
)

// ErrUnknownVertex marks an id that no record in the archive has.
var ErrUnknownVertex = errors.New("unknown vertex")

// ErrClosed is returned after Close.
var ErrClosed = errors.New("already closed")

// An Archive keeps the blocks that queries have opened. gcz.Archive describes its methods.
type Archive struct {
	source  io.ReaderAt
	options *block.DecodeParams
	entries []format.Entry
	cache   rowCache
	warned  atomic.Bool
}

// Open returns an Archive of the data frames that format.Locate found in r.
func Open(r io.ReaderAt, entries []format.Entry, p *block.DecodeParams) *Archive {
	return &Archive{source: r, options: p, entries: entries, cache: rowCache{slots: make([]rowSlot, len(entries))}}
}

// AppendNeighbors appends the distinct targets of the edges out of id, in order.
func (a *Archive) AppendNeighbors(ctx context.Context, dst []string, id string) ([]string, error) {
	start, known := len(dst), false
	var met Caveats
	look := func(r *rows) (err error) {
		met.Add(r.caveats)
		if vertex, ok := r.find(id); ok {
			known, err = true, r.appendTargets(ctx, &dst, vertex)
		}
		return err
	}
	mayBeSource := func(s *format.IDSummary) bool { return s == nil || s.Sources.Has(id) && s.Filter.Passes(id) }
	for i := range a.entries {
		// Only a known reading gives a block ids to sum up.
		s := a.entries[i].Summary
		met.known = met.known || s != nil && s.Vertices.High != ""
		if mayBeSource(s) {
			if err := a.use(ctx, i, look); err != nil {
				return dst[:start], err
			}
		}
	}
	// It has no edge out, but may be a vertex of another block.
	for i := 0; i < len(a.entries) && !known; i++ {
		if s := a.entries[i].Summary; !mayBeSource(s) && s.Vertices.Has(id) {
			if err := a.use(ctx, i, look); err != nil {
				return dst[:start], err
			}
		}
	}
	if err := a.conclude(&met); err != nil {
		return dst[:start], err
	}
	if !known {
		return dst, fmt.Errorf("%w %q", ErrUnknownVertex, id)
	}
	return dst[:start+len(sortDistinct(dst[start:]))], nil
}

// conclude warns of the same faults only once, since every query meets them.
func (a *Archive) conclude(met *Caveats) error {
	if met.guessedBlocks+met.unread+met.laterFiles == 0 {
		return nil
	}
	if a.warned.Swap(true) {
		return met.Conclude(nil)
	}
	return met.Conclude(a.options.Warn)
}

// EachEdge calls yield with the ends of each edge, until it returns false.
func (a *Archive) EachEdge(ctx context.Context, yield func(source, target string) bool) error {
	var (
		met   Caveats
		turns block.Queue
	)
	for _, entry := range a.entries {
		if more, err := a.yieldBlock(ctx, entry, turns.Next(), &met, yield); !more {
			return err
		}
	}
	return a.conclude(&met)
}

func (a *Archive) yieldBlock(ctx context.Context, entry format.Entry, turn *block.Turn, met *Caveats,
	yield func(source, target string) bool,
) (more bool, _ error) {
	frame, err := a.readFrame(ctx, entry)
	if err != nil {
		return false, err
	}
	r, err := openRows(ctx, frame, forAllEdges, a.options, turn, a.options.Threads)
	if err != nil {
		return false, err
	}
	met.Add(r.caveats)
	for e := range r.graph.All() {
		if !yield(r.ids.At(e.Source), r.ids.At(e.Target)) {
			return false, nil
		}
	}
	return true, nil
}

// readFrame refuses a frame that needs more memory than is allowed.
func (a *Archive) readFrame(ctx context.Context, entry format.Entry) (format.Frame, error) {
	if a.cache.closed.Load() {
		return format.Frame{}, ErrClosed
	}
	if err := ctx.Err(); err != nil {
		return format.Frame{}, err
	}
	frame, err := a.options.ReadEntry(entry, a.source, nil)
	if err == nil {
		_, err = a.options.ThreadsFor(ctx, frame, 0)
	}
	return frame, err
}

// Close frees the blocks that are kept. It does not close the underlying reader.
func (a *Archive) Close() error { return a.cache.close() }
