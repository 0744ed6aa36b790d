package gcz_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
)

// A queried is a text, and the answer for each of its vertices.
type queried struct {
	text []byte
	want map[string][]string
}

func (q *queried) add(source, target string) {
	if q.want == nil {
		q.want = map[string][]string{}
	}
	row := slices.Concat(q.want[source], []string{target})
	slices.SortFunc(row, format.CompareIDs)
	q.want[source] = slices.Compact(row)
	q.want[target] = slices.Clip(q.want[target]) // makes it known
}

const queriedVertices = 240

// localEdges joins each vertex to a few near ones, in rising order.
func localEdges() (edges [][2]int) {
	random := seeded(8)
	for u := range queriedVertices {
		for v := u + 1; v < min(u+9, queriedVertices); v++ {
			if v == u+1 || random.IntN(3) == 0 {
				edges = append(edges, [2]int{u, v})
			}
		}
	}
	return edges
}

func spelled(edges [][2]int, line string, source, target func(int) string) (q queried) {
	for _, e := range edges {
		q.text = fmt.Appendf(q.text, line, source(e[0]), target(e[1]))
		q.add(source(e[0]), target(e[1]))
	}
	return q
}

func like(pattern string) func(int) string {
	return func(v int) string { return fmt.Sprintf(pattern, v) }
}

func wordFor(v int) string {
	return string([]byte{'a' + byte(v*7%26), 'a' + byte(v/26), 'x'}) + "yz"[:v%3]
}

func queriedForms() map[string]queried {
	upward := localEdges()
	var backward [][2]int
	for _, e := range upward {
		backward = append(backward, [2]int{e[1], e[0]})
	}
	both := slices.SortedFunc(slices.Values(slices.Concat(upward, backward)), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	shuffled := slices.Concat(upward, backward[:200], upward[:50])
	seeded(1).Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })

	metis := queried{text: fmt.Appendf(nil, "%% a comment\n%d %d\n", queriedVertices, len(upward))}
	for i, e := range both {
		metis.add(strconv.Itoa(e[0]+1), strconv.Itoa(e[1]+1))
		if metis.text = fmt.Appendf(metis.text, "%d ", e[1]+1); i+1 == len(both) || both[i+1][0] != e[0] {
			metis.text[len(metis.text)-1] = '\n'
		}
	}
	number := strconv.Itoa
	return map[string]queried{
		"upward":    spelled(upward, "%s\t%s\n", number, number),
		"by target": spelled(backward, "%s %s\n", number, number),
		"both ways": spelled(both, "%s %s\n", number, number),
		"shuffled":  spelled(shuffled, "%s,%s\n", number, number),
		"repeated":  spelled(slices.Repeat(shuffled[:40], 40), "%s,%s\n", number, number),
		"aligned":   spelled(upward, "%5s %5s\n", number, number),
		"affixes":   spelled(shuffled, "%s -> %s;\n", like("node_%04dx"), like("node_%04dx")),
		"two kinds": spelled(shuffled, "%s\t%s\n", like("user%d"), like("item%d")),
		"names":     spelled(upward, "%q,%q\n", wordFor, wordFor),
		"METIS":     metis,
	}
}

func openArchive(tb testing.TB, archive []byte, options *gcz.ReaderOptions) *gcz.Archive {
	tb.Helper()
	a, err := gcz.OpenArchive(bytes.NewReader(archive), int64(len(archive)), options)
	must(tb, err)
	tb.Cleanup(func() { must(tb, a.Close()) })
	return a
}

func wantAnswers(t *testing.T, archive []byte, want map[string][]string, options *gcz.ReaderOptions) {
	t.Helper()
	a := openArchive(t, archive, options)
	for id, row := range want {
		if got, err := a.AppendNeighbors(t.Context(), []string{"kept"}, id); err != nil || !slices.Equal(got[1:], row) {
			t.Fatalf("%s: got %q, %v, want %q", id, got, err, row)
		}
	}
	if _, err := a.AppendNeighbors(t.Context(), nil, "07"); !errors.Is(err, gcz.ErrUnknownVertex) {
		t.Errorf("an unknown vertex gave %v", err)
	}
	scanned, err := gcz.ScanNeighbors(t.Context(), bytes.NewReader(archive), append(slices.Collect(maps.Keys(want)), "07"), options)
	if err != nil || !maps.EqualFunc(scanned, want, slices.Equal) {
		t.Errorf("a scan gave other answers, or %v", err)
	}
	var listed queried
	for edge, err := range a.Edges(t.Context()) {
		must(t, err)
		listed.add(edge.Source, edge.Target)
	}
	if !maps.EqualFunc(listed.want, want, slices.Equal) {
		t.Error("Edges gave other edges")
	}
}

