package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"

	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/tools/golden/cases"
)

// A store is the folder that holds the archives, the manifest and the sizes.
type store string

func (s store) manifestPath() string           { return filepath.Join(string(s), "manifest.tsv") }
func (s store) sizesPath() string              { return filepath.Join(string(s), "sizes.tsv") }
func (s store) archivePath(name string) string { return filepath.Join(string(s), name+".gcz") }

// add stores the cases that the manifest lacks, and lowers or adds their sizes.
func (s store) add(ctx context.Context, all []cases.Case) error {
	manifest, err := readTable(s.manifestPath())
	if err != nil {
		return err
	}
	sizes, err := readTable(s.sizesPath())
	if err != nil {
		return err
	}
	all = slices.DeleteFunc(slices.Clone(all), func(c cases.Case) bool { return c.ArchiveOnly && manifest[c.Name] != "" })
	archives, err := compressAll(ctx, all)
	if err != nil {
		return err
	}
	for i, c := range all {
		if size, err := strconv.Atoi(sizes[c.Name]); !c.ArchiveOnly && (err != nil || len(archives[i]) < size) {
			sizes[c.Name] = strconv.Itoa(len(archives[i]))
		}
		if _, frozen := manifest[c.Name]; !frozen && !c.SizeOnly {
			manifest[c.Name], err = s.freeze(ctx, c, archives[i])
			if err != nil {
				return fmt.Errorf("%s: %w", c.Name, err)
			}
		}
	}
	return errors.Join(
		manifest.write(s.manifestPath(), "name, and the SHA-256 of the archive, of its plain bytes and of its other answers"),
		sizes.write(s.sizesPath(), "name, and the bytes that the encoders need for it"),
	)
}

// freeze writes a new archive, and returns its line of the manifest.
func (s store) freeze(ctx context.Context, c cases.Case, archive []byte) (string, error) {
	found, err := examine(ctx, c.Name, archive)
	if err != nil {
		return "", err
	}
	if plain, ok := c.Plain(); ok && digest(plain) != found.plain {
		return "", errors.New("the archive does not decode to its input")
	}
	path := s.archivePath(c.Name)
	old, err := os.ReadFile(path)
	switch {
	case err == nil && digest(old) != found.archive:
		return "", fmt.Errorf("%s is not in the manifest, and is not to be replaced", path)
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return "", err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	return found.String(), os.WriteFile(path, archive, 0o666)
}

// examine decodes a stored archive.
func (s store) examine(ctx context.Context, name string) (digests, error) {
	archive, err := os.ReadFile(s.archivePath(name))
	if err != nil {
		return digests{}, err
	}
	return examine(ctx, name, archive)
}

func compressAll(ctx context.Context, all []cases.Case) ([][]byte, error) {
	archives := make([][]byte, len(all))
	return archives, parallel.Each(runtime.GOMAXPROCS(0), len(all), func(i int) (err error) {
		archives[i], err = all[i].Compress(ctx)
		return err
	})
}
