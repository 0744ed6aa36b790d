package cli

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/unpack"
	"github.com/gcz/gcz/pkg/gcz"
)

var errDiffers = errors.New("what was written differs from the source")

// decodesToSource decodes an archive and compares it, byte for byte, with a
// second reading of the source. That is unpacked anew if the first one was.
func (j *job) decodesToSource(archive io.Reader) (err error) {
	const mostAtOnce = 256 << 10
	source := &comparer{want: io.NewSectionReader(j.source.file, 0, math.MaxInt64)}
	size := j.source.info.Size()
	if j.unpacker != nil {
		_, size = j.unpacker.Offsets()
		if source.want, err = unpack.NewReader(source.want, j.unpacker.share); err != nil {
			return unverified(err)
		}
	}
	source.buffer = make([]byte, min(size+1, mostAtOnce))
	if err := j.decompress(source, archive, nil); err != nil {
		return unverified(err)
	}
	return unverified(source.atEnd())
}

// decodes checks a lossy archive, which cannot be compared with its source. Its
// checksums are those of the rewritten text.
func (j *job) decodes(archive io.Reader) error {
	return unverified(j.decompress(io.Discard, archive, nil))
}

// unverified does not wrap the cause: a fault here must never pass for a warning.
func unverified(cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf("%w: %s", gcz.ErrVerify, console.Describe(cause))
}

// hasChecksum checks a restored file, whose blocks were checked as they were
// decoded, against the checksum of those blocks.
func hasChecksum(written io.Reader, want uint32) error {
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, written); err != nil {
		return unverified(err)
	}
	if sum.Sum32() != want {
		return unverified(errDiffers)
	}
	return nil
}

// A comparer is a writer that fails unless it is given the next bytes of want.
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
	_, err := io.ReadFull(c.want, c.buffer[:1])
	switch {
	case err == nil:
		return errDiffers
	case !errors.Is(err, io.EOF):
		return err
	}
	return nil
}
