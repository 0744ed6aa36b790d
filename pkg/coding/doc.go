// Package coding turns numbers into bits and back, for the authors of codecs.
// These are the coders that gcz itself uses. There are three kinds:
//
//   - A [Code], such as [Gamma] or [Zeta], needs no table and suits one fixed
//     distribution. It writes to a [BitWriter] and reads from a [BitReader].
//   - A [Huffman] code is fitted to counts that the encoder has gathered, and its
//     table is stored. It uses the same bit streams.
//   - A [RangeCoder] learns the distribution as it goes, and can spend far less than
//     a bit on a value. It is usually the smallest and the slowest, and unlike the
//     others it can be read only from the start.
//
// The bits that they write are the same on every machine and in every release, so
// a payload may depend on them. docs/spec/entropy.md, in gcz's repository, specifies them.
//
// # Damaged input
//
// No input makes a call panic, hang or return a value outside its stated range.
// Damage mostly just gives wrong values, so a decoder must check each one before
// using it as a size, an index or an argument here. A BitReader notices a stream
// that is too short or too long, and an invalid codeword. A RangeCoder notices nothing.
//
// # Arguments out of range
//
// An argument outside its stated range is a mistake in the program, and would give
// bits that do not read back. The call panics, with a message that names it.
//
// # Goroutines
//
// A Code and a Huffman code never change, and may be shared. Every other type is
// for one goroutine at a time.
package coding

import "fmt"

// checkRange panics unless an argument is from least to most.
func checkRange[T int | int64 | uint32 | uint64](argument string, x, least, most T) {
	if x < least || x > most {
		outOfRange(argument, x, least, most)
	}
}

// outOfRange is kept apart, so that checkRange is small enough to be inlined.
//
//go:noinline
func outOfRange[T any](argument string, x, least, most T) {
	panic(fmt.Sprintf("coding: %s is %v, want %v to %v", argument, x, least, most))
}
