// Package atomicfile writes a file that appears whole or not at all.
//
// The bytes go to a temporary file in the target's folder, which is synced and
// then renamed. A rename within a folder is atomic, so neither a crash nor a
// signal leaves half a file under the target's name.
package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"github.com/gcz/gcz/internal/cli/shutdown"
)

// A File is a private temporary file beside its target. It is removed when the
// program ends, unless it was committed. Its errors name the target.
type File struct {
	temp      *os.File
	target    string
	folder    string
	committed bool
	release   func()
}

// Create starts a file that Commit will name target.
func Create(target string) (*File, error) {
	// filepath.Dir would clean "link/.." into another folder.
	folder, _ := filepath.Split(target)
	if folder == filepath.VolumeName(folder) {
		folder += "."
	}
	f := &File{target: target, folder: folder}
	var err error
	f.release, err = shutdown.Acquire(func() (func(), error) {
		f.temp, err = os.CreateTemp(folder, ".gcz-*.tmp")
		return f.remove, err
	})
	if err != nil {
		return nil, f.named(err)
	}
	return f, nil
}

// Write appends p.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.temp.Write(p)
	return n, f.named(err)
}

// Sync waits until the bytes are on the disk. It must precede Commit.
func (f *File) Sync() error { return f.named(unlessUnsupported(f.temp.Sync())) }

// ReadBack reads all that the file holds.
func (f *File) ReadBack() io.Reader { return io.NewSectionReader(f.temp, 0, math.MaxInt64) }

// SetMetadata gives the file its times, its mode and, as far as the user may,
// its owner. It must follow the last read and write.
func (f *File) SetMetadata(m Metadata) error {
	timeErr := os.Chtimes(f.temp.Name(), m.AccessTime, m.ModTime)
	if err := setOwnerAndMode(f.temp, m); err != nil {
		return f.named(err)
	}
	return f.named(timeErr)
}

// SetUsualMode gives the file the mode that any new file gets.
func (f *File) SetUsualMode() error { return f.named(f.temp.Chmod(usualMode())) }

// Commit is Rename, and then waits until the name is on the disk too.
func (f *File) Commit(replace bool) error {
	if err := f.Rename(replace); err != nil {
		return err
	}
	return f.named(syncFolder(f.folder))
}

// Rename gives the file its name. Unless replace is set, a name that is taken is an fs.ErrExist.
// Without Sync and Commit it outlasts any end of the program, but perhaps not a power cut.
func (f *File) Rename(replace bool) error {
	if err := f.temp.Close(); err != nil {
		return f.named(err)
	}
	rename := renameIfFree
	if replace {
		rename = os.Rename
	}
	if err := rename(f.temp.Name(), f.target); err != nil {
		return f.named(err)
	}
	f.committed = true
	return nil
}

// Close removes the file, unless it was committed.
func (f *File) Close() { f.release() }

func (f *File) remove() {
	if !f.committed {
		_ = f.temp.Close() // Windows removes no open file
		_ = os.Remove(f.temp.Name())
	}
}

// renameIfFree uses a link, which unlike a rename fails if the name is taken.
func renameIfFree(from, to string) error {
	if os.Link(from, to) == nil {
		return os.Remove(from)
	}
	if _, err := os.Lstat(to); err == nil {
		return fs.ErrExist
	}
	return os.Rename(from, to) // the file system has no links
}

func (f *File) named(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "write", Path: f.target, Err: err}
}
