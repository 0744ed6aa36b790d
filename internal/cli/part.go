package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/gcz/gcz/pkg/gcz"
)

// A part is the value of --part. It is zero if none was given.
type part struct{ number, of int }

// UnmarshalText reads I/N.
func (p *part) UnmarshalText(text []byte) error {
	number, of, _ := strings.Cut(string(text), "/")
	var numberErr, ofErr error
	p.number, numberErr = strconv.Atoi(number)
	p.of, ofErr = strconv.Atoi(of)
	if numberErr != nil || ofErr != nil || p.number < 1 || p.number > p.of {
		return fmt.Errorf("%q is not I/N with I from 1 to N", text)
	}
	return nil
}

func (f *flags) asksPart() bool { return f.Part.of > 0 }

var errCannotSeek = errors.New("--part needs a regular file, since a pipe does not tell how many blocks it has")

func (j *job) decompressPart(dst io.Writer) error {
	file := j.source.section()
	if file == nil {
		return errCannotSeek
	}
	archive, trailing := gcz.OpenArchive(file, file.Size(), j.readerOptions(j.count))
	err := trailing
	if fault, ok := errors.AsType[*gcz.Error](err); ok && errors.Is(err, gcz.ErrTrailing) {
		archive, err = gcz.OpenArchive(file, fault.Offset, j.readerOptions(j.count))
	}
	if err != nil {
		return err
	}
	defer archive.Close()
	r, err := archive.Part(context.Background(), j.flags.Part.number, j.flags.Part.of)
	if err != nil {
		return err
	}
	defer r.Close()
	if _, err := r.WriteTo(dst); err != nil {
		return err
	}
	return trailing
}
