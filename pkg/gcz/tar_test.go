package gcz_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/tools/forms"
	"github.com/gcz/gcz/pkg/gcz"
)

func tarOf(t testing.TB, format tar.Format, files ...[]byte) []byte {
	t.Helper()
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	for i, file := range files {
		header := tar.Header{Name: fmt.Sprintf("graphs/%d.txt", i), Size: int64(len(file)), Mode: 0o644, Format: format}
		if format != tar.FormatUSTAR && i%2 == 0 {
			header.Name = strings.Repeat("long/", 30) + header.Name
		}
		must(t, w.WriteHeader(&header))
		_, err := w.Write(file)
		must(t, err)
	}
	must(t, w.Close())
	return archive.Bytes()
}

func graphFiles() (files [][]byte) {
	for _, f := range forms.NewGraph(1, 3000).All() {
		if slices.Contains([]string{"METIS", "CSV", "GML", "UTF-16LE", "integer matrix", "no last newline"}, f.Name) {
			files = append(files, []byte(f.Text))
		}
	}
	return files
}

func TestATarCostsWhatItsFilesDo(t *testing.T) {
	files := graphFiles()
	var size, records int64
	for _, file := range files {
		s := stat(t, compress(t, file, nil))
		size, records = size+s.Compressed, records+s.Records
	}
	for _, format := range []tar.Format{tar.FormatUSTAR, tar.FormatPAX, tar.FormatGNU} {
		plain := tarOf(t, format, files...)
		archive := compress(t, plain, nil)
		wantPlain(t, archive, plain, nil)
		if s := stat(t, archive); s.Compressed > size+250*int64(len(files)) || s.Records != records || s.Certainty != gcz.Assumed {
			t.Errorf("%v: %d bytes and %d edges, %v; the files have %d and %d", format, s.Compressed, s.Records, s.Certainty, size, records)
		}
		small := compress(t, plain, &gcz.WriterOptions{BlockSize: 20 << 10})
		wantPlain(t, small, plain, nil)
		if s := stat(t, small); s.Records != records || s.Unread > 0 {
			t.Errorf("%v in small blocks: %d edges of %d, and %d unread", format, s.Records, records, s.Unread)
		}
	}
}

func TestManySmallFilesCompressTogether(t *testing.T) {
	var files [][]byte
	for seed := range uint64(1000) {
		files = append(files, []byte(forms.NewGraph(seed, 5+int(seed%20)).Pairs("%d %d\n", 0)))
	}
	plain := tarOf(t, tar.FormatUSTAR, files...)
	archive := compress(t, plain, nil)
	wantPlain(t, archive, plain, nil)
	var gzipped bytes.Buffer
	w := gzip.NewWriter(&gzipped)
	_, err := w.Write(plain)
	must(t, errors.Join(err, w.Close()))
	if s := stat(t, archive); s.Blocks != 1 || len(archive) > gzipped.Len()/2 {
		t.Errorf("%d bytes in %d blocks, and gzip makes %d", len(archive), s.Blocks, gzipped.Len())
	}
}

func TestAnOddTarCostsBytesAndNeverData(t *testing.T) {
	random, files := seeded(1), graphFiles()[:2]
	for range 30 {
		files = append(files, [][]byte{edgeList(random, 900), prose(random, 700), noise(random, 512), nil, []byte("\n")}[random.IntN(5)])
	}
	for round := range 40 {
		random.Shuffle(len(files), func(i, j int) { files[i], files[j] = files[j], files[i] })
		plain := tarOf(t, tar.FormatGNU, files[:1+random.IntN(len(files))]...)
		at := random.IntN(len(plain))
		switch round % 4 {
		case 0:
			plain = plain[:at]
		case 1:
			plain[at/512*512+124+random.IntN(40)]++
		case 2:
			plain = slices.Insert(plain, at, noise(random, random.IntN(700))...)
		default:
			plain = slices.Concat(plain, plain, []byte("1 2\n"))
		}
		options := gcz.WriterOptions{Level: 1, BlockSize: []int{0, 1 << 10, 9999}[round%3]}
		var archive bytes.Buffer
		w, err := gcz.NewWriter(&archive, &options)
		must(t, err)
		for part := range slices.Chunk(plain, 1+random.IntN(9000)) {
			_, err = w.Write(part)
			must(t, err)
			if round%5 == 0 {
				must(t, w.Flush())
			}
		}
		must(t, w.Close())
		wantPlain(t, archive.Bytes(), plain, nil)
		if round%5 != 0 && !bytes.Equal(archive.Bytes(), compress(t, plain, &options)) {
			t.Errorf("round %d: the archive depends on how the input was divided", round)
		}
	}
}

func TestADamagedHeaderCostsOnlyItsFile(t *testing.T) {
	files := graphFiles()
	plain := tarOf(t, tar.FormatUSTAR, files...)
	whole := stat(t, compress(t, plain, nil)).Records
	plain[512+(len(files[0])+511)/512*512]++
	want := whole - stat(t, compress(t, files[1], nil)).Records
	if got := stat(t, compress(t, plain, nil)); got.Records != want || got.Certainty != gcz.Guessed {
		t.Errorf("%d edges are counted, %v; want %d", got.Records, got.Certainty, want)
	}
}

func TestAQueryWarnsThatATarHoldsSeveralGraphs(t *testing.T) {
	for files, wantWarning := range map[int]bool{1: false, 3: true} {
		plain := tarOf(t, tar.FormatUSTAR, slices.Repeat([][]byte{edgeList(seeded(1), 900)}, files)...)
		edges, warnings, err := allEdges(t, compress(t, plain, nil))
		must(t, err)
		warned := slices.ContainsFunc(warnings, func(warning error) bool {
			return errors.Is(warning, gcz.ErrDoubtful) && strings.Contains(warning.Error(), "3 graph files of the tar")
		})
		if len(edges) == 0 || warned != wantWarning {
			t.Errorf("%d files: %d edges, with warnings %v", files, len(edges), warnings)
		}
	}
}
