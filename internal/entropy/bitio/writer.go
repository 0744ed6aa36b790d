// Package bitio reads and writes streams of bits, highest bit first, and the
// classic codes for integers.
//
// These codes need no tables. Each suits one distribution: γ, δ, ζ and π suit power
// laws, such as the gaps in a web graph's rows, and Golomb's code a geometric one.
// docs/spec/entropy.md specifies them.
package bitio

import "encoding/binary"

// A Writer gathers bits in memory. The zero Writer is empty and ready to use.
type Writer struct {
	words   []byte
	pending uint64 // bits that do not yet fill a word, from the top down
	used    int    // how many of them, below 64
}

// Write writes the low width bits of value, for a width from 0 to 64.
func (w *Writer) Write(value uint64, width int) {
	value <<= uint(64 - width)
	w.pending |= value >> uint(w.used)
	if w.used+width < 64 {
		w.used += width
		return
	}
	w.words = binary.BigEndian.AppendUint64(w.words, w.pending)
	w.pending = value << uint(64-w.used)
	w.used += width - 64
}

// WriteBit writes a 1 for true and a 0 for false.
func (w *Writer) WriteBit(bit bool) {
	var value uint64
	if bit {
		value = 1
	}
	w.Write(value, 1)
}

// Len returns the number of bits written.
func (w *Writer) Len() int { return 8*len(w.words) + w.used }

// Bytes returns the stream, padded with zeros to a whole byte. The result is
// valid until the next write.
func (w *Writer) Bytes() []byte {
	return binary.BigEndian.AppendUint64(w.words, w.pending)[:(w.Len()+7)/8]
}
