package webgraph

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/graph"
	plugin "github.com/gcz/gcz/plugins/gcz-codec-webgraph/webgraph"
)

func TestDamageIsNamed(t *testing.T) {
	const zeroAndTwo = "011 1 1 100 1010 " // the row of vertex 0
	for digits, want := range map[string]string{
		"":                                  "vertex 0: the bit stream ends too soon",
		"00110":                             "vertex 0: the degree exceeds",
		zeroAndTwo + "00100":                "vertex 1: the degree exceeds",
		"010 01":                            "outside the window",
		"111 010 0001":                      "outside the window",
		zeroAndTwo + "011 01 010 00100":     "past the end of the reference",
		zeroAndTwo + "010 01 1":             "more targets than the degree",
		"010 1 010 1 1":                     "more targets than the degree",
		"011 1 010 00111 1":                 "no vertex",
		"010 1 1 1010":                      "no vertex",
		zeroAndTwo + "011 01 010 010 11010": "repeated",
		"00100 1 010 1 1 1011":              "repeated",
		zeroAndTwo + "111":                  "it has 2 arcs, want 4",
		zeroAndTwo + "011 01 1 11 1":        "data follows the last list",

		strings.Repeat("0", 40) + strings.Repeat("1", 50): "invalid codeword",
		strings.Repeat("0", 16*bufferSize):                "invalid codeword",
	} {
		_, _, err := readArcs(t, bytes.NewReader(pack(digits)), sizes(4, 4))
		if !errors.Is(err, ErrDamaged) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50s: got %v, want %q", digits, err, want)
		}
	}
}

// Past the end come zeros, which are valid numbers. No loop may go on reading them.
func TestLargeCountsEndWithTheFile(t *testing.T) {
	billion := strings.Repeat("0", 30) + strings.Repeat("1", 31)
	for _, digits := range []string{"1", billion + "1 1", billion + "1" + billion, "010 1 1 100 010 01" + billion} {
		if _, _, err := readArcs(t, bytes.NewReader(pack(digits)), sizes(graph.MaxSize, 1<<62)); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: %v", digits, err)
		}
	}
}

// The plugin's decoder holds the whole graph and shares no logic with this one. Both must accept the same files.
func TestDamagedFilesAreJudgedAsThePluginDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 30 {
		sound, properties := defaultEncoder().encode(random, randomRows(random, 1+random.IntN(30)))
		p, err := plugin.ParseProperties(properties)
		if err != nil {
			t.Fatal(err)
		}
		for range 40 {
			file := slices.Clone(sound)
			file[random.IntN(len(file))] ^= 1 << random.IntN(8)
			if random.IntN(5) == 0 {
				file = sound[:random.IntN(len(file))]
			}
			got, _, err := readArcs(t, bytes.NewReader(file), properties)
			g, refusal := plugin.DecodeBVGraph(t.Context(), file, p)
			var want []arc
			if refusal == nil {
				for e := range g.All() {
					want = append(want, arc{int(e.Source), int(e.Target)})
				}
			}
			if errors.Is(err, ErrDamaged) != (refusal != nil) || !slices.Equal(got, want) {
				t.Fatalf("%x with %q: got %v (%v), want %v (%v)", file, properties, got, err, want, refusal)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(tenRows, uint8(10), uint16(13), sizes(0, 0))
	f.Add(tenRows, uint8(10), uint16(13), sizes(0, 0)+"compressionflags=RESIDUALS_GOLOMB|BLOCK_COUNT_UNARY\nzetak:\\\n \\u0032")
	f.Fuzz(func(t *testing.T, file []byte, nodes uint8, arcs uint16, properties string) {
		// The sizes come last and so count. They are small, since a few bits can be a valid file of billions of arcs.
		got, vertices, err := readArcs(t, bytes.NewReader(file), fmt.Sprintf("%s\n\nnodes=%d\narcs=%d", properties, nodes, arcs))
		if errors.Is(err, ErrDamaged) || errors.Is(err, ErrProperties) || errors.Is(err, ErrUnsupported) {
			return
		}
		if err != nil || vertices != int64(nodes) || len(got) != int(arcs) {
			t.Fatalf("read %d vertices and %d arcs, %v", vertices, len(got), err)
		}
		for i, a := range got {
			if max(a.source, a.target) >= int(nodes) || i > 0 && cmp.Or(a.source-got[i-1].source, a.target-got[i-1].target) <= 0 {
				t.Fatalf("arc %d is %v", i, a)
			}
		}
	})
}
