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
	"github.com/gcz/gcz/internal/syntax/build"
	"github.com/gcz/gcz/internal/syntax/record"
)

// edgesOf returns the edges of a text, and checks that its document prints as it. Only if quick may the Builder take lines by itself.
func edgesOf(t *testing.T, text []byte, quick bool) (edges []string) {
	t.Helper()
	piece, _, err := new(syntax.Stream).Next(text, len(text), syntax.Last)
	if err != nil || !piece.Format.HasReader() {
		t.Fatalf("%.100q is not read: %v %s", text, err, piece.Reason)
	}
	b := build.New(nil, text)
	if !quick {
		b.Output = record.NewOutput(struct{ record.Sink }{b})
	}
	if _, err := piece.Read(piece.Text(text), b.Output); err != nil {
		t.Fatal(err)
	}
	d := b.Finish()
	d.Size, d.Encoding, d.IDs = len(text), document.AsIs, *ids.Number(d).Spellings()
	printed, seen := make([]byte, len(text)), []byte(nil)
	err = d.Print(printed, 2, func(part []byte) { seen = append(seen, part...) })
	if err != nil || !slices.Equal(printed, text) || !slices.Equal(seen, text) {
		t.Fatalf("%.200q prints as %.200q: %v", text, printed, err)
	}
	var source, target [8]byte
	for i, u := range d.Sources {
		edges = append(edges, fmt.Sprintf("%s %s", d.IDs.Bytes(int(u), &source), d.IDs.Bytes(int(d.Targets[i]), &target)))
	}
	return append(edges, fmt.Sprint(b.Output.UnreadRecords, " unread"))
}

// Among the plain lines are some that a quick loop could take for such.
func TestQuickLoopsReadAsTheReaderDoes(t *testing.T) {
	name := func(v int) any { return fmt.Sprintf("/m/%x", v*v) }
	number := func(v int) any { return v }
	for _, form := range []struct {
		head, line string
		id         func(v int) any
		odd        []string
	}{
		{"from\tto\tkind\n", "%v\t%v\tlong/name/of/a/relation\n", name, []string{
			"from\tto\tkind\n", "%a\tb\tc\n", "//a\tb\tc\n", "#a\tb\tc\n",
			"a\t\tc\n", "a b\tc\td\n", "\"a\"\tb\tc\n", "a\tb\n", "7\t007\tc\n",
		}},
		{"\"source\",\"target\"\r\n", "\"%v\",\"%v\"\r\n", name, []string{"\"source\",\"target\"\r\n", "\"a,\",\"b\"\r\n", "a,b\r\n"}},
		{"", "%v  %v\n", name, []string{"% a\n", "a  b  c\n", "a  #b\n"}},
		{"*Vertices 20000\r\n*Arcs\r\n", "%5v %5v\r\n", number, []string{
			"   01     2\r\n", "     1    2\r\n", "123456     7\r\n", "    1     2 3\r\n",
		}},
		{"", "%6v%7v 0.5\n", number, []string{"    12      3\n", "1234567      3 0.5\n", "    -1      3 0.5\n"}},
	} {
		random := rand.New(rand.NewPCG(3, 3))
		var text strings.Builder
		text.WriteString(form.head)
		for i := range 30_000 {
			fmt.Fprintf(&text, form.line, form.id(1+random.IntN(1<<random.IntN(14))), form.id(1+random.IntN(2000)))
			if i%300 == 299 {
				text.WriteString(form.odd[random.IntN(len(form.odd))])
			}
		}
		quick, slow := edgesOf(t, []byte(text.String()), true), edgesOf(t, []byte(text.String()), false)
		if !slices.Equal(quick, slow) || len(slow) < 30_000 {
			t.Errorf("%q: %d edges by the quick loops and %d without, or they differ", form.line, len(quick), len(slow))
		}
	}
}
