package degeneracy

import (
	"slices"
	"testing"

	"github.com/gcz/gcz/pkg/graph"
	"github.com/gcz/gcz/plugins/internal/adjacency"
	"github.com/gcz/gcz/plugins/internal/plugintest"
)

// removeShortest takes away a vertex with the fewest targets left until none
// remains, and returns the most that one had. Of all the neighbours that is the
// degeneracy, and of directed rows it is 0 unless there is a cycle.
func removeShortest(rows [][]uint32) (most int) {
	gone := make([]bool, len(rows))
	for range rows {
		shortest, fewest := 0, len(rows)
		for u, row := range rows {
			left := slices.DeleteFunc(slices.Clone(row), func(v uint32) bool { return gone[v] })
			if !gone[u] && len(left) < fewest {
				shortest, fewest = u, len(left)
			}
		}
		gone[shortest], most = true, max(most, fewest)
	}
	return most
}

func checkOrient(t *testing.T, g *graph.Graph) {
	t.Helper()
	out := Orient(g)
	if err := out.Validate(); err != nil || !plugintest.Build(t, out.Vertices(), false, slices.Collect(out.All())).Equal(g) {
		t.Fatalf("%+v became another graph: %+v, %v", g, out, err)
	}
	rows, longest := make([][]uint32, out.Vertices()), 0
	for u := range rows {
		rows[u], longest = out.Row(u), max(longest, len(out.Row(u)))
	}
	if removeShortest(rows) > 0 {
		t.Fatalf("%+v has a cycle", out)
	}
	if want := removeShortest(adjacency.Neighbours(g)); longest != want {
		t.Fatalf("the longest row of %+v has %d targets, want %d", out, longest, want)
	}
}

func TestEveryGraphOfFiveVertices(t *testing.T) {
	pairs := slices.Collect(plugintest.Random(t, 5, 100).All())
	for chosen := range 1 << len(pairs) {
		var edges []graph.Edge
		for i, e := range pairs {
			if chosen>>i&1 != 0 {
				edges = append(edges, e)
			}
		}
		checkOrient(t, plugintest.Build(t, 5, false, edges))
	}
}

func TestRandomGraphs(t *testing.T) {
	for _, vertices := range []int{0, 1, 17, 60} {
		for _, percent := range []int{0, 5, 20, 60, 100} {
			checkOrient(t, plugintest.Random(t, vertices, percent))
		}
	}
}
