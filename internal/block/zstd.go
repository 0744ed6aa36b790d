package block

import (
	"errors"
	"math/bits"

	"github.com/klauspost/compress/zstd"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/pkg/format"
)

// leastZstdFrame is the size of the headers and one byte. A block that is no longer cannot shrink.
const leastZstdFrame = 10

// A zstdEncoder keeps its tables and its buffer from one call to the next.
type zstdEncoder struct {
	encoder *zstd.Encoder
	buffer  []byte

	// frugal fits the window to the first text. The usual one takes up to 16 MiB, however short that is.
	frugal bool
}

// encode compresses plain, at the same level in every call. The result is
// valid until the next.
func (z *zstdEncoder) encode(plain []byte, level int) (_ []byte, err error) {
	if z.encoder == nil {
		options := []zstd.EOption{zstd.WithEncoderLevel(zstd.EncoderLevel(level)), zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false)}
		if z.frugal {
			const leastWindow, usualWindow = 128 << 10, 8 << 20
			window := 1 << bits.Len(uint(min(max(len(plain), leastWindow), usualWindow)-1))
			options = append(options, zstd.WithWindowSize(window), zstd.WithLowerEncoderMem(true))
		}
		if z.encoder, err = zstd.NewWriter(nil, options...); err != nil {
			return nil, err
		}
	}
	if cap(z.buffer) < len(plain) {
		z.buffer = NewBuffer(withSlack(len(plain)))
	}
	z.buffer = z.encoder.EncodeAll(plain, z.buffer[:0])
	return z.buffer, nil
}

// A zstdDecoder keeps its tables from one call to the next.
type zstdDecoder struct{ decoder *zstd.Decoder }

// decode fills plain from a payload that must hold just that many bytes.
func (z *zstdDecoder) decode(plain, payload []byte) (err error) {
	if z.decoder == nil {
		z.decoder, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true))
		if err != nil {
			return err
		}
	}
	decoded, err := z.decoder.DecodeAll(payload, plain[:0:len(plain)])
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

// zstdMayBeat reports whether Zstandard has a chance against the graph block
// made from plain. Trying costs about as much as making that block, so a large
// block is first judged by samples.
func zstdMayBeat(b *format.Block, plain []byte, e effort.Effort, sampler *zstdEncoder) bool {
	const (
		samples    = 4
		sampleSize = 32 << 10
	)
	// Samples cannot see repeats that lie far apart.
	mostlyRepeats := b.Graph.Records/3 > b.Graph.Edges
	if len(plain) <= 2*samples*sampleSize || mostlyRepeats {
		return true
	}
	var sampled int64
	for i := range samples {
		start := len(plain) / (2 * samples) * (2*i + 1)
		packed, err := sampler.encode(plain[start:start+sampleSize], int(zstd.SpeedFastest))
		if err != nil {
			return true // the real attempt will report it
		}
		sampled += int64(len(packed))
		if e.Hurried && i == 0 && 2*int64(b.FrameSize())*sampleSize < sampled*int64(len(plain)) {
			return false // so far behind that one sample will do
		}
	}
	// The whole compresses better than its samples, hence the wide margin.
	estimate := sampled * int64(len(plain)) / (samples * sampleSize)
	if e.Hurried {
		return int64(b.FrameSize()) > estimate-estimate/8
	}
	return int64(b.FrameSize()) > estimate/2
}
