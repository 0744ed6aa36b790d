package tabular

import (
	"cmp"
	"fmt"

	"github.com/gcz/gcz/internal/memory"
)

// A Graph is an input that has been surveyed, and can be gone through any number of times.
type Graph struct {
	Survey
	Batches Batches

	whole *Graph // nil unless this is a part

	limit    int64 // on memory; 0 for that of the machine
	numbered int64 // what a Numbering takes of it
}

// mostKept is how many bytes of batches are kept from the first pass, so that a graph of a few blocks is read only once.
const mostKept = 128 << 20

// Open surveys an input. With a memory limit of 0, it goes by the machine's.
func Open(batches Batches, memoryLimit int64) (*Graph, error) {
	g := &Graph{Batches: batches, limit: memoryLimit}
	return g, g.survey(min(cmp.Or(memoryLimit/4, mostKept), mostKept))
}

// Read is Open for an input that can be read only once. It keeps all of it in memory.
func Read(batches Batches, memoryLimit int64) (*Graph, error) {
	g := &Graph{limit: memoryLimit}
	var size int64
	g.Batches = func(yield func(*Batch, error) bool) {
		for b, err := range batches {
			if err == nil {
				size += b.size()
				err = g.Afford(size)
			}
			if !yield(b, err) {
				return
			}
		}
	}
	return g, g.survey(1<<63 - 1)
}

// OpenPart is Open for a part of an input. It has the columns and kinds of the whole, so that all the parts make one table.
func OpenPart(part, whole Batches, memoryLimit int64) (*Graph, error) {
	all := &Graph{Batches: whole, limit: memoryLimit}
	if err := all.survey(0); err != nil {
		return nil, err
	}
	g, err := Open(part, memoryLimit)
	survey := all.Survey
	survey.Edges, survey.UndirectedEdges, survey.VertexRecords = g.Edges, g.UndirectedEdges, g.VertexRecords
	g.Survey, g.whole = survey, all
	return g, err
}

// Whole returns the graph that g is a part of, or else g.
func (g *Graph) Whole() *Graph { return cmp.Or(g.whole, g) }

// survey keeps the batches if they fit in so much room.
func (g *Graph) survey(room int64) error {
	var kept []*Batch
	g.Survey = newSurvey()
	for b, err := range g.Batches {
		if err != nil {
			return err
		}
		g.add(b)
		if room -= b.size(); room >= 0 {
			kept = append(kept, b)
		} else {
			kept = nil
		}
	}
	g.finish()
	if room >= 0 {
		g.Batches = Of(kept...)
	}
	return nil
}

// Of yields batches that are in memory.
func Of(batches ...*Batch) Batches {
	return func(yield func(*Batch, error) bool) {
		for _, b := range batches {
			if !yield(b, nil) {
				return
			}
		}
	}
}

// Afford returns a memory.ErrTooLittle if work that holds the whole graph, in so many bytes, would pass the limit.
func (g *Graph) Afford(bytes int64) error {
	const fitsAnywhere = 16 << 20
	bytes += g.numbered
	if g.whole != nil {
		bytes += g.whole.numbered
	}
	if g.limit == 0 && bytes <= fitsAnywhere {
		return nil
	}
	if limit := cmp.Or(g.limit, memory.OfMachine()); limit > 0 && bytes > limit {
		return fmt.Errorf("%w: holding the graph takes %s or more, and %s is left for it",
			memory.ErrTooLittle, memory.InUnits(bytes), memory.InUnits(limit))
	}
	return nil
}
