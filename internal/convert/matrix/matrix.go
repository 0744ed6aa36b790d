// Package matrix writes a graph as its adjacency matrix, in Matrix Market, METIS or SciPy's .npz.
//
// The three formats take the same steps. The vertices get their indices, and one
// column is chosen for the values. The edges are sorted into rows, where those
// that fall on one entry are merged. Only then, when nothing is left to refuse,
// is the user told what was lost and the first byte written.
package matrix

import (
	"context"
	"encoding/csv"
	"strconv"
	"weak"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/tabular"
)

// The formats.
var (
	MatrixMarket = convert.Format{Name: "mtx", Suffixes: []string{".mtx"}, Write: writeMatrixMarket, IsMatrix: true}
	METIS        = convert.Format{Name: "metis", Suffixes: []string{".graph", ".metis"}, Write: writeMETIS, IsMatrix: true}
	NPZ          = convert.Format{Name: "npz", Suffixes: []string{".npz"}, Write: writeNPZ, IsMatrix: true, IsBinary: true}
)

// bufferSize is large enough to make system calls rare, and small enough to stay in the cache.
const bufferSize = 128 << 10

// A conversion is one call of a writer.
type conversion struct {
	ctx     context.Context
	graph   *tabular.Graph
	options *convert.Options

	vertices *tabular.Numbering
	weight   weight

	held int64 // bytes in large arrays

	// indices has those of the first batches' IDs, for a graph that yields the same batches in each pass.
	// One that is read anew does not, and its batches must not be kept alive.
	indices     map[weak.Pointer[tabular.Batch]][]uint32
	indicesKept int
}

// begin chooses the values and numbers the vertices.
func begin(ctx context.Context, g *tabular.Graph, o *convert.Options) (_ *conversion, err error) {
	c := &conversion{ctx: ctx, graph: g, options: o, indices: map[weak.Pointer[tabular.Batch]][]uint32{}}
	if c.weight, err = c.chooseWeight(); err != nil {
		return nil, err
	}
	if c.vertices, err = g.Whole().Index(); err != nil { // so that the matrices of the parts add up
		return nil, err
	}
	return c, ctx.Err()
}

// afford is called before so many more bytes are allocated.
func (c *conversion) afford(bytes int64) error {
	c.held += bytes
	return c.graph.Afford(c.held)
}

// eachBatch makes a pass over the graph. It shows visit no more edges than were surveyed, and fails if there are fewer.
func (c *conversion) eachBatch(visit func(b *tabular.Batch) error) error {
	left := c.graph.Edges
	for b, err := range c.graph.Batches {
		if err != nil {
			return err
		}
		if err := c.ctx.Err(); err != nil {
			return err
		}
		if left -= int64(len(b.Sources)); left < 0 {
			break
		}
		if err := visit(b); err != nil {
			return err
		}
	}
	if left != 0 {
		return tabular.ErrChanged
	}
	return nil
}

// eachIndexed is eachBatch with the index of each of a batch's IDs.
func (c *conversion) eachIndexed(visit func(b *tabular.Batch, indices []uint32) error) error {
	const mostKept = 1 << 20
	return c.eachBatch(func(b *tabular.Batch) (err error) {
		key := weak.Make(b)
		indices, ok := c.indices[key]
		if !ok {
			if indices, err = c.vertices.Of(b, nil); err != nil {
				return err
			}
			if c.indicesKept += len(indices); c.indicesKept <= mostKept {
				c.indices[key] = indices
			}
		}
		return visit(b, indices)
	})
}

// writeMap writes "id<TAB>number" for each vertex, for a format that counts from first.
// An id that holds a tab, a quote or a line break is quoted as in RFC 4180.
func (c *conversion) writeMap(first int) error {
	if c.options.Map == nil {
		return nil
	}
	out, poller := csv.NewWriter(c.options.Map), poll.New(c.ctx)
	out.Comma = '\t'
	var id []byte
	for v := range c.vertices.Len() {
		if poller.Ended(1) {
			return poller.Err()
		}
		id = c.vertices.AppendID(id[:0], uint32(v))
		if err := out.Write([]string{string(id), strconv.Itoa(first + v)}); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
