package matrix

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/internal/tools/outside"
)

// randomRecords returns a small graph that is full of loops, repeats and edges that are listed both ways.
func randomRecords(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	arrows, prefix := pick(">", "~", ">~"), pick("", "n")
	values := [][]string{
		{""},
		{" weight=1", " weight=2", " weight=+02", " weight=300", ""},
		{" weight=0.1", " weight=0.2", " weight=0.30", " weight=-7", " weight=1D3"},
		{" weight=1 imaginary=2", " weight=1 imaginary=0.5", " weight=2 imaginary=2"},
	}[random.IntN(4)]
	var records strings.Builder
	fmt.Fprintf(&records, "%s0%c%[1]s1%[3]s", prefix, arrows[0], values[0])
	vertices := 2 + random.IntN(8)
	for range random.IntN(40) {
		fmt.Fprint(&records, pick(";", ";", ";", "|"))
		arrow := arrows[random.IntN(len(arrows))]
		fmt.Fprintf(&records, "%s%d%c%s%d%s", prefix, random.IntN(vertices), arrow, prefix, random.IntN(vertices), pick(values...))
	}
	return records.String()
}

func save(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

// saveAs writes a graph to stem.FORMAT, and its map to stem.FORMAT.map.
func saveAs(t *testing.T, stem string, f convert.Format, g *tabular.Graph, weight string) (path string) {
	t.Helper()
	var ids strings.Builder
	output, _, err := write(t, f, g, convert.Options{Weight: weight, Map: &ids})
	if err != nil {
		t.Fatalf("%s: %v", stem, err)
	}
	path = stem + "." + f.Name
	save(t, path, output)
	save(t, path+".map", ids.String())
	return path
}

// saveWide writes a .npz with the indices of a matrix too large for a test.
func saveWide(t *testing.T, path string, g *tabular.Graph) {
	c, err := begin(t.Context(), g, &convert.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	m, err := c.build(usualPlacement(g), false)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := writeArrays(&out, c.arraysOf(m, true)); err != nil {
		t.Fatal(err)
	}
	save(t, path, out.String())
}

func TestSciPyReadsTheSameMatrix(t *testing.T) {
	python, dir := outside.Python(t, "scipy"), t.TempDir()
	graphs := map[string]*tabular.Graph{"large": open(t, sortedBatches(4000, 11)...)}
	records := map[string]string{} // of the graphs whose matrix Python works out for itself
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 100 {
		name := fmt.Sprint("random ", i)
		records[name] = randomRecords(random)
		graphs[name] = graphOf(t, tabular.Shape{}, records[name])
		saveAs(t, filepath.Join(dir, name), METIS, graphs[name], "")
	}
	for name, g := range graphs {
		saveAs(t, filepath.Join(dir, name), MatrixMarket, g, "")
		saveAs(t, filepath.Join(dir, name), NPZ, g, "")
	}
	for _, e := range marketExamples {
		saveAs(t, filepath.Join(dir, e.name), MatrixMarket, graphOf(t, e.shape, e.records), e.weight)
		saveAs(t, filepath.Join(dir, e.name), NPZ, graphOf(t, e.shape, e.records), e.weight)
	}
	saveAs(t, filepath.Join(dir, "wide"), MatrixMarket, graphs["large"], "")
	saveWide(t, filepath.Join(dir, "wide.npz"), graphs["large"])
	list, err := json.Marshal(records)
	if err != nil {
		t.Fatal(err)
	}
	save(t, filepath.Join(dir, "records.json"), string(list))

	got := outside.Run(t, python, filepath.Join("testdata", "check.py"), dir)
	if want := fmt.Sprintln(len(graphs)+len(marketExamples)+1, len(records)); got != want {
		t.Errorf("SciPy printed %q, want %q", got, want)
	}
}

func TestGraphchkAccepts(t *testing.T) {
	graphchk, stem := outside.Program(t, "graphchk"), filepath.Join(t.TempDir(), "graph")
	examples, random := append([]example(nil), metisExamples...), rand.New(rand.NewPCG(5, 6))
	for range 20 {
		examples = append(examples, example{records: randomRecords(random)})
	}
	for _, e := range examples {
		// Its exit status is 0 for most faults.
		report := outside.Run(t, graphchk, saveAs(t, stem, METIS, graphOf(t, e.shape, e.records), e.weight))
		if !strings.Contains(report, "The format of the graph is correct") {
			t.Errorf("%q:\n%s", e.records, report)
		}
	}
}
