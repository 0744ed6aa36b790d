package gcz

import (
	"cmp"
	"fmt"
	"sort"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/effort"
)

// ErrMemory marks work that is estimated to need more than the Memory option
// allows or, when decoding without that option, than the machine has.
var ErrMemory = block.ErrMemory

// seekableBlockSize caps the default, since a query reads and checks whole blocks.
const seekableBlockSize = 8 << 20

// memoryToEncode estimates what one block takes, with some to spare on real files.
func (o *WriterOptions) memoryToEncode(blockSize int) int64 {
	size := int64(blockSize)
	need := 20 * size
	if o.Preserve != PreserveBytes {
		need += 12 * size
	}
	if effort.Of(o.Level).Mixes() { // the mixers' tables grow with the block, up to a limit
		need += 16*size + min(96*size, 256<<20)
	}
	return need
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
	o.historyLimit = o.chooseHistoryLimit()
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
	if o.Memory == 0 {
		return nil // the machine's is asked for only once there are several blocks
	}
	var err error
	o.Threads, err = o.threadsThatFit()
	return err
}

func (o *WriterOptions) threadsThatFit() (int, error) {
	return block.ThreadsWithin(o.Memory, o.Threads, o.BlockSize, o.memoryToEncode(o.BlockSize), o.memoryForHistory())
}

// queues reports whether a further block may wait for a thread. Blocks of the lowest levels are
// done so soon that reading and writing them leaves threads idle, and one more takes little memory.
func queues(blockSize int, memory int64) bool {
	return memory == 0 && 1<<20 < blockSize && blockSize <= 8<<20
}
