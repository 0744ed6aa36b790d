package plugintest

import (
	"errors"
	"slices"
	"testing"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// maxFuzzVertices keeps one try quick, even where time goes with its square.
const maxFuzzVertices = 1 << 10

// A Check tests a graph that a payload decoded to.
type Check func(t *testing.T, payload []byte, g *graph.Graph)

// FuzzDecode gives any payload and size to c's decoder, and to its list reader
// if it has one. The seeds are the given graphs and some of every kind that c
// holds, each in every mode. The checks also see each graph that is decoded.
func FuzzDecode(f *testing.F, c codec.Codec, modes []codec.Options, graphs []*graph.Graph, checks ...Check) {
	graphs = append(graphs, Random(f, 0, 0), Random(f, 5, 50), Random(f, 40, 4), Random(f, 21, 50), Random(f, 9, 100))
	if c.Info().Holds.Has(codec.Direction | codec.Loops) {
		graphs = append(graphs, Build(f, 3, true, []graph.Edge{{Source: 1, Target: 1}, {Source: 2}}), Build(f, 1, false, []graph.Edge{{}}))
	}
	for _, g := range graphs {
		for _, options := range orDefault(modes) {
			f.Add(Encode(f, c, g, options), uint16(g.Vertices()), uint16(g.Edges()))
		}
	}
	f.Fuzz(func(t *testing.T, payload []byte, vertices, edges uint16) {
		p := Size(int(vertices)%maxFuzzVertices, int(edges))
		g, err := c.Decode(t.Context(), payload, p)
		switch {
		case errors.Is(err, codec.ErrCorrupt):
			g = nil
		case err != nil:
			t.Fatalf("error of the wrong class: %v", err)
		case g.Validate() != nil || g.Vertices() != p.Vertices || g.Edges() != p.Edges:
			t.Fatalf("decoded %+v for %+v", g, p)
		default:
			for _, check := range checks {
				check(t, payload, g)
			}
		}
		if lister, ok := c.(codec.Lister); ok {
			checkLists(t, lister, payload, p, g)
		}
	})
}

// checkLists reads some lists of a payload. They must be those of want, or, if
// the payload is damaged and want is nil, be valid or refused.
func checkLists(t *testing.T, c codec.Lister, payload []byte, p codec.DecodeParams, want *graph.Graph) {
	refused := func(err error) bool { return want == nil && errors.Is(err, codec.ErrCorrupt) }
	lists, err := c.OpenLists(t.Context(), payload, p)
	if refused(err) || errors.Is(err, codec.ErrUnsupported) {
		return
	}
	if err != nil {
		t.Fatalf("opening lists: %v", err)
	}
	for u := p.Vertices - 1; u >= 0; u -= 1 + p.Vertices/16 {
		list, err := lists.AppendTargets(t.Context(), nil, u)
		if refused(err) {
			continue
		}
		if err != nil || want != nil && !slices.Equal(list, want.Row(u)) {
			t.Fatalf("list %d is %v, %v in %+v", u, list, err, want)
		}
		for i, v := range list {
			if int(v) >= p.Vertices || i > 0 && v <= list[i-1] || !lists.Directed() && int(v) < u {
				t.Fatalf("list %d is invalid: %v", u, list)
			}
		}
	}
	if err := lists.Close(); err != nil {
		t.Fatal(err)
	}
}
