package huffman_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gcz/gcz/internal/entropy/bitio"
	"github.com/gcz/gcz/internal/entropy/huffman"
)

func TestWorkedExample(t *testing.T) {
	c := huffman.New([]int{2, 5, 0, 1, 1}, huffman.MaxLen)
	var w bitio.Writer
	c.WriteTable(&w)
	for _, symbol := range []int{0, 1, 3, 4} {
		c.Write(&w, symbol)
	}
	// 00101 four symbols; 1 10 from 0, with two left: 00101 010 lengths 2, 1;
	// 1 0 from 3, with none left: 00101 1 lengths 3, 3; then 10 0 110 111.
	want := []byte{0b00101_1_10, 0b00101_010, 0b1_0_00101_1, 0b10_0_110_11, 0b1_0000000}
	if got := w.Bytes(); !slices.Equal(got, want) {
		t.Errorf("got %08b, want %08b", got, want)
	}
}

// leastCost tries every way to share the space of codewords among the counts.
func leastCost(counts []int, limit, space int) int {
	if len(counts) == 0 {
		return 0
	}
	least := math.MaxInt32
	for length := 1; length <= limit; length++ {
		if rest := space - 1<<(limit-length); rest >= 0 {
			least = min(least, counts[0]*length+leastCost(counts[1:], limit, rest))
		}
	}
	return least
}

func TestLengthsAreOptimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		counts, limit := make([]int, 2+random.IntN(6)), 3+random.IntN(3)
		for i := range counts {
			counts[i] = 1 + random.IntN(1<<random.IntN(10))
		}
		c, cost := huffman.New(counts, limit), 0
		for symbol, count := range counts {
			cost += count * c.Len(symbol)
		}
		if want := leastCost(counts, limit, 1<<limit); cost != want {
			t.Fatalf("%v within %d bits cost %d, want %d", counts, limit, cost, want)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	cases := [][]uint64{nil, {0, 0}, {0, 0, 7}, slices.Repeat([]uint64{1}, huffman.MaxSymbols)}
	for range 200 {
		counts := make([]uint64, random.IntN(300))
		for i := range counts {
			counts[i] = random.Uint64N(1 << random.IntN(30))
		}
		cases = append(cases, counts)
	}
	for i, counts := range cases {
		c := huffman.New(counts, 1+i%20)
		var w bitio.Writer
		c.WriteTable(&w)
		for symbol, count := range counts {
			if count > 0 {
				c.Write(&w, symbol)
			}
		}
		r := bitio.NewReader(w.Bytes())
		read, err := huffman.ReadTable(r, len(counts))
		if err != nil {
			t.Fatalf("case %d: %v", i, err)
		}
		for symbol, count := range counts {
			if count > 0 && read.Read(r) != symbol {
				t.Fatalf("case %d: symbol %d is misread", i, symbol)
			}
		}
		if err := r.Finish(); err != nil {
			t.Fatalf("case %d: %v", i, err)
		}
	}
}

func TestAnyTableIsRefusedOrDecodes(t *testing.T) {
	const alphabet = 6
	for bits := range 1 << 16 {
		r := bitio.NewReader([]byte{byte(bits >> 8), byte(bits), 0xa5, 0x5a, 0xff})
		c, err := huffman.ReadTable(r, alphabet)
		if err != nil {
			continue
		}
		symbol := c.Read(r)
		if symbol >= alphabet || errors.Is(r.Err(), bitio.ErrCodeword) != (c.Symbols() == 0) {
			t.Fatalf("table %016b of %d symbols gave %d, %v", bits, c.Symbols(), symbol, r.Err())
		}
	}
}
