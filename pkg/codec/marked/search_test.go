package marked_test

import (
	"bytes"
	"math"
	"slices"
	"testing"
)

var path = [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}}

func TestRandomGraphsReachTheirEntropy(t *testing.T) {
	t.Parallel()
	const n = 20000
	for _, directed := range []bool{false, true} {
		g := randomGraph(t, seeded(), n, 3*n, directed, 2)
		m, pairs := float64(g.Edges()), float64(n*(n+1)/2)
		if directed {
			pairs = n * n
		}
		entropy := (m*math.Log2(math.E*pairs/m) + n + 2*m) / 8
		if size := len(roundTrip(t, g, params(""))); float64(size) > 1.025*entropy {
			t.Errorf("directed %v: %d bytes for an entropy of %.0f", directed, size, entropy)
		}
	}
}

func TestFastCoderMatchesTheExactOne(t *testing.T) {
	g := randomGraph(t, seeded(), 2000, 6000, false, 2)
	fast, exact := len(roundTrip(t, g, params("depth=1 delta=20"))), len(roundTrip(t, g, params("depth=1 delta=20 rank=exact")))
	if max(fast-exact, exact-fast) > exact/1000 {
		t.Errorf("the fast coder takes %d bytes and the exact one %d", fast, exact)
	}
}

func TestSearchGoesDeeperWhereThatHelps(t *testing.T) {
	g := copies(t, path, 5, seeded().Perm(5000))
	shallow := len(roundTrip(t, g, params("depth=1 delta=2")))
	for _, setting := range []string{"", "delta=2", "depth=2"} {
		if size := len(roundTrip(t, g, params(setting))); size >= shallow {
			t.Errorf("%q takes %d bytes, and depth 1 only %d", setting, size, shallow)
		}
	}
}

func TestSearchKeepsToStarEdges(t *testing.T) {
	ids := seeded().Perm(5000)
	shuffled, local := copies(t, path, 5, ids), copies(t, path, 5, slices.Sorted(slices.Values(ids)))
	if !bytes.Equal(roundTrip(t, local, params("")), roundTrip(t, local, params("delta=0"))) {
		t.Error("types were chosen although the ids are local")
	}
	unforced, forced := params(""), params("delta=0")
	unforced.Level, forced.Level = 2, 2
	if !bytes.Equal(roundTrip(t, shuffled, unforced), roundTrip(t, shuffled, forced)) {
		t.Error("types were chosen at level 2")
	}
}

func TestSearchNeverLosesToStarEdges(t *testing.T) {
	t.Parallel()
	random := seeded()
	for range 100 {
		n := 1 + random.IntN(400)
		g := randomGraph(t, random, n, random.IntN(6*n), random.IntN(2) == 0, 1+random.IntN(4))
		if chosen, plain := len(roundTrip(t, g, params(""))), len(roundTrip(t, g, params("delta=0"))); chosen > plain {
			t.Fatalf("the search chose %d bytes over %d", chosen, plain)
		}
	}
}
