package unpack

import (
	"bufio"
	"errors"
	"io"
)

// An input is the compressed file. It keeps what became of its source, because
// a decoder's error does not always tell a failed read or a cut from damage.
type input struct {
	*bufio.Reader
	source io.Reader
	filled int64
	ended  bool
	err    error // of the source; never io.EOF
}

type readFunc func([]byte) (int, error)

func (f readFunc) Read(p []byte) (int, error) { return f(p) }

func (in *input) fill(p []byte) (int, error) {
	if in.ended {
		return 0, io.EOF // a terminal would wait for more
	}
	n, err := in.source.Read(p)
	in.filled += int64(n)
	in.ended = err != nil
	if !errors.Is(err, io.EOF) {
		in.err = err
	}
	return n, err
}

func (in *input) offset() int64 { return in.filled - int64(in.Buffered()) }

// take reads bytes that must be there.
func (in *input) take(size int) ([]byte, error) {
	data := make([]byte, size)
	_, err := io.ReadFull(in, data)
	return data, required(err)
}

// required turns the end of the input, which would pass for the end of a member, into an error.
func required(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (in *input) skipZeros() (count int64) {
	for ; ; count++ {
		if next, _ := in.Peek(1); len(next) == 0 || next[0] != 0 {
			return count
		}
		_, _ = in.Discard(1) // it is in the buffer
	}
}
