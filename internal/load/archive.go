package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/query"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/format"
)

// Archive yields the graph in an archive. It reads r once, so it can be run only once.
func Archive(ctx context.Context, r io.Reader, o *Options) tabular.Batches {
	return batches(ctx, o, func(l *loader) error { return l.readArchive(r, 0, -1) })
}

// Part yields the graph in the i-th of n parts of an archive's blocks, counted from 1.
func Part(ctx context.Context, r io.ReaderAt, size int64, i, n int, o *Options) tabular.Batches {
	return batches(ctx, o, func(l *loader) error {
		entries, err := format.Locate(r, size)
		if err != nil {
			return err
		}
		first, end, err := query.PartOf(len(entries), i, n)
		if err != nil || first == end {
			return err
		}
		l.isPart = true
		return l.readArchive(io.NewSectionReader(r, 0, size), first, end)
	})
}

// NewFrameReader is format.NewReader for a caller that must look into an archive, within a limit on memory, before it loads it.
func NewFrameReader(r io.Reader, memory int64) (*format.Reader, error) {
	return (&block.DecodeParams{Memory: memory}).NewFrameReader(r)
}

// An archive is the data frames of one, in turn.
type archive struct {
	*loader
	frames *format.Reader
	turns  block.Queue
	count  int // of the frames so far
}

// readArchive starts a job for each block up to end, which may be -1 for all. Those before first are not wanted.
func (l *loader) readArchive(r io.Reader, first, end int) error {
	frames, err := l.params.NewFrameReader(r)
	if err != nil {
		return err
	}
	a := &archive{loader: l, frames: frames}
	for a.count != end {
		frame, b, err := a.next()
		if err != nil || b == nil {
			return err
		}
		reading, err := block.ReadingOf(b)
		if err != nil {
			return block.Blame(frame, err)
		}
		if l.syntax.SaysFormat() || reading == nil && b.Type != format.Graph {
			// The first release stored no reading, so its text is read like any other.
			text := &archiveText{archive: a, frame: frame, block: b}
			return l.readText(text, func() bool { return a.count > first && (end < 0 || a.count <= end) })
		}
		j := &job{wanted: a.count > first, reading: *cmp.Or(reading, &block.Reading{Piece: syntax.Piece{Format: syntax.Table}})}
		turn := a.turns.Next()
		if err := l.start(j, func(ctx context.Context, threads int) error { return a.decode(ctx, j, frame, b, turn, threads) }); err != nil {
			return err
		}
	}
	return nil
}

// next returns the next data frame, and a nil block after the last.
func (a *archive) next() (frame format.Frame, b *format.Block, err error) {
	for err == nil && !frame.Type.IsData() {
		frame, err = a.frames.Next(nil)
		err = cmp.Or(a.ctx.Err(), err)
	}
	if errors.Is(err, format.ErrTrailing) && a.params.Warn != nil {
		a.params.Warn(fmt.Errorf("%w: %w", query.ErrDoubtful, err))
	}
	if err == io.EOF || errors.Is(err, format.ErrTrailing) { //nolint:errorlint // only io.EOF itself is a clean end
		return frame, nil, nil
	}
	if err == nil {
		a.jobs.Threads, err = a.params.ThreadsFor(a.ctx, frame, a.jobs.Threads)
	}
	if err == nil {
		b, err = frame.Block()
	}
	a.count++
	return frame, b, err
}

// decode does no more for a job than it must.
func (a *archive) decode(ctx context.Context, j *job, frame format.Frame, b *format.Block, turn *block.Turn, threads int) error {
	defer turn.End()
	r := &j.reading
	switch {
	case r.Format < syntax.Table, !j.wanted && !r.Format.Declares() && !r.ManyGraphs:
		return a.params.Replay(ctx, frame, block.ForText, turn, threads)
	case !r.Format.HasReader():
		return block.Blame(frame, fmt.Errorf("%w format of the text: it needs a later gcz", codec.ErrUnsupported))
	case b.Type == format.Graph:
		g, err := block.DecodeBareGraph(ctx, b, &a.params)
		if err == nil {
			j.batch = batchOfGraph(g)
		}
		return block.Blame(frame, err)
	}
	c, err := a.params.CodecFor(b)
	if err != nil {
		return block.Blame(frame, err)
	}
	if r.InGraph && !r.NeedsText() {
		j.parsed, err = block.DecodeRecords(ctx, b, c, turn, threads)
		return block.Blame(frame, err)
	}
	text, err := new(block.Decoder).Decode(ctx, b, c, turn, threads)
	if err != nil {
		return block.Blame(frame, err)
	}
	if err = a.params.ParseBudget().Check(&r.Piece, slices.Clip(text)); err == nil {
		err = j.parse(text)
	}
	if errors.Is(err, record.ErrState) {
		return block.Blame(frame, fmt.Errorf("%w: %w", codec.ErrCorrupt, err))
	}
	return err
}

// An archiveText reads the text of an archive, from a frame on that has been read already.
type archiveText struct {
	*archive
	frame   format.Frame
	block   *format.Block // nil once it has been decoded
	decoder block.Decoder
	unread  []byte
}

func (t *archiveText) Read(p []byte) (_ int, err error) {
	defer parallel.CatchPanic(&err)
	for len(t.unread) == 0 {
		if t.block == nil {
			if t.frame, t.block, err = t.next(); err != nil || t.block == nil {
				return 0, cmp.Or(err, io.EOF)
			}
		}
		c, err := t.params.CodecFor(t.block)
		if err == nil {
			t.unread, err = t.decoder.Decode(t.ctx, t.block, c, t.turns.Next(), t.params.Threads)
		}
		if err != nil {
			return 0, block.Blame(t.frame, err)
		}
		t.block = nil
	}
	n := copy(p, t.unread)
	t.unread = t.unread[n:]
	return n, nil
}
