package conv

import (
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/filename"
	"github.com/gcz/gcz/internal/cli/report"
	"github.com/gcz/gcz/internal/cli/shutdown"
)

// An input is the file that is converted. It is read in several passes, so a stream is first copied to the disk.
type input struct {
	path, name string
	info       fs.FileInfo
	file       *os.File // once it is open
	releases   []func()
}

// findInput does not open the file, since a FIFO would wait for its writer.
func findInput(path string) (_ *input, err error) {
	in := &input{path: path, name: path}
	if in.isStdin() {
		in.name, in.file = "stdin", os.Stdin
		in.info, err = os.Stdin.Stat()
	} else {
		in.info, err = os.Stat(path)
	}
	if err == nil && in.info.IsDir() {
		err = fmt.Errorf("%s is a directory", in.name)
	}
	return in, err
}

func (in *input) isStdin() bool { return in.path == filename.Standard }

// open returns all the bytes of the input that have not been read.
func (in *input) open(progress *report.Progress) (_ *io.SectionReader, err error) {
	if !in.isStdin() {
		if in.file, err = os.Open(in.path); err != nil {
			return nil, err
		}
		in.releases = append(in.releases, func() { _ = in.file.Close() }) // it is only read
		if in.info, err = in.file.Stat(); err != nil {
			return nil, err
		}
	}
	if !in.info.Mode().IsRegular() {
		task := progress.Add(-1)
		defer task.Done()
		return in.spool(io.TeeReader(in.file, taskWriter{task}))
	}
	start, err := in.file.Seek(0, io.SeekCurrent)
	return io.NewSectionReader(in.file, start, max(in.info.Size()-start, 0)), err
}

// spool copies a stream to a temporary file. That loses its name at once, so not even SIGKILL leaves it behind.
func (in *input) spool(stream io.Reader) (*io.SectionReader, error) {
	var file *os.File
	release, err := shutdown.Acquire(func() (_ func(), err error) {
		if file, err = os.CreateTemp("", "gczconv-*.tmp"); err != nil {
			return nil, err
		}
		stillNamed := os.Remove(file.Name()) != nil // Windows removes no open file
		return func() {
			_ = file.Close()
			if stillNamed {
				_ = os.Remove(file.Name())
			}
		}, nil
	})
	if err != nil {
		return nil, fmt.Errorf("no temporary copy can be made (TMPDIR says where): %s", console.Describe(err))
	}
	in.releases = append(in.releases, release)
	size, err := io.Copy(file, stream)
	return io.NewSectionReader(file, 0, size), err
}

// changed reports whether the file was written to since it was opened, so that two passes may not agree.
func (in *input) changed() bool {
	if !in.info.Mode().IsRegular() {
		return false
	}
	now, err := in.file.Stat()
	return err != nil || now.Size() != in.info.Size() || !now.ModTime().Equal(in.info.ModTime())
}

// propertiesPath returns where the properties are if the input is WebGraph's, and whether its name is that of one.
func (in *input) propertiesPath() (_ string, isGraph bool) {
	path, _ := filename.CutSuffix(in.path, filename.Suffix)
	path, _ = filename.Unpacked(path)
	path, isGraph = filename.CutSuffix(path, ".graph")
	return path + ".properties", isGraph
}

// propertiesInfo returns nil if there is no such file.
func (in *input) propertiesInfo() fs.FileInfo {
	path, _ := in.propertiesPath()
	info, _ := os.Stat(path)
	return info
}

func (in *input) close() {
	for _, release := range in.releases {
		release()
	}
}
