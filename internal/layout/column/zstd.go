package column

import (
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
)

// zstdEncoders has as many as are at work at once. One that is shared would come to hold tables for every core.
var zstdEncoders = sync.Pool{New: func() any {
	encoder, _ := zstd.NewWriter(nil, // the options are valid
		zstd.WithEncoderCRC(false), zstd.WithWindowSize(1<<20), zstd.WithLowerEncoderMem(true), zstd.WithEncoderConcurrency(1))
	return encoder
}}

// One decoder serves all columns. It is made when first used.
var zstdDecoder = sync.OnceValue(func() *zstd.Decoder {
	decoder, _ := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true)) // the options are valid
	return decoder
})

// zstdSuffixes codes the suffixes of all the values at once, and then their lengths one by one.
type zstdSuffixes struct {
	unread  []byte
	lengths [4]entropy.Number
}

func newZstdSuffixes(c *Coder, values *word.List, prefixes []uint32) *zstdSuffixes {
	var (
		plain, packed []byte
		scratch       [8]byte
		sizes         entropy.Number
	)
	if !c.Decoding() {
		for i, start := range prefixes {
			plain = append(plain, values.Bytes(i, &scratch)[start:]...)
		}
		encoder, _ := zstdEncoders.Get().(*zstd.Encoder)
		packed = encoder.EncodeAll(plain, nil)
		zstdEncoders.Put(encoder)
	}
	length := c.Number(&sizes, uint64(len(plain)))
	size := c.Number(&sizes, uint64(len(packed)))
	if !c.spend(length) || size > length+length/64+64 {
		c.fail()
		return nil
	}
	packed = c.Bytes(packed, int(size))
	if c.Decoding() {
		var err error
		plain, err = zstdDecoder().DecodeAll(packed, make([]byte, 0, length))
		if err != nil {
			c.fail()
		}
	}
	return &zstdSuffixes{unread: plain}
}

func (s *zstdSuffixes) code(c *Coder, value []byte, start int, _ []byte) []byte {
	length := c.Number(&s.lengths[min(start/2, 3)], uint64(len(value)-start))
	if length > uint64(len(s.unread)) {
		c.fail()
		return value
	}
	value = append(value[:start], s.unread[:length]...)
	s.unread = s.unread[length:]
	return value
}
