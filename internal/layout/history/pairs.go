package history

import (
	"github.com/gcz/gcz/pkg/graph"
)

// codePairs codes the arcs that come back within their own block. A codec could
// pair those by itself, but it cannot know that only the window has rows here.
//
// For each arc u→v of g with u < v and v in the window, a flag says whether the
// block has v→u too. An encoder's g has all the arcs, and it says which are returned.
// A decoder passes nil, and gets the flags by arc.
func (s *step) codePairs(g *graph.Graph, returned []bool) (hasReverse []uint8, _ error) {
	var models flagModel
	byTarget := make([]recentFlags, g.Vertices())
	if returned == nil {
		hasReverse = make([]uint8, g.Edges())
	}
	for u := range uint32(g.Vertices()) {
		var inRow recentFlags
		row := g.Row(int(u))
		if s.poller.Ended(1 + len(row)) {
			return nil, s.poller.Err()
		}
		for i, v := range row {
			edge := int(g.Offsets[u]) + i
			if v <= u || !s.inWindow[v] || returned != nil && returned[edge] {
				continue
			}
			comesBack := false
			if returned != nil {
				// The reverse goes downward, so marking it hides no arc that is still to be asked about.
				if reverse, ok := g.FindEdge(v, u); ok && !returned[reverse] {
					comesBack, returned[reverse] = true, true
				}
			}
			if !s.coder.Flag(&models[inRow%32][byTarget[v]%32], comesBack) {
				inRow, byTarget[v] = inRow.then(0), byTarget[v].then(0)
				continue
			}
			inRow, byTarget[v] = inRow.then(1), byTarget[v].then(1)
			if returned == nil {
				hasReverse[edge] = 1
			}
		}
	}
	return hasReverse, nil
}
