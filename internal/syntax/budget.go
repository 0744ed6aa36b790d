package syntax

import (
	"fmt"
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/syntax/record"
)

// This file holds each piece to a share of memory. Before a block is cut, its reader goes through
// it and a tally adds up what its document would have. The block ends where the share runs out.
// So text that is dense or implies much gets shorter blocks, and is otherwise treated like any other.

// A Budget is the memory that the work on one piece may take. The zero Budget has no limit.
type Budget struct {
	Memory int64
	Prices document.Prices

	// Ceiling, unless it is 0, is what the machine has left. It must not show in an archive,
	// so a piece that is beyond it is not cut short, but is a memory.ErrTooLittle.
	Ceiling int64
}

// errCeiling does not say how much is needed, since counting stops at the Ceiling.
func (b *Budget) errCeiling() error {
	return fmt.Errorf("%w: a block needs more than the %s that the ulimit leaves; a low memory limit makes smaller blocks",
		memory.ErrTooLittle, memory.InUnits(b.Ceiling))
}

// ofCeiling returns the Budget that tells whether some work is within the Ceiling.
func (b *Budget) ofCeiling() *Budget { return &Budget{Memory: b.Ceiling, Prices: b.Prices} }

// Check returns a memory.ErrTooLittle if a piece with a reader, which was cut by another limit or by none, is beyond the Budget.
func (b *Budget) Check(p *Piece, block []byte) error {
	if b.Memory == 0 {
		return nil
	}
	size, _, err := b.fit(p, block, p.last)
	if err == nil && size < len(block) {
		err = fmt.Errorf("%w: the records of a block of %d bytes need more than the %s that is left for them",
			memory.ErrTooLittle, len(block), memory.InUnits(b.Memory))
	}
	return err
}

// MostFor returns the most that the work on a piece from a Stream with this Budget takes.
func (b *Budget) MostFor(p *Piece, block []byte) int64 {
	if p.Format.HasReader() {
		return max(p.Cost, b.Prices.Bytes*int64(len(block)))
	}
	cost := b.Prices.Bytes * int64(len(block))
	for _, c := range block {
		cost += fieldPrice * int64(separators[c])
	}
	return cost
}

// UsualPrices are the most that was measured on odd shapes, in encoding or in verifying, and a margin for the collector.
var UsualPrices = document.Prices{
	Bytes: 8, Vertices: 128, Edges: 48, Records: 12, Values: 32, Runs: 24, RunValues: 32, Templates: 480, TemplateFields: 400,
}

// fieldPrice is what a reader takes for each field of the record in hand, or a guess for each field of its text.
const fieldPrice = 112

// separators are the bytes that may end a field. The zeros of UTF-16 and of a tar do not.
var separators = func() (set [256]uint8) {
	for b := 1; b < 0x80; b++ {
		if isAlphanumeric := '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z'; !isAlphanumeric {
			set[b] = 1
		}
	}
	return set
}()

// reach returns how much of a text can be read blindly: even if all of it is one record, or a guess keeps every field.
func (b *Budget) reach(text []byte) int {
	left := b.Memory
	if left == 0 || int64(len(text)) <= left/(b.Prices.Bytes+fieldPrice) {
		return len(text)
	}
	for i, c := range text {
		if left -= b.Prices.Bytes + fieldPrice*int64(separators[c]); left < 0 {
			return i
		}
	}
	return len(text)
}

// sample returns the start of a file that its format is told from.
func (b *Budget) sample(data []byte) []byte {
	return data[:max(b.reach(data), min(len(data), Lookahead))]
}

// Less returns what is left of the Budget once some is spent.
func (b Budget) Less(spent int64) Budget {
	if b.Memory > 0 {
		b.Memory = max(b.Memory-spent, 1)
	}
	return b
}

// affords reports whether there is the memory for the work on a freshly parsed document.
func (b *Budget) affords(d *document.Document) bool {
	if b.Memory == 0 {
		return true
	}
	counts := d.Count(d.MostVertices(), len(d.Targets))
	return b.Prices.Of(&counts) <= b.Memory
}

// fit returns how much of its block a piece with a reader can afford, and the memory for that.
// The size is 0 if even the first record is too much.
func (b *Budget) fit(p *Piece, block []byte, last bool) (size int, cost int64, err error) {
	// A step is read whole or not at all. So if the very first is too much, shorter ones are tried.
	const longestStep, finer = 16 << 10, 16
	text := p.Text(block)
	for step := longestStep; step > 0; step /= finer {
		reader, err := p.Format.format().Restore(p.state)
		if err != nil {
			return 0, 0, err
		}
		seen, cost := b.readWithin(reader, record.Input{Text: text.All, Newline: p.newline()}, step, last)
		if seen == len(text.All) {
			return len(block), cost, nil
		}
		if size := p.Encoding.Size(text.Lead) + p.Encoding.Size(text.All[:seen]) - len(p.Before); seen > 0 && size > 0 {
			return min(size, len(block)), cost, nil
		}
	}
	return 0, 0, nil
}

// readWithin reads a text step by step while its records are within the Budget. It returns
// how much of the text the reader had seen by then, which may go beyond the last of them.
func (b *Budget) readWithin(reader record.Reader, whole record.Input, step int, last bool) (seen int, cost int64) {
	t := newTally(b, len(whole.Text))
	for at, length := 0, step; seen < len(whole.Text); {
		in := whole
		in.Text = whole.Text[at:min(at+length, len(whole.Text))]
		wanted := len(in.Text)
		in.Text = slices.Clip(in.Text[:b.reach(in.Text)])
		isRest := at+len(in.Text) == len(whole.Text)
		if isRest && last {
			in.Ending = record.Final
		}
		end := t.read(reader, in)
		switch {
		case t.isOver():
			return seen, cost
		case end > 0 || isRest:
			seen, cost = at+len(in.Text), t.cost()
			at, length = at+end, step
		case len(in.Text) < wanted:
			return seen, cost // the record goes on beyond what can be read
		default:
			length *= 2
		}
	}
	return seen, cost
}
