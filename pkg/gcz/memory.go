package gcz

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/gcz/gcz/pkg/format"
)

// ErrMemory marks work that is estimated to need more than the Memory option allows.
var ErrMemory = errors.New("not enough memory allowed")

// Estimates of the memory that a block takes, for each of its plain bytes.
// Decoding is the least, so a limit that wrote an archive also reads it.
const (
	memoryToDecode  = 12
	memoryToEncode  = 20
	memoryToRewrite = 12 // on top of encoding
)

func (o *WriterOptions) memoryPerByte() int64 {
	if o.Preserve == PreserveBytes {
		return memoryToEncode
	}
	return memoryToEncode + memoryToRewrite
}

// fitMemory settles the block size, and then lowers the threads. The order
// matters: an archive must not depend on the threads.
func (o *WriterOptions) fitMemory() error {
	if o.Memory < 0 {
		return fmt.Errorf("cannot work in %d bytes of memory", o.Memory)
	}
	size := blockSizeByLevel[o.Level]
	if !isBuiltin(o.Codec) {
		size = blockSizeByLevel[BestCompression] // published sizes are those of whole graphs
	}
	if o.Preserve == PreserveStructure {
		size = MaxBlockSize
	}
	if o.Memory > 0 {
		size = int(max(min(int64(size), o.Memory/o.memoryPerByte()), MinBlockSize))
	}
	o.BlockSize = cmp.Or(o.BlockSize, size)
	if o.BlockSize < MinBlockSize || o.BlockSize > MaxBlockSize {
		return fmt.Errorf("block size %d is outside 1 KiB to 1 GiB", o.BlockSize)
	}
	var err error
	o.Threads, err = threadsWithin(o.Memory, o.Threads, o.BlockSize, o.memoryPerByte())
	return err
}

// threadsFor returns how many blocks like that of a data frame may be decoded at once.
func (o *ReaderOptions) threadsFor(frame format.Frame) (int, error) {
	if o.Memory == 0 {
		return o.Threads, nil
	}
	block, err := frame.Block()
	if err != nil {
		return 0, err
	}
	return threadsWithin(o.Memory, o.Threads, block.PlainSize, memoryToDecode)
}

func threadsWithin(memory int64, threads, blockSize int, perByte int64) (int, error) {
	need := int64(blockSize) * perByte
	switch {
	case memory == 0:
		return threads, nil
	case need > memory:
		return 0, fmt.Errorf("%w: a block of %d bytes needs about %d, and the limit is %d", ErrMemory, blockSize, need, memory)
	}
	return int(min(int64(threads), memory/need)), nil
}
