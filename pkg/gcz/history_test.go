package gcz_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/tools/sample"
	"github.com/gcz/gcz/internal/wire"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
)

const (
	chainVertices = 1500
	chainBlocks   = 8
)

// A spread says how to write a graph in which most edges go both ways, between vertices that lie far apart.
type spread struct {
	name   string
	id     func(v int) string
	values func(u, v int) string // nil for none
	order  func(random *rand.Rand, rows [][]string) []string

	mostGrowth float64 // of its size in chainBlocks blocks, over that in one
}

func hashOf(x int) uint64 { return rand.NewPCG(uint64(x), 1).Uint64() }

func decimalID(v int) string { return fmt.Sprint(v) }
func hashedID(v int) string  { return fmt.Sprintf("item:%016x", hashOf(v)) }

func sortedRows(_ *rand.Rand, rows [][]string) []string { return slices.Concat(rows...) }

func shuffledRows(random *rand.Rand, rows [][]string) []string {
	random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return slices.Concat(rows...)
}

func shuffledLines(random *rand.Rand, rows [][]string) []string {
	lines := slices.Concat(rows...)
	random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return lines
}

func symmetricWeight(u, v int) string {
	return fmt.Sprintf("\t%.9f", float64(hashOf(u*v+u+v)%1e12)/1e9)
}

// The growth without a history is from 1.8 to 4.
var spreads = []spread{
	{"sorted", decimalID, nil, sortedRows, 1.25},
	{"rows in any order", decimalID, nil, shuffledRows, 1.3},
	{"sparse numbers", func(v int) string { return fmt.Sprint(1e12 + 1000003*v) }, nil, sortedRows, 1.3},
	{"numbered names", func(v int) string { return fmt.Sprint("n", v) }, nil, sortedRows, 1.3},
	{"padded names", func(v int) string { return fmt.Sprintf("n%05x", v) }, nil, sortedRows, 1.3},
	{"hashes", hashedID, nil, sortedRows, 1.4},
	{"shuffled hashes", hashedID, nil, shuffledLines, 1.3},
	{"weights", decimalID, symmetricWeight, sortedRows, 1.15},
	{"weights beside other values", decimalID, func(u, v int) string {
		return fmt.Sprint("\t", hashOf(u-3*v)%9, symmetricWeight(u, v))
	}, shuffledRows, 1.2},
	{"some weights too long to keep", hashedID, func(u, v int) string {
		return symmetricWeight(u, v) + strings.Repeat("0", 80*int(hashOf(u+v)%50/49))
	}, sortedRows, 1.25},
}

// someSpreads returns them all, but for a short run only one with numbers and values and one with names.
func someSpreads() []spread {
	if testing.Short() {
		return []spread{spreads[7], spreads[3]}
	}
	return spreads
}

// text returns the edge list, and the distinct targets of each source.
func (s *spread) text(vertices int) ([]byte, map[string][]string) {
	random, targets := seeded(7), make([][]int, vertices)
	for u := range vertices {
		for range 4 {
			v := random.IntN(vertices)
			targets[u] = append(targets[u], v)
			if random.IntN(20) > 0 {
				targets[v] = append(targets[v], u)
			}
		}
	}
	rows, neighbors := make([][]string, vertices), map[string][]string{}
	for u, row := range targets {
		slices.Sort(row) // with the few repeats that chance has made
		for i, v := range row {
			line := s.id(u) + "\t" + s.id(v)
			if s.values != nil {
				line += s.values(u, v)
			}
			rows[u] = append(rows[u], line+"\n")
			if i == 0 || v != row[i-1] {
				neighbors[s.id(u)] = append(neighbors[s.id(u)], s.id(v))
			}
		}
	}
	heading := "source\ttarget" + strings.Repeat("\tw", strings.Count(rows[0][0], "\t")-1) + "\n"
	return []byte(heading + strings.Join(s.order(random, rows), "")), neighbors
}

func inBlocks(plain []byte) *gcz.WriterOptions {
	return &gcz.WriterOptions{BlockSize: len(plain)/chainBlocks + 200}
}

