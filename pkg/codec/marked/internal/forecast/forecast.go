// Package forecast tells cheaply whether edge types might shrink a graph. It
// uses integers only, so that every CPU makes the same choice.
package forecast

import (
	"slices"
	"sort"

	"github.com/gcz/gcz/pkg/graph"
)

// sampleSize is the most edges that are looked at one by one.
const sampleSize = 512

// Promising reports whether types might code g in under goal bytes, given that
// the star coder comes close to that and spends markBytes on marks.
//
// It prices the edges, to a few percent, as a random pairing of their ends,
// takes off what the vertex marks say about that pairing, and supposes that
// edge marks, which sort the edges into partition graphs, may save twice their cost.
func Promising(g *graph.Graph, goal, markBytes int) bool {
	n, m := int64(g.Vertices()), int64(g.Edges())
	if m == 0 {
		return false
	}
	budget := fixed(8*int64(goal)+8*int64(markBytes)) * one
	s := sampleOf(g)
	// An edge and its reverse are one link, and are paid for once.
	perLink := func(cost fixed) fixed { return cost - cost/fixed(2*max(s.size-s.loops, 1))*fixed(s.returned) }

	// Under half the price of a uniformly random graph, the star coder has
	// found a meaning in the ids. Types would throw that away.
	uniform := 2*log2(n) - log2(m) + log2e
	if !g.Directed {
		uniform -= one
	}
	if 2*budget < perLink(fixed(m)*uniform) {
		return false
	}
	return perLink(pairingCost(g)-fixed(m)*s.markInformation) < budget
}

// pairingCost returns the cost of g's degrees and of its edges given those.
// Loops are left out, since they become vertex marks.
func pairingCost(g *graph.Graph) fixed {
	m := int64(g.Edges())
	out := make([]uint32, g.Vertices())
	in := out // an undirected graph has one degree for each vertex
	if g.Directed {
		in = make([]uint32, g.Vertices())
	}
	for u := range out {
		row := g.Row(u)
		out[u] += uint32(len(row))
		for _, v := range row {
			if int(v) == u {
				out[u]--
				m--
			} else {
				in[v]++
			}
		}
	}
	if g.Directed {
		return logFactorial(m) + degreeCost(out) + degreeCost(in)
	}
	return logFactorial(2*m) - logFactorial(m) - fixed(m)*one + degreeCost(out)
}

// degreeCost returns the entropy of the degrees, less the orders in which each
// vertex's edges could be paired.
func degreeCost(degrees []uint32) fixed {
	histogram := make([]uint32, slices.Max(degrees)+1)
	for _, degree := range degrees {
		histogram[degree]++
	}
	cost := logFactorial(int64(len(degrees)))
	for degree, count := range histogram {
		if count > 0 {
			cost -= logFactorial(int64(count)) + fixed(count)*logFactorial(int64(degree))
		}
	}
	return cost
}

// A sample sums up evenly spaced edges.
type sample struct {
	size            int
	loops           int
	returned        int   // directed edges, other than loops, whose reverse exists too
	markInformation fixed // what the mark of an edge's source says about that of its target
}

func sampleOf(g *graph.Graph) sample {
	s := sample{size: min(g.Edges(), sampleSize)}
	var sources, targets, pairs []uint32
	for i := range s.size {
		e := uint32(int64(i) * int64(g.Edges()) / int64(s.size))
		u, v := sort.Search(g.Vertices(), func(u int) bool { return g.Offsets[u+1] > e }), int(g.Targets[e])
		if u == v {
			s.loops++
		} else if _, found := slices.BinarySearch(g.Row(v), uint32(u)); found && g.Directed {
			s.returned++
		}
		if len(g.VertexMarks) > 0 {
			a, b := uint32(g.VertexMarks[u]), uint32(g.VertexMarks[v])
			if !g.Directed && i%2 == 1 {
				a, b = b, a
			}
			sources, targets, pairs = append(sources, a), append(targets, b), append(pairs, a<<16|b)
		}
	}
	s.markInformation = (sequenceCost(sources) + sequenceCost(targets) - sequenceCost(pairs)) / fixed(s.size)
	return s
}

// sequenceCost returns the entropy of values times their number. It sorts them.
func sequenceCost(values []uint32) fixed {
	slices.Sort(values)
	var cost fixed
	for rest := values; len(rest) > 0; {
		count := sort.Search(len(rest), func(i int) bool { return rest[i] > rest[0] })
		cost += fixed(count) * (log2(int64(len(values))) - log2(int64(count)))
		rest = rest[count:]
	}
	return cost
}
