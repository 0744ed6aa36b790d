package gcz_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/gcz/gcz/pkg/gcz"
)

func TestStatTotalsMembersWithoutTheirCodecs(t *testing.T) {
	var ring []byte
	for u := range 500 {
		ring = fmt.Appendf(ring, "%d %d\n%d %d\n", u, (u+1)%500, u, (u+499)%500)
	}
	archive := slices.Concat(
		compress(t, ring, &gcz.WriterOptions{Header: gcz.Header{Name: "ring"}}),
		compress(t, noise(seeded(1), 700), nil),
		compress(t, ring, &gcz.WriterOptions{Codec: guest{}}),
		compress(t, nil, nil),
		make([]byte, 10),
	)
	s, err := gcz.Stat(t.Context(), bytes.NewReader(archive))
	must(t, err)
	b := s.Bytes
	for name, c := range map[string][2]int64{
		"compressed":   {s.Compressed, int64(len(archive))},
		"uncompressed": {s.Uncompressed, int64(2*len(ring) + 700)},
		"members":      {s.Members, 4},
		"blocks":       {s.Blocks, 3},
		"graph blocks": {s.GraphBlocks, 2},
		"vertices":     {s.Vertices, 1000},
		"edges":        {s.Edges, 1000},
		"records":      {s.Records, 2000},
		"no graph":     {b.NoGraph, 700},
		"all parts":    {b.Structure + b.Marks + b.IDs + b.Order + b.Columns + b.Text + b.NoGraph + b.Container, s.Compressed},
	} {
		if c[0] != c[1] {
			t.Errorf("%s: got %d, want %d", name, c[0], c[1])
		}
	}
	if s.Header.Name != "ring" || !slices.Equal(s.Codecs, []string{"marked", "stored", "guest"}) {
		t.Errorf("got header %v and codecs %v", s.Header, s.Codecs)
	}
}

func TestStatFindsEveryCutAndFlip(t *testing.T) {
	archive := compress(t, edgeList(seeded(1), 1500), &gcz.WriterOptions{BlockSize: gcz.MinBlockSize, Header: gcz.Header{Name: "a"}})
	for i := range archive {
		if _, err := gcz.Stat(t.Context(), bytes.NewReader(archive[:i])); !errors.Is(err, gcz.ErrTruncated) {
			t.Errorf("cut at %d: got %v", i, err)
		}
		damaged := slices.Clone(archive)
		damaged[i] ^= 4
		if _, err := gcz.Stat(t.Context(), bytes.NewReader(damaged)); err == nil {
			t.Errorf("a flip at %d passed", i)
		}
	}
}

func TestTrailingBytes(t *testing.T) {
	plain := edgeList(seeded(1), 500)
	archive := compress(t, plain, nil)
	for _, size := range []int{1, 3, 4, 5, 10240} {
		padded := slices.Concat(archive, make([]byte, size))
		wantPlain(t, padded, plain, nil)
		for _, tail := range [][]byte{{1}, archive} {
			garbled := slices.Concat(padded, tail)
			if got, err := decompress(garbled, nil); !errors.Is(err, gcz.ErrTrailing) || !bytes.Equal(got, plain) {
				t.Errorf("%d zeros and more: got %d bytes and %v", size, len(got), err)
			}
			if s, err := gcz.Stat(t.Context(), bytes.NewReader(garbled)); !errors.Is(err, gcz.ErrTrailing) || s.Compressed != int64(len(archive)) {
				t.Errorf("%d zeros and more: Stat got %d bytes and %v", size, s.Compressed, err)
			}
		}
		if _, err := decompress(make([]byte, size), nil); !errors.Is(err, gcz.ErrForeign) {
			t.Errorf("%d zeros alone: got %v", size, err)
		}
	}
}
