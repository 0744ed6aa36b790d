package rows_test

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/convert/converttest"
	"github.com/gcz/gcz/internal/convert/delimited"
	"github.com/gcz/gcz/internal/tabular"
)

// The tables are looked at as CSV.

type rows = converttest.Rows

func with(b *tabular.Batch, change func(*tabular.Batch)) *tabular.Batch {
	change(b)
	return b
}

func TestTablesAndNotes(t *testing.T) {
	path := func() *tabular.Batch { return converttest.Edges(nil, rows{{"1", "2"}, {"2", "3"}}) }
	const pathEdges, pathVertices = "source,target\n1,2\n2,3\n", "id\n1\n2\n3\n"
	for name, c := range map[string]struct {
		batches                []*tabular.Batch
		edges, vertices        string
		edgeNotes, vertexNotes []string // a part of each
	}{
		"nothing": {edges: "source,target\n", vertices: "id\n"},
		"order, repeats and loops": {
			batches: []*tabular.Batch{converttest.Edges(nil, rows{{"10", "9"}, {"9", "9"}, {"10", "9"}})},
			edges:   "source,target\n10,9\n9,9\n10,9\n", vertices: "id\n9\n10\n",
		},
		"columns that come and go": {
			batches: []*tabular.Batch{
				converttest.Edges([]string{"w"}, rows{{"a", "b", "1.50"}, {"a", "b", ""}}),
				converttest.Edges([]string{"label", "w"}, rows{{"b", "a", "", nil}}),
				converttest.Edges(nil, rows{{"a", "a"}}),
			},
			edges: "source,target,w,label\na,b,1.50,\na,b,,\nb,a,,\"\"\na,a,,\n", vertices: "id\na\nb\n",
		},
		"names that collide": {
			batches: []*tabular.Batch{
				converttest.Edges([]string{"Source", "source_2", "w", "W", "", "id", "graph"}, rows{{"a", "b", "1", "2", "3", "4", "5", "6", "7"}}),
				converttest.Vertices([]string{"ID", "source"}, rows{{"a", "x", "y"}}),
			},
			edges: "source,target,Source_3,source_2,w,W_2,_2,id,graph\na,b,1,2,3,4,5,6,7\n", vertices: "id,ID_2,source\na,x,y\nb,,\n",
			edgeNotes:   []string{`leaves out the columns "ID", "source" of`, `"Source" is written as "Source_3"`, `"W_2"`, `"_2"`},
			vertexNotes: []string{`vertex column "ID" is written as "ID_2"`},
		},
		"undirected": {
			batches: []*tabular.Batch{with(path(), func(b *tabular.Batch) { b.Undirected = []bool{true, true} })},
			edges:   pathEdges, vertices: pathVertices, edgeNotes: []string{"does not say that the edges are undirected"},
		},
		"mixed": {
			batches: []*tabular.Batch{with(path(), func(b *tabular.Batch) { b.Undirected = []bool{false, true} })},
			edges:   "source,target,directed\n1,2,true\n2,3,false\n", vertices: pathVertices, edgeNotes: []string{`added column "directed"`},
		},
		"declared, and all used": {
			batches: []*tabular.Batch{with(path(), func(b *tabular.Batch) { b.Shape = tabular.Shape{FirstID: 1, Vertices: 3} })},
			edges:   pathEdges, vertices: pathVertices,
		},
		"declared, and not used": {
			batches: []*tabular.Batch{with(path(), func(b *tabular.Batch) { b.Shape = tabular.Shape{FirstID: 1, Vertices: 5} })},
			edges:   pathEdges, vertices: pathVertices + "4\n5\n", edgeNotes: []string{"2 vertices that have no edge"},
		},
		"records of vertices": {
			batches: []*tabular.Batch{path(), converttest.Vertices([]string{"name"}, rows{{"7", "alone"}, {"2", "old"}, {"2", "new"}})},
			edges:   pathEdges, vertices: "id,name\n1,\n2,new\n3,\n7,alone\n",
			edgeNotes:   []string{`the column "name"`, "1 vertex that has no edge"},
			vertexNotes: []string{`several values in the column "name"`},
		},
		"several graphs": {
			batches: []*tabular.Batch{with(converttest.Edges([]string{"graph"}, rows{{"a:1", "b", "x"}, {"b", "a:1", "y"}}),
				func(b *tabular.Batch) { b.Graphs = []uint32{0, 0, 1, 1} })},
			edges: "source,target,graph_2,graph\na:1,b,x,0\nb,a:1,y,1\n", vertices: "id,graph\na:1,0\nb,0\na:1,1\nb,1\n",
			edgeNotes: []string{`"graph_2"`},
		},
	} {
		t.Run(name, func(t *testing.T) {
			g := converttest.Graph(t, c.batches...)
			check(t, delimited.CSV.Write, g, c.edges, c.edgeNotes...)
			check(t, delimited.CSV.WriteVertices, g, c.vertices, c.vertexNotes...)
		})
	}
}

