package layout

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/internal/tools/forms"
	"github.com/gcz/gcz/pkg/graph"
)

func (l Sections) size() int { return len(l.IDs) + len(l.Order) + len(l.Columns) + len(l.Text) }

type testParams struct {
	Level, Threads int
	OwnRows        bool
	Guess          bool // even if a reader takes the text
}

type splitBlock struct {
	*Layout
	Form string
}

// split takes text apart as package block does.
func split(block []byte, p testParams) (*splitBlock, error) {
	piece, _, err := new(syntax.Stream).Next(block, len(block), syntax.Last)
	if err != nil {
		return nil, err
	}
	d, err := piece.Guess(block, syntax.Budget{})
	if piece.Format.HasReader() && !p.Guess {
		parsed, parseErr := piece.Parse(block)
		if parseErr != nil || !parsed.Printable {
			panic(fmt.Sprintf("%v, for %.300q", parseErr, block))
		}
		if !parsed.LeavesMuchUnread() || err != nil {
			d, err = parsed.Document, nil
		}
	}
	if err != nil {
		return nil, err
	}
	l, err := Split(context.Background(), d, len(block), Params{Effort: effort.Of(p.Level), OwnRows: p.OwnRows})
	if err != nil {
		return nil, err
	}
	return &splitBlock{l, piece.Format.String()}, l.Fits()
}

func join(ctx context.Context, plain []byte, g *graph.Graph, s Sections, threads int) error {
	decoder, err := NewDecoder(ctx, s, len(plain), g.Vertices(), 2)
	if err != nil {
		return err
	}
	d, err := decoder.Join(g, nil, threads)
	if err != nil {
		return err
	}
	return d.Print(plain, threads, nil)
}

// roundTrip returns nil if the block is not taken as a graph.
func roundTrip(t testing.TB, block []byte, level int) (*splitBlock, Sections) {
	t.Helper()
	return roundTripWith(t, block, testParams{Level: level, Threads: 2})
}

func roundTripWith(t testing.TB, block []byte, p testParams) (*splitBlock, Sections) {
	t.Helper()
	original := bytes.Clone(block)
	d, err := split(block, p)
	if err != nil {
		return nil, Sections{}
	}
	if err := d.Graph.Validate(); err != nil {
		t.Fatal(err)
	}
	layout, err := d.Encode(t.Context(), 2)
	if err != nil {
		return nil, Sections{}
	}
	back := make([]byte, len(block))
	if err := join(t.Context(), back, d.Graph, layout, 2); err != nil {
		t.Fatalf("%v, for %.300q", err, block)
	}
	if !bytes.Equal(back, original) || !bytes.Equal(block, original) {
		t.Fatalf("%.300q came back as %.300q", original, back)
	}
	return d, layout
}

func TestEachFormReachesTheGraph(t *testing.T) {
	g := forms.NewGraph(1, 700)
	for _, f := range g.All() {
		t.Run(f.Name, func(t *testing.T) {
			d, layout := roundTrip(t, []byte(f.Text), 6)
			if d == nil {
				_, err := split([]byte(f.Text), testParams{})
				t.Fatalf("not taken as a graph: %v", err)
			}
			edges := len(g.Edges)
			if d.Graph.Vertices() != g.Vertices || d.Graph.Edges() != edges {
				t.Errorf("%s: %d vertices and %d edges, want %d and %d", d.Form, d.Graph.Vertices(), d.Graph.Edges(), g.Vertices, edges)
			}
			if strays := d.doc.StrayBytes(); strays > 100 {
				t.Errorf("%s: %d stray bytes", d.Form, strays)
			}
			if f.Plain && layout.size() > 120 {
				t.Errorf("%s: layout of %d+%d+%d+%d bytes", d.Form, len(layout.IDs), len(layout.Order), len(layout.Columns), len(layout.Text))
			}
		})
	}
}

func TestBlockFromTheMiddleOfEachForm(t *testing.T) {
	for _, f := range forms.NewGraph(2, 300).All() {
		t.Run(f.Name, func(t *testing.T) {
			if f.Name == "LGL" {
				t.Skip("its lists cannot be told from comments and edges without their start")
			}
			block := []byte(f.Text[len(f.Text)/3|1 : len(f.Text)-5])
			d, _ := roundTrip(t, block, 6)
			if d == nil {
				t.Fatal("not taken as a graph")
			}
			if strays := d.doc.StrayBytes(); strays > len(block)/50 {
				t.Errorf("%s: %d of %d bytes are stray", d.Form, strays, len(block))
			}
		})
	}
}

func TestListsFromTheMiddleFindTheirVertices(t *testing.T) {
	g := forms.NewGraph(3, 700)
	lines := strings.SplitAfter(g.EachVertex(func(_ int, list []int) string { return forms.Joined(list, " ", forms.FromOne) + "\n" }), "\n")
	d, _ := roundTrip(t, []byte(strings.Join(lines[300:], "")), 6)
	spellings := d.ids.Spellings()
	if first := string(spellings.Bytes(int(d.doc.Heads[0]), new([8]byte))); first != "301" {
		t.Errorf("the first line is taken for vertex %s, want 301", first)
	}
}

