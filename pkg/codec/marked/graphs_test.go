package marked_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/graph"
)

// settings lead a graph down each path of the encoder.
var settings = []string{
	"",
	"delta=0",
	"depth=1 delta=2",
	"depth=1 delta=1000",
	"depth=2 delta=3",
	"depth=3 delta=1000",
	"depth=1 delta=1000 rank=exact",
	"depth=2 delta=2 rank=exact",
	"depth=2",
	"delta=3",
}

// params returns level 6 with options written as "name=value name=value".
func params(setting string) codec.EncodeParams {
	options := codec.Options{}
	for option := range strings.FieldsSeq(setting) {
		name, value, _ := strings.Cut(option, "=")
		options[name] = value
	}
	return codec.EncodeParams{Level: 6, Options: options}
}

func sizeOf(g *graph.Graph) codec.DecodeParams {
	return codec.DecodeParams{Version: 1, Vertices: g.Vertices(), Edges: g.Edges()}
}

// roundTrip returns g's payload, having checked that it decodes to g.
func roundTrip(tb testing.TB, g *graph.Graph, p codec.EncodeParams) []byte {
	tb.Helper()
	encoded, err := marked.Codec{}.Encode(tb.Context(), g, p)
	if err != nil {
		tb.Fatalf("encoding %+v with %+v: %v", g, p, err)
	}
	got, err := marked.Codec{}.Decode(tb.Context(), encoded.Payload, sizeOf(g))
	if err != nil || got.Validate() != nil || !got.Equal(g) {
		tb.Fatalf("%+v with %+v came back as %+v, %v", g, p, got, err)
	}
	return encoded.Payload
}

// withMarks builds a graph whose marks are all drawn from the first few.
func withMarks(tb testing.TB, random *rand.Rand, n int, directed bool, pairs [][2]int, marks int) *graph.Graph {
	tb.Helper()
	mark := func() graph.Mark { return graph.Mark(random.IntN(marks)) }
	edges := make([]graph.Edge, len(pairs))
	for i, pair := range pairs {
		edges[i] = graph.Edge{Source: uint32(pair[0]), Target: uint32(pair[1]), SourceMark: mark(), TargetMark: mark()}
	}
	g, err := graph.FromEdges(n, directed, edges)
	if err != nil {
		tb.Fatal(err)
	}
	for range n {
		g.VertexMarks = append(g.VertexMarks, mark())
	}
	return g
}

// randomGraph draws m edges uniformly, loops included, and drops the repeats.
func randomGraph(tb testing.TB, random *rand.Rand, n, m int, directed bool, marks int) *graph.Graph {
	tb.Helper()
	var pairs [][2]int
	seen := map[[2]int]bool{}
	for range m {
		pair := [2]int{random.IntN(n), random.IntN(n)}
		if !directed && pair[0] > pair[1] {
			pair = [2]int{pair[1], pair[0]}
		}
		if !seen[pair] {
			seen[pair], pairs = true, append(pairs, pair)
		}
	}
	return withMarks(tb, random, n, directed, pairs, marks)
}

// copies repeats a small unmarked graph, numbering vertex i of the whole id[i].
func copies(tb testing.TB, shape [][2]int, size int, id []int) *graph.Graph {
	tb.Helper()
	var pairs [][2]int
	for first := 0; first+size <= len(id); first += size {
		for _, pair := range shape {
			pairs = append(pairs, [2]int{id[first+pair[0]], id[first+pair[1]]})
		}
	}
	return withMarks(tb, seeded(), len(id), false, pairs, 1)
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }
