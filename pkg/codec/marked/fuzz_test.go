package marked_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/marks"
	"github.com/gcz/gcz/internal/tools/sample"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/codec/marked/internal/partition"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/neural"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/rowcopy"
	"github.com/gcz/gcz/pkg/graph"
)

// An engine writes one kind of payload, whether or not the encoder would choose it.
type engine func(tb testing.TB, g *graph.Graph, level int) []byte

var engines = []engine{
	throughCodec("", false),
	throughCodec("", true),
	throughCodec("depth=1 delta=255", false),
	throughCodec("depth=2 delta=4", false),
	throughCodec("delta=12 rank=exact", false),
	inLanes(partition.RangeCoded),
	inLanes(partition.Exact),
	func(tb testing.TB, g *graph.Graph, level int) []byte {
		edges, err := rowcopy.Limits{SegmentEdges: 16}.Encode(tb.Context(), g, effort.Of(level), 1)
		return starPayload(tb, g, level, 5, edges, err)
	},
	func(tb testing.TB, g *graph.Graph, level int) []byte {
		edges, err := neural.Encode(tb.Context(), g, effort.Effort{Mixing: 1 + level%3}, 1)
		return starPayload(tb, g, level, 4, edges, err)
	},
}

func throughCodec(setting string, lists bool) engine {
	return func(tb testing.TB, g *graph.Graph, level int) []byte {
		p := params(setting)
		p.Level, p.Lists = level, lists
		return roundTrip(tb, g, p)
	}
}

func inLanes(method partition.Method) engine {
	return func(tb testing.TB, g *graph.Graph, level int) []byte {
		encoded, err := marked.EncodeInLanes(tb.Context(), g, method, 1+level%2, 3*level)
		if err != nil {
			tb.Fatal(err)
		}
		return encoded.Payload
	}
}

// starPayload joins the marks of g to its edges, which a model has coded.
func starPayload(tb testing.TB, g *graph.Graph, level int, model byte, edges []byte, err error) []byte {
	tb.Helper()
	set, markData, marksErr := marks.Encode(tb.Context(), g, effort.Of(level))
	if err := errors.Join(err, marksErr); err != nil {
		tb.Fatal(err)
	}
	payload := []byte{0, model<<3 | byte(set)}
	if set != 0 {
		payload = wire.AppendSection(payload, markData)
	}
	return append(payload, edges...)
}

// eachSeed visits small graphs of several kinds, with every engine.
func eachSeed(visit func(spelling []byte, engine, level int)) {
	random := seeded()
	for i, kind := range []sample.Kind{sample.Web, sample.Social, sample.Road, sample.Dense} {
		for engine := range engines {
			g := sample.Graph(random, kind, []int{40, 16, 80, 10}[i], (i+engine)%2 == 1)
			spelling := sample.Spell(g, []byte{0b10_10_10, 0, 0b00_01_01, 0b01_01_00}[i])
			for at := 5; i == 3 && at < len(spelling); at += 4 { // marks that no context helps with
				spelling[at], spelling[at+1] = byte(random.Uint32()), byte(random.Uint32())
			}
			visit(spelling, engine, []int{9, 5, 7, 2}[i])
		}
	}
}

// partsOf names the engines that a sound payload uses.
func partsOf(payload []byte) []string {
	if payload[0] != 0 {
		return []string{fmt.Sprintf("typed exact=%t lanes=%t", payload[0]&4 != 0, payload[0]>>3 > 0)}
	}
	r, set := wire.Reader{Rest: payload[2:]}, marks.Set(payload[1])&marks.All
	parts := []string{[]string{2: "lists", 4: "neural", 5: "copy"}[payload[1]>>3]}
	if set != 0 {
		data := r.Section()
		if set&marks.Vertex != 0 && set != marks.Vertex {
			both := wire.Reader{Rest: data}
			both.Section()
			data = both.Rest
		}
		parts = append(parts, []string{"plain", "contextual", "mixed"}[entropy.NewDecoder(data).Uniform(0, 3)]+" marks")
	}
	if parts[0] == "copy" {
		for bit, name := range []string{1: "paired", 2: "adaptive", 3: "segments"} {
			if name != "" && r.Rest[0]>>bit&1 != 0 {
				parts = append(parts, name)
			}
		}
	}
	return parts
}