func TestSmallAlphabetsBecomeMarks(t *testing.T) {
	g := forms.NewGraph(4, 300)
	all := g.All()
	text := all[slices.IndexFunc(all, func(f forms.Form) bool { return f.Name == "marked graph" })].Text
	d, layout := roundTrip(t, []byte(text), 6)
	for e := range d.Graph.All() {
		u, v := int(e.Source), int(e.Target)
		if int(e.SourceMark) != forms.Noise(u, v, 2) || int(e.TargetMark) != forms.Noise(u, v, 3) ||
			int(graph.MarkAt(d.Graph.VertexMarks, v)) != forms.Noise(v, 0, 3) {
			t.Fatalf("wrong marks on %v", e)
		}
	}
	if layout.size() > 120 {
		t.Errorf("layout of %d bytes", layout.size())
	}
}

func TestOtherTextIsNotAGraph(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	random := make([]byte, 50_000)
	for i := range random {
		random[i] = byte(rng.Uint32())
	}
	var prose, numbers strings.Builder
	for range 2000 {
		for range 3 + rng.IntN(12) {
			prose.WriteString(forms.Name(rng.IntN(1+rng.IntN(200))) + []string{" ", " ", " ", ", ", ". "}[rng.IntN(5)])
		}
		prose.WriteString("\n")
		fmt.Fprintln(&numbers, rng.IntN(1000))
	}
	rows := func(row func(i int) string) string {
		var b strings.Builder
		for i := range 2000 {
			b.WriteString(row(i))
		}
		return b.String()
	}
	for kind, text := range map[string]string{
		"log": rows(func(i int) string {
			return fmt.Sprintf("2020-10-10 13:%02d:%02d INFO job %d done in %d ms\n", i/60, i%60, i, rng.IntN(900))
		}),
		"JSON table": rows(func(i int) string {
			return fmt.Sprintf(`{"id": %d, "age": %d, "score": %d},`, i, rng.IntN(90), rng.IntN(100))
		}),
		"points":    rows(func(int) string { return fmt.Sprintf("%.6f %.6f\n", rng.Float64(), rng.Float64()) }),
		"checksums": rows(func(i int) string { return fmt.Sprintf("%016x  file%d.txt\n", rng.Uint64(), i) }),
		"empty":     "", "random": string(random), "prose": prose.String(), "one column": numbers.String(),
		"vertices alone": forms.NewGraph(5, 700).EachVertex(func(u int, list []int) string {
			return fmt.Sprintf("v %d %d %d\n", u, forms.Noise(u, 0, 9), len(list))
		}),
		"one line": strings.Repeat("x", 200_000), "zeros": string(make([]byte, 9000)),
	} {
		if d, _ := roundTrip(t, []byte(text), 6); d != nil {
			t.Errorf("%s is taken as %s", kind, d.Form)
		}
	}
}

func TestAwkwardBlocksAllocateInProportion(t *testing.T) {
	const size, perByte, fixed = 1 << 20, 32, 16 << 20
	var templates []byte
	for i := 0; len(templates) < size; i++ {
		templates = append(templates, '1')
		for x := i + 1; x > 0; x /= 8 {
			templates = append(templates, ",;:|=()<"[x%8])
		}
		templates = append(templates, "2\n"...)
	}
	for kind, block := range map[string][]byte{
		"one line":            bytes.Repeat([]byte("x"), size),
		"one line of numbers": bytes.Repeat([]byte("1 2 "), size/4),
		"a template a line":   templates,
		"huge ids":            []byte(forms.NewGraph(1, 4).Pairs("%d %d\n", 0) + "1 9223372036854775807\n2 1000000000000000000\n"),
	} {
		if used := allocated(func() { roundTrip(t, block, 6) }); used > fixed+perByte*len(block) {
			t.Errorf("%s: %d bytes allocated for a block of %d", kind, used, len(block))
		}
	}
}

// mutate damages text in the ways that editors and programs do, and in others.
func mutate(rng *rand.Rand, text []byte) []byte {
	insertions := []string{"0", "-", " ", "\t", "\n", "\r", "\r\n", "\"", "\\", "#", ".", "e", "\x00", "\xff",
		"99999999999999999999", "\n\n", "00"}
	for range rng.IntN(12) {
		at := rng.IntN(len(text) + 1)
		end := min(at+rng.IntN(1+rng.IntN(60)), len(text))
		switch rng.IntN(5) {
		case 0:
			text = slices.Delete(text, at, end)
		case 1:
			text = slices.Insert(text, rng.IntN(len(text)+1), bytes.Clone(text[at:end])...)
		case 2:
			text = text[:max(len(text)-rng.IntN(4), 0)]
		default:
			text = slices.Insert(text, at, []byte(insertions[rng.IntN(len(insertions))])...)
		}
	}
	return text
}

