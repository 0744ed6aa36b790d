package gcz_test

import (
	"archive/tar"
	"bytes"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
	"github.com/gcz/gcz/pkg/graph"
)

// smallTexts returns a short text in each of several forms.
func smallTexts() [][]byte {
	random := seeded(5)
	lines := func(head, pattern string) []byte {
		text := []byte(head)
		for i := range 40 {
			text = fmt.Appendf(text, pattern, 1+i/3, 1+random.IntN(14), random.IntN(3), random.Float64())
		}
		return text
	}
	return [][]byte{
		edgeList(random, 300),
		prose(random, 100),
		lines("from,to,kind,weight\r\n", "node_%03d,node_%03d,%d,%.3f\r\n"),
		lines("", "%[2]d %[1]d\n%[1]d %[2]d\n"),
		lines("", "%[1]d: %[3]d %[2]d 20\n"),
		lines("<graph>\n<node id=\"n1\"/>\n<node id=\"n2\"/>\n", "<edge source=\"n%[1]d\" target=\"n%[2]d\"/>\n"),
		lines("%%MatrixMarket matrix coordinate real general\n14 14 40\n", "%[2]d %[1]d %[4]e\n"),
		[]byte("5 4\n2 3\n1 3 4\n1 2\n2\n\n"),
	}
}

// reseal returns a copy of an archive with each head check and frame checksum made good.
func reseal(archive []byte) []byte {
	sealed := slices.Clone(archive)
	rest, sum := sealed, uint32(0)
	pass := func(size int) {
		size = min(size, len(rest))
		sum, rest = format.Checksum(sum, rest[:size]), rest[size:]
	}
	for pass(headerSize); len(rest) > 0; {
		last := format.Type(rest[0]) == format.End
		if pass(1); !last {
			length, size := binary.Uvarint(rest)
			if size <= 0 || size == len(rest) {
				break
			}
			pass(size)
			rest[0] = byte(sum)
			pass(1 + int(min(length, uint64(len(rest)))))
		}
		if rest = rest[copy(rest, binary.LittleEndian.AppendUint32(nil, sum)):]; last {
			sum = 0
			pass(headerSize)
		}
	}
	return sealed
}

// wantRefusal fails on any error but those that a bad archive may cause, and so on a panic that was caught.
func wantRefusal(t *testing.T, err error) {
	t.Helper()
	_, classed := errors.AsType[*gcz.Error](err)
	if err != nil && !classed && !errors.Is(err, gcz.ErrMemory) && !errors.Is(err, gcz.ErrUnknownVertex) &&
		!errors.Is(err, gcz.ErrNotGraph) && !errors.Is(err, gcz.ErrUnknownGraph) {
		t.Fatal(err)
	}
}

// FuzzArchive gives every reader bytes that the frames' checksums vouch for.
func FuzzArchive(f *testing.F) {
	for i, text := range smallTexts() {
		f.Add(compress(f, text, &gcz.WriterOptions{Level: 1 + i%2*8}))
		f.Add(compress(f, text, &gcz.WriterOptions{Level: 2 + i%6, Seekable: true, BlockSize: gcz.MinBlockSize}))
	}
	for _, level := range []int{1, 6, 9} { // an edge with no vertex to end at
		f.Add(forge(f, compress(f, smallTexts()[0], &gcz.WriterOptions{Level: level}), func(b *format.Block) {
			b.Graph.Vertices, b.Graph.Edges = 0, 1
		}))
	}
	header := gcz.Header{Name: "a", ModTime: time.Unix(1, 2)}
	member := compress(f, smallTexts()[0], &gcz.WriterOptions{Header: header, Preserve: gcz.PreserveGraph, Seekable: true})
	f.Add(slices.Concat(member, member))
	g, err := graph.FromEdges(4, true, []graph.Edge{{Target: 1}, {Source: 1, Target: 2, TargetMark: 5}, {Source: 2, Target: 2}})
	must(f, err)
	for _, seekable := range []bool{false, true} {
		var archive bytes.Buffer
		must(f, gcz.CompressGraph(f.Context(), &archive, g, &gcz.WriterOptions{Seekable: seekable}))
		f.Add(archive.Bytes())
	}

	f.Fuzz(func(t *testing.T, archive []byte) {
		for _, read := range waysToRead {
			read(t, reseal(archive), &gcz.ReaderOptions{Threads: 1, Memory: 2 << 20})
		}
	})
}

// fuzzing is false when the seeds are only replayed, and a few of them will do.
func fuzzing() bool { return flag.Lookup("test.fuzz").Value.String() != "" }

// FuzzModels is FuzzArchive from the golden archives of the second release, which between them reach each of its models.
func FuzzModels(f *testing.F) {
	const longestSeed, longestText = 32 << 10, 128 << 10 // of the plain bytes, which set the time
	for i, g := range goldenArchives(f) {
		if len(g.plain) <= longestSeed && (fuzzing() || i%16 == 0) {
			f.Add(g.archive, uint8(i))
		}
	}
	f.Fuzz(func(t *testing.T, archive []byte, way uint8) {
		archive = reseal(archive)
		if summary, _ := gcz.Stat(t.Context(), bytes.NewReader(archive)); summary.Uncompressed <= longestText {
			waysToRead[int(way)%len(waysToRead)](t, archive, goldenOptions)
		}
	})
}

