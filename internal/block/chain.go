package block

import (
	"cmp"
	"context"

	"github.com/gcz/gcz/internal/layout/history"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/pkg/format"
)

// A Queue lets blocks that are worked on side by side share a history.
type Queue = history.Queue

// A Turn is one block's place in a Queue.
type Turn = history.Turn

// A Link is a block's part in a chain.
type Link = history.Head

// LinkOf returns a block's part in its chain, if it is in one.
func LinkOf(b *format.Block) (_ Link, ok bool) { return SectionsOf(b).HistoryHead() }

// A Purpose is what the blocks of a chain are decoded for.
type Purpose int

// The purposes.
const (
	ForText Purpose = iota
	ForGraphs
)

// Replay takes the turn of a data frame in a chain, for the sake of the blocks
// after it. It decodes no more than they need, and makes no text.
func (p *DecodeParams) Replay(ctx context.Context, frame format.Frame, purpose Purpose, turn *Turn, threads int) (err error) {
	defer turn.End()
	defer parallel.CatchPanic(&err)
	b, err := frame.Block()
	if err != nil {
		return err
	}
	link, chained := LinkOf(b)
	if !chained {
		return nil // the block that needs it will say so
	}
	c, err := p.CodecFor(b)
	if err != nil {
		return Blame(frame, err)
	}
	if purpose == ForText && link.Columns != 0 {
		_, err = decodeDocument(ctx, b, c, turn, threads, func() {})
		return cmp.Or(ctx.Err(), Blame(frame, err))
	}
	g, err := DecodeGraph(ctx, b, c, threads)
	if err == nil {
		_, _, err = SectionsOf(b).ReplayGraph(ctx, g, turn, b.PlainSize)
		err = asCorrupt(b, err)
	}
	return cmp.Or(ctx.Err(), Blame(frame, err))
}

// A Chainer gives the blocks of one member their turns, as they are encoded. The zero Chainer is at its start.
type Chainer struct {
	turns, verifyTurns Queue
	pause, nextPause   int // how many blocks are to stand alone
}

// Join gives the next block its turns.
func (c *Chainer) Join(in *Input) {
	if c.pause > 0 {
		c.pause--
		in.Turn, in.VerifyTurn = nil, nil
		return
	}
	in.Turn, in.VerifyTurn = c.turns.Next(), c.verifyTurns.Next()
}

// Break starts again after a block that BreaksChain. That wastes the work on the
// blocks after it, so each break is followed by a longer pause.
func (c *Chainer) Break() {
	const longestPause = 64
	*c = Chainer{pause: c.nextPause, nextPause: min(2*c.nextPause+1, longestPause)}
}
