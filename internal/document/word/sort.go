package word

import (
	"encoding/binary"
	"math"

	"github.com/gcz/gcz/internal/radix"
)

// This file sorts many strings without comparing them. A comparison reads two
// strings from anywhere in memory, and sorting a million takes twenty million.

// keyBytes is how many bytes of each string one round of the sort looks at.
const keyBytes = 4

// BytewisePlaces is SortedPlaces for bytes.Compare. It sorts by the first few
// bytes, and then each group of equals by the next few.
func (l *List) BytewisePlaces() []uint32 {
	type group struct{ start, end, depth int } // entries whose first depth bytes are the same
	var (
		sorter  radix.Sorter
		scratch [8]byte
	)
	entries := make([]uint64, l.Len()) // a key above a place
	for i := range entries {
		entries[i] = uint64(i)
	}
	for todo := []group{{0, len(entries), 0}}; len(todo) > 0; {
		g := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		members, anyLeft := entries[g.start:g.end], false
		for i, entry := range members {
			s := l.Bytes(int(uint32(entry)), &scratch)
			anyLeft = anyLeft || len(s) > g.depth
			members[i] = uint64(keyAt(s, g.depth))<<32 | uint64(uint32(entry))
		}
		if !anyLeft { // they differ at most in how many zero bytes they end with
			for i, entry := range members {
				members[i] |= uint64(l.Words[uint32(entry)].Len()) << 32
			}
		}
		sorter.Sort(members)
		for start, end := 0, 1; anyLeft && start < len(members); start, end = end, end+1 {
			for end < len(members) && members[end]>>32 == members[start]>>32 {
				end++
			}
			if end-start > 1 {
				todo = append(todo, group{g.start + start, g.start + end, g.depth + keyBytes})
			}
		}
	}
	places := make([]uint32, len(entries))
	for i, entry := range entries {
		places[i] = uint32(entry)
	}
	return places
}

// keyAt returns the bytes of s from a depth on as a number, with zeros past its end.
func keyAt(s []byte, depth int) uint32 {
	if depth+keyBytes <= len(s) {
		return binary.BigEndian.Uint32(s[depth:])
	}
	var padded [keyBytes]byte
	copy(padded[:], s[min(depth, len(s)):])
	return binary.BigEndian.Uint32(padded[:])
}

// NaturalPlaces is SortedPlaces for CompareNaturally.
func (l *List) NaturalPlaces() []uint32 {
	size := int64(l.Size())
	if 2*size+int64(l.Len()) > math.MaxInt32 { // the keys might not fit a List
		return l.SortedPlaces(CompareNaturally)
	}
	var (
		key     []byte
		scratch [8]byte
	)
	keys := List{Words: make([]Word, 0, l.Len()), Text: make([]byte, 0, size+size/4)}
	for i := range l.Len() {
		key = appendNaturalKey(key[:0], l.Bytes(i, &scratch))
		keys.Append(key)
	}
	return keys.BytewisePlaces()
}

// appendNaturalKey appends s with each run of digits led by its length, so that
// the order of the bytes is the natural order. The length is itself spelled in
// digits, a 9 for each nine and then the rest, and so sorts as any digit would.
func appendNaturalKey(key, s []byte) []byte {
	for len(s) > 0 {
		digits := leadingDigitCount(s)
		if digits == 0 {
			key, s = append(key, s[0]), s[1:]
			continue
		}
		for range digits / 9 {
			key = append(key, '9')
		}
		key, s = append(append(key, '0'+byte(digits%9)), s[:digits]...), s[digits:]
	}
	return key
}

// HasOneLength reports whether all the strings are as long as each other, as hashes and codes are.
func (l *List) HasOneLength() bool {
	for _, w := range l.Words {
		if w.Len() != l.Words[0].Len() {
			return false
		}
	}
	return true
}

// UsualPlaces sorts names as they are most likely to be sorted, and cheapest to
// code: naturally, but by their bytes if all have one length.
func (l *List) UsualPlaces() []uint32 {
	if l.HasOneLength() {
		return l.BytewisePlaces()
	}
	return l.NaturalPlaces()
}
