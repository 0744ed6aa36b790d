package webgraph

import (
	"cmp"
	"context"
	"errors"

	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
)

var (
	errDegree    = errors.New("the degree exceeds the vertices or the edges left")
	errReference = errors.New("the reference is outside the window")
	errBlock     = errors.New("a block runs past the end of the reference")
	errExcess    = errors.New("there are more targets than the degree")
	errTarget    = errors.New("a target is out of range")
	errRepeat    = errors.New("a target is repeated")
)

// A decoder turns numbers back into lists. A number may take no bits, so the
// payload's length bounds nothing: every loop instead yields targets, and
// stops at the list's degree.
type decoder struct {
	scheme
	bits    *coding.BitReader
	columns [fields]columnReader
	graph   *graph.Graph

	copied, spanned, residuals, extras []uint32 // the parts of the current list
}

func (d *decoder) read(f field) uint32 { return d.columns[f].read(d.bits) }

func (d *decoder) readGraph(ctx context.Context, vertices, edges int) (*graph.Graph, error) {
	if min(vertices, edges) < 0 || max(vertices, edges) > graph.MaxSize {
		return nil, corrupt("no graph has %d vertices and %d edges", vertices, edges)
	}
	g := &graph.Graph{Directed: d.directed, Offsets: make([]uint32, vertices+1), Targets: make([]uint32, 0, edges)}
	d.graph = g
	for u := range vertices {
		if u%listsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		err := d.readList(u, min(vertices, edges-g.Edges()))
		err = cmp.Or(d.bits.Err(), err)
		if err != nil {
			return nil, corrupt("list of vertex %d: %w", u, err)
		}
		g.Offsets[u+1] = uint32(g.Edges())
	}
	if g.Edges() != edges {
		return nil, corrupt("%d edges, want %d", g.Edges(), edges)
	}
	for f := range d.columns {
		if d.columns[f].left > 0 {
			return nil, corrupt("a run goes on past the last list")
		}
	}
	return g, nil
}

// readList adds u's targets to the graph.
func (d *decoder) readList(u, maxDegree int) error {
	stated := d.read(degree)
	if stated == 0 {
		return nil
	}
	if stated > uint32(maxDegree) {
		return errDegree
	}
	d.copied = d.copied[:0]
	d.spanned = d.spanned[:0]
	d.residuals = d.residuals[:0]
	size := int(stated)
	if err := d.readCopied(u, size); err != nil {
		return err
	}
	if err := d.readIntervals(u, size-len(d.copied)); err != nil {
		return err
	}
	if err := d.readResiduals(u, size-len(d.copied)-len(d.spanned)); err != nil {
		return err
	}

	g := d.graph
	d.extras = appendUnion(d.extras[:0], d.spanned, d.residuals)
	g.Targets = appendUnion(g.Targets, d.copied, d.extras)
	row := g.Targets[g.Offsets[u]:]
	switch {
	case len(row) < size:
		return errRepeat
	case !d.directed && row[0] < uint32(u):
		return errTarget
	}
	return nil
}

func (d *decoder) readCopied(u, room int) error {
	if d.window == 0 {
		return nil
	}
	back := d.read(reference)
	if back == 0 {
		return nil
	}
	if back > uint32(min(d.window, u)) {
		return errReference
	}
	earlier := d.graph.Row(u - int(back))
	for i, blocks := 0, int64(d.read(blockCount)); int64(i) <= blocks; i++ {
		length := int64(len(earlier))
		if int64(i) < blocks {
			f, least := blockField(i)
			length = int64(d.read(f)) + int64(least)
		}
		if length > int64(len(earlier)) {
			return errBlock
		}
		if i%2 == 0 {
			if int(length) > room-len(d.copied) {
				return errExcess
			}
			d.copied = append(d.copied, earlier[:length]...)
		}
		earlier = earlier[length:]
	}
	return nil
}

func (d *decoder) readIntervals(u, room int) error {
	if room == 0 || d.minInterval == 0 {
		return nil
	}
	var v int64
	for i := range d.read(intervalCount) {
		if i == 0 {
			v = d.target(u, d.read(firstInterval))
		} else {
			v += int64(d.read(intervalGap)) + 1
		}
		length := int64(d.read(intervalLength)) + int64(d.minInterval)
		if length > int64(room-len(d.spanned)) {
			return errExcess
		}
		if v < 0 || v+length > int64(d.graph.Vertices()) {
			return errTarget
		}
		for end := v + length; v < end; v++ {
			d.spanned = append(d.spanned, uint32(v))
		}
	}
	return nil
}

func (d *decoder) readResiduals(u, count int) error {
	var v int64
	for i := range count {
		if i == 0 {
			v = d.target(u, d.read(firstResidual))
		} else {
			v += int64(d.read(residualGap)) + 1
		}
		if v < 0 || v >= int64(d.graph.Vertices()) {
			return errTarget
		}
		d.residuals = append(d.residuals, uint32(v))
	}
	return nil
}

// appendUnion merges two rising lists. A value that both hold comes once.
func appendUnion(dst, a, b []uint32) []uint32 {
	for len(a) > 0 && len(b) > 0 {
		least := min(a[0], b[0])
		dst = append(dst, least)
		if a[0] == least {
			a = a[1:]
		}
		if b[0] == least {
			b = b[1:]
		}
	}
	return append(append(dst, a...), b...)
}
