package main

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/load"
	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/internal/tools/golden/cases"
	"github.com/gcz/gcz/pkg/gcz"
)

const (
	committed = store("testdata")
	advice    = "run: go run ./internal/tools/golden"
)

func mustRead(t *testing.T, path string) table {
	t.Helper()
	read, err := readTable(path)
	if err != nil || len(read) == 0 {
		t.Fatalf("%s has %d lines: %v", path, len(read), err)
	}
	return read
}

// This test goes by the manifest alone, so no change to the cases can weaken it.
func TestArchivesDecode(t *testing.T) {
	for name, want := range mustRead(t, committed.manifestPath()) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got, err := committed.examine(t.Context(), name)
			if err != nil {
				t.Fatalf("a released archive no longer opens: %v", err)
			}
			if got.String() != want {
				t.Errorf("the digests of the archive, its plain bytes and its answers are\n%v, want\n%s", got, want)
			}
		})
	}
}

func TestManifestIsComplete(t *testing.T) {
	manifest, seen := mustRead(t, committed.manifestPath()), map[string]bool{}
	for _, c := range cases.All() {
		if seen[c.Name] {
			t.Errorf("two cases are named %s", c.Name)
		}
		seen[c.Name] = true
		if manifest[c.Name] == "" && !c.SizeOnly {
			t.Errorf("%s has no archive; %s", c.Name, advice)
		}
	}
	err := fs.WalkDir(os.DirFS(string(committed)), ".", func(path string, _ fs.DirEntry, err error) error {
		if name, ok := strings.CutSuffix(path, ".gcz"); ok && manifest[name] == "" {
			t.Errorf("%s is not in the manifest", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestEveryPluginHasCases(t *testing.T) {
	folders, err := filepath.Glob("../../../plugins/gcz-codec-*")
	if err != nil || len(folders) == 0 {
		t.Fatalf("found %d plugins: %v", len(folders), err)
	}
	for _, folder := range folders {
		if _, err := cases.FindCodec(strings.TrimPrefix(filepath.Base(folder), "gcz-codec-")); err != nil {
			t.Error(err)
		}
	}
}

func TestSizes(t *testing.T) {
	if testing.Short() {
		t.Skip("compresses every case")
	}
	sizes := mustRead(t, committed.sizesPath())
	for _, c := range cases.All() {
		if c.ArchiveOnly {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			want, err := strconv.Atoi(sizes[c.Name])
			if err != nil {
				t.Fatalf("no size in the table; %s", advice)
			}
			archive, err := c.Compress(t.Context())
			switch got := len(archive); {
			case err != nil:
				t.Fatal(err)
			case got > want+want/500:
				t.Errorf("the archive grew from %d to %d bytes", want, got)
			case got < want-want/50:
				t.Errorf("the archive shrank from %d to %d bytes; to keep the gain, %s", want, got, advice)
			}
		})
	}
}

func TestAddOnlyAdds(t *testing.T) {
	s, all := store(t.TempDir()), cases.All()
	add := func(some ...cases.Case) {
		t.Helper()
		if err := s.add(t.Context(), some); err != nil {
			t.Fatal(err)
		}
	}
	changed, first, added := all[0], all[1], all[2]
	changed.Name = first.Name
	add(first)
	line, size := mustRead(t, s.manifestPath())[first.Name], mustRead(t, s.sizesPath())[first.Name]
	archive, err := first.Compress(t.Context())
	if err != nil {
		t.Fatal(err)
	}

	add(changed, added) // the changed case is the larger
	manifest := mustRead(t, s.manifestPath())
	if manifest[first.Name] != line || manifest[added.Name] == "" {
		t.Errorf("the manifest is now\n%v", manifest)
	}
	if got := mustRead(t, s.sizesPath())[first.Name]; got != size {
		t.Errorf("a size went from %s to %s", size, got)
	}

	if err := os.Remove(s.manifestPath()); err != nil {
		t.Fatal(err)
	}
	if err := s.add(t.Context(), []cases.Case{changed}); err == nil {
		t.Error("no error for an archive that the manifest lost")
	}
	if got, err := os.ReadFile(s.archivePath(first.Name)); err != nil || !bytes.Equal(got, archive) {
		t.Errorf("the first archive was replaced: %v", err)
	}
}

// The manifest does not say what an archive of the first release loads as, so each is held to what its own text gives.
func TestArchivesLoadAsTheirText(t *testing.T) {
	ends := func(batches tabular.Batches) (all []string, _ error) {
		for b, err := range batches {
			if err != nil {
				return nil, err
			}
			ids := load.Strings(&b.IDs)
			for edge, source := range b.Sources {
				all = append(all, ids[source], ids[b.Targets[edge]])
			}
		}
		return all, nil
	}
	for name := range mustRead(t, committed.manifestPath()) {
		if strings.HasPrefix(name, cases.Release2) {
			continue
		}
		if strings.HasSuffix(name, "-9") || strings.HasSuffix(name, "-8") {
			continue // slow, and loaded no differently
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			archive, err := os.ReadFile(committed.archivePath(name))
			if err != nil {
				t.Fatal(err)
			}
			text, err := gcz.NewReader(bytes.NewReader(archive), &gcz.ReaderOptions{FindCodec: cases.FindCodec})
			if err != nil {
				t.Fatal(err)
			}
			defer text.Close()
			options := &load.Options{FindCodec: cases.FindCodec}
			want, wantErr := ends(load.Text(t.Context(), text, options))
			got, err := ends(load.Archive(t.Context(), bytes.NewReader(archive), options))
			// A graph in memory may have no edge, and its listing is then only comments.
			if err != nil && (wantErr == nil || !errors.Is(err, gcz.ErrUnknownGraph)) || !slices.Equal(got, want) {
				t.Errorf("the archive gives %d ends (error %v), and its text %d (error %v)", len(got), err, len(want), wantErr)
			}
		})
	}
}
