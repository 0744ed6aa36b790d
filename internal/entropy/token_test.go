package entropy

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSymbolsCoverEveryValue(t *testing.T) {
	var next uint64
	for symbol, r := range valueRanges[:Symbols] {
		last := r.base + (1<<r.extra - 1)
		if uint64(r.base) != next || int(SymbolOf(r.base)) != symbol || int(SymbolOf(last)) != symbol {
			t.Fatalf("symbol %d has the values %d to %d, which map to %d and %d", symbol, r.base, last, SymbolOf(r.base), SymbolOf(last))
		}
		next = uint64(last) + 1
	}
	if next != 1<<32 {
		t.Fatalf("the symbols end at %d", next)
	}
}

func TestTokensRoundTrip(t *testing.T) {
	families := Families{1, 5, 200}
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 80 {
		contexts, values := make([]int, round*round*round/60), []uint32(nil)
		tokens := NewTokens(0)
		for i := range contexts {
			contexts[i] = rng.IntN(families.contexts())
			values = append(values, rng.Uint32()>>(contexts[i]%33+rng.IntN(1+round%4)))
			tokens.Put(contexts[i], values[i])
		}
		built, stored := BuildTables(families, tokens)
		read, err := ReadTables(families, stored)
		if err != nil {
			t.Fatal(err)
		}
		for name, r := range map[string]*TokenReader{
			"static":   read.NewReader(built.Encode(tokens)),
			"adaptive": NewAdaptiveReader(families, EncodeAdaptive(families, tokens)),
		} {
			for i, context := range contexts {
				if got := r.Read(context); got != values[i] {
					t.Fatalf("round %d, %s: token %d is %d, want %d", round, name, i, got, values[i])
				}
			}
			if !r.Drained() {
				t.Fatalf("round %d, %s: input is left over", round, name)
			}
		}
	}
}

func TestLikeContextsShareTables(t *testing.T) {
	const count = 100_000
	rng, tokens := rand.New(rand.NewPCG(2, 2)), NewTokens(count)
	for range count {
		context := rng.IntN(100)
		tokens.Put(context, uint32(context%2*8+rng.IntN(8)))
	}
	tables, stored := BuildTables(Families{100}, tokens)
	if size, ideal := len(stored)+len(tables.Encode(tokens)), count*3/8; size > ideal*1005/1000 {
		t.Errorf("%d bytes, of which %d are tables; the entropy is %d", size, len(stored), ideal)
	}
}

func TestLog2(t *testing.T) {
	for x := int64(1); x < 1<<50; x += x/37 + 1 {
		if got, want := float64(Log2(x))/CostScale, math.Log2(float64(x)); math.Abs(got-want) > 0.001 {
			t.Fatalf("Log2(%d) is %f bits, want %f", x, got, want)
		}
	}
}