func TestAnswersDoNotDependOnOptions(t *testing.T) {
	for name, q := range queriedForms() {
		for variant, options := range map[string]gcz.WriterOptions{
			"default":    {},
			"seekable":   {Seekable: true},
			"blocks":     {BlockSize: 2 << 10, Level: 1},
			"both":       {BlockSize: 2 << 10, Seekable: true, Header: gcz.Header{Name: "g"}},
			"small tail": {BlockSize: len(q.text) - 1},
			"plugin":     {Seekable: true, Codec: guest{}},
		} {
			t.Run(name+"/"+variant, func(t *testing.T) {
				t.Parallel()
				archive := compress(t, q.text, &options)
				wantPlain(t, archive, q.text, finding(guest{}))
				wantAnswers(t, archive, q.want, finding(guest{}))
			})
		}
	}
}

func TestAnIDMayBeLongerThanABlock(t *testing.T) {
	long := strings.Repeat("y", 15000)
	for _, edge := range [][2]string{{"x", long}, {long, "x"}, {long, long}} {
		for _, after := range []string{"", "a0\tb0\n"} {
			q := spelled(localEdges()[:400], "%s\t%s\n", like("a%d"), like("b%d"))
			q.text = fmt.Appendf(q.text, "%s\t%s\n%s", edge[0], edge[1], after)
			if q.add(edge[0], edge[1]); after != "" {
				q.add("a0", "b0")
			}
			for _, seekable := range []bool{false, true} {
				archive := compress(t, q.text, &gcz.WriterOptions{BlockSize: 2 << 10, Seekable: seekable})
				wantPlain(t, archive, q.text, nil)
				wantAnswers(t, archive, q.want, nil)
			}
		}
	}
}

func TestJoinedMembersAnswerAndDivide(t *testing.T) {
	q := queriedForms()["shuffled"]
	half := bytes.LastIndexByte(q.text[:len(q.text)/2], '\n') + 1
	for variant := range 8 {
		archive := slices.Concat(
			compress(t, q.text[:half], &gcz.WriterOptions{BlockSize: 1 << 10, Seekable: variant&1 != 0}),
			compress(t, nil, &gcz.WriterOptions{Seekable: true})[:variant/4*format.MemberOverhead],
			compress(t, q.text[half:], &gcz.WriterOptions{BlockSize: 1 << 10, Seekable: variant&2 != 0}),
			make([]byte, variant/4*100))
		wantAnswers(t, archive, q.want, nil)
		a := openArchive(t, archive, nil)
		if a.Indexed() != (variant&3 != 0) {
			t.Errorf("variant %d: Indexed is %v", variant, a.Indexed())
		}
		for _, n := range []int{1, 3, 50} {
			var whole bytes.Buffer
			for i := 1; i <= n; i++ {
				r, err := a.Part(t.Context(), i, n)
				must(t, err)
				size, err := r.WriteTo(&whole)
				if must(t, err); n == 3 && size == 0 {
					t.Errorf("variant %d: part %d of 3 is empty", variant, i)
				}
			}
			if !bytes.Equal(whole.Bytes(), q.text) {
				t.Errorf("variant %d: %d parts do not make the whole", variant, n)
			}
		}
	}
}

type meteredReader struct {
	io.ReaderAt
	bytes atomic.Int64
}

func (m *meteredReader) ReadAt(p []byte, offset int64) (int, error) {
	m.bytes.Add(int64(len(p)))
	return m.ReaderAt.ReadAt(p, offset)
}

func TestQueryReadsLittleAndOnce(t *testing.T) {
	for name, id := range map[string]string{"upward": "100", "names": wordFor(100)} {
		archive := compress(t, queriedForms()[name].text, &gcz.WriterOptions{Seekable: true, BlockSize: 1 << 10})
		source := &meteredReader{ReaderAt: bytes.NewReader(archive)}
		a, err := gcz.OpenArchive(source, int64(len(archive)), nil)
		must(t, err)
		for _, limit := range []int{len(archive) / 3, 0} {
			source.bytes.Store(0)
			if _, err := a.AppendNeighbors(t.Context(), nil, id); err != nil || source.bytes.Load() > int64(limit) {
				t.Errorf("%s: read %d bytes of %d, or %v", name, source.bytes.Load(), len(archive), err)
			}
		}
		must(t, a.Close())
		if _, err := a.AppendNeighbors(t.Context(), nil, id); !errors.Is(err, gcz.ErrClosed) {
			t.Errorf("after Close: %v", err)
		}
	}
}

