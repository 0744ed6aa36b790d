package cli

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"

	"github.com/gcz/gcz/internal/cli/atomicfile"
	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/shutdown"
	"github.com/gcz/gcz/pkg/gcz"
)

// A replacement is the file that a source turns into.
type replacement struct {
	path     string
	metadata atomicfile.Metadata

	// write may return gcz.ErrTrailing after it has written everything.
	write func(io.Writer) error

	// verify judges the bytes that are read back from the synced file.
	verify func(io.Reader) error
}

// checkNotArchive skips a file that has the suffix of an archive.
func (j *job) checkNotArchive() error {
	stem, found := j.flags.cutSuffix(j.path)
	switch {
	case !found:
		return nil
	case j.flags.Recursive && !j.flags.Verbose:
		return errSkipped
	}
	return console.Remark("%s already has %s suffix -- unchanged", j.path, j.path[len(stem):])
}

func (j *job) compressFile() error {
	if err := j.checkNotArchive(); err != nil && !j.flags.Force && !j.flags.Recompress {
		return err
	}
	plain, err := j.openPlain()
	if err != nil {
		return err
	}
	verify := j.decodesToSource
	if j.flags.lossy() {
		verify = j.decodes
	}
	return j.replaceWith(replacement{
		path: j.flags.archivePath(j.path), metadata: j.source.metadata,
		// Verifying blocks in memory as well would decode them twice.
		write:  func(dst io.Writer) error { return j.compress(dst, plain, false) },
		verify: verify,
	})
}

func (j *job) decompressFile() error {
	if _, found := j.flags.cutSuffix(j.path); !found {
		return j.unknownSuffix()
	}
	archive, err := gcz.NewReader(j.source, j.readerOptions(j.count))
	if err != nil {
		return err
	}
	defer archive.Close()

	header := archive.Header()
	metadata := j.source.metadata
	if j.flags.Name && !header.ModTime.IsZero() {
		metadata.ModTime = header.ModTime
	}
	decoded := crc32.NewIEEE()
	return j.replaceWith(replacement{
		path: j.plainPath(header), metadata: metadata,
		write: func(dst io.Writer) error {
			_, err := archive.WriteTo(io.MultiWriter(dst, decoded))
			return err
		},
		verify: func(written io.Reader) error { return hasChecksum(written, decoded.Sum32()) },
	})
}

// plainPath is where the job's archive is decompressed to.
func (j *job) plainPath(header gcz.Header) string {
	if path, usable := storedPath(j.path, header.Name); usable && j.flags.Name {
		return path
	}
	stem, _ := j.flags.cutSuffix(j.path)
	return stem
}

// replaceWith writes, syncs and verifies the replacement as a temporary
// file. Only then does it touch an older file of that name, or the source.
func (j *job) replaceWith(r replacement) error {
	overwrite, err := j.mayOverwrite(r.path)
	if err != nil {
		return err
	}
	out, err := atomicfile.Create(r.path)
	if err != nil {
		return err
	}
	defer out.Close()

	writeErr := r.write(out)
	if writeErr != nil && !errors.Is(writeErr, gcz.ErrTrailing) {
		return writeErr
	}
	if err := out.Sync(); err != nil {
		return err
	}
	if !j.flags.Keep || j.flags.Verify {
		err := r.verify(out.ReadBack())
		if j.source.changed() {
			return fmt.Errorf("file changed while it was read; %s not written", r.path)
		}
		if err != nil {
			return err
		}
	}
	if err := out.SetMetadata(r.metadata); err != nil {
		j.complain(console.Warning("%s; mode or time not carried over", console.Describe(err)))
	}
	if err := j.finishMap(); err != nil {
		return err
	}
	// Trailing bytes are in no file but the source.
	if err := j.commit(out, r.path, overwrite, j.flags.Keep || writeErr != nil); err != nil {
		return err
	}
	return writeErr
}

// commit names the output and any map, and removes the source, with no signal in between.
func (j *job) commit(out *atomicfile.File, path string, overwrite, keep bool) error {
	j.source.close() // Windows removes no open file
	var trouble error
	err := shutdown.Hold(func() error {
		if err := out.Commit(overwrite); err != nil {
			return err
		}
		j.outcome = "created " + path
		if err := j.commitMap(); err != nil { // until it is there, only the source has the old ids
			return err
		}
		if j.source.changed() {
			trouble = console.Warning("%s: file changed while it was read; it is kept", j.path)
		} else if !keep {
			if err := os.Remove(j.path); err != nil {
				trouble = console.Warning("%s; not removed", console.Describe(err))
			} else {
				j.outcome = "replaced with " + path
			}
		}
		return nil
	})
	if errors.Is(err, fs.ErrExist) && !overwrite {
		return notOverwritten(path)
	}
	if trouble != nil {
		j.complain(trouble)
	}
	return err
}

// mayOverwrite reports whether a file at path may be lost. It returns an error
// if there is one that may not.
func (j *job) mayOverwrite(path string) (bool, error) {
	old, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return j.flags.Force, nil
	}
	if err != nil {
		return false, err
	}
	link, err := os.Lstat(j.path) // differs from the source if -f followed it
	switch {
	case err != nil:
		return false, err
	case os.SameFile(old, j.source.info) || os.SameFile(old, link):
		return false, fmt.Errorf("its output, %s, is the same file", path)
	case j.flags.Force:
	case !console.IsTerminal(j.console.In):
		return false, notOverwritten(path)
	case j.background:
		return false, errMustAsk
	case !j.console.Confirm(path + " already exists; do you wish to overwrite"):
		return false, notOverwritten(path)
	}
	if old.IsDir() {
		return false, fmt.Errorf("its output, %s, is a directory", path)
	}
	return true, nil
}

func notOverwritten(path string) error {
	return console.LoudWarning(path + " already exists; not overwritten")
}
