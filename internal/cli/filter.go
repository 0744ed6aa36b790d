package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/mattn/go-isatty"

	"github.com/gcz/gcz/pkg/gcz"
)

// filter compresses or decompresses standard input to standard output.
func filter(f *flags, std streams) error {
	if f.Decompress {
		if !f.Force && isTerminal(std.in) {
			return errors.New("compressed data not read from a terminal; use -f to force decompression, or -h for help")
		}
		return naming("stdin", decompress(std.out, std.in, f.readerOptions()))
	}
	if !f.Force && isTerminal(std.out) {
		return errors.New("compressed data not written to a terminal; use -f to force compression, or -h for help")
	}
	return compress(std.out, std.in, f.writerOptions())
}

func compress(dst io.Writer, src io.Reader, options *gcz.WriterOptions) error {
	w, err := gcz.NewWriter(dst, options)
	if err != nil {
		return err
	}
	if _, err := w.ReadFrom(src); err != nil {
		w.Reset(io.Discard) // Close would make part of the input pass for all of it
		return err
	}
	return w.Close()
}

func decompress(dst io.Writer, src io.Reader, options *gcz.ReaderOptions) error {
	r, err := gcz.NewReader(src, options)
	if err != nil {
		return err
	}
	_, err = r.WriteTo(dst)
	return errors.Join(err, r.Close())
}

// naming puts the input's name before an error that names no file yet.
func naming(input string, err error) error {
	if _, named := errors.AsType[*fs.PathError](err); err == nil || named {
		return err
	}
	return fmt.Errorf("%s: %w", input, err)
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && (isatty.IsTerminal(file.Fd()) || isatty.IsCygwinTerminal(file.Fd()))
}
