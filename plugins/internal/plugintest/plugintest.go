// Package plugintest holds what the tests of the plugins share.
package plugintest

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/codectest"
	"github.com/gcz/gcz/pkg/graph"
)

// Conform runs the conformance suite in each mode, or without options if no
// mode is given.
func Conform(t *testing.T, c codec.Codec, modes ...codec.Options) {
	t.Parallel()
	refuseImpossibleSizes(t, c)
	for _, options := range orDefault(modes) {
		t.Run(fmt.Sprint(options), func(t *testing.T) {
			t.Parallel()
			if err := codectest.Check(t.Context(), c, codec.EncodeParams{Options: options}); err != nil {
				t.Error(err)
			}
		})
	}
}

// refuseImpossibleSizes covers a caller other than gcz, which checks sizes itself.
func refuseImpossibleSizes(t *testing.T, c codec.Codec) {
	payload := Encode(t, c, Build(t, 0, false, nil), nil)
	for _, p := range []codec.DecodeParams{Size(-2, 0), Size(0, -1), Size(math.MinInt, 0), Size(math.MaxInt, -1)} {
		_, err := c.Decode(t.Context(), payload, p)
		WantCorrupt(t, err, "")
	}
}

func orDefault(modes []codec.Options) []codec.Options {
	if len(modes) == 0 {
		return []codec.Options{nil}
	}
	return modes
}

// Encode returns the payload of g at the default level.
func Encode(t testing.TB, c codec.Codec, g *graph.Graph, options codec.Options) []byte {
	t.Helper()
	encoded, err := c.Encode(t.Context(), g, codec.EncodeParams{Level: 6, Options: options})
	if err != nil {
		t.Fatal(err)
	}
	return encoded.Payload
}

// Size describes a payload of version 1.
func Size(vertices, edges int) codec.DecodeParams {
	return codec.DecodeParams{Version: 1, Vertices: vertices, Edges: edges}
}

// SizeOf describes a payload of version 1 that holds g.
func SizeOf(g *graph.Graph) codec.DecodeParams { return Size(g.Vertices(), g.Edges()) }

// WantCorrupt checks that err is a codec.ErrCorrupt that mentions the cause.
func WantCorrupt(t testing.TB, err error, cause string) {
	t.Helper()
	if !errors.Is(err, codec.ErrCorrupt) || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want a corrupt payload with %q", err, cause)
	}
}
