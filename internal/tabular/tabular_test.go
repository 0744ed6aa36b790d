package tabular

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/memory"
)

func listOf(values string) (list word.List) {
	for value := range strings.SplitSeq(values, " ") {
		list.Append([]byte(value))
	}
	return list
}

func TestAColumnIsNumericOnlyIfNoValueChanges(t *testing.T) {
	for kind, columns := range map[Kind][]string{
		Empty:   {"", " "},
		Integer: {"0 -1  7", "9223372036854775807 -9223372036854775808"},
		Real: {
			"1 2.5", "1.50", ".5 5. -0 1e5 1E-300", "0.10000000000000001", "1.000000000000000056e-01", "nan -inf 1", "9007199254740992 0.5",
		},
		Text: {
			"007", "+1", "1 x", "9223372036854775808", "18446744073709551616", "9007199254740993 0.5", "0.5 9007199254740993", "1e999", "1e-999",
			"0.1234567890123456789", "-", ".", "1e", "e5", "0x10", "1_000", "00.5", "1.2.3", "4.9e-325",
		},
	} {
		for _, values := range columns {
			var f kindFinder
			if f.add(new(listOf(values))); f.kind != kind {
				t.Errorf("%q is of kind %d, want %d", values, f.kind, kind)
			}
		}
	}
}

// pathThrough returns a batch with an edge from each id to the next.
func pathThrough(ids string, shape Shape) *Batch {
	b := &Batch{IDs: listOf(ids), Shape: shape}
	for id := range uint32(b.IDs.Len() - 1) {
		b.Sources, b.Targets = append(b.Sources, id), append(b.Targets, id+1)
	}
	return b
}

func TestIndexKeepsIntegersUnlessTheyAreVerySparse(t *testing.T) {
	for _, c := range []struct {
		ids   string
		shape Shape
		want  string
	}{
		{"5 2", Shape{}, "6 [5 2]"},
		{"5 2", Shape{FirstID: 1, Vertices: 9}, "9 [4 1]"},
		{"5 0", Shape{FirstID: 1, Vertices: 3}, "6 [5 0]"},
		{"900000000 7 10", Shape{}, "3 [2 0 1]"},
		{"9223372036854775807 7", Shape{}, "2 [1 0]"},
		{"3 -4 -20", Shape{}, "3 [2 1 0]"},
		{"n10 n9 n10", Shape{Vertices: 5}, "2 [1 0 1]"},
	} {
		b := pathThrough(c.ids, c.shape)
		g, err := Open(Of(b), 0)
		if err != nil {
			t.Fatal(err)
		}
		n, err := g.Index()
		if err != nil {
			t.Fatal(err)
		}
		vertices, err := n.Of(b, nil)
		if got := fmt.Sprint(n.Len(), vertices); err != nil || got != c.want {
			t.Errorf("%q in %+v gives %s (error %v), want %s", c.ids, c.shape, got, err, c.want)
		}
		for i, v := range vertices {
			if id := string(n.AppendID(nil, v)); id != strings.Fields(c.ids)[i] {
				t.Errorf("%q: vertex %d has the id %q", c.ids, v, id)
			}
		}
		if _, err := n.Of(pathThrough("1 other", Shape{}), nil); !errors.Is(err, ErrChanged) {
			t.Errorf("%q: an id that was not surveyed gives %v", c.ids, err)
		}
	}
}

func TestAPartHasTheColumnsOfTheWhole(t *testing.T) {
	first, second := pathThrough("1 2", Shape{}), pathThrough("2 x 3", Shape{})
	first.EdgeColumns = []Column{{Name: "w", List: listOf("1")}}
	second.EdgeColumns = []Column{{Name: "t", List: listOf("a b")}, {Name: "w", List: listOf("1 0.5")}}
	second.Undirected = []bool{true, true}
	g, err := OpenPart(Of(first), Of(first, second), 0)
	if err != nil || g.Edges != 1 || !g.Mixed || g.IDs != Text || len(g.EdgeColumns) != 2 || g.EdgeColumns[0].Kind() != Real {
		t.Errorf("got %+v (error %v)", g.Survey, err)
	}
}

func TestMemoryLimitDecidesWhatIsKept(t *testing.T) {
	passes := 0
	batches := func(yield func(*Batch, error) bool) {
		passes++
		yield(pathThrough(strings.Repeat("1 ", 100)+"2", Shape{}), nil)
	}
	for limit, want := range map[int64]int{0: 1, 1000: 2} {
		passes = 0
		g, err := Open(batches, limit)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := g.Number(); err != nil || passes != want {
			t.Errorf("a limit of %d takes %d passes (error %v), want %d", limit, passes, err, want)
		}
	}
	if _, err := Read(batches, 1000); !errors.Is(err, memory.ErrTooLittle) {
		t.Errorf("an input that cannot be kept gives %v", err)
	}
}
