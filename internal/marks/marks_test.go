package marks

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/tools/polltest"
	"github.com/gcz/gcz/internal/tools/sample"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, seed)) }

func bare(g *graph.Graph) *graph.Graph {
	return &graph.Graph{Directed: g.Directed, Offsets: g.Offsets, Targets: g.Targets}
}

func roundTrip(t *testing.T, g *graph.Graph, level int) (Set, []byte) {
	t.Helper()
	set, data, err := Encode(t.Context(), g, effort.Of(level))
	if err != nil {
		t.Fatal(err)
	}
	back := bare(g)
	if err := Decode(t.Context(), back, set, data, 2); err != nil || !back.Equal(g) {
		t.Fatalf("level %d: the marks of %d edges did not come back (error %v)", level, g.Edges(), err)
	}
	return set, data
}

// markByDegree gives g marks below size that mostly follow from degrees and targets.
func markByDegree(rng *rand.Rand, g *graph.Graph, size int) *graph.Graph {
	mostly := func(x int) graph.Mark {
		if rng.IntN(20) == 0 {
			x = rng.IntN(size)
		}
		return graph.Mark(x % size)
	}
	for u := range g.Vertices() {
		g.VertexMarks = append(g.VertexMarks, mostly(len(g.Row(u))))
		for _, v := range g.Row(u) {
			g.SourceMarks = append(g.SourceMarks, mostly(len(g.Row(int(v)))))
			g.TargetMarks = append(g.TargetMarks, mostly(u))
		}
	}
	return g
}

func TestMixingIsNeverLargerAndSurvivesDamage(t *testing.T) {
	rng := seeded(1)
	for round := range 30 {
		g := markByDegree(rng, sample.Any(rng, 60), []int{1, 2, 3, 5, 40, 1 << 16}[round%6])
		_, quick := roundTrip(t, g, 6)
		set, data := roundTrip(t, g, 7)
		if len(data) > len(quick) {
			t.Errorf("round %d: %d bytes with mixing, and %d without", round, len(data), len(quick))
		}
		for range min(len(data), 4) {
			back := bare(g)
			err := Decode(t.Context(), back, set, sample.Damage(rng, data), 2)
			if err == nil && back.Validate() != nil || err != nil && !errors.Is(err, codec.ErrCorrupt) {
				t.Fatalf("round %d: damage gave an invalid graph or the wrong error (%v)", round, err)
			}
		}
	}
}

func TestUniformMarksCostTheirEntropy(t *testing.T) {
	rng := seeded(2)
	g := sample.Graph(rng, sample.Road, 20_000, false)
	g.SourceMarks = sample.Marks(rng, g.Edges(), 5, false)
	ideal := float64(g.Edges()) * math.Log2(5) / 8
	if _, data := roundTrip(t, g, 9); float64(len(data)) > 1.005*ideal {
		t.Errorf("%d bytes; the entropy is %.0f", len(data), ideal)
	}
}

func TestMixedModelPays(t *testing.T) {
	for _, directed := range []bool{false, true} {
		g := markByDegree(seeded(3), sample.Graph(seeded(4), sample.Social, 500, directed), 11)
		_, quick := roundTrip(t, g, 6)
		_, data := roundTrip(t, g, 9)
		if len(data) > len(quick)*3/4 {
			t.Errorf("%d bytes with mixing, and %d without", len(data), len(quick))
		}
	}
}

func TestCancellation(t *testing.T) {
	for name, c := range map[string]struct{ level, vertices int }{
		"plain":      {1, 95_000},
		"contextual": {6, 15_000},
		"mixed":      {9, 5_000},
	} {
		t.Run(name, func(t *testing.T) {
			g := markByDegree(seeded(5), sample.Graph(seeded(6), sample.Road, c.vertices, true), 3)
			set, data := roundTrip(t, g, c.level)
			polls := (g.Vertices() + g.Edges()) / poll.Interval
			polltest.Check(t, polls, func(ctx context.Context) error {
				_, _, err := Encode(ctx, g, effort.Of(c.level))
				return err
			})
			polltest.Check(t, polls, func(ctx context.Context) error { return Decode(ctx, bare(g), set, data, 2) })

			vertexData := (&wire.Reader{Rest: data}).Section()
			edgeData := data[len(wire.AppendSection(nil, vertexData)):]
			used := entropy.NewDecoder(edgeData).Uniform(0, uint32(models))
			if got := [...]string{plain: "plain", contextual: "contextual", mixed: "mixed"}[used]; got != name {
				t.Errorf("the edge marks use the %s model", got)
			}
		})
	}
}

func TestThreadsFindEachEarlierReverse(t *testing.T) {
	rng := seeded(1)
	g := &graph.Graph{Directed: true, Offsets: []uint32{0}}
	for range 700 {
		for v := range uint32(700) {
			if rng.IntN(2) == 0 {
				g.Targets = append(g.Targets, v)
			}
		}
		g.Offsets = append(g.Offsets, uint32(g.Edges()))
	}
	found := findReverses(poll.New(t.Context()), g, 3)
	for e := range g.All() {
		edge, _ := g.FindEdge(e.Source, e.Target)
		want, exists := g.FindEdge(e.Target, e.Source)
		if got, ok := found.of(edge); ok != (exists && want < edge) || ok && got != want {
			t.Fatalf("the reverse of %v is %d, %v", e, got, ok)
		}
	}
}
