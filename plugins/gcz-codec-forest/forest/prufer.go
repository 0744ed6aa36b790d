package forest

// A pruner takes forests apart in Prüfer's order: always the lowest leaf that
// is not a root. The leaves' parents, in that order, are the Prüfer sequence.
//
// Its slices are by vertex. Pruning a forest leaves them zero for the next.
type pruner struct {
	children []uint32
	attached []bool // the vertex still has its parent
}

func newPruner(vertices int) pruner { return pruner{make([]uint32, vertices), make([]bool, vertices)} }

// prune calls cut for each leaf in turn, and cut returns the leaf's parent.
// The members are the vertices that have a parent, rising, and parents are
// theirs in any order. It reports false if the leaves run out first.
func (p pruner) prune(members, parents []uint32, cut func(leaf uint32) uint32) bool {
	for i, v := range members {
		p.attached[v] = true
		p.children[parents[i]]++
	}
	left := len(members)
	for _, highest := range members {
		// A cut makes at most one new leaf. If the scan has passed it, it is the lowest.
		for v := highest; v <= highest && p.attached[v] && p.children[v] == 0; left-- {
			p.attached[v] = false
			v = cut(v)
			p.children[v]--
		}
	}
	return left == 0
}
