package matrix

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/tabular"
)

var formats = []convert.Format{MatrixMarket, METIS, NPZ}

// batchOf makes a batch of records that semicolons part. "a>b" is a directed edge, "a~b" an
// undirected one and "a" a vertex. Values follow as " name=value", with _ for a blank in a name.
func batchOf(records string) *tabular.Batch {
	b := new(tabular.Batch)
	id := func(text string) uint32 {
		b.IDs.Append([]byte(text))
		return uint32(b.IDs.Len() - 1)
	}
	var edgeValues, vertexValues [][]string
	for record := range strings.SplitSeq(records, ";") {
		words := strings.Fields(record)
		if len(words) == 0 {
			continue
		}
		if at := strings.IndexAny(words[0], ">~"); at >= 0 {
			b.Sources, b.Targets = append(b.Sources, id(words[0][:at])), append(b.Targets, id(words[0][at+1:]))
			b.Undirected, edgeValues = append(b.Undirected, words[0][at] == '~'), append(edgeValues, words[1:])
		} else {
			b.Vertices, vertexValues = append(b.Vertices, id(words[0])), append(vertexValues, words[1:])
		}
	}
	b.EdgeColumns, b.VertexColumns = columnsOf(edgeValues), columnsOf(vertexValues)
	return b
}

func columnsOf(rows [][]string) (columns []tabular.Column) {
	for row, values := range rows {
		for _, pair := range values {
			name, value, _ := strings.Cut(pair, "=")
			name = strings.ReplaceAll(name, "_", " ")
			if tabular.Find(columns, name) == nil {
				column := tabular.Column{Name: name, Missing: slices.Repeat([]bool{true}, len(rows))}
				for range rows {
					column.Append(nil)
				}
				columns = append(columns, column)
			}
			column := tabular.Find(columns, name)
			column.Words[row], column.Missing[row] = column.Keep([]byte(value)), false
		}
	}
	return columns
}

// graphOf makes a graph of batches that bars part.
func graphOf(t testing.TB, shape tabular.Shape, records string) *tabular.Graph {
	t.Helper()
	var batches []*tabular.Batch
	for part := range strings.SplitSeq(records, "|") {
		b := batchOf(part)
		b.Shape, batches = shape, append(batches, b)
	}
	return open(t, batches...)
}

