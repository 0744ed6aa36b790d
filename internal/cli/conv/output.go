package conv

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gcz/gcz/internal/cli/atomicfile"
	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/filename"
	"github.com/gcz/gcz/internal/cli/shutdown"
	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/pkg/gcz"
)

// An output is a file that is to appear whole or not at all, or else a stream,
// such as a pipe or a device, which is written to and never replaced.
//
// No source is deleted, so unlike gcz's files these are neither synced nor read back.
type output struct {
	io.Writer // once it is open

	path       string
	format     *convert.Format
	compressed bool

	old        fs.FileInfo // of what the path leads to; nil if that is nothing
	isStdout   bool
	isStream   bool
	isTerminal bool

	file    *atomicfile.File
	stream  *os.File // unless it is standard output
	archive *gcz.Writer
}

// checkOutputs refuses, before any work, what may not be written.
func checkOutputs(outputs []*output, in *input, force bool) error {
	for i, o := range outputs {
		if err := o.examine(); err != nil {
			return err
		}
		_, err := os.Lstat(o.path)
		switch {
		case o.old != nil && o.old.IsDir():
			return fmt.Errorf("%s is a directory", o.name())
		case o.is(in.info) || o.is(in.propertiesInfo()):
			return fmt.Errorf("%s is the input", o.name())
		case slices.ContainsFunc(outputs[:i], o.collides):
			return fmt.Errorf("%s is named for two outputs", o.name())
		case err == nil && !o.isStream && !force:
			return o.taken()
		}
	}
	return nil
}

func (o *output) examine() (err error) {
	stdout, _ := os.Stdout.Stat() // if it is broken, the first write says so
	if o.path == filename.Standard {
		o.old, o.isStdout, o.isStream = stdout, true, true
		return nil
	}
	o.old, err = os.Stat(o.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	o.isStream = !o.old.Mode().IsRegular() || namesDescriptor(o.path)
	o.isStdout = o.isStream && os.SameFile(o.old, stdout) && !os.SameFile(o.old, nullDevice())
	return nil
}

// namesDescriptor reports whether a path leads to a file by way of a descriptor that is
// open on it, as /dev/stdout does. The shell has made that file, and may add to it later.
func namesDescriptor(path string) bool {
	const mostLinks = 8
	for range mostLinks {
		for _, pattern := range []string{"/dev/stdout", "/dev/stderr", "/dev/fd/*", "/proc/*/fd/*"} {
			if matches, _ := filepath.Match(pattern, filepath.Clean(path)); matches {
				return true
			}
		}
		path, _ = os.Readlink(path) // empty if it is no link
	}
	return false
}

func nullDevice() fs.FileInfo {
	info, _ := os.Stat(os.DevNull)
	return info
}

// is reports whether writing the output would spoil a file. A terminal, /dev/null
// or a socket is read and written apart, and so can be both input and output.
func (o *output) is(file fs.FileInfo) bool {
	return os.SameFile(o.old, file) && file.Mode()&(fs.ModeCharDevice|fs.ModeSocket) == 0
}

func (o *output) collides(other *output) bool {
	return o.is(other.old) || o.isStdout && other.isStdout || !o.isStream && !other.isStream && filename.Same(o.path, other.path)
}

func (o *output) name() string {
	if o.path == filename.Standard {
		return "stdout"
	}
	return o.path
}

func (o *output) taken() error { return fmt.Errorf("%s already exists; -f overwrites it", o.path) }

func (o *output) open(stdout io.Writer, f *flags) (err error) {
	switch {
	case o.isStdout:
		o.Writer = stdout
	case o.isStream:
		o.stream, err = os.OpenFile(o.path, os.O_WRONLY|os.O_APPEND, 0)
		o.Writer = o.stream
	default:
		err = o.createFile()
	}
	if err != nil {
		return err
	}
	o.isTerminal = console.IsTerminal(o.Writer)
	if o.isTerminal && (o.format.IsBinary || o.compressed) && !f.Force {
		return errors.New("binary data not written to a terminal; use -f to force it")
	}
	if o.compressed {
		o.archive, err = gcz.NewWriter(o.Writer, &gcz.WriterOptions{Threads: f.Threads, Memory: shareOut(f).archive})
		o.Writer = o.archive
	}
	return console.Naming(o.name(), err)
}

// createFile follows a link, as the shell's > does, so that it is the file that is replaced.
func (o *output) createFile() (err error) {
	target := o.path
	if o.old != nil {
		if target, err = filepath.EvalSymlinks(o.path); err != nil {
			return err
		}
	}
	o.file, err = atomicfile.Create(target)
	o.Writer = o.file
	return err
}

// finish writes the last bytes.
func (o *output) finish() error {
	if o.archive != nil {
		if err := o.archive.Close(); err != nil {
			return console.Naming(o.name(), err)
		}
	}
	if o.stream != nil {
		return o.stream.Close()
	}
	if o.file != nil {
		_ = o.setMode() // if the file system has no modes, nothing is lost
	}
	return nil
}

// setMode gives the file the owner and mode of the one that it replaces, if any. On failure it stays private.
func (o *output) setMode() error {
	if o.old == nil {
		return o.file.SetUsualMode()
	}
	old, err := os.Open(o.path)
	if err != nil {
		return err
	}
	defer old.Close()
	metadata, err := atomicfile.MetadataOf(old)
	if err != nil {
		return err
	}
	metadata.AccessTime, metadata.ModTime = time.Time{}, time.Time{} // which leaves the new file's own
	return o.file.SetMetadata(metadata)
}

// commit names the files once all are whole, with no signal between the first and the last.
func commit(outputs []*output, replace bool) error {
	for _, o := range outputs {
		if err := o.finish(); err != nil {
			return err
		}
	}
	return shutdown.Hold(func() error {
		for _, o := range outputs {
			if o.file == nil {
				continue
			}
			if err := o.file.Rename(replace); errors.Is(err, fs.ErrExist) && !replace {
				return o.taken()
			} else if err != nil {
				return err
			}
		}
		return nil
	})
}

// close drops whatever was not committed.
func (o *output) close() {
	if o.archive != nil {
		o.archive.Reset(io.Discard) // Close would make part of the graph pass for all of it
	}
	if o.stream != nil {
		_ = o.stream.Close() // finish has reported any error that matters
	}
	if o.file != nil {
		o.file.Close()
	}
}
