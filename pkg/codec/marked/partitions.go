package marked

import (
	"context"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/codec/marked/internal/edgetype"
	"github.com/gcz/gcz/pkg/codec/marked/internal/partition"
	"github.com/gcz/gcz/pkg/codec/marked/internal/profile"
	"github.com/gcz/gcz/pkg/codec/marked/internal/view"
)

// partitionBits returns what encodePartitions will spend, without coding.
func (d *draft) partitionBits() int64 {
	var bits int64
	for p, description := range d.types.Partitions {
		_, left := d.sides.Of(p, 0)
		if _, right := d.sides.Of(p, 1); description.Simple {
			bits += partition.SimpleBits(left)
		} else {
			bits += partition.BipartiteBits(left, right)
		}
	}
	return bits
}

// encodePartitions finds the partition graphs (Algorithm 8) and codes them.
func (d *draft) encodePartitions(ctx context.Context, method partition.Method) error {
	links, starts := d.linksByPartition()
	leftIndex, rightIndex := make([]uint32, len(d.view.Degrees)), make([]uint32, len(d.view.Degrees))
	var r rows
	for p, description := range d.types.Partitions {
		if err := ctx.Err(); err != nil {
			return err
		}
		own := links[starts[p]:starts[p+1]]
		left, leftDegrees := d.sides.Of(p, 0)
		invert(leftIndex, left)
		if description.Simple {
			r.fill(own, len(left), leftIndex, leftIndex)
			partition.EncodeSimple(d.coder, method, leftDegrees, r.offsets, r.targets)
			continue
		}
		right, rightDegrees := d.sides.Of(p, 1)
		invert(rightIndex, right)
		r.fill(own, len(left), leftIndex, rightIndex)
		partition.EncodeBipartite(d.coder, method, leftDegrees, rightDegrees, r.targets)
	}
	return nil
}

// linksByPartition returns the typed links with the left vertex first, or in
// a simple graph the lower. Partition p has those from starts[p] to starts[p+1].
// They keep the view's order, in which any one vertex's neighbours rise.
func (d *draft) linksByPartition() (links [][2]uint32, starts []uint32) {
	starts = make([]uint32, len(d.types.Partitions)+2) // shifted by one until it is filled
	for _, types := range d.types.Of {
		if types[0] != edgetype.Star {
			starts[types[0]/2+2]++
		}
	}
	accumulate(starts)
	links = make([][2]uint32, starts[len(starts)-1])
	for i, types := range d.types.Of {
		if types[0] != edgetype.Star {
			at, vertex, left := &starts[types[0]/2+1], &d.view.Links[i].Vertex, types[0]&1
			links[*at] = [2]uint32{vertex[left], vertex[left^1]}
			*at++
		}
	}
	return links, starts
}

// rows are the adjacency lists of one partition graph at a time.
type rows struct{ offsets, targets []uint32 }

func (r *rows) fill(links [][2]uint32, count int, leftIndex, rightIndex []uint32) {
	next := zeros(r.offsets, count+2) // shifted by one until it is filled
	for _, link := range links {
		next[leftIndex[link[0]]+2]++
	}
	accumulate(next)
	r.targets = zeros(r.targets, len(links))
	for _, link := range links {
		at := &next[leftIndex[link[0]]+1]
		r.targets[*at] = rightIndex[link[1]]
		*at++
	}
	r.offsets = next[:count+1]
}

// zeros returns count zeros, in old's memory if they fit.
func zeros(old []uint32, count int) []uint32 { return append(old[:0], make([]uint32, count)...) }

func accumulate(counts []uint32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// decodePartitions reads the partition graphs and adds their links to b.
func decodePartitions(ctx context.Context, c *entropy.Coder, method partition.Method, vertices *profile.Table, b *view.Builder) error {
	sides := vertices.Sides()
	for p, description := range vertices.Partitions {
		if err := ctx.Err(); err != nil {
			return err
		}
		left, leftDegrees := sides.Of(p, 0)
		right, rightDegrees := sides.Of(p, 1)
		var (
			r   rows
			err error
		)
		if description.Simple {
			right = left
			r.offsets, r.targets, err = partition.DecodeSimple(c, method, leftDegrees)
		} else {
			r.offsets = append([]uint32{0}, leftDegrees...)
			accumulate(r.offsets)
			r.targets, err = partition.DecodeBipartite(c, method, leftDegrees, rightDegrees)
		}
		if err != nil {
			return err
		}
		for i, u := range left {
			for _, j := range r.targets[r.offsets[i]:r.offsets[i+1]] {
				b.Link(u, right[j], description.Ends[0], description.Ends[1])
			}
		}
	}
	return nil
}
