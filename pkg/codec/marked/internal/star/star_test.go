package star

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/tools/polltest"
	"github.com/gcz/gcz/internal/tools/sample"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, seed)) }

func roundTrip(t testing.TB, g *graph.Graph, level int) (payload []byte, markBytes int) {
	t.Helper()
	payload, markBytes, err := Encode(t.Context(), g, effort.Of(level), 2)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := Decode(t.Context(), payload, g.Vertices(), g.Edges(), 2); err != nil || !got.Equal(g) {
		t.Fatalf("level %d: %d vertices and %d edges did not come back (error %v)", level, g.Vertices(), g.Edges(), err)
	}
	return payload, markBytes
}

// mark gives g marks of any alphabet in any of its slices.
func mark(rng *rand.Rand, g *graph.Graph) *graph.Graph {
	marks := func(count int) []graph.Mark {
		if rng.IntN(3) == 0 {
			return nil
		}
		sizes := []int{1, 2, 3, 4, 5, 40, 1 << 16}
		return sample.Marks(rng, count, sizes[rng.IntN(len(sizes))], rng.IntN(3) > 0)
	}
	g.VertexMarks, g.SourceMarks, g.TargetMarks = marks(g.Vertices()), marks(g.Edges()), marks(g.Edges())
	return g
}

func TestEveryTinyGraph(t *testing.T) {
	rng := seeded(1)
	roundTrip(t, new(graph.Graph), 6)
	for _, directed := range []bool{false, true} {
		for n := range uint32(5) {
			var pairs []graph.Edge
			for i := range n * n {
				if directed || i/n <= i%n {
					pairs = append(pairs, graph.Edge{Source: i / n, Target: i % n})
				}
			}
			if len(pairs) > 10 {
				continue
			}
			for chosen := range 1 << len(pairs) {
				var edges []graph.Edge
				for i, e := range pairs {
					if chosen>>i&1 != 0 {
						edges = append(edges, e)
					}
				}
				g, err := graph.FromEdges(int(n), directed, edges)
				if err != nil {
					t.Fatal(err)
				}
				if payload, _ := roundTrip(t, g, 1); len(payload) > 12 {
					t.Errorf("%v takes %d bytes", edges, len(payload))
				}
				roundTrip(t, mark(rng, g), 6)
			}
		}
	}
}

func TestRandomGraphs(t *testing.T) {
	rng := seeded(2)
	for round := range 90 {
		roundTrip(t, mark(rng, sample.Any(rng, 200)), 1+round%9)
	}
}

func TestEmptyRowsAreFree(t *testing.T) {
	g := sample.Graph(seeded(3), sample.Slice, 500_000, true)
	if payload, _ := roundTrip(t, g, 6); len(payload) > 3*g.Edges() {
		t.Errorf("%d edges take %d bytes", g.Edges(), len(payload))
	}
}

func TestDenseGraphCostsItsEntropy(t *testing.T) {
	const n = 600
	if payload, _ := roundTrip(t, sample.Graph(seeded(3), sample.Dense, n, true), 6); len(payload) > n*n/8*105/100 {
		t.Errorf("%d coin tosses take %d bytes", n*n, len(payload))
	}
}

func TestUniformMarksCostTheirEntropy(t *testing.T) {
	rng := seeded(4)
	g := sample.Graph(rng, sample.Road, 40_000, false)
	for _, size := range []int{2, 3, 5, 237} {
		g.SourceMarks, g.TargetMarks = sample.Marks(rng, g.Edges(), size, false), sample.Marks(rng, g.Edges(), size, false)
		ideal := 2 * float64(g.Edges()) * math.Log2(float64(size)) / 8
		if _, markBytes := roundTrip(t, g, 1); float64(markBytes) > 1.005*ideal {
			t.Errorf("marks below %d take %d bytes; their entropy is %.0f", size, markBytes, ideal)
		}
	}
}

