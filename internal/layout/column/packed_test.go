package column

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
)

func TestRandomCodesTakeTheirBits(t *testing.T) {
	const count, room, hex = 3000, 1 << 20, "0123456789abcdef"
	rng := rand.New(rand.NewPCG(1, 2))
	for _, kind := range []struct {
		bits float64
		next func() string
	}{
		{64, func() string { return "item:" + randomText(rng, hex, 16) }},
		{74, func() string {
			return fmt.Sprintf("%s-4%s-%s%s", randomText(rng, hex, 12), randomText(rng, hex, 3), randomText(rng, "89ab", 1), randomText(rng, hex, 3))
		}},
		{5 * math.Log2(26), func() string { return randomText(rng, "ABCDEFGHIJKLMNOPQRSTUVWXYZ", 5) }},
	} {
		for _, sorted := range []bool{false, true} {
			want, bits := make([]string, count), kind.bits
			for i := range want {
				want[i] = kind.next()
			}
			if sorted {
				slices.Sort(want)
				bits -= math.Log2(count / math.E)
			}
			encoder := NewCoder(t.Context(), entropy.NewEncoder(), room, effort.Of(6))
			encoder.text(listOfStrings(want), count, Context{})
			coded := encoder.Finish()
			if most := int(count*bits/8) + 100; len(coded) > most {
				t.Errorf("codes like %s, sorted %v, take %d bytes, want at most %d", want[0], sorted, len(coded), most)
			}
			decoder := NewCoder(t.Context(), entropy.NewDecoder(coded), room, effort.Effort{})
			if got := stringsOf(decoder.text(word.List{}, count, Context{})); !slices.Equal(got, want) {
				t.Errorf("codes like %s, sorted %v, do not come back: %v", want[0], sorted, decoder.Err())
			}
			tight := NewCoder(t.Context(), entropy.NewDecoder(coded), count, effort.Effort{})
			if tight.text(word.List{}, count, Context{}); tight.Err() == nil {
				t.Errorf("codes like %s were decoded beyond their room", want[0])
			}
		}
	}
}