func blocksOf(tb testing.TB, archive []byte) (blocks []*format.Block) {
	tb.Helper()
	frames, err := format.NewReader(bytes.NewReader(archive))
	must(tb, err)
	for {
		frame, err := frames.Next(nil)
		if errors.Is(err, io.EOF) {
			return blocks
		}
		must(tb, err)
		if frame.Type.IsData() {
			block, err := frame.Block()
			must(tb, err)
			blocks = append(blocks, block)
		}
	}
}

// archiveOf frames blocks with sound checksums, so that any damage in them reaches the decoder.
func archiveOf(tb testing.TB, blocks []*format.Block) []byte {
	tb.Helper()
	var archive bytes.Buffer
	w := format.NewWriter(&archive)
	for _, block := range blocks {
		must(tb, w.WriteBlock(block))
	}
	must(tb, w.EndMember())
	return archive.Bytes()
}

func needsOf(blocks []*format.Block) (needs []int) {
	for _, block := range blocks {
		needs = append(needs, block.Needs())
	}
	return needs
}

func summaryOf(tb testing.TB, archive []byte) gcz.Summary {
	tb.Helper()
	summary, err := gcz.Stat(tb.Context(), bytes.NewReader(archive))
	must(tb, err)
	return summary
}

func TestBlocksShareAHistory(t *testing.T) {
	t.Parallel()
	for _, s := range someSpreads() {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			plain, neighbors := s.text(chainVertices)
			options := inBlocks(plain)
			archive := compress(t, plain, options)
			wantPlain(t, archive, plain, nil)
			if got, want := needsOf(blocksOf(t, archive)), []int{0, 1, 2, 3, 4, 5, 6, 7}; !slices.Equal(got, want) {
				t.Errorf("the blocks need %v before them, want %v", got, want)
			}
			if growth := float64(len(archive)) / float64(len(compress(t, plain, nil))); growth > s.mostGrowth {
				t.Errorf("blocks make it %.2f times as large, want at most %.2f", growth, s.mostGrowth)
			}
			if summary := summaryOf(t, archive); summary.Vertices != chainVertices || summary.VertexCounts != 1 {
				t.Errorf("%d vertices in %d counts, want %d in one", summary.Vertices, summary.VertexCounts, chainVertices)
			}
			for _, options.Threads = range []int{1, 5} {
				options.Verify = true
				if !bytes.Equal(compress(t, plain, options), archive) {
					t.Errorf("the archive is another with %d threads", options.Threads)
				}
				wantPlain(t, archive, plain, &gcz.ReaderOptions{Threads: options.Threads})
			}
			twice := slices.Concat(archive, archive)
			wantPlain(t, twice, slices.Concat(plain, plain), nil)
			wantParts(t, twice, slices.Concat(plain, plain))
			wantAllNeighbors(t, archive, neighbors)
		})
	}
}

func wantParts(t *testing.T, archive, plain []byte) {
	t.Helper()
	const parts = 5
	opened, err := gcz.OpenArchive(bytes.NewReader(archive), int64(len(archive)), nil)
	must(t, err)
	var joined bytes.Buffer
	for i := range parts {
		part, err := opened.Part(t.Context(), i+1, parts)
		must(t, err)
		_, err = part.WriteTo(&joined)
		must(t, err)
	}
	if !bytes.Equal(joined.Bytes(), plain) {
		t.Error("the parts do not make the whole")
	}
}

// wantAllNeighbors asks in each way that there is.
func wantAllNeighbors(t *testing.T, archive []byte, want map[string][]string) {
	t.Helper()
	opened, err := gcz.OpenArchive(bytes.NewReader(archive), int64(len(archive)), nil)
	must(t, err)
	sources, listed := slices.Sorted(maps.Keys(want)), map[string][]string{}
	for edge, err := range opened.Edges(t.Context()) {
		must(t, err)
		listed[edge.Source] = append(listed[edge.Source], edge.Target)
	}
	scanned, err := gcz.ScanNeighbors(t.Context(), bytes.NewReader(archive), sources, nil)
	must(t, err)
	for _, source := range sources {
		asked, err := opened.AppendNeighbors(t.Context(), nil, source)
		must(t, err)
		for _, got := range [][]string{asked, scanned[source], listed[source]} {
			if !slices.Equal(slices.Compact(slices.Sorted(slices.Values(got))), slices.Sorted(slices.Values(want[source]))) {
				t.Fatalf("%s has the neighbours %v, want %v", source, got, want[source])
			}
		}
	}
}

