// Package graph holds a marked graph in flat arrays. It is what gcz's text
// splitter produces and what every codec consumes.
package graph

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
)

// MaxSize is the most vertices, and the most edges, that a Graph holds.
const MaxSize = math.MaxInt32

// A Mark is a label from a small alphabet: an atom, a sign, a relation.
type Mark = uint16

// A Graph has the vertices 0 to Vertices()-1 and no repeated edge. Loops are
// allowed. The zero Graph is the undirected graph with no vertex.
//
// The edges out of u are numbered Offsets[u] to Offsets[u+1]-1, in the order
// of their targets. An undirected edge is stored once, with its lower end as
// the source.
//
// Each slice of marks is either full or empty. Empty means that all are zero.
type Graph struct {
	Directed bool
	Offsets  []uint32 // one more than there are vertices
	Targets  []uint32 // by edge

	VertexMarks []Mark // by vertex
	SourceMarks []Mark // by edge: the mark at its source end
	TargetMarks []Mark // by edge: the mark at its target end
}

// An Edge is one edge of a Graph, with the mark at each of its ends.
type Edge struct {
	Source, Target         uint32
	SourceMark, TargetMark Mark
}

// Vertices returns the number of vertices.
func (g *Graph) Vertices() int { return max(len(g.Offsets)-1, 0) }

// Edges returns the number of edges.
func (g *Graph) Edges() int { return len(g.Targets) }

// Row returns the targets of the edges whose source is u, in rising order.
// The slice is part of g.
func (g *Graph) Row(u int) []uint32 { return g.Targets[g.Offsets[u]:g.Offsets[u+1]] }

// MarkAt returns entry i of one of a Graph's slices of marks, which may be empty.
func MarkAt(marks []Mark, i int) Mark {
	if len(marks) == 0 {
		return 0
	}
	return marks[i]
}

// HasMarks reports whether any of marks is not zero.
func HasMarks(marks []Mark) bool {
	return slices.ContainsFunc(marks, func(m Mark) bool { return m != 0 })
}

// All yields the edges in the order of their numbers.
func (g *Graph) All() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for u := range g.Vertices() {
			for e := int(g.Offsets[u]); e < int(g.Offsets[u+1]); e++ {
				if !yield(Edge{uint32(u), g.Targets[e], MarkAt(g.SourceMarks, e), MarkAt(g.TargetMarks, e)}) {
					return
				}
			}
		}
	}
}

// Equal reports whether g and h have the same direction, edges and marks.
func (g *Graph) Equal(h *Graph) bool {
	return g.Directed == h.Directed && g.Vertices() == h.Vertices() &&
		(g.Vertices() == 0 || slices.Equal(g.Offsets, h.Offsets)) &&
		slices.Equal(g.Targets, h.Targets) &&
		equalMarks(g.VertexMarks, h.VertexMarks) &&
		equalMarks(g.SourceMarks, h.SourceMarks) &&
		equalMarks(g.TargetMarks, h.TargetMarks)
}

func equalMarks(a, b []Mark) bool {
	if len(a) == 0 || len(b) == 0 {
		return !HasMarks(a) && !HasMarks(b)
	}
	return slices.Equal(a, b)
}

// Validate returns an error if g breaks a rule of the Graph type. Call it on
// a graph from an untrusted source before anything else.
func (g *Graph) Validate() error {
	n, m := g.Vertices(), g.Edges()
	switch {
	case n > MaxSize || m > MaxSize:
		return fmt.Errorf("graph: more than %d vertices or edges", MaxSize)
	case len(g.Offsets) == 0 && m > 0,
		len(g.Offsets) > 0 && (g.Offsets[0] != 0 || int(g.Offsets[n]) != m),
		!slices.IsSorted(g.Offsets):
		return errors.New("graph: offsets do not rise from 0 to the number of edges")
	case len(g.VertexMarks) != 0 && len(g.VertexMarks) != n:
		return fmt.Errorf("graph: %d vertex marks for %d vertices", len(g.VertexMarks), n)
	case len(g.SourceMarks) != 0 && len(g.SourceMarks) != m,
		len(g.TargetMarks) != 0 && len(g.TargetMarks) != m:
		return fmt.Errorf("graph: %d source and %d target marks for %d edges", len(g.SourceMarks), len(g.TargetMarks), m)
	}
	for u := range n {
		least := uint32(0)
		if !g.Directed {
			least = uint32(u)
		}
		for _, v := range g.Row(u) {
			if v < least || v >= uint32(n) {
				return fmt.Errorf("graph: target %d of vertex %d is repeated, out of order or out of range", v, u)
			}
			least = v + 1
		}
	}
	return nil
}
