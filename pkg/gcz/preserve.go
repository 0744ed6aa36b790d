package gcz

import (
	"errors"
	"fmt"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/preserve"
	"github.com/gcz/gcz/internal/preserve/renumber"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/graph"
)

// Preserve says how much of the input an archive keeps.
type Preserve byte

// The modes. All but the first lose information; docs/guide/preserve.md has the rules.
const (
	// PreserveBytes keeps every byte.
	PreserveBytes = Preserve(format.PreserveBytes)

	// PreserveGraph sorts the edge records within each block.
	PreserveGraph = Preserve(format.PreserveGraph)

	// PreserveStructure renumbers the vertices too. The input must fit one block.
	PreserveStructure = Preserve(format.PreserveStructure)
)

// String returns "bytes", "graph" or "structure", or the number of a mode from a later version.
func (p Preserve) String() string { return format.Preserve(p).String() }

// ErrPreserve marks an input for which the Preserve mode cannot be honoured.
var ErrPreserve = errors.New("cannot preserve")

func (o *WriterOptions) checkPreserve() error {
	switch {
	case o.Preserve > PreserveStructure:
		return fmt.Errorf("unknown preserve %v", o.Preserve)
	case o.Undirected && o.Preserve == PreserveBytes:
		return errors.New("ends can be swapped only when preserving the graph or the structure")
	case o.Map != nil && o.Preserve != PreserveStructure:
		return errors.New("there is a map only when preserving the structure")
	}
	return nil
}

// newRewriter returns nil if every byte is to be kept.
func (o *WriterOptions) newRewriter() *preserve.Rewriter {
	if o.Preserve == PreserveBytes {
		return nil
	}
	r := new(preserve.Rewriter)
	r.Undirected = o.Undirected
	return r
}

func (o *WriterOptions) refuse(reason error) error {
	return fmt.Errorf("%w only the %v: %w", ErrPreserve, o.Preserve, reason)
}

// CheckSize returns the ErrPreserve that an input of so many bytes is sure to meet, or nil.
// It lets a caller that knows the size of its input give up before reading any of it.
func (z *Writer) CheckSize(size int64) error {
	if o := z.options; o.Preserve == PreserveStructure && size > int64(o.BlockSize) {
		return o.refuseSecondBlock()
	}
	return nil
}

func (o *WriterOptions) refuseSecondBlock() error {
	reason := fmt.Errorf("it does not fit one block of %d bytes", o.BlockSize)
	if o.Memory > 0 && o.memoryToEncode(o.BlockSize+1) > o.Memory {
		reason = fmt.Errorf("%w, which is all that %d bytes of memory allow", reason, o.Memory)
	}
	return o.refuse(reason)
}

// rewrite replaces the text of a block.
func (z *Writer) rewrite(in *block.Input) (err error) {
	defer parallel.CatchPanic(&err)
	if o := z.options; o.Preserve == PreserveStructure {
		z.rewriter.Order = func(arcs *graph.Graph) (order []uint32, err error) {
			if o.Codec.Info().Holds.Has(codec.VertexIDs) {
				return renumber.Order(z.jobs.Context, arcs)
			}
			in.Precoded, order, err = block.Precode(z.jobs.Context, arcs, o.params(), o.Threads)
			return order, err
		}
	}
	rewritten, err := z.rewriter.Block(in.Plain, &in.Piece)
	if refusal, ok := errors.AsType[*preserve.RefusalError](err); ok {
		return z.options.refuse(refusal)
	}
	if len(rewritten) > MaxBlockSize {
		return z.options.refuse(errors.New("its new text does not fit a block"))
	}
	in.Plain = rewritten
	return err
}

// finishRewriting writes the map.
func (z *Writer) finishRewriting() error {
	if z.options.Map == nil {
		return nil
	}
	return z.rewriter.WriteMap(z.options.Map)
}
