package gcz

import (
	"errors"
	"fmt"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/gcz/gcz/pkg/format"
)

var zstdLevels = [BestCompression + 1]zstd.EncoderLevel{
	1: zstd.SpeedFastest, 2: zstd.SpeedFastest,
	3: zstd.SpeedDefault, 4: zstd.SpeedDefault, 5: zstd.SpeedDefault, 6: zstd.SpeedDefault,
	7: zstd.SpeedBetterCompression, 8: zstd.SpeedBetterCompression,
	9: zstd.SpeedBestCompression,
}

// Coders have large tables, so they are kept for the next block.
var (
	zstdEncoders [zstd.SpeedBestCompression + 1]sync.Pool
	zstdDecoders sync.Pool
)

// zstdEncode compresses plain, into buffer if there is room.
func zstdEncode(buffer, plain []byte, level int) []byte {
	speed := zstdLevels[level]
	encoder, ok := zstdEncoders[speed].Get().(*zstd.Encoder)
	if !ok {
		encoder = must(zstd.NewWriter(nil,
			zstd.WithEncoderLevel(speed), zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false)))
	}
	const headroom = 64 // with 1/64 of the size, ample for bytes that do not shrink
	if size := len(plain) + len(plain)/headroom; cap(buffer) < len(plain) {
		buffer = newBuffer(size + headroom)
	}
	buffer = encoder.EncodeAll(plain, buffer[:0])
	zstdEncoders[speed].Put(encoder)
	return buffer
}

// zstdDecode fills plain from a payload that must hold just that many bytes.
func zstdDecode(plain, payload []byte) error {
	decoder, ok := zstdDecoders.Get().(*zstd.Decoder)
	if !ok {
		decoder = must(zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true)))
	}
	decoded, err := decoder.DecodeAll(payload, plain[:0:len(plain)])
	zstdDecoders.Put(decoder)
	switch {
	case err != nil:
		return err
	case len(decoded) != len(plain):
		return errors.New("it does not decode to the stated size")
	case &decoded[0] != &plain[0]:
		copy(plain, decoded)
	}
	return nil
}

// must is for constructors that fail only on options that are wrong in the source.
func must[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Sprintf("zstd options: %v", err))
	}
	return value
}

// zstdMayBeat reports whether Zstandard has a chance against the graph block
// made from plain. Trying costs about as much as making that block, so a large
// block is first judged by samples.
func zstdMayBeat(b *format.Block, plain []byte) bool {
	const (
		samples    = 4
		sampleSize = 32 << 10
	)
	// Samples cannot see repeats that lie far apart.
	mostlyRepeats := b.Graph.Records/3 > b.Graph.Edges
	if len(plain) <= 2*samples*sampleSize || mostlyRepeats {
		return true
	}
	var buffer []byte
	var sampled int64
	for i := range samples {
		start := len(plain) / (2 * samples) * (2*i + 1)
		buffer = zstdEncode(buffer, plain[start:start+sampleSize], BestSpeed)
		sampled += int64(len(buffer))
	}
	// The whole compresses better than its samples, hence the wide margin.
	estimate := sampled * int64(len(plain)) / (samples * sampleSize)
	return int64(b.FrameSize()) > estimate/2
}
