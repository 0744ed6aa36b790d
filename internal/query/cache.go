package query

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/pkg/format"
)

// defaultCacheSize is what an Archive keeps if no Memory is set.
const defaultCacheSize = 1 << 30

// A rowCache keeps the blocks that queries have opened. A query of a kept block
// takes only that block's read lock.
type rowCache struct {
	slots  []rowSlot // by block
	closed atomic.Bool

	// Blocks are opened one at a time, which bounds the memory that takes.
	opening sync.Mutex
	queue   []*rowSlot // those that are kept, the next to go first
	size    int64

	// turns has the history that the block before next has left.
	turns block.Queue
	next  int
}

type rowSlot struct {
	sync.RWMutex // rows change only under both this and rowCache.opening
	rows         *rows
	used         atomic.Bool // since it last came to the head of the queue
}

// use calls f with the rows of a block, which stay open until it returns.
func (a *Archive) use(ctx context.Context, index int, f func(*rows) error) error {
	c, slot, entry := &a.cache, &a.cache.slots[index], &a.entries[index]
	if kept, err := slot.use(f); kept {
		return block.Blame(format.Frame{Offset: entry.Offset}, err)
	}
	c.opening.Lock()
	defer c.opening.Unlock()
	if slot.rows == nil {
		if err := a.open(ctx, slot, index); err != nil {
			return err
		}
	}
	return block.Blame(format.Frame{Offset: entry.Offset}, f(slot.rows))
}

func (a *Archive) open(ctx context.Context, slot *rowSlot, index int) error {
	frame, err := a.readFrame(ctx, a.entries[index])
	if err != nil {
		return err
	}
	b, err := frame.Block()
	if err != nil {
		return err
	}
	c, room := &a.cache, cmp.Or(a.options.Memory, defaultCacheSize)
	if limit := a.options.Limit(); limit > 0 {
		need, _, err := a.options.Admit(ctx, b)
		if err != nil {
			return err
		}
		room = min(room, limit-need.Block-need.History)
	}
	if err := c.shrinkTo(room); err != nil {
		return err
	}
	if err := a.replay(ctx, max(index-b.Needs(), 0), index); err != nil {
		return err
	}
	c.next = -1 // if it fails, the history is lost
	r, err := openRows(ctx, frame, forQueries, a.options, c.turns.Next(), a.options.Threads)
	if err != nil {
		return err
	}
	c.next = index + 1
	slot.swap(r)
	c.queue, c.size = append(c.queue, slot), c.size+r.size
	return nil
}

// replay brings the history up to the block at end, whose chain begins at start.
// Queries go through the blocks in order, so as a rule it is there already.
func (a *Archive) replay(ctx context.Context, start, end int) error {
	c := &a.cache
	if c.next < start || c.next > end {
		c.next = start
	}
	for ; c.next < end; c.next++ {
		frame, err := a.readFrame(ctx, a.entries[c.next])
		if err == nil {
			err = a.options.Replay(ctx, frame, block.ForGraphs, c.turns.Next(), a.options.Threads)
		}
		if err != nil {
			c.next = -1
			return err
		}
	}
	return nil
}

func (s *rowSlot) use(f func(*rows) error) (kept bool, _ error) {
	s.RLock()
	defer s.RUnlock()
	if s.rows == nil {
		return false, nil
	}
	if !s.used.Load() {
		s.used.Store(true)
	}
	return true, f(s.rows)
}

func (s *rowSlot) swap(r *rows) (old *rows) {
	s.Lock()
	defer s.Unlock()
	old, s.rows = s.rows, r
	return old
}

// shrinkTo drops the oldest blocks, but gives those in use a second chance.
func (c *rowCache) shrinkTo(size int64) (err error) {
	for chances := len(c.queue); len(c.queue) > 0 && c.size > size; chances-- {
		slot := c.queue[0]
		c.queue = c.queue[1:]
		if slot.used.Swap(false) && chances > 0 {
			c.queue = append(c.queue, slot)
			continue
		}
		r := slot.swap(nil)
		c.size -= r.size
		err = errors.Join(err, r.close())
	}
	return err
}

func (c *rowCache) close() error {
	c.opening.Lock()
	defer c.opening.Unlock()
	c.closed.Store(true)
	c.turns = block.Queue{}
	return c.shrinkTo(-1)
}
