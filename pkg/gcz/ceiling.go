package gcz

import (
	"fmt"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/memory"
)

// This file holds a Writer within a ulimit. Go cannot recover from an allocation that fails,
// and an archive must not depend on the machine. So a block waits for others, or is refused.

// A ceiling adds up what the blocks in hand take of the memory that a ulimit leaves.
type ceiling struct {
	held    int64 // by the jobs that are under way
	history int64 // as the latest block left it
}

// zstdTables is what Zstandard takes besides the block, by its setting.
var zstdTables = [...]int64{1: 8 << 20, 2: 18 << 20, 3: 22 << 20, 4: 52 << 20}

// affordBuffer returns an ErrMemory if a buffer for a block would leave no room to work in.
func (z *Writer) affordBuffer(size int) error {
	if limit := z.options.ceiling; limit > 0 && 2*int64(size) > limit {
		return memory.Refuse(fmt.Sprintf("gathering a block of %d bytes", size), 2*int64(size), limit)
	}
	return nil
}

// waitForRoom writes out earlier blocks until a job fits beside the rest, and stops the Writer if it does not fit alone.
func (z *Writer) waitForRoom(job *encodeJob) {
	o, in := z.options, &job.in
	if o.ceiling == 0 {
		return
	}
	budget, size := o.budget(), len(in.Plain)
	fixed := 2*int64(cap(z.filling.plain)) + o.mixingTables(size) + zstdTables[effort.Of(o.Level).Zstd]
	most, least := budget.MostFor(&in.Piece, in.Plain)+fixed, budget.Prices.Bytes*int64(size)+fixed
	if in.Piece.Format.HasReader() { // other text takes more only if edges are found in it, and that is checked then
		least = most
	}
	for z.err == nil && !z.jobs.Empty() && z.ceiling.held+most+historyCopies*z.ceiling.history > o.ceiling {
		z.writeOldest()
	}
	if least += historyCopies * z.ceiling.history; z.err == nil && least > o.ceiling {
		z.stop(memory.Refuse(fmt.Sprintf("a block of %d bytes", size), least, o.ceiling))
	}
	job.held = most
	z.ceiling.held += most
}

func (c *ceiling) release(job *encodeJob) {
	link, _ := block.LinkOf(job.encoded.Block)
	c.held, c.history = c.held-job.held, link.Size
}
