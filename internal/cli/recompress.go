package cli

import (
	"bufio"
	"cmp"
	"errors"
	"io"

	"github.com/gcz/gcz/internal/cli/filename"
	"github.com/gcz/gcz/internal/unpack"
	"github.com/gcz/gcz/pkg/gcz"
)

// --recompress is compressing with an unpacker between the source and the
// encoder. As in gunzip, a file's name says whether it is taken, and its first
// bytes say how it is unpacked.

func (f *flags) checkRecompress() error {
	if f.Recompress && f.mode() != &compressing {
		return errors.New("--recompress cannot go with -d, -l, -t, --part or --neighbors")
	}
	return nil
}

// checkPackedName skips a file that no compressor named, unless the user asked for just that file on standard output.
func (j *job) checkPackedName() error {
	if _, found := filename.Unpacked(j.path); found || !j.flags.Recompress || j.flags.Stdout && !j.walked {
		return nil
	}
	return cmp.Or(j.checkNotArchive(), j.unknownSuffix())
}

// An unpacker reads what a job's source unpacks to.
type unpacker struct {
	*unpack.Reader
	encoded int64 // plain bytes in the blocks that are done
	shown   int64 // bytes of the source that the progress bar counts as done

	share int64 // of --memory, for its window and as much again for the work on the archive
}

// memory returns the limit for the work on an archive.
func (j *job) memory() int64 {
	if j.unpacker != nil {
		return j.unpacker.share
	}
	return int64(j.flags.Memory)
}

// openPlain returns the bytes that are to be compressed.
func (j *job) openPlain() (io.Reader, error) {
	if !j.flags.Recompress {
		return j.source, nil
	}
	src := bufio.NewReader(j.source)
	head, err := src.Peek(unpack.HeadSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	// As with -dcf, what is not compressed is taken as it is.
	if unpack.Format(head) == "" && j.flags.Force && (j.flags.Stdout || j.path == stdinPath) {
		return src, nil
	}
	share := int64(j.flags.Memory)
	if unpack.HasWindow(head) {
		share -= share / 2 // whatever the first member asks for, since a later one may ask for more
	}
	r, err := unpack.NewReader(src, share)
	if err != nil {
		return nil, err
	}
	j.unpacker = &unpacker{Reader: r, share: share}
	return r, nil
}

// header turns what -N would store of the source into that of the plain file, as gunzip -N would restore it.
func (u *unpacker) header(ofSource gcz.Header) gcz.Header {
	header := ofSource
	header.Name, _ = filename.Unpacked(ofSource.Name)
	if name, usable := storedPath("", u.Name); usable {
		header.Name = name
	}
	if !u.ModTime.IsZero() {
		header.ModTime = u.ModTime
	}
	return header
}

// advance returns about how many bytes of the source gave a block that is done.
// Reading runs ahead of the blocks, so what has been read is shared out in proportion.
func (u *unpacker) advance(plainSize int) int64 {
	packed, unpacked := u.Offsets()
	u.encoded += int64(plainSize)
	done := int64(float64(packed) * min(float64(u.encoded)/float64(max(unpacked, 1)), 1))
	step := max(done-u.shown, 0)
	u.shown += step
	return step
}
