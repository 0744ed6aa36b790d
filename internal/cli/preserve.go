package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/gcz/gcz/internal/cli/atomicfile"
	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/filename"
	"github.com/gcz/gcz/internal/cli/shutdown"
	"github.com/gcz/gcz/pkg/gcz"
)

var preserveModes = map[string]gcz.Preserve{"bytes": gcz.PreserveBytes, "graph": gcz.PreserveGraph, "structure": gcz.PreserveStructure}

// lossy reports whether archives will be written that do not hold every byte.
func (f *flags) lossy() bool {
	return !f.List && !f.Test && !f.Decompress && preserveModes[f.Preserve] != gcz.PreserveBytes
}

func (f *flags) checkPreserve() error {
	switch {
	case f.Map != "" && (!f.lossy() || f.Preserve != "structure"):
		return errors.New("--map needs --preserve structure, and is written when compressing")
	case f.Map != "" && (len(f.Operands) > 1 || f.Recursive):
		return errors.New("--map takes one input")
	case f.Undirected && f.Preserve == "bytes":
		return errors.New("--undirected needs --preserve graph or structure")
	}
	return nil
}

// withMap runs the job's work, and keeps the map only if the archive was written.
func (j *job) withMap(work func(*job) error) error {
	path := j.flags.Map
	if path == "" {
		return work(j)
	}
	old, err := os.Stat(path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	case j.path != stdinPath && filename.Same(path, j.flags.archivePath(j.path)), err == nil && j.usesFile(old):
		return fmt.Errorf("the map, %s, is the input or the output", path)
	case err == nil && !old.Mode().IsRegular():
		stream, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		defer stream.Close()
		j.vertexMap = stream
		return work(j)
	case err == nil && !j.flags.Force:
		return mapExists(path)
	}

	out, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer out.Close()
	j.vertexMap, j.mapFile = out, out
	workErr := work(j)
	if workErr != nil && !errors.Is(workErr, gcz.ErrTrailing) {
		return workErr
	}
	// If the archive is a file, the map was committed with it, and these do nothing.
	if err := j.finishMap(); err != nil {
		return err
	}
	return cmp.Or(shutdown.Hold(j.commitMap), workErr)
}

// finishMap readies the map's file, if one is waiting, for commitMap.
func (j *job) finishMap() error {
	if j.mapFile == nil {
		return nil
	}
	if err := j.mapFile.Sync(); err != nil {
		return err
	}
	if j.path != stdinPath {
		if err := j.mapFile.SetMetadata(j.source.metadata); err != nil {
			j.complain(console.Warning("%s; mode or time not carried over", console.Describe(err)))
		}
	}
	return nil
}

// commitMap names the map's file, if one is waiting.
func (j *job) commitMap() error {
	file := j.mapFile
	if file == nil {
		return nil
	}
	j.mapFile = nil
	err := file.Commit(j.flags.Force)
	if errors.Is(err, fs.ErrExist) && !j.flags.Force {
		return mapExists(j.flags.Map)
	}
	return err
}

func mapExists(path string) error {
	return fmt.Errorf("the map, %s, already exists; -f overwrites it", path)
}

// usesFile reports whether a file is the job's source or its standard output.
func (j *job) usesFile(file fs.FileInfo) bool {
	if j.path != stdinPath && os.SameFile(file, j.source.info) {
		return true
	}
	isStream := func(stream *os.File) bool {
		info, err := stream.Stat()
		return err == nil && os.SameFile(file, info) && file.Mode()&fs.ModeDevice == 0
	}
	return j.path == stdinPath && isStream(os.Stdin) || (j.path == stdinPath || j.flags.Stdout) && isStream(os.Stdout)
}