// waysToRead are all that the package has. Each fails the test unless it gets an answer or a refusal.
var waysToRead = []func(t *testing.T, archive []byte, options *gcz.ReaderOptions){
	decompressAndStat,
	queryAll,
	func(t *testing.T, archive []byte, options *gcz.ReaderOptions) {
		_, err := gcz.DecompressGraph(t.Context(), bytes.NewReader(archive), options)
		wantRefusal(t, err)
		_, err = gcz.ScanNeighbors(t.Context(), bytes.NewReader(archive), []string{"1", "node_002"}, options)
		wantRefusal(t, err)
	},
	func(t *testing.T, archive []byte, options *gcz.ReaderOptions) {
		g, err := gcz.LoadGraph(t.Context(), bytes.NewReader(archive), options)
		if wantRefusal(t, err); err == nil && (g.Graph.Validate() != nil || len(g.IDs) != g.Graph.Vertices()) {
			t.Fatalf("a graph of %d vertices has %d ids: %v", g.Graph.Vertices(), len(g.IDs), g.Graph.Validate())
		}
	},
	func(t *testing.T, archive []byte, options *gcz.ReaderOptions) {
		for _, err := range gcz.ScanRecords(t.Context(), bytes.NewReader(archive), options) {
			wantRefusal(t, err)
		}
	},
}

func decompressAndStat(t *testing.T, archive []byte, options *gcz.ReaderOptions) {
	t.Helper()
	plain, readErr := decompress(archive, options)
	wantRefusal(t, readErr)
	summary, err := gcz.Stat(t.Context(), bytes.NewReader(archive))
	if wantRefusal(t, err); err == nil && readErr == nil && summary.Uncompressed != int64(len(plain)) {
		t.Fatalf("Stat tells of %d bytes, and %d came out", summary.Uncompressed, len(plain))
	}
}

func queryAll(t *testing.T, archive []byte, options *gcz.ReaderOptions) {
	t.Helper()
	a, err := gcz.OpenArchive(bytes.NewReader(archive), int64(len(archive)), options)
	if wantRefusal(t, err); err != nil {
		return
	}
	defer a.Close()
	for _, err := range a.Edges(t.Context()) {
		wantRefusal(t, err)
	}
	for _, id := range []string{"1", "9", "node_002", "n3"} {
		_, err := a.AppendNeighbors(t.Context(), nil, id)
		if wantRefusal(t, err); err != nil && !errors.Is(err, gcz.ErrUnknownVertex) {
			break
		}
	}
	part, err := a.Part(t.Context(), 1, 2)
	must(t, err)
	_, err = part.WriteTo(io.Discard)
	wantRefusal(t, err)
}

// FuzzRoundTrip compresses any bytes with any settings, in two writes and perhaps with a flush between.
func FuzzRoundTrip(f *testing.F) {
	for i, text := range smallTexts() {
		f.Add(text, uint8(i), uint8(0), uint16(0))
		f.Add(text, uint8(8-i), uint8(1+i*4), uint16(200))
	}
	texts := smallTexts()
	f.Add(tarOf(f, tar.FormatGNU, texts[0], texts[1], texts[2]), uint8(5), uint8(2), uint16(700))
	f.Add(tarOf(f, tar.FormatPAX, texts[5]), uint8(2), uint8(7), uint16(1100))
	if fuzzing() { // a text of each format, in a chain of blocks
		for i, g := range goldenArchives(f) {
			if strings.HasPrefix(g.name, "readings/") && !strings.HasSuffix(g.name, "-as-bytes.gcz") {
				f.Add(g.plain[:min(len(g.plain), 4<<10)], uint8(i%6), uint8(2), uint16(0))
			}
		}
	}
	f.Fuzz(func(t *testing.T, plain []byte, level, switches uint8, split uint16) {
		on := func(bit int) bool { return switches>>bit&1 == 1 }
		options := &gcz.WriterOptions{Level: 1 + int(level%9), Threads: 2, BlockSize: 64 << 10, Seekable: on(0)}
		if options.Preserve = gcz.Preserve(switches >> 3 & 3 % 3); options.Preserve != gcz.PreserveBytes {
			options.Undirected = on(5)
		}
		if on(1) {
			options.BlockSize = gcz.MinBlockSize
		}
		var archive bytes.Buffer
		w, err := gcz.NewWriter(&archive, options)
		must(t, err)
		at := min(int(split), len(plain))
		if _, err = w.Write(plain[:at]); err == nil && on(2) {
			err = w.Flush()
		}
		if err == nil {
			_, _ = w.Write(plain[at:]) // Close returns the same error
			err = w.Close()
		}
		if options.Preserve != gcz.PreserveBytes && errors.Is(err, gcz.ErrPreserve) {
			return
		}
		must(t, err)

		got, err := decompress(archive.Bytes(), &gcz.ReaderOptions{Threads: 2})
		if must(t, err); options.Preserve == gcz.PreserveBytes && !bytes.Equal(got, plain) {
			t.Fatalf("got back %q", got)
		}
		wantQueriesToAgree(t, archive.Bytes())
	})
}

// wantQueriesToAgree checks each source's neighbours against the list of all edges.
func wantQueriesToAgree(t *testing.T, archive []byte) {
	t.Helper()
	a, err := gcz.OpenArchive(bytes.NewReader(archive), int64(len(archive)), nil)
	must(t, err)
	defer a.Close()
	rows := map[string][]string{}
	for e, err := range a.Edges(t.Context()) {
		if errors.Is(err, gcz.ErrUnknownGraph) {
			return
		}
		must(t, err)
		rows[e.Source] = append(rows[e.Source], strings.Clone(e.Target))
	}
	for source, want := range rows {
		slices.SortFunc(want, format.CompareIDs)
		got, err := a.AppendNeighbors(t.Context(), nil, source)
		if must(t, err); !slices.Equal(got, slices.Compact(want)) {
			t.Fatalf("%q has the neighbours %q, and edges to %q", source, got, want)
		}
	}
}
