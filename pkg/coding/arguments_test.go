package coding_test

import (
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/coding"
)

func TestMisusePanicsAndSaysWhy(t *testing.T) {
	var (
		w        = new(coding.BitWriter)
		r        = coding.NewBitReader(nil)
		huffman  = coding.NewHuffman([]int64{1, 0, 1})
		encoder  = coding.NewRangeEncoder()
		decoder  = coding.NewRangeDecoder(nil)
		finished = coding.NewRangeEncoder()
	)
	finished.Finish()
	for want, call := range map[string]func(){
		"width of WriteBits is 65, want 0 to 64": func() { w.WriteBits(0, 65) },
		"width of ReadBits is -1":                func() { r.ReadBits(-1) },
		"k of Zeta is 0":                         func() { coding.Zeta(0) },
		"k of Pi is 9":                           func() { coding.Pi(coding.MaxK + 1) },
		"divisor of Golomb is 0":                 func() { coding.Golomb(0) },
		"count of Minimal is 0":                  func() { coding.Minimal(0) },
		"value for Minimal is 5":                 func() { coding.Minimal(5).Write(w, 5) },
		"value for Minimal is 6":                 func() { coding.Minimal(5).Len(6) },
		"alphabet of NewHuffman":                 func() { coding.NewHuffman(make([]int64, coding.MaxSymbols+1)) },
		"count for NewHuffman is -1":             func() { coding.NewHuffman([]int64{-1}) },
		"alphabet of ReadHuffman":                func() { _, _ = coding.ReadHuffman(r, -1) },
		"no symbol 1":                            func() { huffman.Write(w, 1) },
		"no symbol 3":                            func() { huffman.Len(3) },
		"count of Uniform is 0":                  func() { decoder.Uniform(0, 0) },
		"value for Uniform is 2":                 func() { encoder.Uniform(2, 2) },
		"width of Bits is 65":                    func() { encoder.Bits(0, 65) },
		"size of Share is 0":                     func() { encoder.Share(0, 0, 4) },
		"start of Share is 3":                    func() { encoder.Share(3, 2, 4) },
		"total of Peek is 0":                     func() { decoder.Peek(0) },
		"width of NewSymbolModel is 16":          func() { coding.NewSymbolModel(16) },
		"value for Symbol is 4":                  func() { encoder.Symbol(coding.NewSymbolModel(2), 4) },
		"SymbolModel came from no constructor":   func() { decoder.Symbol(new(coding.SymbolModel), 0) },
		"Peek of an encoder":                     func() { encoder.Peek(2) },
		"Finish of a decoder":                    func() { decoder.Finish() },
		"is finished":                            func() { finished.Bit(new(coding.BitModel), true) },
	} {
		if message := panicOf(call); !strings.HasPrefix(message, "coding: ") || !strings.Contains(message, want) {
			t.Errorf("got the panic %q, want %q", message, want)
		}
	}
	if w.Len() > 0 || len(encoder.Finish()) > 0 {
		t.Error("a call that panicked wrote something")
	}
}

func panicOf(call func()) (message string) {
	defer func() { message, _ = recover().(string) }()
	call()
	return ""
}
