package webgraph_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/plugins/gcz-codec-webgraph/webgraph"
	"github.com/gcz/gcz/plugins/internal/plugintest"
)

const properties = "#BVGraph properties\nversion=0\nnodes=12\narcs=23\nwindowsize=7\nminintervallength=4\nzetak=3\ncompressionflags=\n"

// pack turns the digits 0 and 1 into a stream, and ignores the spaces.
func pack(digits string) []byte {
	digits = strings.ReplaceAll(digits, " ", "")
	stream := make([]byte, (len(digits)+7)/8)
	for i, digit := range []byte(digits) {
		stream[i/8] |= (digit - '0') << (7 - i%8)
	}
	return stream
}

var twelveLists = pack("" +
	"0001010 1" + // vertex 0: degree 9, no reference
	"011 011 1 1 1" + // two intervals: from 0 + 1, and after a gap of one; both of length 4
	"01010111" + // the residual 0 + 11, whose zigzag is 22
	"1" + // vertex 1: degree 0
	"0001001 001" + // vertex 2: degree 8, refers to 2 − 2
	"011 011 011" + // two blocks: copy 2, skip 3, and so copy the rest
	"1 1100 1011" + // no interval; the residuals 2 − 2 and, two past the next, 3
	"00110 01" + // vertex 3: degree 5, refers to 3 − 1
	"010 00110" + // one block: copy 5, and so skip the rest
	"010 1 1 1010" + // vertex 4: degree 1, no reference, no interval, the residual 4 − 1
	"1111111") // the others: degree 0

func TestBVGraph(t *testing.T) {
	stream := slices.Clip(twelveLists)
	want := plugintest.FromRows(t, true, [][]uint32{
		{1, 2, 3, 4, 6, 7, 8, 9, 11}, {}, {0, 1, 2, 3, 7, 8, 9, 11}, {0, 1, 2, 3, 7}, {3}, 11: {},
	})
	p, err := webgraph.ParseProperties(properties)
	if err != nil {
		t.Fatal(err)
	}
	for _, padding := range []int{0, 7} {
		got, err := webgraph.DecodeBVGraph(t.Context(), append(stream, make([]byte, padding)...), p)
		if err != nil || !got.Equal(want) {
			t.Errorf("with %d bytes of padding: got %v, %v", padding, got, err)
		}
	}
	for size := range stream {
		if _, err := webgraph.DecodeBVGraph(t.Context(), stream[:size], p); !errors.Is(err, codec.ErrCorrupt) {
			t.Errorf("cut to %d bytes: %v", size, err)
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	const first = "011 1 1 100 100" // vertex 0 has the residuals 0 and 1
	p := webgraph.Properties{Nodes: 4, Arcs: 4, WindowSize: 1, MinIntervalLength: 2, ZetaK: 3}
	for _, c := range []struct{ stream, want string }{
		{first + "00100", "the degree exceeds"},
		{"010 01", "outside the window"},
		{first + "1 010 001", "outside the window"},
		{first + "011 01 010 00100", "past the end of the reference"},
		{first + "010 01 1", "more targets than the degree"},
		{"010 1 010 1 1", "more targets than the degree"},
		{"011 1 010 00111 1", "out of range"},
		{"010 1 1 1010", "out of range"},
		{first + "011 01 010 010 1 1010", "repeated"},
		{first + "111", "2 edges, want 4"},
		{first + "011 01 1 11 1", "past its end"},
	} {
		_, err := webgraph.DecodeBVGraph(t.Context(), pack(c.stream), p)
		plugintest.WantCorrupt(t, err, c.want)
	}
}

func TestBadProperties(t *testing.T) {
	for line, want := range map[string]error{
		"compressionflags=RESIDUALS_GAMMA": codec.ErrUnsupported,
		"endianness=little":                codec.ErrUnsupported,
		"zetak=0":                          codec.ErrUnsupported,
		"nodes=many":                       codec.ErrCorrupt,
		"arcs=-1":                          codec.ErrCorrupt,
	} {
		p, err := webgraph.ParseProperties(properties + line)
		if err == nil {
			_, err = webgraph.DecodeBVGraph(t.Context(), nil, p)
		}
		if !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", line, err, want)
		}
	}
}

func FuzzDecodeBVGraph(f *testing.F) {
	f.Add(twelveLists, uint8(12), uint16(23), uint8(7), uint8(4), uint8(3))
	f.Fuzz(func(t *testing.T, stream []byte, nodes uint8, arcs uint16, window, interval, zetaK uint8) {
		p := webgraph.Properties{Nodes: int(nodes), Arcs: int(arcs), WindowSize: int(window), MinIntervalLength: int(interval), ZetaK: int(zetaK)}
		g, err := webgraph.DecodeBVGraph(t.Context(), stream, p)
		if errors.Is(err, codec.ErrCorrupt) || errors.Is(err, codec.ErrUnsupported) {
			return
		}
		if err != nil || g.Validate() != nil || g.Vertices() != p.Nodes || g.Edges() != p.Arcs {
			t.Fatalf("decoded %+v, %v for %+v", g, err, p)
		}
	})
}
