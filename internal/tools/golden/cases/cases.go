// Package cases lists the inputs and options that the golden archives and the
// table of sizes are made from. Inputs are generated with integers alone, so
// they are the same on every processor.
package cases

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/gcz"
	"github.com/gcz/gcz/pkg/graph"
)

// A Case is one archive. Its input is either text or a graph in memory.
type Case struct {
	// Name is a slash-separated path, and never changes.
	Name string

	// SizeOnly keeps the archive's size and not the archive.
	SizeOnly bool

	// ArchiveOnly keeps the archive and not its size, so the tests never compress
	// the case. It is for one that is slow, or that another case measures.
	ArchiveOnly bool

	text    func() string
	graph   func() *graph.Graph
	options gcz.WriterOptions
	members int  // the text is compressed in so many parts, if above 1
	noGraph bool // otherwise every case must yield a block with a graph

	// params, if set, changes what a Writer has no option for. See writeBlocks.
	params func(*block.Params)
}

// All returns every case.
func All() []Case {
	first := slices.Concat(
		levels(), modes(), engines(), markModels(), forms(), rowOrders(), idSpellings(), columns(), plugins(), sizesOnly(),
	)
	return slices.Concat(first, secondRelease(first))
}

// Plain returns the text that the archive must decode to, unless the case
// rewrites its text or has none.
func (c Case) Plain() (text []byte, ok bool) {
	if c.text == nil || c.options.Preserve != gcz.PreserveBytes {
		return nil, false
	}
	return []byte(c.text()), true
}

// Compress makes the archive with today's encoders.
func (c Case) Compress(ctx context.Context) ([]byte, error) {
	var archive bytes.Buffer
	options := c.options
	hasGraph := false
	options.Report = func(r gcz.Report) { hasGraph = hasGraph || r.Type.HasGraph() }

	var err error
	switch {
	case c.graph != nil:
		err = gcz.CompressGraph(ctx, &archive, c.graph(), &options)
	case c.params != nil:
		hasGraph, err = c.writeBlocks(ctx, &archive)
	default:
		err = writeMembers(&archive, []byte(c.text()), max(c.members, 1), &options)
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	case !hasGraph && !c.noGraph:
		return nil, fmt.Errorf("%s: no block was coded as a graph", c.Name)
	}
	return archive.Bytes(), nil
}

func writeMembers(archive *bytes.Buffer, text []byte, members int, options *gcz.WriterOptions) error {
	for i := range members {
		z, err := gcz.NewWriter(archive, options)
		if err != nil {
			return err
		}
		if _, err := z.Write(text[len(text)*i/members : len(text)*(i+1)/members]); err != nil {
			return err
		}
		if err := z.Close(); err != nil {
			return err
		}
	}
	return nil
}

// atLevels returns a case for each level. Setting an option of the codec keeps
// Zstandard from taking a small block away from the models.
func atLevels(name string, text func() string, levels ...int) (all []Case) {
	for _, level := range levels {
		all = append(all, Case{
			Name: fmt.Sprintf("%s-%d", name, level), text: text,
			options: gcz.WriterOptions{Level: level, CodecOptions: codec.Options{"delta": "0"}},
		})
	}
	return all
}

// An input is a named text.
type input struct {
	name string
	text func() string
}

func eachAtLevels(folder string, inputs []input, levels ...int) (all []Case) {
	for _, in := range inputs {
		all = append(all, atLevels(folder+"/"+in.name, in.text, levels...)...)
	}
	return all
}

func fixed(text string) func() string { return func() string { return text } }