func TestSeedsUseEveryEngine(t *testing.T) {
	t.Parallel()
	var used []string
	eachSeed(func(spelling []byte, engine, level int) {
		used = append(used, partsOf(engines[engine](t, sample.Spelled(spelling), level))...)
	})
	for _, part := range []string{
		"copy", "paired", "adaptive", "segments", "neural", "lists", "plain marks", "contextual marks", "mixed marks",
		"typed exact=false lanes=false", "typed exact=false lanes=true", "typed exact=true lanes=false", "typed exact=true lanes=true",
	} {
		if !slices.Contains(used, part) {
			t.Errorf("no seed uses %s", part)
		}
	}
}

func classed(err error) bool {
	return errors.Is(err, codec.ErrCorrupt) || errors.Is(err, codec.ErrUnsupported)
}

// checkDecode requires a valid graph of the promised size or a classed error,
// and that single lists agree. It returns the graph, if any.
func checkDecode(t *testing.T, payload []byte, p codec.DecodeParams) *graph.Graph {
	t.Helper()
	g, err := marked.Codec{}.Decode(t.Context(), payload, p)
	switch {
	case classed(err):
		g = nil
	case err != nil:
		t.Fatalf("payload %x: error of no class: %v", payload, err)
	case g.Validate() != nil || g.Vertices() != p.Vertices || g.Edges() != p.Edges:
		t.Fatalf("payload %x with %+v gave %+v", payload, p, g)
	}
	checkLists(t, payload, p, g)
	return g
}

// checkLists reads every list. Each is that of g or, with no g, at least a possible one.
func checkLists(t *testing.T, payload []byte, p codec.DecodeParams, g *graph.Graph) {
	t.Helper()
	lists, err := marked.Codec{}.OpenLists(t.Context(), payload, p)
	if err != nil {
		if !classed(err) || g != nil && !errors.Is(err, codec.ErrUnsupported) {
			t.Fatalf("payload %x: opening its lists: %v", payload, err)
		}
		return
	}
	for u := range p.Vertices {
		row, err := lists.AppendTargets(t.Context(), nil, u)
		if g != nil && (err != nil || !slices.Equal(row, g.Row(u))) || err != nil && !classed(err) {
			t.Fatalf("payload %x: list %d is %v, %v", payload, u, row, err)
		}
		for i, v := range row {
			if int(v) >= p.Vertices || i > 0 && v <= row[i-1] || !lists.Directed() && int(v) < u {
				t.Fatalf("payload %x: list %d is %v", payload, u, row)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	eachSeed(func(spelling []byte, engine, level int) {
		g := sample.Spelled(spelling)
		f.Add(engines[engine](f, g, level), uint16(g.Vertices()), uint16(g.Edges()))
	})
	f.Fuzz(func(t *testing.T, payload []byte, vertices, edges uint16) {
		checkDecode(t, payload, codec.DecodeParams{Version: 1, Vertices: int(vertices % 512), Edges: int(edges % 2048)})
	})
}

func FuzzRoundTrip(f *testing.F) {
	eachSeed(func(spelling []byte, engine, level int) { f.Add(spelling, uint8(engine), uint8(level-1)) })
	f.Fuzz(func(t *testing.T, spelling []byte, engine, level uint8) {
		g := sample.Spelled(spelling)
		payload := engines[int(engine)%len(engines)](t, g, 1+int(level%9))
		if got := checkDecode(t, payload, sizeOf(g)); got == nil || !got.Equal(g) {
			t.Fatalf("%+v came back as %+v", g, got)
		}
	})
}
