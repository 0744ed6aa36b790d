package column

import (
	"bytes"
	"encoding/binary"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/text/word"
)

// quickLevel is the level at which the encoder runs its trials.
const quickLevel = 1

// text codes values as strings. Each is how much it shares with the start of
// the one before, then the rest of its bytes.
func (c *Coder) text(values word.List, count int) word.List {
	var (
		rests   []byte
		scratch [2][8]byte
		shared  = make([]uint32, count)
		lengths = make([]uint32, count)
		models  [2][4]entropy.Number
	)
	var previous, lastShared, total uint64
	for i := range count {
		var common, length int
		if !c.Decoding() {
			value := values.Bytes(i, &scratch[0])
			if i > 0 {
				common = word.CommonPrefix(value, values.Bytes(i-1, &scratch[1]))
			}
			rests, length = append(rests, value[common:]...), len(value)-common
		}
		if i > 0 {
			lastShared = c.Number(&models[0][min(lastShared/2, 3)], uint64(common))
		}
		rest := c.Number(&models[1][min(lastShared/2, 3)], uint64(length))
		if lastShared > previous || !c.spend(rest) || !c.spend(lastShared) {
			return c.fail()
		}
		shared[i], lengths[i], previous, total = uint32(lastShared), uint32(rest), lastShared+rest, total+rest
	}
	if rests = c.bytes(rests, int(total)); !c.Decoding() || c.err != nil {
		return values
	}
	var value []byte
	for i := range count {
		value, rests = append(value[:shared[i]], rests[:lengths[i]]...), rests[lengths[i]:]
		values.Append(value)
	}
	return values
}

var zstdEncoder = sync.OnceValue(func() *zstd.Encoder {
	encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderCRC(false), zstd.WithEncoderConcurrency(1)) // the options are valid
	return encoder
})

var zstdDecoder = sync.OnceValue(func() *zstd.Decoder {
	decoder, _ := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true)) // the options are valid
	return decoder
})

// bytes codes a string of known length.
func (c *Coder) bytes(plain []byte, length int) []byte {
	if length < 512 {
		var tree [256]entropy.Bit
		plain = append(plain, make([]byte, length-len(plain))...)
		for i, b := range plain {
			plain[i] = byte(c.Symbol(tree[:], uint32(b)))
		}
		return plain
	}
	var packed []byte
	if !c.Decoding() {
		packed = zstdEncoder().EncodeAll(plain, nil)
	}
	size := c.Number(new(entropy.Number), uint64(len(packed)))
	if size > uint64(length+length/64+64) {
		c.fail()
		return nil
	}
	packed = append(packed, bytes.Repeat([]byte{0}, int(size)-len(packed)+1)...)
	for at := 0; at < int(size); at += 2 {
		binary.BigEndian.PutUint16(packed[at:], uint16(c.Raw(uint64(binary.BigEndian.Uint16(packed[at:])), 16)))
	}
	if c.Decoding() {
		var err error
		if plain, err = zstdDecoder().DecodeAll(packed[:size], make([]byte, 0, length)); err != nil || len(plain) != length {
			c.fail()
		}
	}
	return plain
}
