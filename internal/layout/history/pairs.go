package history

import (
	"github.com/gcz/gcz/pkg/graph"
)

// codePairs codes the arcs that come back within their own block. A codec could
// pair those by itself, but it cannot know that only the window has rows here.
//
// For each arc u→v of g with u < v and v in the window, a flag says whether the
// block has v→u too. An encoder's g has all the arcs, and it says which are returned.
func (s *step) codePairs(g *graph.Graph, returned []bool) error {
	var models flagModel
	byTarget := make([]recentFlags, g.Vertices())
	for u := range uint32(g.Vertices()) {
		var inRow recentFlags
		for edge := g.Offsets[u]; edge < g.Offsets[u+1]; edge++ {
			v := g.Targets[edge]
			if v <= u || !s.inWindow[v] || returned != nil && returned[edge] {
				continue
			}
			var flag uint32
			if returned != nil {
				// The reverse goes downward, so marking it hides no arc that is still to be asked about.
				if reverse, ok := g.FindEdge(v, u); ok && !returned[reverse] {
					flag, returned[reverse] = 1, true
				}
			}
			flag = s.coder.Bit(&models[inRow%32][byTarget[v]%32], flag)
			inRow, byTarget[v] = inRow.then(flag), byTarget[v].then(flag)
			if flag == 1 && returned == nil {
				s.returned = append(s.returned, arc{source: v, target: u})
			}
		}
		if s.poller.Ended(1 + len(g.Row(int(u)))) {
			return s.poller.Err()
		}
	}
	return nil
}