func TestHistoryServesEveryLevelAndCodec(t *testing.T) {
	if testing.Short() {
		t.Skip("the high levels are slow under the race detector")
	}
	t.Parallel()
	plain, _ := spreads[0].text(chainVertices)
	for _, options := range []gcz.WriterOptions{{Level: 1}, {Level: 7}, {Level: 9}, {Codec: guest{}}, {Preserve: gcz.PreserveGraph}} {
		whole := compress(t, plain, &options)
		options.BlockSize = inBlocks(plain).BlockSize
		archive := compress(t, plain, &options)
		if options.Preserve == gcz.PreserveBytes {
			wantPlain(t, archive, plain, finding(guest{}))
		}
		if len(archive) > len(whole)*13/10 {
			t.Errorf("%+v: %d bytes in blocks, and %d in one", options, len(archive), len(whole))
		}
	}
}

func TestSeekableBlocksStandAlone(t *testing.T) {
	t.Parallel()
	plain, _ := spreads[0].text(chainVertices)
	options := inBlocks(plain)
	options.Seekable = true
	var joined []byte
	for _, block := range blocksOf(t, compress(t, plain, options)) {
		text, err := decompress(archiveOf(t, []*format.Block{block}), nil)
		must(t, err)
		joined = append(joined, text...)
	}
	if !bytes.Equal(joined, plain) {
		t.Error("the blocks, each decoded alone, do not make the whole")
	}
}

func TestFlushKeepsTheHistory(t *testing.T) {
	t.Parallel()
	plain, _ := spreads[0].text(chainVertices)
	var archive bytes.Buffer
	w, err := gcz.NewWriter(&archive, nil)
	must(t, err)
	written := 0
	for lines := range slices.Chunk(bytes.SplitAfter(plain, []byte("\n")), 3000) {
		piece := slices.Concat(lines...)
		_, err := w.Write(piece)
		must(t, errors.Join(err, w.Flush()))
		written += len(piece)
		if got, _ := decompress(archive.Bytes(), nil); !bytes.Equal(got, plain[:written]) {
			t.Fatalf("after a flush %d bytes come out, want %d", len(got), written)
		}
	}
	must(t, w.Close())
	wantPlain(t, archive.Bytes(), plain, nil)
	if whole := compress(t, plain, nil); archive.Len() > len(whole)*13/10 {
		t.Errorf("%d bytes with flushes, and %d without", archive.Len(), len(whole))
	}
}

// The later blocks are under way when one turns out to be smaller under Zstandard.
func TestBlockThatIsNoGraphEndsItsChain(t *testing.T) {
	t.Parallel()
	edges, _ := spreads[0].text(chainVertices)
	options := inBlocks(edges)
	lines := bytes.SplitAfter(edges, []byte("\n"))
	var stretch []byte
	for i := range 40 {
		stretch = append(stretch, lines[1+hashOf(i)%1000]...)
		stretch = append(stretch, lines[1+hashOf(i/2)%1000]...)
	}
	middle := len(lines) / 2
	repeats := bytes.Repeat(stretch, 4*options.BlockSize/len(stretch))
	plain := slices.Concat(slices.Concat(lines[:middle]...), repeats, slices.Concat(lines[middle:]...), edges[14:])

	archive := compress(t, plain, options)
	wantPlain(t, archive, plain, nil)
	blocks := blocksOf(t, archive)
	if !slices.ContainsFunc(blocks, func(b *format.Block) bool { return !b.Type.HasGraph() }) || blocks[len(blocks)-1].Needs() == 0 {
		t.Errorf("want a block without a graph, and a new chain after it; the blocks need %v", needsOf(blocks))
	}
	for _, options.Threads = range []int{1, 3, 8} {
		options.Verify = true
		if !bytes.Equal(compress(t, plain, options), archive) {
			t.Errorf("the archive is another with %d threads", options.Threads)
		}
	}
}

