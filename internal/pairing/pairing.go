// Package pairing puts back the arcs that were left out because their reverses are there.
//
// An undirected edge stands for two opposite arcs, and most arcs of a social network
// come in such pairs too. Coders keep only the rising arc u→v (u < v) of a pair.
package pairing

import (
	"context"
	"errors"
	"slices"

	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/pkg/graph"
)

// ErrTwice says that a graph already has one of the arcs that were to be added.
var ErrTwice = errors.New("an arc is there twice")

// AddReverses returns a directed graph with the edges of g, and v→u for each u→v whose
// flag is 1. Only rising arcs may have that flag. It keeps no marks of edges.
//
// This is a counting sort by target. Each thread takes a stretch of the rows and
// counts what it will add to each vertex. The sums then give every stretch a place of its own in each row.
func AddReverses(ctx context.Context, g *graph.Graph, flags []uint8, threads int) (*graph.Graph, error) {
	stretches := cut(g, threads)
	each := func(work func(*stretch, *poll.Poller) error) error {
		return parallel.Each(threads, len(stretches), func(i int) error { return work(&stretches[i], poll.New(ctx)) })
	}
	if err := each(func(s *stretch, _ *poll.Poller) error { s.count(g, flags); return ctx.Err() }); err != nil {
		return nil, err
	}
	all := &graph.Graph{Directed: true, Offsets: memory.Make[uint32](len(g.Offsets)), VertexMarks: g.VertexMarks}
	var end uint32
	for v := range g.Vertices() {
		for i := range stretches {
			next := &stretches[i].next[v]
			*next, end = end, end+*next
		}
		end += g.Offsets[v+1] - g.Offsets[v]
		all.Offsets[v+1] = end
	}
	all.Targets = memory.Make[uint32](int(end))
	if err := each(func(s *stretch, poller *poll.Poller) error { return s.scatter(poller, all, g, flags) }); err != nil {
		return nil, err
	}
	if err := each(func(s *stretch, poller *poll.Poller) error { return s.mergeOwn(poller, all, g) }); err != nil {
		return nil, err
	}
	return all, nil
}

// A stretch is the rows that one thread takes.
type stretch struct {
	firstRow, endRow int
	next             []uint32 // by vertex: how many arcs the stretch adds to its row, and later where the next goes
}

// cut divides the rows by their edges. A stretch takes memory for every vertex, so a sparse graph has few.
func cut(g *graph.Graph, threads int) []stretch {
	const leastEdges = 1 << 15
	stretches := make([]stretch, max(min(threads, g.Edges()/leastEdges, 1+g.Edges()/max(g.Vertices(), 1)), 1))
	for i := 1; i < len(stretches); i++ {
		row, _ := slices.BinarySearch(g.Offsets, uint32(g.Edges()/len(stretches)*i))
		stretches[i-1].endRow, stretches[i].firstRow = row, row
	}
	stretches[len(stretches)-1].endRow = g.Vertices()
	return stretches
}

func (s *stretch) count(g *graph.Graph, flags []uint8) {
	counts, first, end := memory.Make[uint32](g.Vertices()), g.Offsets[s.firstRow], g.Offsets[s.endRow]
	flags = flags[first:end]
	for i, v := range g.Targets[first:end] {
		counts[v] += uint32(flags[i])
	}
	s.next = counts
}

// scatter writes the reverses of the stretch's arcs. They come to the start of their rows, in rising order.
func (s *stretch) scatter(poller *poll.Poller, all, g *graph.Graph, flags []uint8) error {
	targets, next := all.Targets, s.next
	for u := s.firstRow; u < s.endRow; u++ {
		row := g.Row(u)
		if poller.Ended(1 + len(row)) {
			return poller.Err()
		}
		for i, flag := range flags[g.Offsets[u]:][:len(row)] {
			if flag != 0 {
				targets[next[row[i]]] = uint32(u)
				next[row[i]]++
			}
		}
	}
	return nil
}

// mergeOwn adds the arcs that the stretch's rows had before.
func (s *stretch) mergeOwn(poller *poll.Poller, all, g *graph.Graph) error {
	for u := s.firstRow; u < s.endRow; u++ {
		row, own := all.Row(u), g.Row(u)
		if poller.Ended(1 + len(row)) {
			return poller.Err()
		}
		if !Merge(row, len(row)-len(own), own) {
			return ErrTwice
		}
	}
	return nil
}

// Merge adds the rising values of extra to the rising values space[:size]. It works
// from the end, so it needs no second buffer. It reports whether the two had none
// in common.
func Merge(space []uint32, size int, extra []uint32) bool {
	const worthACall = 4
	if len(extra) >= worthACall && (size == 0 || space[size-1] < extra[0]) {
		copy(space[size:], extra)
		return true
	}
	for j := len(extra); j > 0; j-- {
		v := extra[j-1]
		for ; size > 0 && space[size-1] >= v; size-- {
			if space[size-1] == v {
				return false
			}
			space[size+j-1] = space[size-1]
		}
		space[size+j-1] = v
	}
	return true
}
