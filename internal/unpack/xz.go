package unpack

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"io"
	"runtime"
	"slices"

	"github.com/ulikunitz/xz/lzma"
)

// This file reads the container of "The .xz File Format", whose sections the
// comments cite, and leaves LZMA2 to the library. The library's own reader
// of the container takes a file that is cut between blocks for a whole one,
// allocates whatever window a header asks for, and makes tables at start-up.

const (
	xzMagic       = "\xfd7zXZ\x00"
	xzFooterMagic = "YZ"
	xzEdgeSize    = 12 // of a stream's header, and of its footer
	crc32Size     = 4
)

// An xzStream is blocks, and then an index that repeats their sizes.
type xzStream struct {
	file  *Reader
	in    *input
	flags []byte
	check hash.Hash // of the block's data; nil if the stream has none

	block *xzBlock // nil between blocks

	// The index is held to these, which take the same memory for any number of blocks.
	blocks uint64
	sizes  hash.Hash32
}

type xzBlock struct {
	data                 io.Reader
	headerSize           int64
	start, unpacked      int64
	wantPacked, wantSize int64 // negative if the header does not say
}

// openXz reads a stream's header (2.1.1).
func openXz(r *Reader) (io.Reader, error) {
	header, err := r.in.take(xzEdgeSize)
	if err != nil {
		return nil, err
	}
	flags, ok := cutCRC(header[len(xzMagic):])
	if !ok {
		return nil, errors.New("a stream's header fails its checksum")
	}
	s := &xzStream{file: r, in: r.in, flags: flags, sizes: crc32.NewIEEE()}
	switch kind := binary.BigEndian.Uint16(flags); kind {
	case 0x00:
	case 0x01:
		s.check = crc32.NewIEEE()
	case 0x04:
		s.check = crc64.New(crc64.MakeTable(crc64.ECMA))
	case 0x0a:
		s.check = sha256.New()
	default:
		return nil, unsupportedError(fmt.Sprintf("the check %#x", kind))
	}
	return s, nil
}

// cutCRC takes the CRC-32 off the end of some fields, and reports whether it is theirs.
func cutCRC(data []byte) (fields []byte, ok bool) {
	fields = data[:len(data)-crc32Size]
	return fields, crc32.ChecksumIEEE(fields) == binary.LittleEndian.Uint32(data[len(fields):])
}

func (s *xzStream) Read(p []byte) (int, error) {
	if s.block == nil {
		next, err := s.in.Peek(1)
		switch {
		case err != nil:
			return 0, required(err)
		case next[0] == 0:
			return 0, s.endStream()
		}
		return 0, s.startBlock(4 * (int(next[0]) + 1))
	}
	n, err := s.block.data.Read(p)
	s.block.unpacked += int64(n)
	if s.check != nil {
		s.check.Write(p[:n])
	}
	if errors.Is(err, io.EOF) {
		err = s.endBlock()
	}
	return n, err
}

// startBlock reads a block's header (3.1).
func (s *xzStream) startBlock(headerSize int) error {
	const hasPacked, hasSize, lzma2 = 0x40, 0x80, 0x21
	header, err := s.in.take(headerSize)
	if err != nil {
		return err
	}
	header, ok := cutCRC(header)
	if !ok {
		return errors.New("a block's header fails its checksum")
	}
	flags, fields := header[1], bytes.NewBuffer(header[2:])
	sizeIf := func(flag byte) int64 {
		if flags&flag == 0 {
			return -1
		}
		size, _ := binary.ReadUvarint(fields) // if it is cut, the filter is missing
		return int64(size)
	}
	b := &xzBlock{headerSize: int64(headerSize), start: s.in.offset(), wantPacked: sizeIf(hasPacked), wantSize: sizeIf(hasSize)}
	filter := fields.Next(3) // its id, the size of its properties, and the one property
	if flags&^(hasPacked|hasSize) != 0 || len(filter) < 3 || filter[0] != lzma2 || filter[1] != 1 || !allZero(fields.Bytes()) {
		return unsupportedError("a filter other than LZMA2")
	}
	window, err := lzma.DecodeDictCap(filter[2])
	if err != nil {
		return err
	}
	if b.wantSize >= 0 {
		window = max(min(window, b.wantSize), lzma.MinDictCap)
	}
	if err := s.file.allowWindow(uint64(window)); err != nil {
		return err
	}
	s.block = b
	if s.file.isHeld && window >= largeWindow {
		runtime.GC() // or the window of the block before would still be there beside this one
	}
	b.data, err = lzma.Reader2Config{DictCap: int(window)}.NewReader2(s.in.Reader)
	return required(err)
}

// largeWindow is the size from which clearing a window takes longer than collecting the garbage.
const largeWindow = 4 << 20

// endBlock reads a block's padding and check (3.3, 3.4).
func (s *xzStream) endBlock() error {
	b := s.block
	s.block = nil
	packed := s.in.offset() - b.start
	var sum []byte
	if s.check != nil {
		sum = s.check.Sum(nil)
		s.check.Reset()
		if len(sum) < sha256.Size {
			slices.Reverse(sum) // xz stores a CRC from its low end
		}
	}
	s.blocks++
	s.sizes.Write(binary.AppendUvarint(binary.AppendUvarint(nil, uint64(b.headerSize+packed)+uint64(len(sum))), uint64(b.unpacked)))
	if err := s.expect(append(make([]byte, -packed&3), sum...), "a block fails its checksum"); err != nil {
		return err
	}
	if b.wantPacked >= 0 && b.wantPacked != packed || b.wantSize >= 0 && b.wantSize != b.unpacked {
		return errors.New("a block is not of the size that its header gives")
	}
	return nil
}

// endStream reads the index (4) and the footer (2.1.2), and returns io.EOF if they are as the blocks say.
func (s *xzStream) endStream() error {
	const wrongIndex = "the index does not match the blocks"
	start := s.in.offset()
	head := binary.AppendUvarint([]byte{0}, s.blocks)
	if err := s.expect(head, wrongIndex); err != nil {
		return err
	}
	index, sizes := crc32.NewIEEE(), crc32.NewIEEE()
	index.Write(head)
	for range 2 * s.blocks {
		size, err := binary.ReadUvarint(s.in)
		if err != nil {
			return required(err)
		}
		_, _ = io.MultiWriter(index, sizes).Write(binary.AppendUvarint(nil, size)) // a hash never fails
	}
	if sizes.Sum32() != s.sizes.Sum32() {
		return errors.New(wrongIndex)
	}
	padding := make([]byte, (start-s.in.offset())&3)
	index.Write(padding)
	if err := s.expect(binary.LittleEndian.AppendUint32(padding, index.Sum32()), wrongIndex); err != nil {
		return err
	}

	fields := append(binary.LittleEndian.AppendUint32(nil, uint32((s.in.offset()-start)/4-1)), s.flags...)
	footer := slices.Concat(binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(fields)), fields, []byte(xzFooterMagic))
	if err := s.expect(footer, "the footer does not match the stream"); err != nil {
		return err
	}
	return io.EOF
}

// expect reads bytes that follow from those before them.
func (s *xzStream) expect(want []byte, otherwise string) error {
	got, err := s.in.take(len(want))
	if err == nil && !bytes.Equal(got, want) {
		return errors.New(otherwise)
	}
	return err
}

func allZero(data []byte) bool { return len(bytes.Trim(data, "\x00")) == 0 }
