package rowcopy

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/tools/polltest"
	"github.com/gcz/gcz/internal/tools/sample"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// Small limits take small graphs down the paths of large ones.
var testLimits = []Limits{defaultLimits, {SegmentEdges: 1 << 20}, {SegmentEdges: 100}, {SegmentEdges: 1}}

func TestSegmentsAndTables(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 80 {
		g, level, l := sample.Any(rng, 300), 1+rng.IntN(7), testLimits[round%len(testLimits)]
		data, err := l.Encode(t.Context(), g, effort.Of(level), 1)
		if err != nil {
			t.Fatal(err)
		}
		if again, err := l.Encode(t.Context(), g, effort.Of(level), 3); err != nil || !bytes.Equal(again, data) {
			t.Fatalf("round %d: three threads give other bytes (error %v)", round, err)
		}
		if got, err := Decode(t.Context(), data, Second, g.Vertices(), g.Edges(), 3); err != nil || !got.Equal(g) {
			t.Fatalf("round %d, level %d: the graph did not come back (error %v)", round, level, err)
		}
	}
}

func TestOppositeArcsArePaired(t *testing.T) {
	g := sample.Graph(rand.New(rand.NewPCG(3, 3)), sample.Social, 400, true)
	reduced, flags, err := pairArcs(t.Context(), g)
	if err != nil || reduced.Edges() >= g.Edges() {
		t.Fatalf("no edge was dropped (error %v)", err)
	}
	if got, err := unpairArcs(t.Context(), reduced, flags, g.Edges(), 1); err != nil || !got.Equal(g) {
		t.Errorf("the graph did not come back (error %v)", err)
	}
	if _, err := unpairArcs(t.Context(), reduced, flags, g.Edges()+1, 1); !errors.Is(err, codec.ErrCorrupt) {
		t.Errorf("with the wrong number of edges: got %v", err)
	}
}

func TestDamage(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 60 {
		g := sample.Any(rng, 80)
		data, err := testLimits[round%len(testLimits)].Encode(t.Context(), g, effort.Of(6), 1)
		if err != nil {
			t.Fatal(err)
		}
		for range 60 {
			got, err := Decode(t.Context(), sample.Damage(rng, data), Edition(rng.IntN(2)), g.Vertices(), g.Edges(), 2)
			if err != nil {
				if !errors.Is(err, codec.ErrCorrupt) {
					t.Fatalf("round %d: %v", round, err)
				}
			} else if err := got.Validate(); err != nil || got.Edges() != g.Edges() {
				t.Fatalf("round %d: decoded %d edges of %d (error %v)", round, got.Edges(), g.Edges(), err)
			}
		}
	}
}

func TestPairingCanBeCancelled(t *testing.T) {
	g := sample.Graph(rand.New(rand.NewPCG(4, 4)), sample.Social, 5000, true)
	reduced, flags, err := pairArcs(t.Context(), g)
	if err != nil || flags == nil {
		t.Fatalf("no arcs were paired (error %v)", err)
	}
	polls := g.Edges() / poll.Interval
	polltest.Check(t, polls, func(ctx context.Context) error {
		_, _, err := pairArcs(ctx, g)
		return err
	})
	polltest.Check(t, polls, func(ctx context.Context) error {
		_, err := unpairArcs(ctx, reduced, flags, g.Edges(), 1)
		return err
	})
}

func TestSpacingClassIsThatOfTheQuotient(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 100_000 {
		room, count := int(rng.Int32()>>rng.IntN(31))-3, 1+int(rng.Int32()>>(1+rng.IntN(30)))
		if got, want := spacingClass(room, count), class(uint32(max(room, 0)/count), 23); got != want {
			t.Fatalf("%d / %d has class %d, want %d", room, count, got, want)
		}
	}
}

// No two rows are alike, and each jumps to three of the same few distant places.
func TestRecentFarTargetsAreAnchors(t *testing.T) {
	const n, rows, places = 1 << 20, 4000, 64
	rng := rand.New(rand.NewPCG(6, 6))
	var edges []graph.Edge
	for u := range uint32(rows) {
		for _, place := range rng.Perm(places)[:3] {
			edges = append(edges, graph.Edge{Source: u, Target: uint32(n/2 + place*place*101 + rng.IntN(16))})
		}
	}
	g, err := graph.FromEdges(n, true, edges)
	if err != nil {
		t.Fatal(err)
	}
	data, err := Encode(t.Context(), g, effort.Of(2), 1)
	if bits := 8 * len(data) / len(edges); err != nil || bits > 12 {
		t.Errorf("%d bits an edge, where a stride takes 16 (error %v)", bits, err)
	}
}
