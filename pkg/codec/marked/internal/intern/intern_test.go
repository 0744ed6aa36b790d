package intern

import (
	"math/rand/v2"
	"testing"
)

func TestNumbersFollowFirstAppearance(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var table Table
	want := map[uint64]uint32{}
	for range 20000 {
		key := Pair(random.Uint32N(70), random.Uint32N(70))
		if _, seen := want[key]; !seen {
			want[key] = uint32(len(want))
		}
		if got := table.Number(key); got != want[key] || table.Keys[got] != key {
			t.Fatalf("key %#x has number %d, want %d", key, got, want[key])
		}
	}
}
