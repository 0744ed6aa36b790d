package order

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gcz/gcz/internal/entropy"
)

func TestPermutationsTakeTheirBits(t *testing.T) {
	const first = 1000
	rng := rand.New(rand.NewPCG(8, 8))
	var (
		rows [][]uint32
		bits float64
	)
	encoder := rowCoder{c: entropy.NewEncoder()}
	for _, size := range []int{0, 1, 2, 3, 4, 8, 9, 17, 256, 257, 300, longestByRuns} {
		row := make([]uint32, size)
		for i, place := range rng.Perm(size) {
			row[i] = first + uint32(place)
			bits += math.Log2(float64(i + 1))
		}
		encoder.codePermutation(row, first)
		rows = append(rows, row)
	}
	coded := encoder.c.Finish()
	if most := int(bits/8) + 8; len(coded) > most {
		t.Errorf("%d bytes, want at most %d", len(coded), most)
	}
	decoder := rowCoder{c: entropy.NewDecoder(coded)}
	for _, want := range rows {
		got := make([]uint32, len(want))
		if decoder.codePermutation(got, first); !slices.Equal(got, want) {
			t.Errorf("a row of %d arcs did not come back", len(want))
		}
	}
}

func TestOnlyRowsWithoutAnyOrderAreShuffled(t *testing.T) {
	const rows, size = 5000, 6
	rng := rand.New(rand.NewPCG(9, 9))
	for _, rotated := range []bool{false, true} {
		var sources, targets []uint32
		for u := range uint32(rows) {
			turn := rng.IntN(size)
			for i, place := range rng.Perm(size) {
				if rotated {
					place = (turn + i) % size
				}
				sources, targets = append(sources, u), append(targets, uint32(place))
			}
		}
		g, seq := Collect(rows, sources, targets)
		if rowsAreShuffled(g, seq.Arcs) == rotated {
			t.Errorf("rotated %v: the rows are misjudged", rotated)
		}
	}
}
