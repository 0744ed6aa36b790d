package layout

import (
	"flag"
	"runtime"
	"slices"
	"testing"

	"github.com/gcz/gcz/internal/layout/order"
	"github.com/gcz/gcz/internal/tools/forms"
	"github.com/gcz/gcz/pkg/graph"
)

// A fuzzed graph is its number of vertices, these flags, any vertex marks, and
// for each edge its ends and their marks, all as single bytes.
const (
	fuzzDirected = 1 << iota
	fuzzVertexMarks
	fuzzEdgeMarks
)

func graphToBytes(g *graph.Graph) []byte {
	data := []byte{byte(g.Vertices()), 0}
	for flag, has := range map[byte]bool{
		fuzzDirected: g.Directed, fuzzVertexMarks: len(g.VertexMarks) > 0, fuzzEdgeMarks: len(g.SourceMarks)+len(g.TargetMarks) > 0,
	} {
		if has {
			data[1] |= flag
		}
	}
	for _, mark := range g.VertexMarks {
		data = append(data, byte(mark))
	}
	for e := range g.All() {
		data = append(data, byte(e.Source), byte(e.Target), byte(e.SourceMark), byte(e.TargetMark))
	}
	return data
}

// graphFromBytes makes a valid graph of any bytes.
func graphFromBytes(data []byte) *graph.Graph {
	if len(data) < 2 || data[0] == 0 {
		return &graph.Graph{Offsets: []uint32{0}}
	}
	vertices, flags, data := int(data[0]), data[1], data[2:]
	var vertexMarks []graph.Mark
	if flags&fuzzVertexMarks != 0 && len(data) >= vertices {
		for _, mark := range data[:vertices] {
			vertexMarks = append(vertexMarks, graph.Mark(mark))
		}
		data = data[vertices:]
	}
	var sources, targets []uint32
	for at := 0; at+4 <= len(data); at += 4 {
		u, v := uint32(int(data[at])%vertices), uint32(int(data[at+1])%vertices)
		if flags&fuzzDirected == 0 {
			u, v = min(u, v), max(u, v)
		}
		sources, targets = append(sources, u), append(targets, v)
	}
	g, sequence := order.Collect(vertices, sources, targets)
	g.Directed, g.VertexMarks = flags&fuzzDirected != 0, vertexMarks
	if flags&fuzzEdgeMarks != 0 {
		g.SourceMarks, g.TargetMarks = make([]graph.Mark, g.Edges()), make([]graph.Mark, g.Edges())
		for i := range sources {
			g.SourceMarks[sequence.Arc(i)], g.TargetMarks[sequence.Arc(i)] = graph.Mark(data[4*i+2]), graph.Mark(data[4*i+3])
		}
	}
	return g
}

// largestFuzzed bounds the size of a fuzzed block, and so the time that it may take.
const largestFuzzed = 16 << 10

// fuzzing is false when the seeds are only replayed, and a few of them will do.
func fuzzing() bool { return flag.Lookup("test.fuzz").Value.String() != "" }

// eachSeed visits every form at every level if fuzzing, and otherwise some at one.
func eachSeed(f *testing.F, visit func(d *splitBlock, layout Sections)) {
	f.Helper()
	for i, form := range forms.NewGraph(8, 28).All() {
		seen := map[string]bool{}
		for level := 1; level <= 9; level++ {
			if !fuzzing() && (i%5 != 0 || level != 1+i%9) {
				continue
			}
			d, layout := roundTrip(f, []byte(form.Text), level)
			if d == nil {
				f.Fatalf("%s is not taken as a graph", form.Name)
			}
			if coded := string(slices.Concat(layout.IDs, layout.Order, layout.Columns, layout.Text)); !seen[coded] {
				seen[coded] = true
				visit(d, layout)
			}
		}
	}
}

// allocated returns how many bytes work allocates in all.
func allocated(work func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

func FuzzJoin(f *testing.F) {
	eachSeed(f, func(d *splitBlock, layout Sections) {
		f.Add(graphToBytes(d.Graph), layout.Text, layout.IDs, layout.Order, layout.Columns, uint16(d.blockSize), uint8(layout.Models.Text))
	})
	f.Fuzz(func(t *testing.T, graphBytes, text, ids, order, columns []byte, size uint16, model uint8) {
		g := graphFromBytes(graphBytes)
		if err := g.Validate(); err != nil {
			t.Fatal(err)
		}
		layout, plain := Sections{IDs: ids, Order: order, Columns: columns, Text: text}, make([]byte, size%largestFuzzed)
		layout.Models.Text = int(model) % len(models.text)
		if bytes := allocated(func() { _ = join(t.Context(), plain, g, layout, 1) }); bytes > 16<<20+4<<10*len(plain) {
			t.Errorf("%d bytes allocated for a block of %d", bytes, len(plain))
		}
		if !g.Equal(graphFromBytes(graphBytes)) {
			t.Error("the graph was changed")
		}
	})
}

func FuzzRows(f *testing.F) {
	eachSeed(f, func(d *splitBlock, layout Sections) {
		f.Add(graphToBytes(d.Graph), []byte("\x01\x03\x01ns"), layout.IDs, layout.Order[:min(len(layout.Order), 1)], uint8(255))
	})
	f.Fuzz(func(t *testing.T, graphBytes, affixes, ids, order []byte, size uint8) {
		g, layout := graphFromBytes(graphBytes), Sections{IDs: ids, Order: order}
		if rows, err := layout.OwnRows(t.Context(), g); err == nil && (rows.Vertices() != g.Vertices() || rows.Edges() < g.Edges()) {
			t.Errorf("%d edges became %d", g.Edges(), rows.Edges())
		}
		spellings, err := layout.Spellings(t.Context(), affixes, g.Vertices(), int(size))
		if err != nil {
			return
		}
		length := 0
		for v := range uint32(g.Vertices()) {
			length += len(spellings.At(v))
		}
		if spellings.Len() != g.Vertices() || length > 2*idBytes(int(size), g.Vertices()) {
			t.Errorf("%d ids of %d bytes for %d vertices", spellings.Len(), length, g.Vertices())
		}
	})
}

func FuzzSplit(f *testing.F) {
	for i, form := range forms.NewGraph(8, 12).All() {
		f.Add([]byte(form.Text), uint8(i), i%4 == 0, i%3 == 0)
	}
	for i, form := range forms.NewGraph(8, 28).All() {
		if fuzzing() { // enough records for the mixers
			f.Add([]byte(form.Text), uint8(6+i%3), false, false)
		}
	}
	f.Fuzz(func(t *testing.T, block []byte, level uint8, ownRows, guess bool) {
		p := testParams{Level: 1 + int(level%9), Threads: 1, OwnRows: ownRows, Guess: guess}
		d, layout := roundTripWith(t, block, p)
		if d == nil {
			return
		}
		want, wantErr := d.Spellings()
		got, err := layout.Spellings(t.Context(), nil, d.Graph.Vertices(), len(block))
		if err != nil || wantErr != nil || got.text != want.text || !slices.Equal(got.ends, want.ends) {
			t.Errorf("a query gets other ids: %v, %v", err, wantErr)
		}
	})
}
