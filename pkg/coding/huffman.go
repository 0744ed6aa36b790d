package coding

import (
	"cmp"
	"fmt"

	"github.com/gcz/gcz/internal/entropy/huffman"
)

// MaxSymbols is the size of the largest alphabet of a [Huffman] code.
const MaxSymbols = 1 << 15

// ErrTable marks a stored table that describes no Huffman code of the alphabet.
var ErrTable = huffman.ErrTable

// A Huffman code gives short codewords to the frequent symbols of an alphabet, and none
// to those that do not occur. No codeword is longer than 15 bits, and a lone symbol takes no bits.
//
// An encoder makes one with [NewHuffman] and writes its table. The decoder gets it from [ReadHuffman].
type Huffman struct {
	code *huffman.Code
}

// NewHuffman returns the shortest code for a text in which each symbol s occurs counts[s] times.
// There are at most [MaxSymbols] counts, each from 0 to 2⁴⁰.
func NewHuffman(counts []int64) *Huffman {
	checkRange("the alphabet of NewHuffman", len(counts), 0, MaxSymbols)
	for _, count := range counts {
		checkRange("a count for NewHuffman", count, 0, 1<<40) // so that no sum overflows
	}
	return &Huffman{huffman.New(counts, huffman.MaxLen)}
}

// ReadHuffman reads what [Huffman.WriteTable] wrote. The code's symbols are below alphabet, which is
// from 0 to [MaxSymbols]. The error is that of the reader, or else [ErrTable].
func ReadHuffman(r *BitReader, alphabet int) (*Huffman, error) {
	checkRange("the alphabet of ReadHuffman", alphabet, 0, MaxSymbols)
	code, err := huffman.ReadTable(&r.bits, alphabet)
	if err := cmp.Or(r.Err(), err); err != nil {
		return nil, err
	}
	return &Huffman{code}, nil
}

// WriteTable writes the code itself, in a few bits for each symbol that has a codeword.
func (h *Huffman) WriteTable(w *BitWriter) { h.code.WriteTable(&w.bits) }

// Write writes a symbol, which must have a codeword.
func (h *Huffman) Write(w *BitWriter, symbol uint32) {
	h.checkSymbol(symbol)
	h.code.Write(&w.bits, int(symbol))
}

// Read reads a symbol. If the code has no symbols it returns 0, and the reader has an [ErrCodeword].
func (h *Huffman) Read(r *BitReader) uint32 { return uint32(h.code.Read(&r.bits)) }

// Len returns how many bits Write takes for a symbol, which must have a codeword.
func (h *Huffman) Len(symbol uint32) int {
	h.checkSymbol(symbol)
	return h.code.Len(int(symbol))
}

func (h *Huffman) checkSymbol(symbol uint32) {
	if symbol >= MaxSymbols || !h.code.Has(int(symbol)) {
		panic(fmt.Sprintf("coding: the Huffman code has no symbol %d", symbol))
	}
}
