package mix

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gcz/gcz/internal/entropy"
)

// No sum of one weight for each pick predicts their parity, so this takes the hidden units.
func TestNetworkLearnsWhatTwoPicksSayTogether(t *testing.T) {
	const decisions = 20_000
	run := func(c *entropy.Coder) {
		rng := rand.New(rand.NewPCG(1, 2))
		n := NewNetwork(NetworkShape{Picks: 3, Contexts: 1, Planes: 1, Decisions: decisions})
		for i := range decisions {
			n.Picks[0], n.Picks[1], n.Picks[2] = uint8(rng.IntN(4)), uint8(rng.IntN(4)), uint8(rng.IntN(4))
			n.Inputs[0], n.Contexts[0] = One, rng.Uint32N(100)
			n.Locate()
			if want := (n.Picks[0]+n.Picks[1])%2 == 0; n.Flag(c, want && !c.Decoding()) != want {
				t.Fatalf("decision %d does not come back", i)
			}
		}
	}
	c := entropy.NewEncoder()
	run(c)
	coded := c.Finish()
	if len(coded) > decisions/8/4 {
		t.Errorf("%d decisions take %d bytes", decisions, len(coded))
	}
	run(entropy.NewDecoder(coded))
}

// The weights are large enough to wrap, and some errors have stopped growing.
func TestPlaneAgreesWithItsPortableTwin(t *testing.T) {
	var (
		picks     [MaxPicks]uint8
		inputs    [planeInputs]int32
		own, twin plane
	)
	rng := rand.New(rand.NewPCG(3, 4))
	own.start(0, &picks, MaxPicks, &inputs)
	twin.start(0, &picks, MaxPicks, &inputs)
	for i := range own.rows {
		own.rows[i][rng.IntN(len(row{}))], own.errors[i] = int32(rng.Uint32())>>rng.IntN(8), rng.Uint32()>>rng.IntN(32)
	}
	copy(twin.rows, own.rows)
	copy(twin.errors, own.errors)
	for range 2000 {
		for i := range picks {
			picks[i] = uint8(rng.Uint32())
		}
		for i := range inputs {
			inputs[i] = rng.Int32N(2*maxOdds) - maxOdds
		}
		if got, want := own.forward(), twin.forwardPortable(); got != want {
			t.Fatalf("forward gives %d, and its twin %d", got, want)
		}
		miss, size := rng.Int32N(1<<17)-1<<16, 8+rng.Uint32N(1016)
		own.backward(miss, size)
		twin.backwardPortable(miss, size)
	}
	if !slices.Equal(own.rows, twin.rows) || !slices.Equal(own.errors, twin.errors) {
		t.Error("the two have learnt differently")
	}
}
