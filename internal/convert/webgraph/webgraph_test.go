package webgraph

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
)

type arc struct{ source, target int }

func arcsOf(rows [][]int) (arcs []arc) {
	for u, row := range rows {
		for _, v := range row {
			arcs = append(arcs, arc{u, v})
		}
	}
	return arcs
}

// readArcs returns the arcs of a file, and the number of vertices that its batches declare.
func readArcs(t *testing.T, file io.Reader, properties string) (arcs []arc, vertices int64, _ error) {
	t.Helper()
	vertices = -1
	for b, err := range Read(t.Context(), file, []byte(properties)) {
		if err != nil {
			return nil, 0, err
		}
		if len(b.Sources) > batchEdges {
			t.Errorf("a batch has %d edges", len(b.Sources))
		}
		ids, named := make([]int, b.IDs.Len()), make([]bool, b.IDs.Len())
		var scratch [8]byte
		for i := range ids {
			ids[i], _ = strconv.Atoi(string(b.IDs.Bytes(i, &scratch)))
		}
		for i, source := range b.Sources {
			arcs = append(arcs, arc{ids[source], ids[b.Targets[i]]})
			named[source], named[b.Targets[i]] = true, true
		}
		if slices.Contains(named, false) {
			t.Error("a batch has an id that no edge names")
		}
		vertices = b.Shape.Vertices
	}
	return arcs, vertices, nil
}

func wantRows(t *testing.T, file []byte, properties string, rows [][]int) {
	t.Helper()
	arcs, vertices, err := readArcs(t, iotest.DataErrReader(bytes.NewReader(file)), properties)
	if want := arcsOf(rows); err != nil || vertices != int64(len(rows)) || !slices.Equal(arcs, want) {
		t.Errorf("%q: read %d vertices and %d arcs (%v), which are not the %d and %d written",
			properties, vertices, len(arcs), err, len(rows), len(want))
	}
}

// pack turns the digits 0 and 1 into a file, and ignores the spaces.
func pack(digits string) []byte {
	var w coding.BitWriter
	for _, digit := range strings.ReplaceAll(digits, " ", "") {
		w.WriteBit(digit == '1')
	}
	return w.Bytes()
}

func sizes(nodes, arcs int64) string {
	return fmt.Sprintf("version=0\nnodes=%d\narcs=%d\nwindowsize=2\nminintervallength=2\n", nodes, arcs)
}

var tenRows = pack("" +
	"00111 1" + // vertex 0: degree 6, no reference
	"011 011 010 1 1" + // two intervals: three from 0 + 1, and two from 3 + 2
	"01010011" + // the residual 0 + 9, whose zigzag is 18
	"1" + // vertex 1: degree 0
	"00110 001" + // vertex 2: degree 5, refers to 2 − 2
	"011 010 011" + // two blocks: copy 1, skip 3, and so copy the rest
	"1 1100 1100" + // no interval; the residuals 2 − 2 and, three past the next, 4
	"011 01 010 011" + // vertex 3: degree 2, refers to 3 − 1; one block: copy 2, and so skip the rest
	"111111") // the others: degree 0

func TestBitsWorkedByHand(t *testing.T) {
	rows := [][]int{{1, 2, 3, 5, 6, 9}, {}, {0, 1, 4, 6, 9}, {0, 1}, 9: {}}
	for _, padding := range []int{0, 7, 3 * bufferSize} {
		wantRows(t, slices.Concat(tenRows, make([]byte, padding)), sizes(10, 13), rows)
	}
	wantRows(t, nil, sizes(0, 0), nil)
	wantRows(t, pack("111"), sizes(3, 0), make([][]int, 3))
}