func TestConcurrentQueriesInLittleMemory(t *testing.T) {
	q := queriedForms()["upward"]
	var least int64 = 1 << 10
	archive := compress(t, q.text, &gcz.WriterOptions{Seekable: true, BlockSize: 1 << 10})
	starved := openArchive(t, archive, &gcz.ReaderOptions{Memory: least})
	if _, err := starved.AppendNeighbors(t.Context(), nil, "1"); !errors.Is(err, gcz.ErrMemory) {
		t.Errorf("too little memory gave %v", err)
	}
	for _, err := decompress(archive, &gcz.ReaderOptions{Memory: least}); errors.Is(err, gcz.ErrMemory); {
		least += least / 8
		_, err = decompress(archive, &gcz.ReaderOptions{Memory: least})
	}
	a := openArchive(t, archive, &gcz.ReaderOptions{Memory: least})
	var workers sync.WaitGroup
	for range 4 {
		workers.Go(func() {
			for id, row := range q.want {
				if got, err := a.AppendNeighbors(t.Context(), nil, id); err != nil || !slices.Equal(got, row) {
					t.Errorf("%s: got %q, %v, want %q", id, got, err, row)
				}
			}
		})
	}
	workers.Wait()
}

func TestDamageGivesNoWrongAnswer(t *testing.T) {
	q := spelled(localEdges()[:300], "%s %s\n", strconv.Itoa, strconv.Itoa)
	sound := compress(t, q.text, &gcz.WriterOptions{Seekable: true, BlockSize: 1 << 10})
	for at := range sound {
		if _, err := gcz.OpenArchive(bytes.NewReader(sound), int64(at), nil); !errors.Is(err, gcz.ErrTruncated) {
			t.Fatalf("a cut at %d gave %v", at, err)
		}
		archive := slices.Clone(sound)
		archive[at] ^= 1 << (at % 8)
		a, err := gcz.OpenArchive(bytes.NewReader(archive), int64(len(archive)), nil)
		if err != nil {
			continue
		}
		got, err := a.AppendNeighbors(t.Context(), nil, "5")
		if err == nil && !slices.Equal(got, q.want["5"]) || errors.Is(err, gcz.ErrUnknownVertex) {
			t.Fatalf("damage at %d gave %q, %v", at, got, err)
		}
	}
}

func TestGraphInMemoryAnswers(t *testing.T) {
	g := fullGraph(t, seeded(3), 40, true)
	want := map[string][]string{}
	for e := range g.All() {
		source, target := strconv.Itoa(int(e.Source)), strconv.Itoa(int(e.Target))
		want[source] = append(want[source], target)
		want[target] = slices.Clip(want[target])
	}
	for _, seekable := range []bool{false, true} {
		var archive bytes.Buffer
		must(t, gcz.CompressGraph(t.Context(), &archive, g, &gcz.WriterOptions{Seekable: seekable}))
		wantAnswers(t, archive.Bytes(), want, nil)
	}
}

// BenchmarkNeighbors asks for random lists of GCZ_BENCH_FILE, or of a generated
// graph, once their blocks are open.
func BenchmarkNeighbors(b *testing.B) {
	plain := edgeList(seeded(1), 4<<20)
	if path := os.Getenv("GCZ_BENCH_FILE"); path != "" {
		var err error
		plain, err = os.ReadFile(path)
		must(b, err)
	}
	archive := compress(b, plain, &gcz.WriterOptions{Seekable: true})
	a := openArchive(b, archive, nil)
	var ids, row []string
	for edge, err := range a.Edges(b.Context()) {
		if must(b, err); len(ids) == 0 || ids[len(ids)-1] != edge.Source {
			ids = append(ids, strings.Clone(edge.Source))
			row, err = a.AppendNeighbors(b.Context(), row[:0], edge.Source)
			must(b, err)
		}
	}
	random := seeded(2)
	for b.Loop() {
		var err error
		if row, err = a.AppendNeighbors(b.Context(), row[:0], ids[random.IntN(len(ids))]); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(len(archive)), "archive-bytes")
}
