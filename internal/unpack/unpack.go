// Package unpack reads gzip, bzip2, xz and zstd, the formats that public graphs come in.
//
// A file in any of them is a row of members, which xz and bzip2 call streams
// and zstd calls frames. Libraries decode each member, but they disagree on
// what lies between: some take a cut file for a whole one, and most take
// trailing bytes for damage. Whoever deletes the file must know which it is, so
// the Reader finds the members itself, and gives a library one at a time.
//
// The package is linked into the filters, so it makes no table at start-up.
package unpack

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/klauspost/compress/zstd"

	"github.com/gcz/gcz/internal/memory"
)

// The classes of a Reader's errors, for errors.Is. It also returns
// memory.ErrTooLittle, and the errors of its input as they are.
var (
	ErrForeign     = errors.New("not in gzip, bzip2, xz or zstd format")
	ErrTruncated   = errors.New("is cut short")
	ErrCorrupt     = errors.New("is damaged")
	ErrUnsupported = errors.New("needs what gcz lacks")
)

// defaultWindow is the limit that the zstd program has too. It admits every level of xz and zstd.
const defaultWindow = 128 << 20

// A Reader decompresses all the members of a file. It returns io.EOF only
// once every checksum has passed. The caller should then ask Trailing.
type Reader struct {
	// Name and ModTime are those of the original file, if a gzip header has them.
	Name    string
	ModTime time.Time

	in          *input
	format      *format
	windowLimit int64
	isHeld      bool      // to a limit of the user's, or to a ulimit
	member      io.Reader // nil between members
	unpacked    int64
	trailing    bool
	err         error

	// The decoders that are costly to make serve all the members.
	gzip *gzip.Reader
	zstd *zstd.Decoder
}

// NewReader tells the format from the first bytes of src, and reads the first
// header. The window of earlier bytes that a member asks for may take up to
// memoryLimit bytes, or 128 MiB if that is 0. All else takes a few MiB.
func NewReader(src io.Reader, memoryLimit int64) (*Reader, error) {
	in := &input{source: src}
	in.Reader = bufio.NewReaderSize(readFunc(in.fill), 64<<10)
	head, _ := in.Peek(HeadSize)
	r := &Reader{in: in, format: formatOf(head), windowLimit: cmp.Or(memoryLimit, defaultWindow), isHeld: memoryLimit > 0}
	if room := memory.UnderUlimit(); room > 0 {
		r.windowLimit, r.isHeld = min(r.windowLimit, room/4), true
	}
	if in.err != nil || r.format == nil {
		return nil, cmp.Or(in.err, ErrForeign)
	}
	if err := r.openMember(); err != nil {
		return nil, r.explain(err)
	}
	if r.gzip != nil {
		r.Name, r.ModTime = original(r.gzip.Header)
	}
	return r, nil
}

// Read decompresses. An error is final.
func (r *Reader) Read(p []byte) (n int, _ error) {
	for n == 0 && r.err == nil && len(p) > 0 {
		if r.member == nil {
			r.err = r.nextMember()
			continue
		}
		var err error
		n, err = r.member.Read(p)
		if errors.Is(err, io.EOF) {
			r.member = nil
		} else if err != nil {
			r.err = r.explain(err)
		}
	}
	r.unpacked += int64(n)
	if r.err != nil {
		r.member, r.zstd = nil, nil // their windows may be large
	}
	return n, r.err
}

// HasWindow reports whether data that begins with head says how much memory it takes. Any other takes a few MiB.
func HasWindow(head []byte) bool {
	f := formatOf(head)
	return f != nil && f.hasWindow
}

// Trailing reports, after io.EOF, whether foreign bytes follow the last member.
// Zeros that run to the end are padding, as they are to gzip.
func (r *Reader) Trailing() bool { return r.trailing }

// Offsets returns how many bytes have been decompressed, and how many they gave.
func (r *Reader) Offsets() (packed, unpacked int64) { return r.in.offset(), r.unpacked }

// nextMember opens the next member, or returns io.EOF.
func (r *Reader) nextMember() error {
	zeros := r.in.skipZeros()
	head, _ := r.in.Peek(HeadSize)
	if r.in.err != nil {
		return r.in.err
	}
	if len(head) == 0 {
		return io.EOF
	}
	isPadding := zeros == 0 || r.format.padsBetween && zeros%4 == 0
	if matches, _ := r.format.match(head); !matches || !isPadding {
		r.trailing = true
		return io.EOF
	}
	if err := r.openMember(); err != nil {
		return r.explain(err)
	}
	return nil
}

func (r *Reader) openMember() (err error) {
	r.member, err = r.format.open(r)
	return err
}

// allowWindow judges the size that a header asks for, before it is allocated.
func (r *Reader) allowWindow(size uint64) error {
	if size <= uint64(r.windowLimit) {
		return nil
	}
	return fmt.Errorf("%w: the %s data needs a window of %s, and may take %s; see --memory",
		memory.ErrTooLittle, r.format.name, memory.InUnits(int64(min(size, 1<<62))), memory.InUnits(r.windowLimit))
}

// An unsupportedError names a feature that a sound file may use.
type unsupportedError string

func (e unsupportedError) Error() string { return string(e) }

// explain gives a decoder's error its class and its place.
func (r *Reader) explain(err error) error {
	_, isUnsupported := errors.AsType[unsupportedError](err)
	switch {
	case r.in.err != nil:
		return r.in.err
	case errors.Is(err, memory.ErrTooLittle):
		return err
	case isUnsupported:
		return fmt.Errorf("%s data %w: %w", r.format.name, ErrUnsupported, err)
	case r.in.ended && r.in.Buffered() == 0 && (errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)):
		return fmt.Errorf("%s data %w at byte %d", r.format.name, ErrTruncated, r.in.offset())
	}
	// The cause is not wrapped, since it may be an io.EOF.
	return fmt.Errorf("%s data %w before byte %d: %s", r.format.name, ErrCorrupt, r.in.offset(), err.Error())
}
