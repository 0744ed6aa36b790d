package neural

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/tools/sample"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/rowcopy"
	"github.com/gcz/gcz/pkg/graph"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, seed)) }

func roundTrip(t testing.TB, g *graph.Graph, level int) []byte {
	t.Helper()
	data, err := Encode(t.Context(), g, effort.Of(level), 2)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := Decode(t.Context(), data, g.Vertices(), g.Edges(), 2); err != nil || !got.Equal(g) {
		t.Fatalf("level %d: %d vertices and %d edges did not come back (error %v)", level, g.Vertices(), g.Edges(), err)
	}
	return data
}

func fromPairs(t *testing.T, n int, directed bool, has func(u, v int) bool) *graph.Graph {
	t.Helper()
	var edges []graph.Edge
	for u := range n {
		for v := range n {
			if (directed || u <= v) && has(u, v) {
				edges = append(edges, graph.Edge{Source: uint32(u), Target: uint32(v)})
			}
		}
	}
	g, err := graph.FromEdges(n, directed, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestEveryGraphOnThreeVertices(t *testing.T) {
	if testing.Short() {
		t.Skip("it uses one goroutine, and is slow under the race detector")
	}
	for n := range 4 {
		for chosen := range 1 << (n * n) {
			has := func(u, v int) bool { return chosen>>(u*n+v)&1 == 1 }
			roundTrip(t, fromPairs(t, n, chosen%3 != 0, has), 7+chosen%2*2)
		}
	}
}

func TestRandomGraphs(t *testing.T) {
	if testing.Short() {
		t.Skip("it uses one goroutine, and is slow under the race detector")
	}
	rng := seeded(1)
	for round := range 45 {
		roundTrip(t, sample.Any(rng, 120), 7+round%3)
	}
}

// In overlapping circles of friends no one earlier row is a good reference, but many together are.
func TestBeatsTheCopyModelOnCirclesOfFriends(t *testing.T) {
	const n, circles = 500, 40
	rng := seeded(2)
	memberships := make([]uint64, n)
	for v := range memberships {
		first, second := rng.IntN(circles), rng.IntN(circles)
		memberships[v] = 1<<first | 1<<second
	}
	g := fromPairs(t, n, false, func(u, v int) bool { return memberships[u]&memberships[v] != 0 && rng.IntN(3) > 0 })
	copied, err := rowcopy.Encode(t.Context(), g, effort.Of(6), 1)
	if asked := roundTrip(t, g, 9); err != nil || len(asked) > len(copied)*3/4 {
		t.Errorf("%d bytes, and %d by the row-copy model (error %v)", len(asked), len(copied), err)
	}
}

// Work is counted, not timed: candidates scored stay in proportion to the edges.
func TestHubsAndCliquesTakeBoundedWork(t *testing.T) {
	const n = 400
	for name, has := range map[string]func(u, v int) bool{
		"a hub that all return to": func(u, v int) bool { return u == 0 || v == 0 || v == u+1 },
		"a clique":                 func(u, v int) bool { return u < n/4 && v < n/4 },
	} {
		g := fromPairs(t, n, true, has)
		e := paramsByMixing[0].usual
		m, asked := newModel(entropy.NewEncoder(), g, e), 0
		for u := range m.n {
			if err := m.codeRow(poll.New(t.Context()), u, uint32(g.Edges())); err != nil || m.budget < 0 {
				t.Fatalf("%s: error %v, budget %d", name, err, m.budget)
			}
			asked += int(m.asked)
		}
		if asked > g.Edges()<<e.logBudget {
			t.Errorf("%s: %d questions for %d edges", name, asked, g.Edges())
		}
	}
}

func TestDamage(t *testing.T) {
	if testing.Short() {
		t.Skip("it uses one goroutine, and is slow under the race detector")
	}
	rng := seeded(3)
	for round := range 15 {
		g := sample.Any(rng, 30)
		data := roundTrip(t, g, 7+round%3)
		for range 20 {
			vertices, edges := g.Vertices()+rng.IntN(2), max(g.Edges()-rng.IntN(2), 0)
			got, err := Decode(t.Context(), sample.Damage(rng, data), vertices, edges, 2)
			if err == nil && (got.Validate() != nil || got.Vertices() != vertices || got.Edges() != edges) ||
				err != nil && !errors.Is(err, codec.ErrCorrupt) && !errors.Is(err, codec.ErrUnsupported) {
				t.Fatalf("round %d: an invalid graph, or error %v", round, err)
			}
		}
	}
}

// Large graphs choose params and lanes that these small ones would not.
func TestAnyParamsAndAnyCut(t *testing.T) {
	rng := seeded(4)
	for range 150 {
		g := sample.Any(rng, 80)
		p := params{
			tier(rng.IntN(int(tiers))), rng.Uint32N(mostScored + 1), rng.Uint32N(mostCompared + 1), rng.Uint32N(mostLogRarity + 1),
			rng.Uint32N(mostLogBudget + 1), rng.Uint32N(mostScreen + 1), rng.Uint32N(4),
		}
		cut := rng.IntN(g.Vertices() + 1)
		data, err := encode(t.Context(), g, p, cut, 2)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Decode(t.Context(), data, g.Vertices(), g.Edges(), 2); err != nil || !got.Equal(g) {
			t.Fatalf("%+v, cut before row %d: the graph did not come back (error %v)", p, cut, err)
		}
		got, err := Decode(t.Context(), sample.Damage(rng, data), g.Vertices(), g.Edges(), 2)
		if err == nil && got.Validate() != nil || err != nil && !errors.Is(err, codec.ErrCorrupt) {
			t.Fatalf("%+v, cut before row %d, damaged: an invalid graph, or error %v", p, cut, err)
		}
	}
}

func TestMassSaturates(t *testing.T) {
	tree := newMassTree(5, true)
	tree.shift(0, maxMass-6)
	for inDegree := range uint32(1 << 13) {
		tree.count(4, inDegree)
	}
	if all := tree.trendOf(1); tree.masses[1] != maxMass+1 || all.longTerm > 1<<19 {
		t.Errorf("the root has %+v", all)
	}
}

func Benchmark(b *testing.B) {
	g := sample.Graph(seeded(1), sample.Web, 10_000, true)
	for level := 7; level <= 9; level++ {
		b.Run(fmt.Sprint(level), func(b *testing.B) {
			var data []byte
			for b.Loop() {
				data = roundTrip(b, g, level)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(2*b.N*g.Edges()), "ns/edge")
			b.ReportMetric(8*float64(len(data))/float64(g.Edges()), "bits/edge")
		})
	}
}