func TestMutatedFilesComeBack(t *testing.T) {
	taken, tried := 0, 0
	for seed, vertices := range []int{3, 8, 14, 28} {
		rng := rand.New(rand.NewPCG(uint64(seed), 6))
		for _, f := range forms.NewGraph(uint64(seed), vertices).All() {
			p := testParams{Level: 1 + rng.IntN(9), Threads: 2, OwnRows: rng.IntN(3) == 0, Guess: rng.IntN(3) == 0}
			if d, _ := roundTripWith(t, mutate(rng, []byte(f.Text)), p); d != nil {
				taken++
			}
			tried++
		}
	}
	if taken < tried*2/3 {
		t.Errorf("only %d of %d mutated files were taken as graphs", taken, tried)
	}
}

func TestDamagedLayoutsDoNotPanic(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	refused, tried := 0, 0
	for _, f := range forms.NewGraph(8, 28).All() {
		d, layout := roundTrip(t, []byte(f.Text), 1+rng.IntN(9))
		if d == nil {
			t.Fatalf("%s is not taken as a graph", f.Name)
		}
		for range 4 {
			damaged := layout
			part := []*[]byte{&damaged.IDs, &damaged.Order, &damaged.Columns, &damaged.Text}[rng.IntN(4)]
			*part = append(bytes.Clone(*part), 0)
			(*part)[rng.IntN(len(*part))] ^= byte(1 + rng.IntN(255))
			if tried++; join(t.Context(), make([]byte, len(f.Text)), d.Graph, damaged, 2) != nil {
				refused++
			}
		}
	}
	if refused < tried/4 {
		t.Errorf("only %d of %d damaged layouts were refused", refused, tried)
	}
}

func TestLargeListingsComeBack(t *testing.T) {
	g, rng := forms.NewGraph(10, 8000), rand.New(rand.NewPCG(10, 10)) // enough records for the quick styles
	rng.Shuffle(len(g.Edges), func(i, j int) { g.Edges[i], g.Edges[j] = g.Edges[j], g.Edges[i] })
	shuffled := g.Pairs("%d %d\n", 0)
	slices.SortStableFunc(g.Edges, func(a, b [2]int) int { return a[0] - b[0] })
	for _, byRuns := range []bool{false, true} {
		block := []byte(shuffled)
		if byRuns {
			block = []byte(g.Pairs("%d %d\n", 0))
		}
		for _, level := range []int{1, 6} {
			d, layout := roundTrip(t, block, level)
			if d == nil {
				t.Fatal("not taken as a graph")
			}
			// The order starts with two choices, no repeats, "no cliques", "not sorted", "shuffled" and five habits.
			c := entropy.NewDecoder(layout.Order)
			_, _, _, _, _ = c.Choice(false), c.Choice(false), c.Number(new(entropy.Number), 0), c.Choice(false), c.Choice(false)
			if isShuffled := c.Choice(false); isShuffled == byRuns || byRuns && c.Uniform(0, 32)%2 == 0 {
				t.Errorf("level %d, by runs %v: another style was chosen", level, byRuns)
			}
			layout.Order[len(layout.Order)/2]++
			back := make([]byte, len(block))
			if join(t.Context(), back, d.Graph, layout, 2) == nil && bytes.Equal(back, block) {
				t.Error("a damaged order made no difference")
			}
		}
	}
}

func TestIDsWithUnlikePrefixesComeBack(t *testing.T) {
	g := forms.NewGraph(11, 40)
	for kind, text := range map[string]string{
		"on the first item alone": g.EachVertex(func(u int, list []int) string {
			return forms.FromOne(u) + " x" + forms.Joined(list, " ", forms.FromOne) + "\n"
		}),
		"on all but the first item": g.EachVertex(func(u int, list []int) string {
			return forms.FromOne(u) + " " + forms.Joined(list, " x", forms.FromOne) + "\n"
		}),
		"aligned on the left": g.Each(func(u, v int) string { return fmt.Sprintf("u%-*d v%d\n", 4+forms.Noise(u, v, 200)/199, u, v) }) +
			"u1     v2\n",
	} {
		d, _ := roundTripWith(t, []byte(text), testParams{Level: 1, Threads: 1, OwnRows: true})
		if d == nil {
			continue // any block may be stored as it is
		}
		spellings, err := d.Spellings()
		if err != nil {
			t.Fatal(err)
		}
		for v := range uint32(spellings.Len()) {
			if !slices.Contains(strings.Fields(text), spellings.At(v)) {
				t.Errorf("%s: the text has no id %q", kind, spellings.At(v))
			}
		}
	}
}

func BenchmarkSplitAndJoin(b *testing.B) {
	for _, f := range forms.NewGraph(9, 20_000).All() {
		if !slices.Contains([]string{"pairs", "METIS", "shuffled", "KONECT", "GML"}, f.Name) {
			continue
		}
		block := []byte(f.Text)
		d, layout := roundTrip(b, block, 6)
		b.Run(f.Name+"/split", func(b *testing.B) {
			b.SetBytes(int64(len(block)))
			for b.Loop() {
				if d, err := split(block, testParams{Level: 6}); err == nil {
					_, _ = d.Encode(b.Context(), 2)
				}
			}
		})
		b.Run(f.Name+"/join", func(b *testing.B) {
			b.SetBytes(int64(len(block)))
			for b.Loop() {
				if err := join(b.Context(), block, d.Graph, layout, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
