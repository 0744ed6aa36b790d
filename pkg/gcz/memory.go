package gcz

import (
	"cmp"
	"fmt"
	"sort"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/syntax"
)

// ErrMemory marks work that is estimated to need more than the Memory option
// allows, than a ulimit leaves or, when decoding without that option, than the machine has.
var ErrMemory = block.ErrMemory

// seekableBlockSize caps the default, since a query reads and checks whole blocks.
const seekableBlockSize = 8 << 20

const (
	// leastMixedBlock is the shortest block for whose sake the mixing models are kept. Longer blocks without them do better.
	leastMixedBlock = 1 << 20

	// roomyShare is what a block gets, if the limit allows, however short it is. A long record needs it.
	roomyShare = 128 << 20

	// parallelMixing is what the codec's mixing models take when they run beside the layout's.
	parallelMixing = 96 << 20
)

// memoryToEncode estimates what one block takes, with some to spare on real files. Others are cut short.
func (o *WriterOptions) memoryToEncode(blockSize int) int64 {
	size := int64(blockSize)
	need := 20 * size
	if o.Preserve != PreserveBytes {
		need += 12 * size
	}
	if o.mixes {
		need += 16*size + block.MixingTables(blockSize)
	}
	return need
}

// budget returns what the document of a block may take, and at which prices.
func (o *WriterOptions) budget() syntax.Budget {
	b := syntax.Budget{Prices: syntax.UsualPrices, Ceiling: o.ceiling}
	if o.mixes {
		b.Prices.Vertices, b.Prices.Edges, b.Prices.Values = 224, 80, 48
	}
	if o.Preserve != PreserveBytes { // the text is outlined twice, and that is dropped before it is encoded
		b.Prices.Edges, b.Prices.Records = 224, 176
	}
	if o.Memory > 0 {
		b.Memory = max(o.share-o.mixingTables(o.BlockSize), block.Unmetered/2)
	}
	return b
}

func (o *WriterOptions) mixingTables(blockSize int) int64 {
	if !o.mixes {
		return 0
	}
	return block.MixingTables(blockSize)
}

// paramsFor returns the params for one block, whose reading has the given cost. A
// small block may have the memory for mixing where a full one does not.
func (o *WriterOptions) paramsFor(plainSize int, cost int64) *block.Params {
	p := o.params()
	if o.Memory > 0 && !o.mixes && 2*cost+block.MixingTables(plainSize) > o.share {
		p.Level = min(p.Level, DefaultLevel)
	}
	return p
}

// chooseHistoryLimit returns how much the blocks may remember of those before them.
func (o *WriterOptions) chooseHistoryLimit() int {
	const usual, least = 160 << 20, 1 << 20
	limit := int64(usual)
	switch {
	case o.Seekable || o.Preserve == PreserveStructure:
		return 0
	case o.Memory > 0 && o.BlockSize > 0:
		limit = min(limit, o.Memory/8, (o.Memory-o.memoryToEncode(o.BlockSize))/historyCopies)
	case o.Memory > 0:
		limit = min(limit, o.Memory/8)
	}
	if limit < least {
		return 0
	}
	return int(limit)
}

// historyCopies allows for the history of the decoder that verifies the blocks, and for their growth within a block.
const historyCopies = 3

func (o *WriterOptions) memoryForHistory() int64 { return historyCopies * int64(o.historyLimit) }

// fitMemory settles the block size, and then lowers the threads. The order
// matters: an archive must not depend on the threads.
func (o *WriterOptions) fitMemory() error {
	if o.Memory < 0 {
		return fmt.Errorf("cannot work in %d bytes of memory", o.Memory)
	}
	o.mixes = effort.Of(o.Level).Mixes()
	o.historyLimit = o.chooseHistoryLimit()
	if o.Memory > 0 && o.memoryToEncode(cmp.Or(o.BlockSize, leastMixedBlock))+o.memoryForHistory() > o.Memory {
		o.mixes = false
		o.historyLimit = o.chooseHistoryLimit()
	}
	size := effort.Of(o.Level).BlockSize
	if !block.IsBuiltin(o.Codec) {
		size = effort.Of(BestCompression).BlockSize // published sizes are those of whole graphs
	}
	if o.Preserve == PreserveStructure {
		size = MaxBlockSize
	}
	if o.Memory > 0 {
		size = max(sort.Search(size, func(size int) bool { return o.memoryToEncode(size+1)+o.memoryForHistory() > o.Memory }), MinBlockSize)
	}
	if o.Seekable && o.Preserve != PreserveStructure {
		size = min(size, seekableBlockSize)
	}
	o.BlockSize = cmp.Or(o.BlockSize, size)
	if o.BlockSize < MinBlockSize || o.BlockSize > MaxBlockSize {
		return fmt.Errorf("block size %d is outside 1 KiB to 1 GiB", o.BlockSize)
	}
	o.share = max(o.memoryToEncode(o.BlockSize), min(o.Memory-o.memoryForHistory(), roomyShare))
	if room := memory.UnderUlimit(); o.Memory == 0 || room < o.Memory {
		o.ceiling = room
	}
	if o.Memory == 0 && o.ceiling == 0 {
		return nil // the machine's is asked for only once there are several blocks
	}
	var err error
	o.Threads, err = o.threadsThatFit()
	return err
}

// filterBytes returns what the filters of the index may take, or 0 for the usual. They stay until the member ends.
func (o *WriterOptions) filterBytes() int {
	if o.Memory == 0 {
		return 0
	}
	return int(min(max(o.Memory/32, 256<<10), 1<<30))
}

// isHeld reports whether the user or a ulimit bounds the memory.
func (o *WriterOptions) isHeld() bool { return o.Memory > 0 || o.ceiling > 0 }

func (o *WriterOptions) threadsThatFit() (int, error) {
	threads, err := block.ThreadsWithin(o.Memory, o.Threads, o.BlockSize, o.share, o.memoryForHistory())
	if limit := memory.Within(o.Memory); threads > 1 && limit > 0 {
		share := o.share
		if o.mixes {
			share += parallelMixing
		}
		threads, _ = block.ThreadsWithin(limit, threads, o.BlockSize, share, o.memoryForHistory())
		threads = max(threads, 1)
	}
	return threads, err
}

// queues reports whether a further block may wait for a thread. Blocks of the lowest levels are
// done so soon that reading and writing them leaves threads idle, and one more takes little memory.
func queues(blockSize int, limit int64) bool {
	return limit == 0 && 1<<20 < blockSize && blockSize <= 8<<20
}
