package webgraph

import "github.com/gcz/gcz/internal/tabular"

// batchEdges is the most edges in a batch.
const batchEdges = 1 << 20

// A batcher gathers edges into batches.
type batcher struct {
	shape            tabular.Shape
	expected         int64    // edges for which no batch has room yet
	vertices         []int64  // the ids of the batch
	sources, targets []uint32 // places in vertices

	// recent has, by the low bits of a vertex, the place that was last given to such a vertex. Most targets were
	// named a moment ago, so this spares nearly all repeated ids, and all later work on them, in fixed room.
	recent [1 << 16]uint32
}

func (b *batcher) add(source, target uint32) {
	if b.sources == nil {
		room := min(b.expected, batchEdges)
		b.sources, b.targets = make([]uint32, 0, room), make([]uint32, 0, room)
		b.expected -= room
	}
	b.sources = append(b.sources, b.placeOf(source))
	b.targets = append(b.targets, b.placeOf(target))
}

func (b *batcher) placeOf(vertex uint32) uint32 {
	place := &b.recent[vertex%uint32(len(b.recent))]
	if int(*place) >= len(b.vertices) || b.vertices[*place] != int64(vertex) {
		*place = uint32(len(b.vertices))
		b.vertices = append(b.vertices, int64(vertex))
	}
	return *place
}

func (b *batcher) isFull() bool { return len(b.sources) == batchEdges }

// take returns the edges so far, and starts a new batch.
func (b *batcher) take() *tabular.Batch {
	batch := &tabular.Batch{Sources: b.sources, Targets: b.targets, Shape: b.shape}
	batch.IDs.AppendIntegers(b.vertices)
	b.vertices, b.sources, b.targets = b.vertices[:0], nil, nil
	return batch
}