func TestEveryCode(t *testing.T) {
	gamma, delta, unary := coding.Gamma(), coding.Delta(), coding.Unary()
	const java, rust = "bitsforblocks=1\ncompressionflags=", "endianness=big\ncompressionflags="
	for properties, change := range map[string]func(*encoder){
		java + "OUTDEGREES_GAMMA | BLOCKS_GAMMA | RESIDUALS_ZETA | REFERENCES_UNARY | BLOCK_COUNT_GAMMA | OFFSETS_GAMMA": func(*encoder) {},

		"zetak=8":                            func(e *encoder) { e.residual = coding.Zeta(8) },
		java + "OUTDEGREES_DELTA":            func(e *encoder) { e.degree = delta },
		java + "REFERENCES_GAMMA":            func(e *encoder) { e.reference = gamma },
		java + "REFERENCES_DELTA":            func(e *encoder) { e.reference = delta },
		java + "BLOCK_COUNT_UNARY":           func(e *encoder) { e.blockCount = unary },
		java + "BLOCK_COUNT_DELTA":           func(e *encoder) { e.blockCount = delta },
		java + "BLOCKS_DELTA":                func(e *encoder) { e.block = delta },
		java + "RESIDUALS_GAMMA":             func(e *encoder) { e.residual = gamma },
		java + "RESIDUALS_DELTA":             func(e *encoder) { e.residual = delta },
		java + "RESIDUALS_NIBBLE":            func(e *encoder) { e.residual = coding.Nibble() },
		java + "RESIDUALS_GOLOMB":            func(e *encoder) { e.residual = coding.Golomb(3) },
		java + "RESIDUALS_GOLOMB\nzetak=20":  func(e *encoder) { e.residual = coding.Golomb(20) },
		java + "OFFSETS_DELTA":               func(*encoder) {},
		rust + "BLOCKS_DELTA":                func(e *encoder) { e.block, e.blockCount = delta, delta },
		rust + "INTERVALS_ZETA\nzetak=3":     func(e *encoder) { e.interval = coding.Zeta(3) },
		rust + "OUTDEGREES_ZETA2\nversion=1": func(e *encoder) { e.degree = coding.Zeta(2) },

		"compressionflags=BLOCKS_UNARY|BLOCK_COUNT_GAMMA":    func(e *encoder) { e.block = unary },
		"graphclass=class it.unimi.dsi.big.webgraph.BVGraph": func(*encoder) {},
	} {
		random := rand.New(rand.NewPCG(1, 1))
		for _, shape := range [][2]int{{7, 4}, {0, 2}, {1, 0}, {0, 0}, {graph.MaxSize, 1}} {
			e, rows := defaultEncoder(), randomRows(random, 60)
			e.window, e.minInterval = shape[0], shape[1]
			change(&e)
			file, common := e.encode(random, rows)
			wantRows(t, file, common+properties, rows)
		}
	}
}

func TestFileOfManyBuffers(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	rows := randomRows(random, 20000)
	file, properties := defaultEncoder().encode(random, rows)
	if len(file) < 3*bufferSize {
		t.Fatalf("the file has only %d bytes", len(file))
	}
	wantRows(t, file, properties, rows)
}

func TestCodewordLongerThanTheBuffer(t *testing.T) {
	const far = 8 * bufferSize
	e, rows := defaultEncoder(), [][]int{{far}, far: {}}
	e.residual = coding.Unary()
	file, properties := e.encode(rand.New(rand.NewPCG(3, 3)), rows)
	wantRows(t, file, properties+"compressionflags=RESIDUALS_UNARY", rows)
}

// oneInterval returns the row of a vertex 0 that has all the vertices as its targets.
func oneInterval(vertices uint32) *coding.BitWriter {
	var w coding.BitWriter
	for _, x := range []uint32{vertices, 0, 1, 0, vertices - 2} {
		coding.Gamma().Write(&w, x)
	}
	return &w
}

func TestLongRowIsSplit(t *testing.T) {
	rows := make([][]int, batchEdges+5)
	w := oneInterval(uint32(len(rows)))
	for v := range rows {
		rows[0] = append(rows[0], v)
	}
	for range rows[1:] {
		w.WriteBit(true) // degree 0
	}
	wantRows(t, w.Bytes(), sizes(int64(len(rows)), int64(len(rows))), rows)
}

func TestCountsCostNoMemory(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	properties := sizes(graph.MaxSize, 1<<62) + fmt.Sprint("windowsize=", graph.MaxSize)
	edges := 0
	for b, err := range Read(t.Context(), bytes.NewReader(oneInterval(graph.MaxSize).Bytes()), []byte(properties)) {
		if err != nil {
			t.Fatal(err)
		}
		edges = len(b.Sources)
		break
	}
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; edges != batchEdges || allocated > 256<<20 {
		t.Errorf("the first %d edges of a row of billions took %d bytes", edges, allocated)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var errs []error
	for _, err := range Read(ctx, bytes.NewReader(oneInterval(graph.MaxSize).Bytes()), []byte(sizes(graph.MaxSize, 1<<62))) {
		cancel()
		errs = append(errs, err)
	}
	if !slices.Equal(errs, []error{nil, context.Canceled}) {
		t.Errorf("got %v", errs)
	}
}

func TestFailedReadIsNotDamage(t *testing.T) {
	for _, size := range []int{0, 3, len(tenRows)} {
		file := io.MultiReader(bytes.NewReader(tenRows[:size]), iotest.ErrReader(io.ErrUnexpectedEOF))
		if _, _, err := readArcs(t, file, sizes(10, 13)); !errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, ErrDamaged) {
			t.Errorf("after %d bytes: %v", size, err)
		}
	}
}

func TestSurvey(t *testing.T) {
	g, err := tabular.Read(Read(t.Context(), bytes.NewReader(tenRows), []byte(sizes(10, 13))), 0)
	if err != nil || g.Edges != 13 || g.UndirectedEdges != 0 || g.IDs != tabular.Integer || g.Shape != (tabular.Shape{Vertices: 10}) {
		t.Errorf("got %+v, %v", g.Survey, err)
	}
}
