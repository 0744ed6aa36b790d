package bitio_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/entropy/bitio"
)

type code struct {
	write func(*bitio.Writer, uint32)
	read  func(*bitio.Reader) uint32
	size  func(uint32) int
	limit uint32 // the largest value to try
}

func allCodes() map[string]code {
	codes := map[string]code{
		"unary":  {(*bitio.Writer).WriteUnary, (*bitio.Reader).ReadUnary, bitio.UnaryLen, 300},
		"gamma":  {(*bitio.Writer).WriteGamma, (*bitio.Reader).ReadGamma, bitio.GammaLen, math.MaxUint32},
		"delta":  {(*bitio.Writer).WriteDelta, (*bitio.Reader).ReadDelta, bitio.DeltaLen, math.MaxUint32},
		"nibble": {(*bitio.Writer).WriteNibble, (*bitio.Reader).ReadNibble, bitio.NibbleLen, math.MaxUint32},
	}
	add := func(name string, k int, limit uint32,
		write func(*bitio.Writer, uint32, int), read func(*bitio.Reader, int) uint32, size func(uint32, int) int,
	) {
		codes[fmt.Sprint(name, k)] = code{
			func(w *bitio.Writer, x uint32) { write(w, x, k) },
			func(r *bitio.Reader) uint32 { return read(r, k) },
			func(x uint32) int { return size(x, k) },
			limit,
		}
	}
	for k := range bitio.MaxK {
		add("zeta", k+1, math.MaxUint32, (*bitio.Writer).WriteZeta, (*bitio.Reader).ReadZeta, bitio.ZetaLen)
	}
	for k := range bitio.MaxK + 1 {
		add("pi", k, math.MaxUint32, (*bitio.Writer).WritePi, (*bitio.Reader).ReadPi, bitio.PiLen)
	}
	for k := range 32 {
		for _, divisor := range []uint32{1 << k, 2<<k - 1} {
			codes[fmt.Sprint("golomb", divisor)] = code{
				func(w *bitio.Writer, x uint32) { w.WriteGolomb(x, divisor) },
				func(r *bitio.Reader) uint32 { return r.ReadGolomb(divisor) },
				func(x uint32) int { return bitio.GolombLen(x, divisor) },
				uint32(min(200*uint64(divisor), math.MaxUint32)),
			}
		}
	}
	return codes
}

func spell(w *bitio.Writer) string {
	var s strings.Builder
	for _, b := range w.Bytes() {
		fmt.Fprintf(&s, "%08b", b)
	}
	return s.String()[:w.Len()]
}

func TestCodewords(t *testing.T) {
	codes := allCodes()
	for name, words := range map[string]string{
		"unary":   "1 01 001",
		"gamma":   "1 010 011 00100 00101 00110 00111 0001000",
		"delta":   "1 0100 0101 01100 01101 01110 01111 00100000",
		"zeta1":   "1 010 011 00100 00101 00110 00111 0001000",
		"zeta2":   "10 110 111 01000 01001 01010 01011 011000",
		"zeta3":   "100 1010 1011 1100 1101 1110 1111 0100000",
		"pi1":     "11 100 101 01100 01101 01110 01111 010000",
		"pi2":     "111 1100 1101 10100 10101 10110 10111 100000",
		"golomb3": "10 110 111 010",
		"golomb4": "100 101 110 111 0100",
		"nibble":  "1000 1001 1010 1011 1100 1101 1110 1111 00011000",
	} {
		for x, want := range strings.Fields(words) {
			var w bitio.Writer
			codes[name].write(&w, uint32(x))
			if got := spell(&w); got != want {
				t.Errorf("%s of %d is %s, want %s", name, x, got, want)
			}
		}
	}
}

func TestCodesRoundTrip(t *testing.T) {
	for name, c := range allCodes() {
		var values []uint32
		for shift := range 33 {
			for near := range uint32(5) {
				values = append(values, min(1<<shift+near-3, c.limit))
			}
		}
		var w bitio.Writer
		for _, x := range values {
			c.write(&w, x)
		}
		r := bitio.NewReader(w.Bytes())
		for _, x := range values {
			start := r.Pos()
			if got := c.read(r); got != x || r.Pos()-start != c.size(x) {
				t.Fatalf("%s: read %d in %d bits, want %d in %d", name, got, r.Pos()-start, x, c.size(x))
			}
		}
		if err := r.Finish(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestMinimal(t *testing.T) {
	for count, words := range map[uint64][]string{1: {""}, 2: {"0", "1"}, 5: {"00", "01", "10", "110", "111"}} {
		for i, want := range words {
			var w bitio.Writer
			x := uint64(i)
			w.WriteMinimal(x, count)
			r := bitio.NewReader(w.Bytes())
			if got := r.ReadMinimal(count); spell(&w) != want || got != x || r.Pos() != len(want) || bitio.MinimalLen(x, count) != len(want) {
				t.Errorf("%d of %d is %q and reads as %d, want %q", x, count, spell(&w), got, want)
			}
		}
	}
}

func TestFieldsOfEveryWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var w bitio.Writer
	values, starts := make([]uint64, 2000), make([]int, 2000)
	for i := range values {
		values[i], starts[i] = random.Uint64(), w.Len()
		w.Write(values[i], i%65)
		w.WriteBit(i%3 == 0)
	}
	r := bitio.NewReader(w.Bytes())
	for _, i := range random.Perm(len(values)) {
		r.SetPos(starts[i])
		if got, want := r.Read(i%65), values[i]&(1<<(i%65)-1); got != want || r.ReadBit() != (i%3 == 0) {
			t.Fatalf("field %d is %x, want %x", i, got, want)
		}
	}
}

func TestDamage(t *testing.T) {
	tooLong := append(make([]byte, 40), bytes.Repeat([]byte{0xff}, 40)...)
	for name, c := range allCodes() {
		r := bitio.NewReader(nil)
		c.read(r)
		if !errors.Is(r.Err(), bitio.ErrShort) {
			t.Errorf("%s of nothing: %v", name, r.Err())
		}
		r = bitio.NewReader(tooLong)
		c.read(r)
		if c.limit == math.MaxUint32 && !errors.Is(r.Err(), bitio.ErrCodeword) {
			t.Errorf("%s of a value past 32 bits: %v", name, r.Err())
		}
	}
	for _, data := range [][]byte{{0x81}, {0x80, 0}} {
		r := bitio.NewReader(data)
		r.Skip(1)
		if !errors.Is(r.Finish(), bitio.ErrTrailing) {
			t.Errorf("one bit of %x: %v", data, r.Finish())
		}
	}
}
