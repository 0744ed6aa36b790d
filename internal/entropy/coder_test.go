package entropy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// codeMixture drives every coding method with values drawn from seed, and
// returns what went in and what the coder handed back.
func codeMixture(c *Coder, seed uint64) (given, coded []uint64) {
	rng := rand.New(rand.NewPCG(seed, 0))
	var (
		bit    Bit
		number Number
		tree   [32]Bit
	)
	for range rng.IntN(400) {
		x := rng.Uint64() >> rng.IntN(65)
		hide := func(x uint64) uint64 {
			given = append(given, x)
			if c.Decoding() {
				return 0
			}
			return x
		}
		var got uint64
		switch rng.IntN(6) {
		case 0:
			got = uint64(c.Bit(&bit, uint32(hide(x&1))))
		case 1:
			got = c.Number(&number, hide(x))
		case 2:
			got = uint64(c.Symbol(tree[:], uint32(hide(x%32))))
		case 3:
			count := max(rng.Uint32()>>rng.IntN(32), 1)
			got = uint64(c.Uniform(uint32(hide(x%uint64(count))), count))
		case 4:
			got = c.Raw(hide(x), 64)
		case 5:
			got = uint64(c.Decide([]uint32{1, 65535}[rng.IntN(2)], uint32(hide(x&1))))
		}
		coded = append(coded, got)
	}
	return given, coded
}

func TestCoderRoundTrip(t *testing.T) {
	for seed := range uint64(2000) {
		encoder := NewEncoder()
		given, echoed := codeMixture(encoder, seed)
		_, decoded := codeMixture(NewDecoder(encoder.Finish()), seed)
		if !slices.Equal(given, echoed) || !slices.Equal(given, decoded) {
			t.Fatalf("seed %d: values changed", seed)
		}
	}
}

func TestBitApproachesEntropy(t *testing.T) {
	const count, p = 200_000, 0.1
	rng := rand.New(rand.NewPCG(1, 0))
	c := NewEncoder()
	var model Bit
	for range count {
		c.Flag(&model, rng.Float64() < p)
	}
	entropy := -count * (p*math.Log2(p) + (1-p)*math.Log2(1-p)) / 8
	if size := len(c.Finish()); float64(size) > 1.02*entropy {
		t.Errorf("%d bytes for an entropy of %.0f", size, entropy)
	}
}

func TestFenwickMatchesPlainSums(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for size := 1; size < 40; size++ {
		counts := make([]uint32, size)
		for i := range counts {
			counts[i] = rng.Uint32N(3)
		}
		tree := NewFenwick(counts)
		counts[size/2] += 2
		tree.Add(size/2, 2)
		var sum uint32
		for i, count := range counts {
			if got := tree.Before(i); got != sum {
				t.Fatalf("%v: Before(%d) = %d, want %d", counts, i, got, sum)
			}
			for point := sum; point < sum+count; point++ {
				if got, before := tree.Find(point); got != i || before != sum {
					t.Fatalf("%v: Find(%d) = %d, %d", counts, point, got, before)
				}
			}
			sum += count
		}
		if tree.Total() != sum {
			t.Fatalf("%v: Total = %d", counts, tree.Total())
		}
	}
}
