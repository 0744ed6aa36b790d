package naor

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
	"github.com/gcz/gcz/plugins/internal/plugintest"
)

func roundTrip(t testing.TB, g *graph.Graph) codec.Encoded {
	t.Helper()
	encoded, err := Codec{}.Encode(t.Context(), g, codec.EncodeParams{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := Codec{}.Decode(t.Context(), encoded.Payload, plugintest.SizeOf(g))
	if err != nil {
		t.Fatal(err)
	}
	want := matrixOf(g)
	for e := range got.All() {
		if !want.has(encoded.Order[e.Source], encoded.Order[e.Target]) {
			t.Fatalf("%d vertices: the decoded edge %v is not in the graph", g.Vertices(), e)
		}
	}
	return encoded
}

func TestConformance(t *testing.T) {
	plugintest.Conform(t, Codec{})
}

func TestSizeBoundHoldsForAnySizeAndDensity(t *testing.T) {
	sizes := []int{255, 256, 257, 1024}
	for n := 1; n <= 70; n++ {
		sizes = append(sizes, n)
	}
	for _, n := range sizes {
		for _, percent := range []int{0, 2, 50, 100} {
			bound := float64(pairs(n)) - float64(n)*math.Log2(float64(n)) + 6*float64(n)
			if got := len(roundTrip(t, plugintest.Random(t, n, percent)).Payload); float64(got) > math.Ceil(bound/8) {
				t.Errorf("%d vertices, %d%% of pairs: %d bytes, over %.0f bits", n, percent, got, bound)
			}
		}
	}
}

func TestEveryBitStringSurvivesInAnOrder(t *testing.T) {
	const width = 2 + 2 + 2 + 1 + 1 // what six groups carry
	for value := range 1 << width {
		groups := make([]group, 6)
		for i := range groups {
			groups[i].neighbourhood = []byte{byte(i)}
		}
		hide(groups, coding.NewBitReader([]byte{byte(value)}))
		var got coding.BitWriter
		if err := reveal(groups, &got); err != nil || got.Len() != width || got.Bytes()[0] != byte(value) {
			t.Fatalf("hid %08b, and got %08b, %v", value, got.Bytes(), err)
		}
	}
}

func TestExampleOfTheSpec(t *testing.T) {
	path := &graph.Graph{Offsets: []uint32{0, 1, 2, 3, 4, 4}, Targets: []uint32{1, 2, 3, 4}}
	got := roundTrip(t, path)
	// No repeats, 000, 001, the edge 3–4; then 0 01 0 1, less the first bit.
	want := []byte{0b0_000_001_1, 0b01_0_1_0000}
	if !bytes.Equal(got.Payload, want) || !slices.Equal(got.Order, []uint32{0, 1, 2, 4, 3}) {
		t.Errorf("got %08b in the order %v", got.Payload, got.Order)
	}
}

func TestLargeGraphIsRefused(t *testing.T) {
	_, err := Codec{}.Encode(t.Context(), &graph.Graph{Offsets: make([]uint32, maxVertices+2)}, codec.EncodeParams{})
	if !errors.Is(err, codec.ErrUnsupported) || !strings.Contains(err.Error(), "16384") || !strings.Contains(err.Error(), "szip") {
		t.Errorf("got %v, want a refusal that names the limit and szip", err)
	}
}

func TestDamageIsNamed(t *testing.T) {
	for _, c := range []struct {
		want     string
		vertices int
		payload  []byte
	}{
		{"the limit", maxVertices + 1, nil},
		{"too few", maxVertices, []byte{1}},
		{"too soon", 2, nil},
		{"given twice", 4, []byte{0b0_01_01_0_00}},
		{"more vertices", 4, []byte{0b1_01_001_00}},
		{"no bits", 6, []byte{0b0_111_001_0, 0, 0}}, // the greatest of three comes first
		{"left after", 2, []byte{0b0_0_000001}},
		{"not the stated", 2, []byte{0b0_1_000000}},
	} {
		_, err := Codec{}.Decode(t.Context(), c.payload, codec.DecodeParams{Version: version, Vertices: c.vertices})
		plugintest.WantCorrupt(t, err, c.want)
	}
}

func FuzzDecode(f *testing.F) {
	plugintest.FuzzDecode(f, Codec{}, nil, nil, func(t *testing.T, _ []byte, g *graph.Graph) { roundTrip(t, g) })
}
