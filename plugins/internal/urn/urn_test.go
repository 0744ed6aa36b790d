package urn

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gcz/gcz/pkg/coding"
)

func sum(balls []uint32) (total uint32) {
	for _, count := range balls {
		total += count
	}
	return total
}

// The spec is followed here with plain sums in place of the Fenwick tree.
func TestDrawsAreTheSharesOfTheSpec(t *testing.T) {
	const vertices = 37
	rng := rand.New(rand.NewPCG(1, 2))
	urn, coder, reference := New(vertices), coding.NewRangeEncoder(), coding.NewRangeEncoder()
	balls := slices.Repeat([]uint32{1}, vertices)
	draws := make([]struct{ v, least uint32 }, 500)
	for i := range draws {
		v := rng.Uint32N(1 + rng.Uint32N(vertices))
		least := rng.Uint32N(v + 1)
		draws[i].v, draws[i].least = urn.Code(coder, v, least), least
		reference.Share(sum(balls[least:v]), balls[v], sum(balls[least:]))
		balls[v]++
	}
	payload := coder.Finish()
	if want := reference.Finish(); !bytes.Equal(payload, want) {
		t.Fatalf("got %x, want %x", payload, want)
	}
	urn, coder = New(vertices), coding.NewRangeDecoder(payload)
	for i, d := range draws {
		if got := urn.Code(coder, 0, d.least); got != d.v {
			t.Fatalf("draw %d is %d, want %d", i, got, d.v)
		}
	}
}

func TestAnyBytesGiveVerticesInRange(t *testing.T) {
	const vertices = 5
	noise := make([]byte, 100)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	for _, payload := range [][]byte{nil, bytes.Repeat([]byte{0xff}, 100), noise} {
		urn, coder := New(vertices), coding.NewRangeDecoder(payload)
		for i := range uint32(2000) {
			if v := urn.Code(coder, 0, i%vertices); v < i%vertices || v >= vertices {
				t.Fatalf("draw %d from %d up is %d", i, i%vertices, v)
			}
		}
	}
}
