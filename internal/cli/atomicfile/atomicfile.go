// Package atomicfile writes a file that appears whole or not at all.
//
// The bytes go to a temporary file in the target's folder, which is synced and
// then given the target's name. That step is atomic, so neither a crash nor a
// signal leaves half a file under that name.
//
// On Linux the temporary file has no name until then (unnamed.go), so it goes with
// the process however that dies. Elsewhere it is .gcz-NUMBER.tmp, which SIGKILL leaves behind.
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

// tempPattern is the name of a temporary file, with a random number for the star.
const tempPattern = ".gcz-*.tmp"

// A File is a private temporary file beside its target. It is removed when the
// program ends, unless it was committed. Its errors name the target.
type File struct {
	temp     *os.File
	unnamed  bool   // temp was made without a name, and is to be linked
	tempName string // a name that must not outlast the File, if there is one
	target   string
	folder   string
	release  func()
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
		if f.temp, f.unnamed = createUnnamed(folder); f.unnamed {
			return f.remove, nil
		}
		return f.remove, f.createNamed()
	})
	if err != nil {
		return nil, f.named(err)
	}
	return f, nil
}

func (f *File) createNamed() error {
	temp, err := os.CreateTemp(f.folder, tempPattern)
	if err != nil {
		return err
	}
	f.temp, f.unnamed, f.tempName = temp, false, temp.Name()
	return nil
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
	if f.unnamed {
		// The link raised the file's own count of names, which syncing the folder need not store.
		if err := f.Sync(); err != nil {
			return err
		}
	}
	return f.named(syncFolder(f.folder))
}

// Rename gives the file its name. Unless replace is set, a name that is taken is an fs.ErrExist.
// Without Sync and Commit it outlasts any end of the program, but perhaps not a power cut.
// It must run within shutdown.Hold, since it may make a temporary name on the way.
func (f *File) Rename(replace bool) error {
	if f.unnamed {
		return f.named(f.linkOrCopy(replace))
	}
	return f.named(f.closeAndRename(replace))
}

func (f *File) closeAndRename(replace bool) error {
	if err := f.temp.Close(); err != nil {
		return err
	}
	if replace {
		return f.moveToTarget(os.Rename)
	}
	return f.moveToTarget(renameIfFree)
}

func (f *File) moveToTarget(rename func(from, to string) error) error {
	err := rename(f.tempName, f.target)
	if err == nil {
		f.tempName = ""
	}
	return err
}

// Close removes the file, unless it was committed.
func (f *File) Close() { f.release() }

func (f *File) remove() {
	_ = f.temp.Close() // Windows removes no open file
	if f.tempName != "" {
		_ = os.Remove(f.tempName)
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
