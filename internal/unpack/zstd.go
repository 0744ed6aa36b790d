package unpack

import (
	"bytes"
	"io"

	"github.com/klauspost/compress/zstd"
)

func openZstd(r *Reader) (_ io.Reader, err error) {
	head, _ := r.in.Peek(zstd.HeaderMaxSize + 4) // the constant leaves out the magic
	var header zstd.Header
	if err := header.Decode(head); err != nil {
		_, _ = r.in.Discard(len(head)) // so that a cut is seen to be at the end
		return nil, err
	}
	if header.Skippable {
		_, err := io.CopyN(io.Discard, r.in, int64(header.HeaderSize)+int64(header.SkippableSize))
		return bytes.NewReader(nil), err
	}
	if header.DictionaryID != 0 {
		return nil, unsupportedError("the dictionary that it was made with")
	}
	if header.SingleSegment {
		header.WindowSize = header.FrameContentSize
	}
	if err := r.allowWindow(header.WindowSize); err != nil {
		return nil, err
	}
	if r.zstd == nil {
		// With one thread it starts no goroutine, and so needs no Close.
		r.zstd, err = zstd.NewReader(nil,
			zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(min(max(r.windowLimit, zstd.MinWindowSize), 1<<40))))
		if err != nil {
			return nil, err
		}
	}
	return r.zstd, r.zstd.Reset(&zstdFrame{in: r.in, left: header.HeaderSize, hasChecksum: header.HasCheckSum})
}

// A zstdFrame ends the input where a frame ends, since the library would read on.
// It steps from one block's header to the next, as in RFC 8878, section 3.1.1.2.
type zstdFrame struct {
	in          *input
	left        int // bytes before the next header, or before the end
	inLastBlock bool
	hasChecksum bool
}

func (f *zstdFrame) Read(p []byte) (int, error) {
	const headerSize, checksumSize, runBlock = 3, 4, 1
	if f.left == 0 && f.inLastBlock {
		return 0, io.EOF
	}
	if f.left == 0 {
		var header [headerSize]byte
		head, _ := f.in.Peek(headerSize) // if it is short, so is the read below
		copy(header[:], head)
		fields := int(header[0]) | int(header[1])<<8 | int(header[2])<<16
		f.left, f.inLastBlock = headerSize+fields>>3, fields&1 == 1
		if fields>>1&3 == runBlock {
			f.left = headerSize + 1
		}
		if f.inLastBlock && f.hasChecksum {
			f.left += checksumSize
		}
	}
	n, err := f.in.Read(p[:min(len(p), f.left)])
	f.left -= n
	return n, required(err)
}
