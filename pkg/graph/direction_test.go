package graph_test

import (
	"math/rand/v2"
	"testing"

	"github.com/gcz/gcz/internal/tools/sample"
	"github.com/gcz/gcz/pkg/graph"
)

func TestTransposeAndBothDirectionsAgreeWithBuildingThem(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		g := sample.Any(rng, 12)
		var reversed, both []graph.Edge
		for e := range g.All() {
			reverse := graph.Edge{Source: e.Target, Target: e.Source, SourceMark: e.TargetMark, TargetMark: e.SourceMark}
			if both = append(both, e); !g.Directed && e.Source != e.Target {
				both = append(both, reverse)
			}
			if !g.Directed {
				reverse = e
			}
			reversed = append(reversed, reverse)
		}
		check := func(name string, got *graph.Graph, directed bool, edges []graph.Edge) {
			want, err := graph.FromEdges(g.Vertices(), directed, edges)
			if err != nil {
				t.Fatal(err)
			}
			if want.VertexMarks = g.VertexMarks; got.Validate() != nil || !got.Equal(want) {
				t.Fatalf("%s of %+v is %+v, want %+v", name, g, got, want)
			}
		}
		check("Transpose", g.Transpose(), g.Directed, reversed)
		check("BothDirections", g.BothDirections(), true, both)
	}
}

func TestHasEdge(t *testing.T) {
	for _, directed := range []bool{false, true} {
		g, err := graph.FromEdges(3, directed, []graph.Edge{{Source: 0, Target: 2}})
		if err != nil {
			t.Fatal(err)
		}
		if !g.HasEdge(0, 2) || g.HasEdge(2, 0) == directed || g.HasEdge(0, 1) || g.HasEdge(3, 0) || new(graph.Graph).HasEdge(0, 0) {
			t.Errorf("wrong answer with directed = %v", directed)
		}
	}
}
