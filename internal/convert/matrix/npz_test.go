package matrix

import (
	"archive/zip"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/tabular"
)

// sortedBatches returns a graph in two batches, in which vertex v has edges to the next few.
func sortedBatches(vertices, degree int) (batches []*tabular.Batch) {
	for half := range 2 {
		b, first, count := new(tabular.Batch), half*vertices/2, vertices/2
		for v := range count + degree {
			b.IDs.AppendInteger(int64(first + v))
		}
		for edge := range count * degree {
			b.Sources, b.Targets = append(b.Sources, uint32(edge/degree)), append(b.Targets, uint32(edge/degree+1+edge%degree))
		}
		batches = append(batches, b)
	}
	return batches
}

func shuffled(batches []*tabular.Batch) []*tabular.Batch {
	random := rand.New(rand.NewPCG(1, 2))
	for _, b := range batches {
		random.Shuffle(len(b.Sources), func(i, j int) {
			b.Sources[i], b.Sources[j], b.Targets[i], b.Targets[j] = b.Sources[j], b.Sources[i], b.Targets[j], b.Targets[i]
		})
	}
	return batches
}

func TestOrderAndThreadsDoNotMatter(t *testing.T) {
	const vertices, degree = 70_000, 2
	for _, f := range formats {
		want, _, err := write(t, f, open(t, sortedBatches(vertices, degree)...), convert.Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		if got, _, err := write(t, f, open(t, shuffled(sortedBatches(vertices, degree))...), convert.Options{Threads: 4}); got != want {
			t.Errorf("%s differs for shuffled edges, with the error %v", f.Name, err)
		}
	}
}

func TestOnesTakeNoRoom(t *testing.T) {
	output, _, err := write(t, NPZ, open(t, sortedBatches(1000, 100)...), convert.Options{})
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(strings.NewReader(output), int64(len(output)))
	if err != nil {
		t.Fatal(err)
	}
	data := archive.File[slices.IndexFunc(archive.File, func(f *zip.File) bool { return f.Name == "data.npy" })]
	if data.UncompressedSize64 != 128+8*100_000 || data.CompressedSize64 > data.UncompressedSize64/100 {
		t.Errorf("%d bytes of ones take %d", data.UncompressedSize64, data.CompressedSize64)
	}
}

func TestRoundingIsNoted(t *testing.T) {
	for records, want := range map[string][]string{
		"0>0 weight=0.1234567890123456789; 0>1 weight=1e-999; 1>1 weight=+1": {`rounded 2 values in the column "weight" to the nearest float64`},
		"0>0 weight=9007199254740993; 0>1 weight=0.5":                        {`rounded 1 value in the column "weight" to the nearest float64`},
		"0>0 weight=9007199254740993; 0>1 weight=+1":                         nil,
		"0>0 weight=18446744073709551616; 0>1 weight=1.5D0; 1>1 weight=INF":  nil,
	} {
		if _, notes, err := write(t, NPZ, graphOf(t, tabular.Shape{}, records), convert.Options{}); err != nil || !slices.Equal(notes, want) {
			t.Errorf("%q: got %q, %v, want %q", records, notes, err, want)
		}
	}
}

// BenchmarkWrite writes a graph of the size of the web crawl cnr-2000.
func BenchmarkWrite(b *testing.B) {
	const vertices, degree = 325_000, 10
	for _, order := range []string{"sorted", "shuffled"} {
		batches := sortedBatches(vertices, degree)
		if order == "shuffled" {
			batches = shuffled(batches)
		}
		g := open(b, batches...)
		for _, f := range formats {
			b.Run(order+"/"+f.Name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if err := f.Write(b.Context(), io.Discard, g, &convert.Options{Threads: 2, Note: func(string) {}}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
