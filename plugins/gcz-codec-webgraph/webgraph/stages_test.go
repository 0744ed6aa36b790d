package webgraph

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
)

// The slides' example copies one of three entries: the middle one.
func TestReferenceExample(t *testing.T) {
	l := list{scheme: scheme{directed: true, window: 7}}
	l.describe(4, []uint32{2, 3, 5, 6}, 2, []uint32{1, 3, 4})
	want := []number{
		{degree, 4}, {reference, 2},
		{blockCount, 3}, {firstBlock, 0}, {skipBlock, 0}, {copyBlock, 0},
		{firstResidual, 3}, {residualGap, 2}, {residualGap, 0},
	}
	if !slices.Equal(l.numbers, want) {
		t.Errorf("got %v, want %v", l.numbers, want)
	}
}

// The slides give vertex 3 the differences −2, 1, 2, 1.
func TestGapExample(t *testing.T) {
	l := list{scheme: scheme{directed: true}}
	l.describe(3, []uint32{1, 2, 4, 5}, 0, nil)
	want := []number{{degree, 4}, {firstResidual, 3}, {residualGap, 0}, {residualGap, 1}, {residualGap, 0}}
	if !slices.Equal(l.numbers, want) {
		t.Errorf("got %v, want %v", l.numbers, want)
	}
}

// The slides turn AAAAAABBBB into (A,6)(B,4).
func TestRunLengthExample(t *testing.T) {
	heads, repeats := runsOf([]uint32{'A', 'A', 'A', 'A', 'A', 'A', 'B', 'B', 'B', 'B'})
	if !slices.Equal(heads, []uint32{'A', 'B'}) || !slices.Equal(repeats, []uint32{5, 3}) {
		t.Errorf("got %v, %v", heads, repeats)
	}
}

func TestMoveToFront(t *testing.T) {
	got, want := placesOf([]uint32{3, 3, 0, 256, 3, 255, 1}), []uint32{3, 0, 1, 256, 1, 255, 3}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestChainsKeepToTheLimit(t *testing.T) {
	g := &graph.Graph{Directed: true, Offsets: []uint32{0}}
	for range 40 {
		g.Targets = append(g.Targets, 1, 9, 20, 35)
		g.Offsets = append(g.Offsets, uint32(len(g.Targets)))
	}
	for limit, want := range map[int]int{1: 1, 3: 3, 0: 39} {
		d, err := scheme{directed: true, window: 7}.describe(t.Context(), g, limit)
		if err != nil {
			t.Fatal(err)
		}
		chains := make([]int, g.Vertices())
		for u, back := range d.values[reference] {
			if back > 0 {
				chains[u] = chains[u-int(back)] + 1
			}
		}
		if got := slices.Max(chains); got != want {
			t.Errorf("chain=%d: the longest is %d, want %d", limit, got, want)
		}
	}
}

// The encoder drops a transform that does not pay, so here each is forced.
func TestEveryCodingRoundTrips(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := []uint32{0, 255, 256, math.MaxUint32}
	for range 300 {
		values = append(values, slices.Repeat([]uint32{random.Uint32() >> random.IntN(32)}, 1+random.IntN(4))...)
	}
	for _, f := range familiesNamed("") {
		for steps, name := range transformNames() {
			c := newColumn(values, []family{f}, transform(steps))
			var w coding.BitWriter
			c.writeHeader(&w)
			for range values {
				c.write(&w)
			}
			r := coding.NewBitReader(w.Bytes())
			var reader columnReader
			if err := reader.readHeader(r); err != nil {
				t.Fatal(err)
			}
			got := make([]uint32, len(values))
			for i := range got {
				got[i] = reader.read(r)
			}
			if !slices.Equal(got, values) || r.Finish() != nil || int64(w.Len()) != transformBits+c.size {
				t.Errorf("%s with %s: misread (%v), or %d bits were priced at %d", families[f].name, name, r.Finish(), w.Len(), c.size)
			}
		}
	}
}
