package cli

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"syscall"

	"github.com/gcz/gcz/internal/cli/atomicfile"
	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/pkg/gcz"
)

// A source is the open input of a job.
type source struct {
	name   string
	reader io.Reader
	sniff  func(head []byte) // given the bytes of the first read

	// These are unset for standard input.
	file     *os.File
	info     fs.FileInfo
	metadata atomicfile.Metadata // only of a file that is to be replaced
}

func (s *source) Read(p []byte) (int, error) {
	n, err := s.reader.Read(p)
	if sniff := s.sniff; sniff != nil && n > 0 {
		s.sniff = nil
		sniff(p[:n])
	}
	return n, err
}

// Len returns about how many bytes are left, or 0 if that is not known. A gcz.Writer sizes its buffers by it.
func (s *source) Len() int {
	if rest := s.section(); rest != nil && rest.Size() < math.MaxInt {
		return int(rest.Size())
	}
	return 0
}

func (s *source) close() {
	if s.file != nil {
		_ = s.file.Close() // it was only read
	}
}

// section returns the rest of the source, or nil unless it is a regular file.
func (s *source) section() *io.SectionReader {
	file, ok := s.reader.(*os.File)
	size := sizeOfStream(s.reader)
	if !ok || size < 0 {
		return nil
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	return io.NewSectionReader(file, start, max(size-start, 0))
}

// header is what -N stores.
func (s *source) header() gcz.Header {
	if s.file == nil || !s.info.Mode().IsRegular() {
		return gcz.Header{}
	}
	return gcz.Header{Name: filepath.Base(s.name), ModTime: s.info.ModTime()}
}

// changed reports whether the name no longer leads to the file as it was opened.
func (s *source) changed() bool {
	now, err := os.Stat(s.name)
	return err != nil || !os.SameFile(s.info, now) || now.Size() != s.info.Size() || !now.ModTime().Equal(s.info.ModTime())
}

// inPlace reports whether named files are replaced rather than streamed.
func (f *flags) inPlace() bool { return f.mode().replace != nil && !f.Stdout }

func (f *flags) followsLinks() bool { return f.Force || !f.inPlace() }

func (f *flags) stat(path string) (fs.FileInfo, error) {
	if f.followsLinks() {
		return os.Stat(path)
	}
	return os.Lstat(path)
}

// open opens a file, unless it is of a kind that gzip leaves alone.
func (f *flags) open(e entry) (*source, error) {
	// Look first: opening a FIFO or a device has effects of its own.
	info, err := f.stat(e.path)
	if err != nil {
		return nil, err
	}
	if err := f.checkKind(e, info); err != nil {
		return nil, err
	}
	how := os.O_RDONLY
	if info.Mode().IsRegular() {
		how |= openNoWait
	}
	if !f.followsLinks() {
		how |= openNoFollow
	}
	file, err := os.OpenFile(e.path, how, 0)
	if err != nil {
		return nil, err
	}
	s := &source{name: e.path, reader: file, file: file}
	if err := f.examine(e, s); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

// examine judges the file that was opened, which is the one that counts.
func (f *flags) examine(e entry, s *source) (err error) {
	s.info, err = s.file.Stat()
	if err != nil {
		return err
	}
	if err := f.checkKind(e, s.info); err != nil || !f.inPlace() {
		return err
	}
	s.metadata, err = atomicfile.MetadataOf(s.file)
	if err != nil {
		return err
	}
	others := s.metadata.Links - 1
	switch {
	case f.Force || others < 1:
		return nil
	case others == 1:
		return console.Warning("%s has 1 other link -- file ignored", e.path)
	default:
		return console.Warning("%s has %d other links -- file ignored", e.path, others)
	}
}

func (f *flags) checkKind(e entry, info fs.FileInfo) error {
	kind := info.Mode()
	switch {
	case kind&fs.ModeSymlink != 0:
		return &fs.PathError{Op: "open", Path: e.path, Err: syscall.ELOOP}
	case kind.IsDir():
		return console.Warning("%s is a directory -- ignored", e.path)
	case !kind.IsRegular() && (f.inPlace() || e.walked):
		return console.Warning("%s is not a directory or a regular file - ignored", e.path)
	case !f.inPlace():
		return nil
	case kind&fs.ModeSetuid != 0:
		return console.Warning("%s is set-user-ID on execution - ignored", e.path)
	case kind&fs.ModeSetgid != 0:
		return console.Warning("%s is set-group-ID on execution - ignored", e.path)
	case kind&fs.ModeSticky != 0 && !f.Force:
		return console.Warning("%s has the sticky bit set - file ignored", e.path)
	}
	return nil
}

// checkTerminals keeps compressed data off a terminal.
func (f *flags) checkTerminals(std console.Streams, readsStdin bool) error {
	switch {
	case f.Force:
	case (f.mode().readsArchives || f.Recompress) && readsStdin && console.IsTerminal(std.In):
		return errors.New("compressed data not read from a terminal; use -f to force decompression, or -h for help")
	case !f.mode().readsArchives && (readsStdin || f.Stdout) && console.IsTerminal(std.Out):
		return errors.New("compressed data not written to a terminal; use -f to force compression, or -h for help")
	}
	return nil
}
