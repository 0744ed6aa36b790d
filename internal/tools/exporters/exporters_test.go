package exporters

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/tools/outside"
	"github.com/gcz/gcz/pkg/gcz"
)

var (
	seed = flag.Int("seed", 1, "the seed of the graphs")
	keep = flag.String("keep", "", "an empty directory in which to leave the files")
)

// An answer is what gcz makes of a file when it is asked in one way. testdata/judge.py reads it.
type answer struct {
	Refusal   string
	Format    string
	Records   int64
	Neighbors map[string][]string
	Text      []byte // as it comes out of the archive
	Map       string
}

func TestAnswersAgreeWithTheExporters(t *testing.T) {
	if testing.Short() {
		t.Skip("runs other programs")
	}
	python := outside.Python(t, "igraph", "networkx", "scipy")
	outside.Program(t, "gvpr")
	outside.Program(t, "rapper")
	dir := *keep
	if dir == "" {
		dir = t.TempDir()
	}

	files := strings.Fields(outside.Run(t, python, "testdata/write.py", dir, strconv.Itoa(*seed)))
	if len(files) == 0 {
		t.Fatal("no file was written")
	}
	for _, file := range files {
		path := filepath.Join(dir, file)
		text, err := os.ReadFile(path)
		must(t, err)
		answers := map[string]answer{}
		for way, options := range map[string]gcz.WriterOptions{
			"whole":     {},
			"blocks":    {BlockSize: gcz.MinBlockSize, Seekable: true},
			"graph":     {Preserve: gcz.PreserveGraph, BlockSize: 4 * gcz.MinBlockSize},
			"swapped":   {Preserve: gcz.PreserveGraph, Undirected: true},
			"structure": {Preserve: gcz.PreserveStructure},
		} {
			answers[way] = ask(t, file, text, options)
		}
		encoded, err := json.Marshal(answers)
		must(t, err)
		must(t, os.WriteFile(path+".answers", encoded, 0o600))
	}
	t.Log(outside.Run(t, python, append([]string{"testdata/judge.py", dir}, files...)...))
}

// ask compresses a text and reads it back. Unless it was rewritten, it also queries the archive.
func ask(t *testing.T, file string, text []byte, options gcz.WriterOptions) (a answer) {
	t.Helper()
	var archive, numbers bytes.Buffer
	options.Level, options.Threads = gcz.BestSpeed, 1
	if options.Preserve == gcz.PreserveStructure {
		options.Map = &numbers
	}
	w, err := gcz.NewWriter(&archive, &options)
	must(t, err)
	_, err = w.Write(text)
	err = errors.Join(err, w.Close())
	if errors.Is(err, gcz.ErrPreserve) {
		return answer{Refusal: err.Error()}
	}
	if err != nil {
		t.Fatalf("%s: %v", file, err)
	}

	r, err := gcz.NewReader(bytes.NewReader(archive.Bytes()), nil)
	must(t, err)
	a.Text, err = io.ReadAll(r)
	if err := errors.Join(err, r.Close()); err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	a.Map = numbers.String()
	if options.Preserve != gcz.PreserveBytes {
		return a
	}

	summary, err := gcz.Stat(t.Context(), bytes.NewReader(archive.Bytes()))
	must(t, err)
	a.Format, a.Records = strings.Join(summary.Formats, ","), summary.Records
	a.Neighbors, err = neighbors(t, archive.Bytes())
	if errors.Is(err, gcz.ErrUnknownGraph) || errors.Is(err, gcz.ErrDoubtful) {
		a.Refusal = err.Error()
	} else if err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	return a
}

// neighbors asks for those of each vertex that has some. A warning counts as an error.
func neighbors(t *testing.T, archive []byte) (map[string][]string, error) {
	t.Helper()
	var warning error
	options := &gcz.ReaderOptions{Threads: 1, Warn: func(err error) { warning = err }}
	a, err := gcz.OpenArchive(bytes.NewReader(archive), int64(len(archive)), options)
	must(t, err)
	defer a.Close()
	found := map[string][]string{}
	for edge, err := range a.Edges(t.Context()) {
		if err == nil && found[edge.Source] == nil {
			found[edge.Source], err = a.AppendNeighbors(t.Context(), nil, edge.Source)
		}
		if err != nil {
			return nil, err
		}
	}
	return found, warning
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
