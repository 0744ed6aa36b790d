package block

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/pkg/codec/marked"
)

// mutualEdges returns a sorted list in which each edge goes both ways, with the same weight.
func mutualEdges(id func(v int) string) (text []byte) {
	const vertices = 4000
	random, rows := rand.New(rand.NewPCG(1, 2)), make([][]int, vertices)
	for range 3 * vertices {
		u, v := random.IntN(vertices), random.IntN(vertices)
		rows[u], rows[v] = append(rows[u], v), append(rows[v], u)
	}
	for u, row := range rows {
		for _, v := range slices.Sorted(slices.Values(row)) {
			text = fmt.Appendf(text, "%s\t%s\t0.%d\n", id(u), id(v), (u*v+u+v)*7919%9973)
		}
	}
	return text
}

// encodeChain encodes and verifies text in twelve blocks. It returns their size, and their links.
func encodeChain(t *testing.T, text []byte, limit int) (size int, links []Link) {
	t.Helper()
	var (
		stream  syntax.Stream
		chainer Chainer
		encoder Encoder
	)
	p := &Params{Level: 6, Codec: marked.Codec{}, ChoseCodec: true, Verify: true, HistoryLimit: limit}
	for blockSize := len(text) / 12; len(text) > 0; {
		piece, length, err := stream.Next(text, blockSize, syntax.Last)
		if err != nil {
			t.Fatal(err)
		}
		in := Input{Plain: bytes.Clone(text[:length]), Piece: piece}
		chainer.Join(&in)
		encoded, err := encoder.Encode(t.Context(), in, p, 1)
		if err != nil {
			t.Fatalf("with a history of %d bytes: %v", limit, err)
		}
		link, _ := LinkOf(encoded.Block)
		size, links, text = size+encoded.FrameSize(), append(links, link), text[length:]
	}
	return size, links
}

func TestFullHistoryCostsSizeByDegrees(t *testing.T) {
	if testing.Short() {
		t.Skip("it uses one goroutine, and is slow under the race detector")
	}
	t.Parallel()
	for name, id := range map[string]func(int) string{
		"numbers": func(v int) string { return fmt.Sprint(v) },
		"names":   func(v int) string { return fmt.Sprintf("v%x", uint32(v)*2654435761) },
	} {
		text := mutualEdges(id)
		alone, _ := encodeChain(t, text, 0)
		least, _ := encodeChain(t, text, 1<<20)
		last := least
		for _, limit := range []int{256 << 10, 128 << 10, 64 << 10} {
			size, links := encodeChain(t, text, limit)
			if size < last-last/50 || size > alone+alone/50 {
				t.Errorf("%s: %d bytes with a history of %d, %d with the next larger and %d with none", name, size, limit, last, alone)
			}
			for _, link := range links {
				if perBlock := int64(200 << 10); link.Size > int64(limit)+perBlock {
					t.Errorf("%s: a history of %d bytes has grown to %d", name, limit, link.Size)
				}
			}
			last = size
		}
		if last < least+least/10 {
			t.Errorf("%s: %d bytes with the smallest history, and %d with all: nothing was forgotten", name, last, least)
		}
	}
}

// The ids move on from block to block, so the earlier pages must go.
func TestHistoryForgetsPages(t *testing.T) {
	t.Parallel()
	var text []byte
	for u := 0; u < 90_000; u += 9 {
		text = fmt.Appendf(text, "%d\t%d\n%d\t%d\n", u, max(u-9000, 0), u, u+9000)
	}
	_, links := encodeChain(t, text, 256<<10)
	if last := links[len(links)-1]; !last.Forgotten || last.Place != len(links)-1 {
		t.Errorf("the last block has %+v, want one chain that has forgotten vertices", last)
	}
}
