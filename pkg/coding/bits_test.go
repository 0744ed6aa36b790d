package coding_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/coding"
)

func spell(w *coding.BitWriter) string {
	var digits strings.Builder
	for _, b := range w.Bytes() {
		fmt.Fprintf(&digits, "%08b", b)
	}
	return digits.String()[:w.Len()]
}

// Payloads depend on these bits, so they never change.
func TestCodewords(t *testing.T) {
	for _, c := range []struct {
		code  coding.Code
		words string // of 0, 1, 2, …
	}{
		{coding.Code{}, "1 010 011 00100"},
		{coding.Unary(), "1 01 001"},
		{coding.Gamma(), "1 010 011 00100 00101"},
		{coding.Zeta(1), "1 010 011 00100 00101"},
		{coding.Pi(0), "1 010 011 00100 00101"},
		{coding.Delta(), "1 0100 0101 01100"},
		{coding.Zeta(2), "10 110 111 01000"},
		{coding.Pi(2), "111 1100 1101 10100"},
		{coding.Golomb(1), "1 01 001"},
		{coding.Golomb(5), "100 101 110 1110 1111 0100"},
		{coding.Nibble(), "1000 1001 1010 1011 1100 1101 1110 1111 00011000"},
		{coding.Minimal(1), ""},
		{coding.Minimal(6), "00 01 100 101 110 111"},
	} {
		for i, want := range strings.Split(c.words, " ") {
			var w coding.BitWriter
			x := uint32(i)
			c.code.Write(&w, x)
			r := coding.NewBitReader(w.Bytes())
			if got := c.code.Read(r); spell(&w) != want || c.code.Len(x) != len(want) || got != x || r.Finish() != nil {
				t.Errorf("%v: %d is %q, is priced at %d and reads as %d (%v); want %q", c.code, x, spell(&w), c.code.Len(x), got, r.Finish(), want)
			}
		}
	}
}

var wideCodes = []coding.Code{
	coding.Gamma(), coding.Delta(), coding.Zeta(3), coding.Zeta(coding.MaxK), coding.Pi(1), coding.Pi(coding.MaxK),
	coding.Golomb(1 << 31), coding.Golomb(math.MaxUint32), coding.Nibble(),
}

func TestLargestValue(t *testing.T) {
	for _, code := range wideCodes {
		var w coding.BitWriter
		code.Write(&w, math.MaxUint32)
		r := coding.NewBitReader(w.Bytes())
		if got := code.Read(r); got != math.MaxUint32 || r.Pos() != code.Len(got) || r.Finish() != nil {
			t.Errorf("%v: read %d in %d bits, %v", code, got, r.Pos(), r.Finish())
		}
	}
}

func TestReaderNamesDamage(t *testing.T) {
	tooLarge := append(make([]byte, 40), bytes.Repeat([]byte{0xff}, 40)...)
	for _, code := range wideCodes {
		for want, data := range map[error][]byte{coding.ErrShort: nil, coding.ErrCodeword: tooLarge} {
			r := coding.NewBitReader(data)
			code.Read(r)
			r.SetPos(0) // does not forget
			if !errors.Is(r.Err(), want) || !errors.Is(r.Finish(), want) {
				t.Errorf("%v: got %v and %v, want %v", code, r.Err(), r.Finish(), want)
			}
		}
	}
	for pos, want := range map[int]error{
		0: coding.ErrTrailing, 1: nil, 8: nil,
		math.MinInt: coding.ErrShort, -1: coding.ErrShort, 9: coding.ErrShort, math.MaxInt: coding.ErrShort,
	} {
		r := coding.NewBitReader([]byte{0x80})
		r.SetPos(pos)
		if err := r.Finish(); !errors.Is(err, want) {
			t.Errorf("at %d: got %v, want %v", pos, err, want)
		}
		if x := r.ReadBits(64); pos != 0 && x != 0 {
			t.Errorf("at %d: read %x", pos, x)
		}
	}
}

func TestLoneHuffmanSymbolTakesNoBits(t *testing.T) {
	var w coding.BitWriter
	code := coding.NewHuffman([]int64{0, 0, 9})
	code.Write(&w, 2)
	if w.Len() != 0 || code.Len(2) != 0 || code.Read(coding.NewBitReader(nil)) != 2 {
		t.Errorf("it took %d bits", w.Len())
	}
}

func FuzzBitReader(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		data := make([]byte, random.IntN(40))
		for i := range data {
			data[i] = byte(random.Uint32() >> random.IntN(64))
		}
		f.Add(data, uint8(random.Uint32()))
	}
	f.Fuzz(func(t *testing.T, data []byte, size uint8) {
		count := uint32(size) + 1
		r := coding.NewBitReader(data)
		if code, err := coding.ReadHuffman(r, int(count)); err == nil && code.Read(r) >= count {
			t.Error("a Huffman symbol is outside the alphabet")
		}
		// Whatever reads without an error is a codeword, so it writes back as the same bits.
		for _, code := range append(wideCodes, coding.Unary(), coding.Golomb(count), coding.Minimal(count)) {
			r := coding.NewBitReader(data)
			x := code.Read(r)
			if r.Err() != nil {
				continue
			}
			var again, original coding.BitWriter
			code.Write(&again, x)
			length := r.Pos()
			for r.SetPos(0); r.Pos() < length; {
				original.WriteBit(r.ReadBit())
			}
			if spell(&again) != spell(&original) {
				t.Errorf("%v: %s reads as %d, which is %s", code, spell(&original), x, spell(&again))
			}
		}
	})
}
