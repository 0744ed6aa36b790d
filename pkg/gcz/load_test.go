package gcz_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/tools/sample"
	"github.com/gcz/gcz/pkg/gcz"
	"github.com/gcz/gcz/pkg/graph"
)

func archiveOfText(t *testing.T, text string) []byte {
	t.Helper()
	var archive bytes.Buffer
	w, err := gcz.NewWriter(&archive, &gcz.WriterOptions{BlockSize: gcz.MinBlockSize})
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return archive.Bytes()
}

func TestLoadGraphKeepsEveryVertexAndRecord(t *testing.T) {
	for text, want := range map[string]string{
		"10 9 a\n-1 10 b\n10 9 c\n": `directed [-1 9 10] [{0 2 0 0} {2 1 0 0}] [{column3 [b a c] [false false false]}] [1] []`,
		"%%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n3 1\n2 2\n": `undirected [1 2 3 4] [{0 2 0 0} {1 1 0 0}] [] [] []`,
		"*Vertices 3\n1 a\n*Arcs\n1 2\n*Edges\n2 3 5\n": `directed [1 2 3] [{0 1 0 0} {1 2 0 0} {2 1 0 0}] ` +
			`[{weight [ 5 5] [true false false]}] [] [{label [a  ] [false true true]}]`,
		"graph { n10 -- n9 [w=1]; n9 -- n10 [w=2]; z }": `undirected [n9 n10 z] [{0 1 0 0}] [{w [1 2] [false false]}] [0] []`,
		"": `directed [] [] [] [] []`,
	} {
		g, err := gcz.LoadGraph(t.Context(), bytes.NewReader(archiveOfText(t, text)), nil)
		if err != nil {
			t.Fatal(err)
		}
		direction := map[bool]string{true: "directed", false: "undirected"}[g.Graph.Directed]
		got := fmt.Sprint(direction+" ", g.IDs, slices.Collect(g.Graph.All()), g.EdgeColumns, g.Repeats, g.VertexColumns)
		if got != want || g.Graph.Validate() != nil {
			t.Errorf("%q gives\n%s, want\n%s", text, got, want)
		}
	}
}

func TestLoadGraphTakesWhatCompressGraphWrote(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		g := sample.Any(rng, 20)
		var archive bytes.Buffer
		if err := gcz.CompressGraph(t.Context(), &archive, g, nil); err != nil {
			t.Fatal(err)
		}
		loaded, err := gcz.LoadGraph(t.Context(), &archive, nil)
		if err != nil {
			t.Fatal(err)
		}
		marksOf := func(c *gcz.Column) (marks []graph.Mark) {
			if c != nil {
				numbers, _ := c.Floats(0)
				for _, number := range numbers {
					marks = append(marks, graph.Mark(number))
				}
			}
			return marks
		}
		back := loaded.Graph
		back.VertexMarks = marksOf(loaded.VertexColumn("mark"))
		back.SourceMarks, back.TargetMarks = marksOf(loaded.EdgeColumn("source mark")), marksOf(loaded.EdgeColumn("target mark"))
		if g.Edges() == 0 {
			back.Directed = g.Directed
		}
		if !back.Equal(g) {
			t.Fatalf("%+v is loaded as %+v", g, back)
		}
	}
}

func TestLoadingRefusesWhatItCannotDo(t *testing.T) {
	huge := archiveOfText(t, "%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 1\n1 2\n")
	if _, err := gcz.LoadGraph(t.Context(), bytes.NewReader(huge), &gcz.ReaderOptions{Memory: 1 << 30}); !errors.Is(err, gcz.ErrMemory) {
		t.Errorf("two thousand million vertices give %v", err)
	}
	whole := archiveOfText(t, strings.Repeat("1 2\n2 3\n", 1000))
	var last error
	for _, last = range gcz.ScanRecords(t.Context(), bytes.NewReader(whole[:len(whole)-5]), nil) { //nolint:revive // only the last matters
	}
	if !errors.Is(last, gcz.ErrTruncated) {
		t.Errorf("a cut archive ends with %v", last)
	}
	for first, err := range gcz.ScanRecords(t.Context(), bytes.NewReader(whole), nil) {
		if err != nil || first.Target != "2" {
			t.Errorf("the first record is %v (error %v)", first, err)
		}
		break // which must not be followed by another call
	}
	if _, err := (&gcz.Column{Name: "w", Values: []string{"1", "heavy"}}).Floats(0); err == nil {
		t.Error("a word passes for a number")
	}
}
