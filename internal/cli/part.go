package cli

import (
	"context"
	"errors"
	"io"

	"github.com/gcz/gcz/pkg/gcz"
)

func (f *flags) asksPart() bool { return f.Part.Of > 0 }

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
	r, err := archive.Part(context.Background(), j.flags.Part.Number, j.flags.Part.Of)
	if err != nil {
		return err
	}
	defer r.Close()
	if _, err := r.WriteTo(dst); err != nil {
		return err
	}
	return trailing
}