func check(t *testing.T, write convert.Writer, g *tabular.Graph, want string, wantNotes ...string) {
	t.Helper()
	got, notes, err := converttest.Write(t, write, g)
	if err != nil || string(got) != want {
		t.Errorf("got %.200q and error %v, want %.200q", got, err, want)
	}
	if !slices.EqualFunc(notes, wantNotes, strings.Contains) {
		t.Errorf("notes %q, want ones with %q", notes, wantNotes)
	}
}

func TestManyChunks(t *testing.T) {
	var edges, vertices rows
	wantEdges, wantVertices := []byte("source,target,name\n"), []byte("id,name\n")
	for i := range 20_000 {
		id := strconv.Itoa(i)
		edges, vertices = append(edges, []any{id, "0", "edge " + id}), append(vertices, []any{id, "vertex " + id})
		wantEdges, wantVertices = append(wantEdges, id+",0,edge "+id+"\n"...), append(wantVertices, id+",vertex "+id+"\n"...)
	}
	g := converttest.Graph(t, converttest.Edges([]string{"name"}, edges), converttest.Vertices([]string{"name"}, vertices))
	check(t, delimited.CSV.Write, g, string(wantEdges), `the column "name"`)
	check(t, delimited.CSV.WriteVertices, g, string(wantVertices))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, write := range []convert.Writer{delimited.CSV.Write, delimited.CSV.WriteVertices} {
		o := &convert.Options{WritesVertices: true, Note: func(note string) { t.Errorf("nothing is lost, yet: %s", note) }}
		if err := write(ctx, io.Discard, g, o); !errors.Is(err, context.Canceled) {
			t.Errorf("after a cancellation: %v", err)
		}
	}
}

func TestLargeGraphIsNotHeldForANote(t *testing.T) {
	b := converttest.Edges(nil, rows{{"1", "2"}})
	b.Shape.Vertices = 1 << 62
	check(t, delimited.CSV.Write, converttest.Graph(t, b), "source,target\n1,2\n", "if there are any")
}

func TestTwoSides(t *testing.T) {
	b := converttest.Edges(nil, rows{{"1", "1"}})
	b.Shape = tabular.Shape{FirstID: 1, Vertices: 2, Columns: 3, TwoSided: true}
	g := converttest.Graph(t, b)
	check(t, delimited.CSV.Write, g, "source,target\n1,1\n", "numbered apart")
	if _, _, err := converttest.Write(t, delimited.CSV.WriteVertices, g); err == nil || !strings.Contains(err.Error(), "numbered apart") {
		t.Errorf("a table of vertices: %v", err)
	}
}

func TestChangedInput(t *testing.T) {
	g := converttest.Graph(t, converttest.Edges(nil, rows{{"1", "2"}}))
	g.Batches = tabular.Of(converttest.Edges([]string{"new"}, rows{{"1", "2", "3"}}))
	if _, _, err := converttest.Write(t, delimited.CSV.Write, g); !errors.Is(err, tabular.ErrChanged) {
		t.Errorf("got %v", err)
	}
}
