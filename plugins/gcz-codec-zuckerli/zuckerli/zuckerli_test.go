package zuckerli

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/codectest"
	"github.com/gcz/gcz/pkg/graph"
)

var modes = map[string]codec.Options{
	"default":          nil,
	"list":             {"access": "list"},
	"tree-search":      {"context": "tree", "references": "search"},
	"list-tree-search": {"access": "list", "context": "tree", "references": "search", "chain": "1", "window": "2"},
}

func graphOf(t testing.TB, vertices int, lists [][]uint32) *graph.Graph {
	t.Helper()
	var edges []graph.Edge
	for u, list := range lists {
		for _, v := range list {
			edges = append(edges, graph.Edge{Source: uint32(u), Target: v})
		}
	}
	g, err := graph.FromEdges(vertices, true, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// web returns a graph in which most lists are an edited copy of one up to reach before.
func web(t testing.TB, vertices, reach int) *graph.Graph {
	random, lists := rand.New(rand.NewPCG(7, 1)), make([][]uint32, vertices)
	below := func(n int) int { return int(random.Uint64() % uint64(n)) }
	for u := range lists {
		var list []uint32
		if u > 0 && below(8) > 0 {
			list = slices.DeleteFunc(slices.Clone(lists[u-1-below(min(u, reach))]), func(uint32) bool { return below(10) == 0 })
		}
		for range below(3) {
			start := below(vertices)
			for v := range 1 + below(2)*below(8) {
				list = append(list, uint32((start+v)%vertices))
			}
		}
		slices.Sort(list)
		lists[u] = slices.Compact(list)
	}
	return graphOf(t, vertices, lists)
}

func encode(t testing.TB, g *graph.Graph, options codec.Options) []byte {
	t.Helper()
	encoded, err := Codec{}.Encode(t.Context(), g, codec.EncodeParams{Level: 6, Options: options})
	if err != nil {
		t.Fatal(err)
	}
	return encoded.Payload
}

func paramsOf(g *graph.Graph) codec.DecodeParams {
	return codec.DecodeParams{Version: version, Vertices: g.Vertices(), Edges: g.Edges()}
}

func TestConformance(t *testing.T) {
	for name, options := range modes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if err := codectest.Check(t.Context(), Codec{}, codec.EncodeParams{Options: options}); err != nil {
				t.Error(err)
			}
		})
	}
}

// Both directions share the syntax, so only frozen payloads notice a change to it.
func TestFrozenPayloads(t *testing.T) {
	want := web(t, 1000, 8)
	for name := range modes {
		payload, err := os.ReadFile(filepath.Join("testdata", name+".v1"))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := (Codec{}).Decode(t.Context(), payload, paramsOf(want)); err != nil || !got.Equal(want) {
			t.Errorf("%s does not decode to its graph: error %v", name, err)
		}
	}
}

func TestEachToolPays(t *testing.T) {
	g := web(t, 3000, 200)
	last := len(encode(t, g, codec.Options{"window": "0"}))
	for _, options := range []codec.Options{nil, {"references": "search"}, modes["tree-search"]} {
		size := len(encode(t, g, options))
		if size >= last {
			t.Errorf("%v takes %d bytes, after %d without it", options, size, last)
		}
		last = size
	}
}

func TestListNeedsOnlyItsChain(t *testing.T) {
	g := web(t, 1000, 8)
	payload := encode(t, g, modes["list"])
	clear(payload[len(payload)-200:])
	if _, err := (Codec{}).Decode(t.Context(), payload, paramsOf(g)); !errors.Is(err, codec.ErrCorrupt) {
		t.Fatalf("decoding without the last chunks: %v", err)
	}
	lists, err := Codec{}.OpenLists(t.Context(), payload, paramsOf(g))
	if err != nil {
		t.Fatal(err)
	}
	for u := range 800 {
		if got, err := lists.AppendTargets(t.Context(), nil, u); err != nil || !slices.Equal(got, g.Row(u)) {
			t.Fatalf("list %d is %v, %v; want %v", u, got, err, g.Row(u))
		}
	}
}

func TestRefusals(t *testing.T) {
	g := web(t, 200, 8)
	if _, err := (Codec{}).OpenLists(t.Context(), encode(t, g, nil), paramsOf(g)); !errors.Is(err, codec.ErrUnsupported) {
		t.Errorf("lists of a payload without list access: %v", err)
	}
	if _, err := (Codec{}).Encode(t.Context(), g, codec.EncodeParams{Options: codec.Options{"chain": "2"}}); !errors.Is(err, codec.ErrOption) {
		t.Errorf("chain without list access: %v", err)
	}
	payload := encode(t, g, modes["list"])
	payload[0] = header{directed: true, chain: 1}.pack()
	if _, err := (Codec{}).Decode(t.Context(), payload, paramsOf(g)); !errors.Is(err, codec.ErrCorrupt) {
		t.Errorf("chains above the stated limit: %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	g := web(f, 100, 8)
	for _, options := range modes {
		f.Add(encode(f, g, options), uint8(g.Vertices()), uint16(g.Edges()))
	}
	f.Fuzz(func(t *testing.T, payload []byte, vertices uint8, edges uint16) {
		p := codec.DecodeParams{Version: version, Vertices: int(vertices), Edges: int(edges)}
		g, err := Codec{}.Decode(t.Context(), payload, p)
		if err == nil && (g.Validate() != nil || g.Vertices() != p.Vertices || g.Edges() != p.Edges) {
			t.Fatalf("decoded an invalid graph: %v", g)
		}
		if err != nil && !errors.Is(err, codec.ErrCorrupt) {
			t.Fatalf("error of no class: %v", err)
		}
		lists, err := Codec{}.OpenLists(t.Context(), payload, p)
		if err != nil {
			return
		}
		for u := 0; u < p.Vertices; u += 7 {
			list, err := lists.AppendTargets(t.Context(), nil, u)
			if g != nil && (err != nil || !slices.Equal(list, g.Row(u))) {
				t.Fatalf("list %d is %v, %v; want %v", u, list, err, g.Row(u))
			}
			for i, v := range list {
				if int(v) >= p.Vertices || i > 0 && v <= list[i-1] {
					t.Fatalf("list %d is invalid: %v", u, list)
				}
			}
		}
	})
}

func TestListsMeansListAccess(t *testing.T) {
	g := web(t, 200, 8)
	encoded, err := Codec{}.Encode(t.Context(), g, codec.EncodeParams{Level: 6, Lists: true, Options: codec.Options{"chain": "2"}})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := (Codec{}).OpenLists(t.Context(), encoded.Payload, paramsOf(g)); err != nil {
		t.Error(err)
	}
	full := codec.EncodeParams{Lists: true, Options: codec.Options{"access": "full"}}
	if _, err := (Codec{}).Encode(t.Context(), g, full); !errors.Is(err, codec.ErrOption) {
		t.Errorf("Lists with access=full: %v", err)
	}
}
