package codectest

import "math/rand/v2"

// A shape is an unmarked graph, whose edges may repeat.
type shape struct {
	name     string
	vertices int
	edges    [][2]int
}

func (s *shape) join(u, v int) { s.edges = append(s.edges, [2]int{u, v}) }

func allPairs(n int, directed, loops bool) (pairs [][2]int) {
	for u := range n {
		for v := range n {
			if u < v || u > v && directed || u == v && loops {
				pairs = append(pairs, [2]int{u, v})
			}
		}
	}
	return pairs
}

// subgraphs returns a shape for each subset of pairs.
func subgraphs(n int, pairs [][2]int) []shape {
	shapes := make([]shape, 1<<len(pairs))
	for subset := range shapes {
		shapes[subset] = shape{name: "a tiny graph", vertices: n}
		for i, pair := range pairs {
			if subset>>i&1 != 0 {
				shapes[subset].join(pair[0], pair[1])
			}
		}
	}
	return shapes
}

func path(n int) shape {
	s := shape{name: "a path", vertices: n}
	for u := range n - 1 {
		s.join(u, u+1)
	}
	return s
}

func cycle(n int) shape {
	s := path(n)
	s.name = "a cycle"
	s.join(n-1, 0)
	return s
}

func star(n, centre int) shape {
	s := shape{name: "a star", vertices: n}
	for v := range n {
		if v != centre {
			s.join(centre, v)
		}
	}
	return s
}

func clique(n int) shape { return shape{"a clique", n, allPairs(n, true, false)} }

func biclique(left, right int) shape {
	s := shape{name: "a complete bipartite graph", vertices: left + right}
	for u := range left {
		for v := range right {
			s.join(u, left+v)
		}
	}
	return s
}

func grid(rows, columns int) shape {
	s := shape{name: "a grid", vertices: rows * columns}
	for u := range s.vertices {
		if (u+1)%columns != 0 {
			s.join(u, u+1)
		}
		if u+columns < s.vertices {
			s.join(u, u+columns)
		}
	}
	return s
}

// triangles returns many components, whose ids interleave.
func triangles(count int) shape {
	s := shape{name: "separate triangles", vertices: 3 * count}
	for u := range s.vertices {
		s.join(u, (u+count)%s.vertices)
	}
	return s
}

func random(rng *rand.Rand, n, edges int) shape {
	s := shape{name: "a random graph", vertices: n}
	for range edges {
		s.join(rng.IntN(n), rng.IntN(n))
	}
	return s
}

// skewed returns a graph with hubs, loops, and edges that are returned.
func skewed(rng *rand.Rand, n, edges int) shape {
	s := shape{name: "a random graph with hubs", vertices: n}
	for i := range edges {
		u, hub := rng.IntN(n), rng.IntN(1+rng.IntN(1+rng.IntN(n)))
		s.join(u, hub)
		if i%3 == 0 {
			s.join(hub, u)
		}
		if i%20 == 0 {
			s.join(u, u)
		}
	}
	return s
}
