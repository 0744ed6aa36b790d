package graphml

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/convert/converttest"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/load"
	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/internal/tools/outside"
)

type rows = converttest.Rows

const hostileName = "<a \"name\"\t&\r\n>"

// A sample is a graph, and what a reader in testdata/read.py should make of it.
type sample struct {
	name, reader string
	graph        *tabular.Graph
	want         rows
}

func typedSample(t *testing.T) sample {
	edges := converttest.Edges([]string{"count", "code", "weight"}, rows{
		{"1", "2", "9223372036854775807", "007", "0.1"}, {"1", "2", "", "8", "-inf"}, {"2", "2", "-1", nil, "nan"}, {"2", "3", nil, nil, "3"},
	})
	edges.Shape = tabular.Shape{FirstID: 1, Vertices: 4}
	vertices := converttest.Vertices([]string{"weight"}, rows{{"2", "heavy"}})
	return sample{"typed", "networkx", converttest.Graph(t, edges, vertices), rows{
		{"directed"}, {"1"}, {"2", "weight=heavy"}, {"3"}, {"4"},
		{"1", "2", "code=007", "count=int 9223372036854775807", "weight=float 0.1"}, {"1", "2", "code=8", "weight=float -inf"},
		{"2", "2", "count=int -1", "weight=float nan"}, {"2", "3", "weight=float 3.0"},
	}}
}

func hostileSample(t *testing.T) sample {
	edges, want := converttest.HostileRows(), rows{{"directed"}}
	ids := append([]string{"a", "b"}, converttest.Hostile...)
	slices.SortFunc(ids, func(a, b string) int { return word.CompareNaturally([]byte(a), []byte(b)) })
	for _, id := range ids {
		want = append(want, []any{id})
	}
	for _, edge := range edges {
		row := []any{edge[0], edge[1]}
		if value, ok := edge[2].(string); ok {
			row = append(row, hostileName+"="+value)
		}
		want = append(want, row)
	}
	return sample{"hostile", "xml", converttest.Graph(t, converttest.Edges([]string{hostileName}, edges)), want}
}

func TestOtherProgramsReadTheSameGraph(t *testing.T) {
	path := func(undirected []bool, graphs []uint32) *tabular.Graph {
		b := converttest.Edges(nil, rows{{"a", "b"}, {"b", "c"}})
		b.Undirected, b.Graphs = undirected, graphs
		return converttest.Graph(t, b)
	}
	samples := []sample{
		typedSample(t), hostileSample(t),
		{"empty", "networkx", converttest.Graph(t), rows{{"directed"}}},
		{"undirected", "networkx", path([]bool{true, true}, nil), rows{{"undirected"}, {"a"}, {"b"}, {"c"}, {"a", "b"}, {"b", "c"}}},
		{"mixed", "xml", path([]bool{true, false}, nil), rows{{"directed"}, {"a"}, {"b"}, {"c"}, {"a", "b", "false"}, {"b", "c"}}},
		{"two graphs", "networkx", path(nil, []uint32{0, 0, 1, 1}),
			rows{{"directed"}, {"0:a"}, {"0:b"}, {"1:b"}, {"1:c"}, {"0:a", "0:b"}, {"1:b", "1:c"}}},
	}
	dir, args := t.TempDir(), []string{"testdata/read.py"}
	for _, s := range samples {
		args = append(args, s.reader, converttest.WriteFile(t, dir, s.name, Format.Write, s.graph))
	}
	var graphs []rows
	if err := json.Unmarshal([]byte(outside.Run(t, outside.Python(t, "networkx"), args...)), &graphs); err != nil {
		t.Fatal(err)
	}
	for i, s := range samples {
		converttest.Compare(t, s.name, graphs[i], s.want)
	}
}

func TestGczReadsTheSameText(t *testing.T) {
	file, notes, err := converttest.Write(t, Format.Write, hostileSample(t).graph)
	if err != nil || notes != nil {
		t.Fatalf("notes %q, error %v", notes, err)
	}
	names, got, err := converttest.EdgeRows(load.Text(t.Context(), bytes.NewReader(file), &load.Options{}))
	if err != nil || !slices.Equal(names, []string{hostileName}) {
		t.Fatalf("columns %q, error %v", names, err)
	}
	converttest.Compare(t, "edges", got, converttest.HostileRows())
}

func TestRefusals(t *testing.T) {
	check := func(b *tabular.Batch, want ...string) {
		t.Helper()
		_, _, err := converttest.Write(t, Format.Write, converttest.Graph(t, b))
		for _, part := range want {
			if err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("got %v, want an error with %q", err, part)
			}
		}
	}
	for text, reason := range map[string]string{
		"a\x00": "U+0000", "\x1b[0m": "U+001B", "\uFFFF": "U+FFFF", "caf\xe9": "not UTF-8", "\xed\xa0\x80": "not UTF-8",
	} {
		check(converttest.Edges(nil, rows{{"a", text}}), fmt.Sprintf("the id %q", text), reason)
		check(converttest.Edges([]string{"c"}, rows{{"a", "b", text}}), fmt.Sprintf(`the value %q in the column "c"`, text), reason)
		check(converttest.Vertices([]string{"c"}, rows{{"a", text}}), fmt.Sprintf("the value %q", text), reason)
		check(converttest.Edges([]string{text}, nil), fmt.Sprintf("the name of the column %q", text), reason)
	}
	b := converttest.Edges(nil, rows{{"1", "1"}})
	b.Shape = tabular.Shape{FirstID: 1, Vertices: 2, Columns: 3, TwoSided: true}
	check(b, "numbered apart")
}
