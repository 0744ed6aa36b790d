package block

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/gcz/gcz/internal/block/nograph"
	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/pkg/format"
)

// ErrMemory marks work that is estimated to need more memory than is allowed.
var ErrMemory = memory.ErrTooLittle

const (
	// Unmetered is what a block may take besides its estimate, so that a small one needs
	// next to nothing. It is part of what a program is allowed above its limit.
	Unmetered = 8 << 20

	// Overhead is what each block after the first is charged for that, and for the threads within it.
	Overhead = 2 * Unmetered

	// mixingCap is what the tables of four mixing models take at their largest. So many are in use at once on one thread.
	mixingCap = 128 << 20

	// frugalZstd is the highest setting of Zstandard whose tables are small.
	frugalZstd = 2

	// historyCopies allows for the tables that a history makes anew as it grows or forgets.
	historyCopies = 2
)

// MixingTables returns the most that the mixing models take for a block that has one thread.
// They reach their cap early, since each symbol has a counter in each of many contexts.
func MixingTables(plainSize int) int64 {
	size := int64(plainSize)
	return min(2048*size, mixingCap) + min(32*size, mixingCap/2)
}

// MemoryToDecode estimates what decoding a block takes, from the head of its frame.
// Mixed is untrusted: even when it is clear, charge for vertices beyond PlainSize/16.
func MemoryToDecode(b *format.Block) int64 {
	size, vertices := int64(b.PlainSize), int64(b.Graph.Vertices)
	need := 2*size + 40*int64(recordsIn(b)) + 24*vertices
	if b.Type == format.Bytes {
		return need + nograph.MemoryToDecode(b.Payload, b.PlainSize)
	}
	if b.Graph.Mixed {
		return need + 96*vertices + min(64*size, mixingCap)
	}
	return need + 96*max(vertices-size/16, 0)
}

// layoutPrices are what decoding takes for the things that the head of a frame does not tell of.
var layoutPrices = document.Prices{Records: 12, Values: 24, Runs: 24, RunValues: 32, Templates: 400, TemplateFields: 320}