func TestMarksThatFollowFromTheOtherEnd(t *testing.T) {
	rng := seeded(5)
	g := sample.Graph(rng, sample.Road, 20_000, false)
	for _, size := range []int{2, 21} {
		g.SourceMarks, g.TargetMarks = sample.Marks(rng, g.Edges(), size, false), nil
		for _, m := range g.SourceMarks {
			g.TargetMarks = append(g.TargetMarks, graph.Mark(size-1)-m)
		}
		ideal := float64(g.Edges()) * math.Log2(float64(size)) / 8
		if _, markBytes := roundTrip(t, g, 1); float64(markBytes) > 1.2*ideal {
			t.Errorf("opposite marks below %d take %d bytes; their entropy is %.0f", size, markBytes, ideal)
		}
	}
}

func TestDamage(t *testing.T) {
	rng := seeded(6)
	for round := range 30 {
		g := mark(rng, sample.Any(rng, 40))
		payload, _ := roundTrip(t, g, 6)
		for i := range 40 {
			damaged, vertices, edges := sample.Damage(rng, payload), g.Vertices(), g.Edges()
			if i < 5 {
				damaged, vertices, edges = payload, rng.IntN(vertices+3), rng.IntN(edges+3)
			}
			got, err := Decode(t.Context(), damaged, vertices, edges, 1)
			if err != nil {
				if !errors.Is(err, codec.ErrCorrupt) && !errors.Is(err, codec.ErrUnsupported) {
					t.Fatalf("round %d: %v", round, err)
				}
			} else if err := got.Validate(); err != nil || got.Vertices() != vertices || got.Edges() != edges {
				t.Fatalf("round %d: decoded a graph that is invalid or of the wrong size (error %v)", round, err)
			}
		}
	}
}

func TestUnknownModel(t *testing.T) {
	if _, err := Decode(t.Context(), []byte{31 << modelShift, 0}, 0, 0, 1); !errors.Is(err, codec.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}

// Few long rows must be polled as often as many short ones.
func TestCancellation(t *testing.T) {
	dense := sample.Graph(seeded(7), sample.Dense, 400, true)
	road := sample.Graph(seeded(7), sample.Road, 30_000, false)
	for name, c := range map[string]struct {
		model byte
		g     *graph.Graph
	}{
		"row copy, long rows":  {modelRowCopy, dense},
		"row copy, short rows": {modelRowCopy, road},
		"lists, long rows":     {modelList, dense},
		"lists, short rows":    {modelList, road},
		"neural":               {modelNeural, sample.Graph(seeded(7), sample.Web, 600, true)},
	} {
		t.Run(name, func(t *testing.T) {
			polls := c.g.Edges() / poll.Interval * 3 / 4 // a poll waits for the end of a row
			if c.model == modelNeural {
				polls = c.g.Edges() / 300
			}
			var payload []byte
			polltest.Check(t, polls, func(ctx context.Context) error {
				coded, _, err := encode(ctx, c.g, effort.Of(7), 1, c.model)
				if err == nil {
					payload = coded
				}
				return err
			})
			polltest.Check(t, polls, func(ctx context.Context) error {
				_, err := Decode(ctx, payload, c.g.Vertices(), c.g.Edges(), 1)
				return err
			})
		})
	}
}

func Benchmark(b *testing.B) {
	signed := sample.Graph(seeded(1), sample.Social, 100_000, true)
	signed.SourceMarks = sample.Marks(seeded(1), signed.Edges(), 2, true)
	for _, c := range []struct {
		name string
		g    *graph.Graph
	}{
		{"web", sample.Graph(seeded(1), sample.Web, 100_000, true)},
		{"social", sample.Graph(seeded(1), sample.Social, 100_000, true)},
		{"signed", signed},
		{"road", sample.Graph(seeded(1), sample.Road, 500_000, false)},
		{"dense", sample.Graph(seeded(1), sample.Dense, 1500, false)},
	} {
		for _, level := range []int{1, 6} {
			payload, _ := roundTrip(b, c.g, level)
			run := func(direction string, once func() error) {
				b.Run(fmt.Sprintf("%s/%d/%s", c.name, level, direction), func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						if err := once(); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*c.g.Edges()), "ns/edge")
					b.ReportMetric(8*float64(len(payload))/float64(c.g.Edges()), "bits/edge")
				})
			}
			run("encode", func() error {
				_, _, err := Encode(b.Context(), c.g, effort.Of(level), 1)
				return err
			})
			run("decode", func() error {
				_, err := Decode(b.Context(), payload, c.g.Vertices(), c.g.Edges(), 1)
				return err
			})
		}
	}
}
