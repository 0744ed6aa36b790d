package load

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/layout/ids"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/query"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/internal/tabular"
)

// Text yields the graph in a plain text. It reads r once, so it can be run only once.
func Text(ctx context.Context, r io.Reader, o *Options) tabular.Batches {
	return batches(ctx, o, func(l *loader) error { return l.readText(r, func() bool { return true }) })
}

const (
	// The first block settles the reading. It is as large as that of the default level, so that the reading is the same.
	firstBlock, laterBlock = 32 << 20, 4 << 20

	// memoryPerByte is about what a byte of a block takes, once it is parsed and made a batch.
	memoryPerByte = 16

	// leastShare is the memory below which a block does without a thread beside it, so that long records fit.
	leastShare = 32 << 20
)

// readText cuts a text into blocks. Wanted says whether the one that has just been read is.
func (l *loader) readText(r io.Reader, wanted func() bool) error {
	limit := firstBlock
	budget := syntax.Budget{Prices: syntax.UsualPrices}
	l.jobs.Threads = l.params.Threads
	if room := l.params.Limit(); room > 0 {
		l.jobs.Threads = int(min(max(room/leastShare-1, 1), int64(l.params.Threads)))
		budget.Memory = max(room/int64(l.jobs.Threads+1), block.Unmetered/2) // one more block is being cut
		limit = int(min(max(budget.Memory/memoryPerByte, syntax.Lookahead), firstBlock))
	}
	var (
		stream = syntax.Stream{Options: l.syntax, Budget: budget}
		data   []byte
		ending = syntax.Full
	)
	for isFirst := true; l.ctx.Err() == nil; isFirst = false {
		if missing := stream.Wanted(limit) - len(data); missing > 0 && ending == syntax.Full {
			// Batches refer to the text, so each block gets a buffer of its own.
			buffer := bytes.NewBuffer(slices.Clip(data))
			if !isFirst {
				buffer.Grow(missing + bytes.MinRead)
			}
			n, err := buffer.ReadFrom(io.LimitReader(r, int64(missing)))
			if err != nil {
				return err
			}
			if data = buffer.Bytes(); n < int64(missing) {
				ending = syntax.Last
			}
		}
		if len(data) == 0 && !stream.Waiting() {
			return nil
		}
		piece, size, err := nextPiece(&stream, data, limit, ending)
		if err != nil {
			return err
		}
		if piece.Starved {
			return fmt.Errorf("%w: %s", block.ErrMemory, piece.Reason)
		}
		if isFirst && piece.Format == syntax.Guessed && !piece.InTar {
			return errGuessed(piece.Reason)
		}
		j, text := &job{wanted: wanted(), reading: block.Reading{Piece: piece}}, data[:size]
		if err := l.start(j, func(context.Context, int) error { return j.parse(text) }); err != nil {
			return err
		}
		data, limit = data[size:], min(limit, laterBlock)
	}
	return l.ctx.Err()
}

func nextPiece(stream *syntax.Stream, data []byte, limit int, ending syntax.Ending) (_ syntax.Piece, size int, err error) {
	defer parallel.CatchPanic(&err)
	return stream.Next(data, limit, ending)
}

// parse reads the text of a block by the job's reading.
func (j *job) parse(text []byte) error {
	if !j.reading.Format.HasReader() {
		return nil
	}
	parsed, err := j.reading.Expand(slices.Clip(text))
	if err != nil {
		return err
	}
	if parsed.DroppedEdges+parsed.DroppedVertices > 0 {
		return fmt.Errorf("%w: its text implies more edges than it has bytes, and too many to hold", query.ErrUnknownGraph)
	}
	if j.reading.Unread == 0 { // an archive knows the line better
		j.reading.Unread, j.reading.FirstUnreadLine = parsed.Unread, parsed.FirstUnreadLine
	}
	parsed.IDs = *ids.NumberUnsorted(parsed.Document).Spellings()
	j.parsed = parsed
	return nil
}