func TestLostBlockIsReportedAfterThoseBeforeIt(t *testing.T) {
	t.Parallel()
	const lost = 3
	plain, _ := spreads[7].text(chainVertices)
	blocks := blocksOf(t, compress(t, plain, inBlocks(plain)))
	before := 0
	for _, block := range blocks[:lost] {
		before += block.PlainSize
	}
	got, err := decompress(archiveOf(t, slices.Delete(blocks, lost, lost+1)), &gcz.ReaderOptions{Threads: 4})
	if !errors.Is(err, gcz.ErrCorrupt) || !bytes.Equal(got, plain[:before]) {
		t.Errorf("got %d bytes and %v, want %d and a corrupt archive", len(got), err, before)
	}
}

func TestDamagedHistoryNeverGivesWrongBytes(t *testing.T) {
	t.Parallel()
	for i, s := range someSpreads() {
		random := seeded(i)
		plain, _ := s.text(300)
		blocks := blocksOf(t, compress(t, plain, inBlocks(plain)))
		for range 40 {
			section := &blocks[random.IntN(len(blocks))].Sections[format.SectionHistory]
			sound := *section
			*section = sample.Damage(random, bytes.Clone(sound))
			got, err := decompress(archiveOf(t, blocks), &gcz.ReaderOptions{Memory: 1 << 28})
			named := errors.Is(err, gcz.ErrCorrupt) || errors.Is(err, gcz.ErrMemory)
			if !bytes.HasPrefix(plain, got) || len(got) < len(plain) && !named {
				t.Fatalf("%s: got %d bytes and %v", s.name, len(got), err)
			}
			*section = sound
		}
	}
}

func TestHistoryBeyondTheLimitIsRefused(t *testing.T) {
	t.Parallel()
	plain, _ := spreads[0].text(chainVertices)
	archive := compress(t, plain, inBlocks(plain))
	claim := func(kibibytes int) []byte {
		return forge(t, archive, func(b *format.Block) {
			fields := wire.Reader{Rest: b.Sections[format.SectionHistory]}
			place, flags, _ := fields.Number(0), fields.Number(15), fields.Number(1<<20)
			b.Sections[format.SectionHistory] = append(wire.AppendNumbers(nil, place, flags, kibibytes), fields.Rest...)
		})
	}
	limited := &gcz.ReaderOptions{Memory: 64 << 20}
	wantPlain(t, archive, plain, limited)
	if _, err := decompress(claim(65<<10), limited); !errors.Is(err, gcz.ErrMemory) {
		t.Errorf("a claim of 65 MiB gives %v, want ErrMemory", err)
	}
	if _, err := decompress(claim(1), limited); !errors.Is(err, gcz.ErrCorrupt) {
		t.Errorf("too small a claim gives %v, want ErrCorrupt", err)
	}
}

// An Archive that can keep few blocks must go back to the start of the chain for the others.
func TestQueriesReplayAChain(t *testing.T) {
	t.Parallel()
	plain, neighbors := spreads[7].text(chainVertices)
	archive := compress(t, plain, inBlocks(plain))
	opened, err := gcz.OpenArchive(bytes.NewReader(archive), int64(len(archive)), &gcz.ReaderOptions{Memory: 360 << 10})
	must(t, err)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, source := range []string{"1499", "0", "700"} {
		if _, err := opened.AppendNeighbors(cancelled, nil, source); !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled query gives %v", err)
		}
		got, err := opened.AppendNeighbors(t.Context(), nil, source)
		if err != nil || !slices.Equal(got, neighbors[source]) {
			t.Errorf("%s has the neighbours %v, %v; want %v", source, got, err, neighbors[source])
		}
	}
}
