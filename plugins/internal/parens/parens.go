// Package parens codes an unlabelled rooted forest as balanced parentheses.
// A walk of the forest writes "(" on entering a vertex and ")" on leaving it.
// That is two bits a vertex, and numbers the vertices in the order of entry.
//
// A forest is a slice that gives the parent of each vertex, or Root.
// The bits are specified in ../../gcz-codec-forest/README.md.
package parens

import (
	"math"

	"github.com/gcz/gcz/pkg/coding"
)

// Root is the parent of a vertex that has none.
const Root = math.MaxUint32

// Preorder numbers a forest as Code does: trees and siblings keep their order,
// and each vertex comes just before its descendants. Vertex order[i] gets the
// number i, and number is the inverse of order.
func Preorder(parents []uint32) (order, number []uint32) {
	n := len(parents)
	above := func(v int) int { return int(min(parents[v], uint32(n))) } // n stands above the roots
	firstChild := make([]uint32, n+1)
	nextSibling := make([]uint32, n)
	for v := range firstChild {
		firstChild[v] = Root
	}
	for v := n - 1; v >= 0; v-- {
		nextSibling[v] = firstChild[above(v)]
		firstChild[above(v)] = uint32(v)
	}

	order, number = make([]uint32, 0, n), make([]uint32, n)
	for pending := []uint32{firstChild[n]}; len(pending) > 0; {
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if v != Root {
			number[v] = uint32(len(order))
			order = append(order, v)
			pending = append(pending, nextSibling[v], firstChild[v])
		}
	}
	return order, number
}

// Renumber returns a forest in the numbers that Preorder gave it.
func Renumber(parents, number []uint32) []uint32 {
	renumbered := make([]uint32, len(parents))
	for v, parent := range parents {
		if parent != Root {
			parent = number[parent]
		}
		renumbered[number[v]] = parent
	}
	return renumbered
}

// Code codes a forest that is numbered in preorder. A decoder fills parents,
// and gets a forest from any input.
func Code(c *coding.RangeCoder, parents []uint32) {
	// The context is the last three parentheses, which tell a path, "(((",
	// from a run of leaves, "()(".
	var models [8]coding.BitModel
	var history int
	walk(parents, func(opens, forced bool) bool {
		if !forced {
			opens = c.Bit(&models[history], opens)
		}
		history = history << 1 % len(models)
		if opens {
			history |= 1
		}
		return opens
	})
}

// walk offers each parenthesis up to the last opening one to code, and sets
// parents from the answers. Outside a tree, an opening one is forced.
func walk(parents []uint32, code func(opens, forced bool) bool) {
	open := uint32(Root)
	for v := 0; v < len(parents); {
		if code(open == Root || parents[v] == open, open == Root) {
			parents[v] = open
			open = uint32(v)
			v++
		} else {
			open = parents[open]
		}
	}
}
