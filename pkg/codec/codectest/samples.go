package codectest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// A sample is a graph to try, and a name by which a person can rebuild it.
type sample struct {
	name  string
	graph *graph.Graph
}

func (s sample) String() string {
	const fewEdges = 10
	kind := "undirected"
	if s.graph.Directed {
		kind = "directed"
	}
	if s.graph.Edges() <= fewEdges {
		return fmt.Sprintf("%s (%s, %d vertices, edges %v)", s.name, kind, s.graph.Vertices(), slices.Collect(s.graph.All()))
	}
	return fmt.Sprintf("%s (%s, %d vertices, %d edges)", s.name, kind, s.graph.Vertices(), s.graph.Edges())
}

func newRand() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// A palette is the marks that a sample draws from.
type palette struct {
	name  string
	marks []graph.Mark
}

var (
	noMarks      = palette{"no marks", nil}
	zeroMarks    = palette{"marks that are all zero", []graph.Mark{0}}
	fewMarks     = palette{"few marks", []graph.Mark{0, 0, 1, 2}}
	highestMark  = palette{"the highest mark", []graph.Mark{math.MaxUint16}}
	extremeMarks = palette{"extreme marks", []graph.Mark{0, 1, 255, 256, 1<<15 - 1, 1 << 15, math.MaxUint16 - 1, math.MaxUint16}}
)

func (p palette) draw(rng *rand.Rand, count int) []graph.Mark {
	if p.marks == nil {
		return nil
	}
	marks := make([]graph.Mark, count)
	for i := range marks {
		marks[i] = p.marks[rng.IntN(len(p.marks))]
	}
	return marks
}

// A sampler makes samples that use only what a codec holds.
type sampler struct {
	holds   codec.Capabilities
	rng     *rand.Rand
	samples []sample
}

func (s *sampler) directions() []bool {
	if s.holds.Has(codec.Direction) {
		return []bool{false, true}
	}
	return []bool{false}
}

// add makes a sample of a shape, less its repeated edges and forbidden loops.
func (s *sampler) add(shape shape, directed bool, p palette) {
	rows := make([][]uint32, shape.vertices)
	for _, e := range shape.edges {
		u, v := e[0], e[1]
		if !directed && u > v {
			u, v = v, u
		}
		if u != v || s.holds.Has(codec.Loops) {
			rows[u] = append(rows[u], uint32(v))
		}
	}
	g := &graph.Graph{Directed: directed, Offsets: []uint32{0}}
	for _, row := range rows {
		slices.Sort(row)
		g.Targets = append(g.Targets, slices.Compact(row)...)
		g.Offsets = append(g.Offsets, uint32(len(g.Targets)))
	}
	if s.holds.Has(codec.VertexMarks) {
		g.VertexMarks = p.draw(s.rng, g.Vertices())
	}
	if s.holds.Has(codec.EdgeMarks) {
		// One end alone is marked now and then, as each slice may be empty.
		ends := s.rng.IntN(6)
		if ends != 0 {
			g.SourceMarks = p.draw(s.rng, g.Edges())
		}
		if ends != 1 {
			g.TargetMarks = p.draw(s.rng, g.Edges())
		}
	}
	s.samples = append(s.samples, sample{shape.name + " with " + p.name, g})
}

// tinySamples returns every simple graph on up to four vertices. If the codec
// holds them, it adds every graph with loops on up to three vertices, and every
// directed graph on up to three, with loops on up to two.
func tinySamples(holds codec.Capabilities) []sample {
	const mostPairs = 6
	s := sampler{holds: holds, rng: newRand(), samples: []sample{{"the zero Graph", &graph.Graph{}}}}
	for _, directed := range s.directions() {
		for _, loops := range []bool{false, true} {
			if loops && !holds.Has(codec.Loops) {
				continue
			}
			for n := 0; len(allPairs(n, directed, loops)) <= mostPairs; n++ {
				for _, shape := range subgraphs(n, allPairs(n, directed, loops)) {
					s.add(shape, directed, noMarks)
					if holds&(codec.VertexMarks|codec.EdgeMarks) != 0 {
						s.add(shape, directed, fewMarks)
					}
				}
			}
		}
	}
	return s.samples
}

// shapedSamples returns regular and random graphs. The first is small.
func shapedSamples(holds codec.Capabilities) []sample {
	s := sampler{holds: holds, rng: newRand()}
	small := []shape{
		path(20), cycle(33), star(40, 0), star(17, 16), clique(12), biclique(5, 9), grid(6, 7),
		triangles(15), {name: "isolated vertices", vertices: 50},
		random(s.rng, 64, 100), random(s.rng, 24, 250), skewed(s.rng, 60, 150),
	}
	large := []shape{
		path(700), star(600, 300), clique(70), grid(25, 30), triangles(200),
		random(s.rng, 1000, 3000), skewed(s.rng, 800, 2500), random(s.rng, 70_000, 300),
	}
	marked := []palette{fewMarks, extremeMarks, highestMark, fewMarks, zeroMarks}
	turn := 0
	for _, directed := range s.directions() {
		for _, shape := range small {
			s.add(shape, directed, noMarks)
			if holds&(codec.VertexMarks|codec.EdgeMarks) != 0 {
				s.add(shape, directed, marked[turn%len(marked)])
				turn++
			}
		}
	}
	for i, shape := range large {
		s.add(shape, holds.Has(codec.Direction) && i%2 == 0, []palette{noMarks, extremeMarks, fewMarks}[i%3])
	}
	return s.samples
}