// memoryForLayout returns what a Text frame takes beyond MemoryToDecode. To learn that, it decodes the
// templates and the runs, unless those alone are beyond the room. Any fault in them is left to the decoder.
func memoryForLayout(ctx context.Context, b *format.Block, room int64) int64 {
	size, edges, sections := int64(b.PlainSize), recordsIn(b), SectionsOf(b)

	// Names and prose are held as a column, as the past of their model and as they grow. An edge's price covers its own text.
	prose := max(size-16*int64(edges), 0)
	need := 4*prose + min(4*prose, 16<<20)
	if b.Graph.Mixed && sections.Models.Text > 0 { // the first release had no text model
		need += MixingTables(b.PlainSize) - min(64*size, mixingCap)
	}
	if need > room {
		return need
	}
	counts := sections.Count(ctx, b.PlainSize, b.Graph.Vertices, edges, &layoutPrices, room-need)
	counts.Values = max(counts.Values-counts.Edges/2, 0) // it also covers some of a weight
	return need + layoutPrices.Of(&counts)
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

// A Need is the memory for decoding a block.
type Need struct {
	Block   int64
	History int64 // which the blocks of a chain share
}

// needOf is closer to the truth, and slower, if there is a limit.
func needOf(ctx context.Context, b *format.Block, limit int64) Need {
	link, _ := LinkOf(b)
	need := Need{MemoryToDecode(b), link.Size}
	if limit == 0 {
		return need
	}
	further := (historyCopies-1)*link.Size + int64(len(b.Reading))
	if b.Type == format.Text {
		further += int64(b.FrameSize())
		further += memoryForLayout(ctx, b, limit+Unmetered-need.Block-need.History-further)
	}
	need.Block += max(further-Unmetered, 0)
	return need
}

// checkOpens returns the ErrMemory that a decoder with the encoder's limit would meet, or nil.
func (p *Params) checkOpens(ctx context.Context, b *format.Block) error {
	if p.Memory == 0 {
		return nil
	}
	need := needOf(ctx, b, p.Memory)
	_, err := ThreadsWithin(p.Memory, 1, b.PlainSize, need.Block, need.History)
	return err
}

// fitsAnywhere is so little memory that asking the machine for its size would take longer than the work.
const fitsAnywhere = 16 << 20

// Limit returns what decoding is held to, or 0 if only the size of the machine bounds it.
func (o *DecodeParams) Limit() int64 { return memory.Within(o.Memory) }

// admitFrame refuses a frame before it fills the memory. Its buffer grows as it is read, so it may be there twice.
func (o *DecodeParams) admitFrame(size int) error {
	if need, limit := 2*(int64(size)-Unmetered), o.Limit(); limit > 0 && need > limit {
		return memory.Refuse(fmt.Sprintf("reading a frame of %d bytes", size), need, limit)
	}
	return nil
}

// NewFrameReader is format.NewReader for frames that must be within the limit.
func (o *DecodeParams) NewFrameReader(r io.Reader) (*format.Reader, error) {
	frames, err := format.NewReader(r)
	if err == nil {
		frames.Admit = o.admitFrame
	}
	return frames, err
}

// ReadEntry is Entry.Read for a frame that must be within the limit.
func (o *DecodeParams) ReadEntry(entry format.Entry, r io.ReaderAt, buf []byte) (format.Frame, error) {
	if err := o.admitFrame(entry.Size); err != nil {
		return format.Frame{}, err
	}
	return entry.Read(r, buf)
}

// ThreadsFor returns how many blocks may have their edges read at once, when that of a data frame joins those that
// had so many threads, or 0 if it is the first. Under a limit they never rise: a large block may still be in hand.
func (o *DecodeParams) ThreadsFor(ctx context.Context, frame format.Frame, before int) (int, error) {
	block, err := frame.Block()
	if err != nil {
		return 0, err
	}
	_, threads, err := o.Admit(ctx, block)
	if err != nil || o.Limit() == 0 {
		return threads, err
	}
	if r, _ := ReadingOf(block); r == nil || !r.InGraph || r.NeedsText() {
		return 1, nil // its text may have to be parsed, which may take all of ParseBudget
	}
	return min(threads, cmp.Or(before, threads)), nil
}

// ParseBudget returns what parsing the text of one block may take. That of any block that was written under the limit is within it.
func (o *DecodeParams) ParseBudget() *syntax.Budget {
	b := &syntax.Budget{Prices: syntax.UsualPrices}
	if limit := o.Limit(); limit > 0 {
		b.Memory = limit + Unmetered
	}
	return b
}

// Admit returns what a block needs and how many like it may be decoded at once, or an ErrMemory if not even one may.
func (o *DecodeParams) Admit(ctx context.Context, b *format.Block) (need Need, threads int, err error) {
	limit := o.Limit()
	need = needOf(ctx, b, limit)
	total := need.Block + need.History
	if limit == 0 && total <= fitsAnywhere/int64(o.Threads) {
		return need, o.Threads, nil
	}
	if limit == 0 && 0 < memory.OfMachine() && memory.OfMachine() < total {
		// Go cannot recover from an allocation that fails.
		return need, 0, fmt.Errorf("%w: a block of %d bytes needs about %s, and this machine has %s; set a higher memory limit to try anyway",
			ErrMemory, b.PlainSize, memory.InUnits(total), memory.InUnits(memory.OfMachine()))
	}
	threads, err = ThreadsWithin(limit, o.Threads, b.PlainSize, need.Block, need.History)
	return need, threads, err
}

// ThreadsWithin lowers the threads to the blocks that fit beside their shared history. With no limit it goes
// by most of the machine's memory, and lets one block try however little that is.
func ThreadsWithin(limit int64, threads, blockSize int, need, shared int64) (int, error) {
	if limit > 0 && need+shared > limit {
		return 0, memory.Refuse(fmt.Sprintf("a block of %d bytes", blockSize), need+shared, limit)
	}
	if limit > 0 {
		limit, need = limit+Overhead, need+Overhead // the first block's is not counted
	}
	limit = cmp.Or(limit, memory.OfMachine()/4*3)
	if limit == 0 {
		return threads, nil
	}
	return int(max(min(int64(threads), (limit-shared)/max(need, 1)), 1)), nil
}
