package candidates

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/codec"
)

// The golden archives hold what the model wrote. These tests are of what it never did.

func TestAnyBytesGiveAGraphOrAnError(t *testing.T) {
	rng, graphs := rand.New(rand.NewPCG(3, 3)), 0
	for range 300 {
		data := make([]byte, rng.IntN(60))
		for i := range data {
			data[i] = byte(rng.Uint32())
		}
		if len(data) > 1 {
			data[0], data[1] = data[0]&0x9c, data[1]&0x3f // small params, which are allowed
		}
		vertices := 1 + rng.IntN(30)
		edges := rng.IntN(vertices)
		got, err := Decode(t.Context(), data, vertices, edges)
		if err == nil && (got.Validate() != nil || got.Vertices() != vertices || got.Edges() != edges) ||
			err != nil && !errors.Is(err, codec.ErrCorrupt) && !errors.Is(err, codec.ErrUnsupported) {
			t.Fatalf("%x gives an invalid graph, or error %v", data, err)
		}
		graphs += int(is(err == nil && edges > 0))
	}
	if graphs == 0 {
		t.Error("no input got as far as a graph")
	}
}

func TestEffortIsBounded(t *testing.T) {
	for _, e := range []params{{scored: 13}, {compared: 17}, {logRarity: 9}, {logBudget: 9}} {
		c := entropy.NewEncoder()
		c.Uniform(0, 2)
		e.code(c)
		if _, err := Decode(t.Context(), c.Finish(), 9, 9); !errors.Is(err, codec.ErrUnsupported) {
			t.Errorf("%+v gave %v", e, err)
		}
	}
}

func TestMassSaturates(t *testing.T) {
	tree := newMassTree(5)
	tree.shift(0, maxMass-6)
	for inDegree := range uint32(1 << 13) {
		tree.count(4, inDegree)
	}
	if all := tree.at(1); all.mass != maxMass+1 || all.longTerm > 1<<19 {
		t.Errorf("the root has %+v", all)
	}
}
