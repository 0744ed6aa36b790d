package cli

import (
	"context"
	"errors"
	"io"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/pkg/gcz"
)

// A mode is what a run does to each file.
type mode struct {
	readsArchives bool
	writesData    bool

	// stream reads the job's source, and writes to standard output if at all.
	stream func(*job) error

	// replace turns the job's source into another file. A mode without it
	// never writes or removes a file.
	replace func(*job) error
}

var (
	compressing   = mode{writesData: true, stream: (*job).compressToStdout, replace: (*job).compressFile}
	decompressing = mode{readsArchives: true, writesData: true, stream: (*job).decompressToStdout, replace: (*job).decompressFile}
	checking      = mode{readsArchives: true, stream: (*job).test}
	tabulating    = mode{readsArchives: true, stream: (*job).list}
	querying      = mode{readsArchives: true, stream: (*job).printNeighbors}
)

// countsBlocks reports whether there is anything for -v or a progress bar to show.
func (m *mode) countsBlocks() bool { return m != &tabulating && m != &querying }

func (f *flags) mode() *mode {
	switch {
	case f.asksNeighbors():
		return &querying
	case f.List:
		return &tabulating
	case f.Test:
		return &checking
	case f.Decompress:
		return &decompressing
	}
	return &compressing
}

func (j *job) compressToStdout() error {
	plain, err := j.openPlain()
	if err != nil {
		return err
	}
	return j.compress(j.stdout, plain, j.flags.Verify)
}

func (j *job) decompressToStdout() error {
	if j.flags.asksPart() {
		return j.decompressPart(j.stdout)
	}
	if j.flags.Force {
		return j.decompressOrCopy(j.stdout)
	}
	return j.decompress(j.stdout, j.source, j.count)
}

func (j *job) test() error {
	j.outcome = "OK"
	if j.flags.asksPart() {
		return j.decompressPart(io.Discard)
	}
	return j.decompress(io.Discard, j.source, j.count)
}

func (j *job) list() error {
	summary, err := gcz.StatWithin(context.Background(), j.source, j.memory())
	if err != nil && !errors.Is(err, gcz.ErrTrailing) {
		return err
	}
	plainName := "stdout"
	if j.path != stdinPath {
		plainName = j.plainPath(summary.Header)
	}
	if err := j.table.Add(j.source.name, plainName, summary); err != nil {
		return err
	}
	if err != nil {
		return console.Warning("%s: trailing garbage ignored", j.source.name)
	}
	return nil
}

// compress returns gcz.ErrTrailing, after writing a whole archive, if --recompress met bytes that it could not unpack.
func (j *job) compress(dst io.Writer, plain io.Reader, verify bool) error {
	options := j.flags.writerOptions()
	options.Threads, options.Memory = j.threads, j.memory()
	options.Report = j.count
	options.Verify = verify
	options.Map = j.vertexMap
	if j.flags.Name {
		options.Header = j.source.header()
		if j.unpacker != nil {
			options.Header = j.unpacker.header(options.Header)
		}
	}
	w, err := gcz.NewWriter(dst, options)
	if err != nil {
		return err
	}
	if j.unpacker == nil { // the size of a compressed source proves nothing
		if err := w.CheckSize(int64(j.source.Len())); err != nil {
			return err
		}
	}
	if _, err := w.ReadFrom(plain); err != nil {
		w.Reset(io.Discard) // Close would make part of the input pass for all of it
		return err
	}
	if err := w.Close(); err != nil {
		return err
	}
	if j.unpacker != nil && j.unpacker.Trailing() {
		return gcz.ErrTrailing
	}
	return nil
}

func (j *job) decompress(dst io.Writer, src io.Reader, report func(gcz.Report)) error {
	r, err := gcz.NewReader(src, j.readerOptions(report))
	if err != nil {
		return err
	}
	defer r.Close()
	_, err = r.WriteTo(dst)
	return err
}

func (j *job) readerOptions(report func(gcz.Report)) *gcz.ReaderOptions {
	return &gcz.ReaderOptions{Threads: j.threads, Memory: j.memory(), FindCodec: j.codecs.Find, Report: report}
}
