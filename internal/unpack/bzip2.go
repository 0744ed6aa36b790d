package unpack

import (
	"compress/bzip2"
	"io"
)

func openBzip2(r *Reader) (io.Reader, error) { return bzip2.NewReader(&bzip2Stream{in: r.in}), nil }

// A bzip2Stream ends the input where a stream ends, since the library would read on.
//
// No header gives that place. The last bits of a stream are a mark of 48 bits, a
// checksum of 32, and up to 7 of padding. About once in 2^45 bytes the mark
// comes by chance, and the file is then refused as damaged: never misread.
type bzip2Stream struct {
	in     *input
	last   uint32 // the last four bytes
	before uint64 // the eight before those
	ended  bool
}

func (s *bzip2Stream) ReadByte() (byte, error) {
	const endMark, markBits = 0x177245385090, 48
	if s.ended {
		return 0, io.EOF
	}
	b, err := s.in.ReadByte()
	s.before = s.before<<8 | uint64(s.last>>24)
	s.last = s.last<<8 | uint32(b)
	for padding := range 8 {
		if s.before>>padding&(1<<markBits-1) == endMark {
			s.ended = true
		}
	}
	return b, err
}

// Read is only there to make an io.Reader. The library calls ReadByte.
func (s *bzip2Stream) Read(p []byte) (n int, err error) {
	for ; n < len(p); n++ {
		if p[n], err = s.ReadByte(); err != nil {
			break
		}
	}
	return n, err
}
