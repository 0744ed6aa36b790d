package block

import (
	"cmp"
	"fmt"

	"github.com/gcz/gcz/internal/block/nograph"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/pkg/format"
)

// ErrMemory marks work that is estimated to need more memory than is allowed.
var ErrMemory = memory.ErrTooLittle

// MemoryToDecode estimates what decoding a block takes, from what its frame says.
// Mixed is untrusted: even when it is clear, charge for vertices beyond PlainSize/16.
func MemoryToDecode(b *format.Block) int64 {
	size, vertices := int64(b.PlainSize), int64(b.Graph.Vertices)
	need := 2*size + 40*int64(recordsIn(b)) + 24*vertices
	if b.Type == format.Bytes {
		return need + nograph.MemoryToDecode(b.Payload, b.PlainSize)
	}
	if b.Graph.Mixed {
		return need + 96*vertices + min(64*size, 128<<20)
	}
	return need + 96*max(vertices-size/16, 0)
}

// recordsIn does not go by Records alone, which decoding never reads.
func recordsIn(b *format.Block) int {
	g := &b.Graph
	if b.Type != format.Text {
		return g.Edges
	}
	link, _ := LinkOf(b)
	arcs := max(g.Edges, min(link.Arcs, b.MostRecords()))
	return max(g.Records, arcs+int(min(SectionsOf(b).Repeats(), uint64(b.MostRecords()-arcs))))
}

// fitsAnywhere is so little memory that asking the machine for its size would take longer than the work.
const fitsAnywhere = 16 << 20

// ThreadsFor returns how many blocks like that of a data frame may be decoded at once.
func (o *DecodeParams) ThreadsFor(frame format.Frame) (int, error) {
	block, err := frame.Block()
	if err != nil {
		return 0, err
	}
	link, _ := LinkOf(block)
	need, shared := MemoryToDecode(block), link.Size
	if o.Memory == 0 && need+shared <= fitsAnywhere/int64(o.Threads) {
		return o.Threads, nil
	}
	if whole := memory.OfMachine(); o.Memory == 0 && whole > 0 && need+shared > whole {
		// Go cannot recover from an allocation that fails.
		return 0, fmt.Errorf("%w: a block of %d bytes needs about %s, and this machine has %s; set a higher memory limit to try anyway",
			ErrMemory, block.PlainSize, memory.InUnits(need+shared), memory.InUnits(whole))
	}
	return ThreadsWithin(o.Memory, o.Threads, block.PlainSize, need, shared)
}

// ThreadsWithin lowers the threads to the blocks that fit beside their shared history. With no limit it goes
// by most of the machine's memory, and lets one block try however little that is.
func ThreadsWithin(limit int64, threads, blockSize int, need, shared int64) (int, error) {
	if limit > 0 && need+shared > limit {
		return 0, fmt.Errorf("%w: a block of %d bytes needs about %s, and the limit is %s", ErrMemory,
			blockSize, memory.InUnits(need+shared), memory.InUnits(limit))
	}
	limit = cmp.Or(limit, memory.OfMachine()/4*3)
	if limit == 0 {
		return threads, nil
	}
	return int(max(min(int64(threads), (limit-shared)/max(need, 1)), 1)), nil
}
