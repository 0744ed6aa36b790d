package graph_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/graph"
)

// triangle has the edges 0-1, 0-2 and 1-2, and every kind of mark.
func triangle() *graph.Graph {
	return &graph.Graph{
		Offsets: []uint32{0, 2, 3, 3}, Targets: []uint32{1, 2, 2},
		VertexMarks: []graph.Mark{0, 0, 7}, SourceMarks: []graph.Mark{1, 2, 3}, TargetMarks: []graph.Mark{4, 5, 6},
	}
}

func TestEmptyGraphs(t *testing.T) {
	for _, g := range []*graph.Graph{{}, {Offsets: []uint32{0}}} {
		if g.Vertices() != 0 || g.Edges() != 0 || g.Validate() != nil || !g.Equal(&graph.Graph{}) || slices.Collect(g.All()) != nil {
			t.Errorf("%+v is not a valid empty graph", g)
		}
	}
}

func TestValidate(t *testing.T) {
	for _, test := range []struct {
		name   string
		change func(g *graph.Graph)
		want   string // in the error; empty if the graph is valid
	}{
		{"unchanged", func(*graph.Graph) {}, ""},
		{"no marks", func(g *graph.Graph) { g.VertexMarks, g.SourceMarks, g.TargetMarks = nil, nil, nil }, ""},
		{"loop", func(g *graph.Graph) { g.Targets[2] = 1 }, ""},
		{"directed edge downwards", func(g *graph.Graph) { g.Directed, g.Targets[2] = true, 0 }, ""},
		{"undirected edge downwards", func(g *graph.Graph) { g.Targets[2] = 0 }, "target 0 of vertex 1"},
		{"repeated edge", func(g *graph.Graph) { g.Targets[0] = 2 }, "target 2 of vertex 0"},
		{"falling row", func(g *graph.Graph) { g.Targets[0], g.Targets[1] = 2, 1 }, "target 1 of vertex 0"},
		{"target out of range", func(g *graph.Graph) { g.Targets[2] = 3 }, "target 3 of vertex 1"},
		{"no offsets", func(g *graph.Graph) { g.Offsets = nil }, "offsets"},
		{"first offset", func(g *graph.Graph) { g.Offsets[0] = 1 }, "offsets"},
		{"last offset", func(g *graph.Graph) { g.Offsets[3] = 4 }, "offsets"},
		{"falling offsets", func(g *graph.Graph) { g.Offsets[1] = 9 }, "offsets"},
		{"few vertex marks", func(g *graph.Graph) { g.VertexMarks = g.VertexMarks[:2] }, "2 vertex marks"},
		{"few source marks", func(g *graph.Graph) { g.SourceMarks = g.SourceMarks[:1] }, "1 source"},
		{"many target marks", func(g *graph.Graph) { g.TargetMarks = append(g.TargetMarks, 0) }, "4 target"},
	} {
		g := triangle()
		test.change(g)
		if err := g.Validate(); (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.name, err, test.want)
		}
	}
}

func TestEqual(t *testing.T) {
	for name, change := range map[string]func(g *graph.Graph){
		"direction":       func(g *graph.Graph) { g.Directed = true },
		"vertices":        func(g *graph.Graph) { g.Offsets = append(g.Offsets, 3) },
		"rows":            func(g *graph.Graph) { g.Offsets[2] = 2 },
		"target":          func(g *graph.Graph) { g.Targets[0] = 0 },
		"vertex mark":     func(g *graph.Graph) { g.VertexMarks[0]++ },
		"source mark":     func(g *graph.Graph) { g.SourceMarks[1]++ },
		"target mark":     func(g *graph.Graph) { g.TargetMarks[2]++ },
		"no vertex marks": func(g *graph.Graph) { g.VertexMarks = nil },
	} {
		g := triangle()
		change(g)
		if g.Equal(triangle()) || triangle().Equal(g) {
			t.Errorf("%s: the change went unnoticed", name)
		}
	}

	zeros, empty := triangle(), triangle()
	clear(zeros.SourceMarks)
	empty.SourceMarks = nil
	if !zeros.Equal(empty) || !empty.Equal(zeros) {
		t.Error("zero marks differ from no marks")
	}
}

func TestAllStopsEarly(t *testing.T) {
	for e := range triangle().All() {
		if want := (graph.Edge{Source: 0, Target: 1, SourceMark: 1, TargetMark: 4}); e != want {
			t.Errorf("got %+v, want %+v", e, want)
		}
		break
	}
}

func TestFromEdgesInAnyOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		n, directed, marks := uint32(rng.IntN(9)), round%2 == 0, 1+round%3
		var want []graph.Edge
		for i := range n * n {
			if u, v := i/n, i%n; (directed || u <= v) && rng.IntN(3) == 0 {
				want = append(want, graph.Edge{Source: u, Target: v, SourceMark: graph.Mark(rng.IntN(marks)), TargetMark: graph.Mark(rng.IntN(marks))})
			}
		}
		given := slices.Clone(want)
		rng.Shuffle(len(given), func(i, j int) { given[i], given[j] = given[j], given[i] })
		for i, e := range given {
			if !directed && e.Source != e.Target && rng.IntN(2) == 0 {
				given[i] = graph.Edge{Source: e.Target, Target: e.Source, SourceMark: e.TargetMark, TargetMark: e.SourceMark}
			}
		}

		before := slices.Clone(given)
		g, err := graph.FromEdges(int(n), directed, given)
		if err != nil {
			t.Fatal(err)
		}
		if err := g.Validate(); err != nil || g.Vertices() != int(n) || g.Directed != directed || !slices.Equal(slices.Collect(g.All()), want) {
			t.Fatalf("%v gave %+v (%v), want the edges %v", given, g, err, want)
		}
		if !slices.Equal(given, before) {
			t.Fatal("FromEdges changed its argument")
		}
	}
}

func TestFromEdgesRefuses(t *testing.T) {
	for _, test := range []struct {
		vertices int
		directed bool
		edges    []graph.Edge
		want     string
	}{
		{-1, false, nil, "cannot hold"},
		{0, false, []graph.Edge{{}}, "outside"},
		{2, true, []graph.Edge{{Source: 2}}, "outside"},
		{2, true, []graph.Edge{{Target: 1}, {Target: 1, SourceMark: 1}}, "twice"},
		{2, false, []graph.Edge{{Target: 1}, {Source: 1}}, "twice"},
	} {
		if _, err := graph.FromEdges(test.vertices, test.directed, test.edges); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%+v: got %v", test, err)
		}
	}
}