func open(t testing.TB, batches ...*tabular.Batch) *tabular.Graph {
	t.Helper()
	g, err := tabular.Open(tabular.Of(batches...), 1<<30)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func write(t testing.TB, f convert.Format, g *tabular.Graph, o convert.Options) (output string, notes []string, err error) {
	var out strings.Builder
	o.Threads, o.Note = cmp.Or(o.Threads, 2), func(note string) { notes = append(notes, note) }
	err = f.Write(t.Context(), &out, g, &o)
	return out.String(), notes, err
}

// An example is a graph with the text, whose lines semicolons part, and the notes that it should give.
type example struct {
	name, records string
	shape         tabular.Shape
	weight        string
	want          string
	notes         []string
}

func (e *example) write(t *testing.T, f convert.Format) (output string, notes []string) {
	t.Helper()
	output, notes, err := write(t, f, graphOf(t, e.shape, e.records), convert.Options{Weight: e.weight})
	if err != nil {
		t.Fatalf("%s: %v", e.name, err)
	}
	return output, notes
}

func checkExamples(t *testing.T, f convert.Format, start string, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			got, notes := e.write(t, f)
			if want := start + strings.ReplaceAll(e.want, ";", "\n") + "\n"; got != want {
				t.Errorf("wrote\n%swant\n%s", got, want)
			}
			if !slices.Equal(notes, e.notes) {
				t.Errorf("noted %q, want %q", notes, e.notes)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	onlyMETIS := []convert.Format{METIS}
	for _, test := range []struct {
		formats         []convert.Format
		shape           tabular.Shape
		records, weight string
		want            string
	}{
		{formats: formats, records: "0>1 a=1 b=x", weight: "c", want: `no column "c" to be the weight; the edges have the columns "a", "b"`},
		{formats: formats, records: "0>1", weight: "c", want: "the edges have no values"},
		{formats: formats, records: "0>1 a=1 b=2|1>2 b=\x1b", weight: "b", want: `"\x1b" is not a number; the edges have the columns "a", "b"`},
		{formats: formats, records: "0>1 a=", weight: "a", want: "it has no values"},
		{formats: formats, records: "0>1 a=1e999", weight: "a", want: `"1e999" is too large`},
		{formats: formats, records: "0>1 a=9223372036854775807; 0>1 a=1", weight: "a", want: "more than an int64 holds"},
		{formats: formats, records: "0>1 a=1e308; 0>1 a=1e308", weight: "a", want: "more than a float64 holds"},
		{formats: formats, records: "0>1", shape: tabular.Shape{Vertices: 2e9}, want: memory.ErrTooLittle.Error()},
		{formats: formats, records: "0>1", shape: tabular.Shape{Vertices: 1 << 62}, want: "at most 2147483647"},
		{formats: onlyMETIS, records: "0>1", shape: tabular.Shape{TwoSided: true}, want: "numbered apart"},
		{formats: onlyMETIS, records: "", want: "no edge"},
		{formats: onlyMETIS, records: "0>0; 1", want: "no edge"},
		{formats: onlyMETIS, records: "0>1 a=0", weight: "a", want: "an edge would have 0"},
		{formats: onlyMETIS, records: "0>1 a=1.5", weight: "a", want: "an edge would have 1.5"},
		{formats: onlyMETIS, records: "0>1 a=nan", weight: "a", want: "an edge would have NaN"},
		{formats: onlyMETIS, records: "0>1 a=2147483647; 0>1 a=1", weight: "a", want: "an edge would have 2147483648"},
		{formats: onlyMETIS, records: "0>1 weight=1 imaginary=1", weight: "weight", want: "no complex numbers"},
	} {
		for _, f := range test.formats {
			var ids bytes.Buffer
			output, notes, err := write(t, f, graphOf(t, test.shape, test.records), convert.Options{Weight: test.weight, Map: &ids})
			if err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("%s of %q: got %v, want %s", f.Name, test.records, err, test.want)
			}
			if output != "" || ids.Len() > 0 || notes != nil {
				t.Errorf("%s of %q: before refusing, wrote %q and %q, and noted %q", f.Name, test.records, output, &ids, notes)
			}
		}
	}
}

func TestMap(t *testing.T) {
	odd := batchOf("plain>x")
	odd.IDs.Words = odd.IDs.Words[:1]
	for _, id := range []string{"a\tb", `say "c"`, "d\r\ne", ""} {
		odd.IDs.Append([]byte(id))
	}
	for _, test := range []struct {
		format convert.Format
		graph  *tabular.Graph
		want   string
	}{
		{NPZ, graphOf(t, tabular.Shape{}, "n10>n9"), "n9\t0\nn10\t1\n"},
		{METIS, graphOf(t, tabular.Shape{}, "5000000000>-3"), "-3\t1\n5000000000\t2\n"},
		{MatrixMarket, graphOf(t, tabular.Shape{}, "2>0"), "0\t1\n1\t2\n2\t3\n"},
		{NPZ, graphOf(t, tabular.Shape{FirstID: 1, Vertices: 3}, "1>2"), "1\t0\n2\t1\n3\t2\n"},
		{NPZ, open(t, odd), "\t0\n\"a\tb\"\t1\n\"d\r\ne\"\t2\nplain\t3\n\"say \"\"c\"\"\"\t4\n"},
	} {
		var ids bytes.Buffer
		_, notes, err := write(t, test.format, test.graph, convert.Options{Map: &ids})
		if err != nil || ids.String() != test.want || strings.Contains(strings.Join(notes, ""), "--map") {
			t.Errorf("%s: got %q, %q, %v, want %q", test.format.Name, &ids, notes, err, test.want)
		}
	}
}

func TestAnInputThatChanges(t *testing.T) {
	const records = "1>0 weight=1; 0>2 weight=2"
	for _, f := range formats {
		for _, later := range []string{
			"1>0 weight=1", records + "; 0>1 weight=3", "1>0 weight=1; 0>9 weight=2", "1>0 weight=1; 0>2 weight=x", "2>1; 2>1",
		} {
			g, passes := graphOf(t, tabular.Shape{}, records), 0
			g.Batches = func(yield func(*tabular.Batch, error) bool) {
				// The values are read in the first pass, and the rows measured or filled in the third.
				if passes++; passes == 3 || strings.HasSuffix(later, "x") {
					yield(batchOf(later), nil)
				} else {
					yield(batchOf(records), nil)
				}
			}
			if _, _, err := write(t, f, g, convert.Options{}); !errors.Is(err, tabular.ErrChanged) {
				t.Errorf("%s, then %q: got %v", f.Name, later, err)
			}
		}
	}
}

func TestFailuresArePassedOn(t *testing.T) {
	errFull := errors.New("the disk is full")
	r, full := io.Pipe()
	r.CloseWithError(errFull)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, f := range formats {
		g, o := graphOf(t, tabular.Shape{}, "0~1"), convert.Options{Threads: 1}
		if err := f.Write(t.Context(), full, g, &o); !errors.Is(err, errFull) {
			t.Errorf("%s to a full disk: got %v", f.Name, err)
		}
		if err := f.Write(cancelled, io.Discard, g, &o); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled: got %v", f.Name, err)
		}
		o.Map = full
		if err := f.Write(t.Context(), io.Discard, g, &o); !errors.Is(err, errFull) {
			t.Errorf("%s with its map on a full disk: got %v", f.Name, err)
		}
	}
}
