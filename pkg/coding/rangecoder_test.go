package coding_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/coding"
)

// A record has a value for each coding method.
type record struct {
	bit                    bool
	symbol, uniform, share uint32
	number, bits           uint64
}

const (
	symbolWidth  = 5
	uniformCount = 1000
	bitsWidth    = 37
)

func codeRecords(c *coding.RangeCoder, records []record) (coded []record) {
	var bit coding.BitModel
	var number coding.NumberModel
	symbol := coding.NewSymbolModel(symbolWidth)
	for _, r := range records {
		r.bit = c.Bit(&bit, r.bit)
		r.symbol = c.Symbol(symbol, r.symbol)
		r.uniform = c.Uniform(r.uniform, uniformCount)
		r.number = c.Number(&number, r.number)
		r.bits = c.Bits(r.bits, bitsWidth)
		if c.Decoding() {
			r.share = c.Peek(math.MaxUint32)
		}
		c.Share(r.share, 1, math.MaxUint32)
		coded = append(coded, r)
	}
	return coded
}

// outOfRange is what a decoder is given, and must ignore.
func outOfRange(records int) []record {
	return slices.Repeat([]record{{true, math.MaxUint32, math.MaxUint32, math.MaxUint32, math.MaxUint64, math.MaxUint64}}, records)
}

// The golden archives hold the internal coder to its bytes, so this holds the public one to them too.
func TestRangeCoderWritesTheSpecifiedBytesAndReadsThem(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		var (
			records   = make([]record, random.IntN(50))
			specified = entropy.NewEncoder()
			bit       entropy.Bit
			tree      [1 << symbolWidth]entropy.Bit
			number    entropy.Number
		)
		for i := range records {
			r := record{
				random.IntN(9) == 0, random.Uint32N(1 << symbolWidth), random.Uint32N(uniformCount), random.Uint32N(math.MaxUint32),
				random.Uint64() >> random.IntN(65), random.Uint64N(1 << bitsWidth),
			}
			records[i] = r
			specified.Flag(&bit, r.bit)
			specified.Symbol(tree[:], r.symbol)
			specified.Uniform(r.uniform, uniformCount)
			specified.Number(&number, r.number)
			specified.Raw(r.bits, bitsWidth)
			specified.Share(r.share, 1, math.MaxUint32)
		}
		encoder := coding.NewRangeEncoder()
		echoed, payload := codeRecords(encoder, records), encoder.Finish()
		if want := specified.Finish(); !bytes.Equal(payload, want) {
			t.Fatalf("wrote %x, want %x", payload, want)
		}
		decoded := codeRecords(coding.NewRangeDecoder(payload), outOfRange(len(records)))
		if !slices.Equal(echoed, records) || !slices.Equal(decoded, records) {
			t.Fatalf("coded %v, was handed back %v, and decoded %v", records, echoed, decoded)
		}
	}
}

func FuzzRangeDecoder(f *testing.F) {
	for _, seed := range []string{"", "\xff", "\x80\x00", "any text is a payload"} {
		f.Add(bytes.Repeat([]byte(seed), 40))
	}
	f.Fuzz(func(t *testing.T, payload []byte) {
		for _, r := range codeRecords(coding.NewRangeDecoder(payload), outOfRange(50)) {
			if r.symbol >= 1<<symbolWidth || r.uniform >= uniformCount || r.bits >= 1<<bitsWidth {
				t.Fatalf("decoded %+v", r)
			}
		}
	})
}
