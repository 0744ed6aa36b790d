// Package edgetype sorts the links of a graph into star links and partition
// graphs, by message passing (Algorithms 14 and 15).
package edgetype

import (
	"math"

	"github.com/gcz/gcz/pkg/codec/marked/internal/intern"
	"github.com/gcz/gcz/pkg/codec/marked/internal/view"
)

// A Type is the type of a link as one of its vertices sees it. Partition graph
// p has Type 2p on its left side and, unless it is simple, 2p+1 on its right.
type Type = uint32

// Star stands for the type of a star link, and for a star message.
const Star = math.MaxUint32

// A Partition describes the links of one partition graph.
type Partition struct {
	Simple bool        // both ends have one type; otherwise the graph is bipartite
	Ends   [2]view.End // on the left and on the right
}

// Types are the types of a graph's links. Partitions are numbered in the order
// of their first links, and such a link's lower vertex is on the left.
type Types struct {
	Of         [][2]Type // by link and side
	Partitions []Partition
}

// Find returns the types at a depth of 1 or more, for the degree threshold
// delta. It gives up, returning nil, on meeting more than limit distinct
// messages in a round, or more than limit partitions.
func Find(g *view.Graph, depth, delta, limit int) *Types {
	messages := firstMessages(g)
	for range depth - 1 {
		if !passMessages(g, messages, delta, limit) {
			return nil
		}
	}

	t := &Types{Of: messages}
	var (
		pairs intern.Table
		left  []uint32 // by partition: the message that its left side sends
	)
	for i, link := range g.Links {
		a, b := messages[i][0], messages[i][1]
		if a == Star || b == Star || int(max(g.Degrees[link.Vertex[0]], g.Degrees[link.Vertex[1]])) > delta {
			t.Of[i] = [2]Type{Star, Star}
			continue
		}
		p := pairs.Number(intern.Pair(min(a, b), max(a, b)))
		if int(p) == len(left) {
			if len(left) == limit {
				return nil
			}
			left = append(left, a)
			t.Partitions = append(t.Partitions, Partition{a == b, [2]view.End{g.Ends[link.End[0]], g.Ends[link.End[1]]}})
		}
		t.Of[i] = [2]Type{2*p + min(a^left[p], 1), 2*p + min(b^left[p], 1)}
	}
	return t
}

// firstMessages returns what each side of each link sends first: its vertex's
// label and its own end.
func firstMessages(g *view.Graph) [][2]uint32 {
	messages := make([][2]uint32, len(g.Links))
	var numbers intern.Table
	for i, link := range g.Links {
		for side, u := range link.Vertex {
			messages[i][side] = numbers.Number(intern.Pair(g.LabelOf[u], link.End[side]))
		}
	}
	return messages
}

// passMessages replaces each message with that of the next round, and reports
// whether there were at most limit distinct ones.
//
// The paper sorts the other incoming messages for each outgoing one, which is
// quadratic in the degree. We sum their hashes and subtract the one left out.
// A collision would merge two types, which may cost bytes but loses nothing:
// the end, all that a decoder takes from a type, stays outside the hash.
func passMessages(g *view.Graph, messages [][2]uint32, delta, limit int) bool {
	type inbox struct {
		sum   uint64
		stars uint32
	}
	received := func(message, end uint32) inbox {
		if message == Star {
			return inbox{stars: 1}
		}
		return inbox{sum: scramble(intern.Pair(message, end))}
	}

	inboxes := make([]inbox, len(g.Degrees))
	for u, label := range g.LabelOf {
		inboxes[u] = inbox{sum: scramble(intern.Pair(Star, label))}
		if int(g.Degrees[u]) > delta {
			inboxes[u].stars = 1
		}
	}
	for i, link := range g.Links {
		for side, u := range link.Vertex {
			in := received(messages[i][1-side], link.End[side])
			inboxes[u].sum += in.sum
			inboxes[u].stars += in.stars
		}
	}

	var subtrees, numbers intern.Table
	for i, link := range g.Links {
		old := messages[i]
		for side, u := range link.Vertex {
			messages[i][side] = Star
			if in := received(old[1-side], link.End[side]); inboxes[u].stars == in.stars {
				messages[i][side] = numbers.Number(intern.Pair(subtrees.Number(inboxes[u].sum-in.sum), link.End[side]))
			}
		}
		if len(numbers.Keys) > limit {
			return false
		}
	}
	return true
}

// scramble is a step of the SplitMix64 generator.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
