package build_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/layout/ids"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/internal/tools/forms"
)

// parse makes the document of a text that some reader takes, and checks that it prints as that text.
func parse(t *testing.T, text string) *document.Document {
	t.Helper()
	piece, _, err := new(syntax.Stream).Next([]byte(text), len(text), syntax.Last)
	if err != nil || !piece.Format.HasReader() {
		t.Fatalf("%.100q is not read: %v %s", text, err, piece.Reason)
	}
	parsed, err := piece.Parse([]byte(text))
	if err != nil || !parsed.Printable || parsed.Unread > 0 {
		t.Fatalf("%.100q gives %v and %+v", text, err, parsed)
	}
	d := parsed.Document
	d.IDs = *ids.Number(d).Spellings()
	printed := make([]byte, len(text))
	if err := d.Print(printed, 2, nil); err != nil || string(printed) != text {
		t.Fatalf("%.200q prints as %.200q: %v", text, printed, err)
	}
	return d
}

func TestAlignedColumnsNeedFewRuns(t *testing.T) {
	g := forms.NewGraph(1, 2000)
	for _, format := range []string{"%6d%7d\n", "%-6d%-6d\n", "%5d %-5d 1\n", "%3d, %3d\r\n"} {
		if d := parse(t, g.Pairs(format, 0)); len(d.Runs) > 8 {
			t.Errorf("%q takes %d runs of %d templates", format, len(d.Runs), len(d.Templates))
		}
	}
}

func TestRaggedSpacesBecomeValues(t *testing.T) {
	g, random := forms.NewGraph(2, 300), rand.New(rand.NewPCG(2, 2))
	gap := func() string { return strings.Repeat(" ", 1+random.IntN(9)) }
	edges := g.Each(func(u, v int) string { return fmt.Sprint(gap(), u, gap(), v, gap(), "\n") })
	lists := fmt.Sprintln(g.Vertices, len(g.Edges)) + g.EachVertex(func(_ int, list []int) string {
		return forms.Joined(list, "", func(v int) string { return gap() + forms.FromOne(v) }) + "\n"
	})
	for _, text := range []string{edges, lists} {
		if d := parse(t, text); len(d.Templates) > 20 {
			t.Errorf("%.60q takes %d templates", text, len(d.Templates))
		}
	}
}

func TestColumnsGoByNameWhateverTheTemplate(t *testing.T) {
	d := parse(t, `graph [ directed 1 node [ id 1 w 5 ] node [ id 2 ]
		edge [ source 1 target 2 w 7 k "a" ] edge [ k "b" target 1 source 2 ] edge [ source 1 w 8 w 9 target 1 ] ]`)
	var columns []string
	for _, c := range d.Columns[document.StrayColumn+1:] {
		text := c.Name + ":"
		for i := range c.Len() {
			text += string(c.Bytes(i, new([8]byte)))
		}
		columns = append(columns, text)
	}
	if want := []string{"w:5", "w:789", "k:ab"}; !slices.Equal(columns, want) {
		t.Errorf("got %q, want %q", columns, want)
	}
}

func TestIDsStartAgainInEachGraph(t *testing.T) {
	d := parse(t, "t # 0\nv 0 a\nv 1 b\ne 0 1 x\nt # 1\nv 0 a\nv 1 b\nv 2 b\ne 0 2 x\n")
	if d.IDs.Len() != 5 || !slices.Equal(d.Sources, []uint32{0, 2}) || !slices.Equal(d.Targets, []uint32{1, 4}) {
		t.Errorf("%d vertices, and edges from %v to %v", d.IDs.Len(), d.Sources, d.Targets)
	}
}
