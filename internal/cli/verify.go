package cli

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"

	"github.com/gcz/gcz/pkg/gcz"
)

var errDiffers = errors.New("what was written differs from the source")

// decodesToSource decodes an archive and compares it, byte for byte, with a
// second reading of the source.
func (j *job) decodesToSource(archive io.Reader) error {
	source := &comparer{
		want:   io.NewSectionReader(j.source.file, 0, math.MaxInt64),
		buffer: make([]byte, min(j.source.info.Size()+1, 256<<10)),
	}
	r, err := j.newReader(archive, nil)
	if err == nil {
		defer r.Close()
		_, err = r.WriteTo(source)
	}
	if err == nil {
		err = source.atEnd()
	}
	if err != nil {
		// The cause is not wrapped: a fault here must never pass for a warning.
		return fmt.Errorf("%w: %s", gcz.ErrVerify, describe(err))
	}
	return nil
}

// hasChecksum checks a restored file, whose blocks were checked as they were
// decoded, against the checksum of those blocks.
func hasChecksum(written io.Reader, want uint32) error {
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, written); err != nil {
		return fmt.Errorf("%w: %s", gcz.ErrVerify, describe(err))
	}
	if sum.Sum32() != want {
		return fmt.Errorf("%w: %w", gcz.ErrVerify, errDiffers)
	}
	return nil
}

// A comparer takes only the bytes that come next in want.
type comparer struct {
	want   io.Reader
	buffer []byte
}

func (c *comparer) Write(p []byte) (int, error) {
	for done := 0; done < len(p); {
		want := c.buffer[:min(len(c.buffer), len(p)-done)]
		_, err := io.ReadFull(c.want, want)
		if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
			return done, err
		}
		if err != nil || !bytes.HasPrefix(p[done:], want) {
			return done, errDiffers
		}
		done += len(want)
	}
	return len(p), nil
}

func (c *comparer) atEnd() error {
	switch _, err := io.ReadFull(c.want, c.buffer[:1]); {
	case err == nil:
		return errDiffers
	case !errors.Is(err, io.EOF):
		return err
	}
	return nil
}
