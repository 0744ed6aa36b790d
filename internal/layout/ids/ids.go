// Package ids numbers the vertices of a block densely, and codes how the text
// spells them.
//
// A codec wants vertices 0 to n-1, but a file may call them 7, 1000003 or "alice".
// Number gives each distinct id a vertex, in the order of the ids. The Table of
// spellings is then sorted, and cheap to code: integers by their gaps, and names by
// what each adds to the one before. Where the records clearly follow some other
// order, Reorder adopts that one instead, and pays for an unsorted Table.
//
// docs/spec/layout.md specifies the bytes, under "IDs".
package ids

import (
	"bytes"
	"strconv"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/memory"
)

// A Table has the spelling of each vertex. It is for one goroutine at a time.
type Table struct {
	numbers []int64     // if the ids are rising integers
	names   word.List   // if not
	reals   *wholeReals // if the names are rising integers printed as reals

	// Made when first asked for.
	spelledNumbers word.List
	textRanks      []uint32
}

// Spelled returns the table of the given spellings.
func Spelled(names word.List) *Table { return &Table{names: names} }

// Len returns the number of vertices.
func (t *Table) Len() int { return len(t.numbers) + t.names.Len() }

// Numbers returns the ids if they are rising integers, and otherwise nil.
func (t *Table) Numbers() []int64 { return t.numbers }

// Spellings returns the id of each vertex as the text has it.
func (t *Table) Spellings() *word.List {
	if len(t.numbers) == 0 {
		return &t.names
	}
	if t.spelledNumbers.Words == nil {
		t.spelledNumbers.Words = memory.Make[word.Word](len(t.numbers))[:0]
		t.spelledNumbers.AppendIntegers(t.numbers)
	}
	return &t.spelledNumbers
}

// SpelledBefore reports whether the spelling of u is below that of v, by their bytes.
func (t *Table) SpelledBefore(u, v uint32) bool {
	if len(t.numbers) > 0 { // a sample is not worth spelling them all
		var a, b [20]byte
		return bytes.Compare(strconv.AppendInt(a[:0], t.numbers[u], 10), strconv.AppendInt(b[:0], t.numbers[v], 10)) < 0
	}
	var a, b [8]byte
	return bytes.Compare(t.names.Bytes(int(u), &a), t.names.Bytes(int(v), &b)) < 0
}

// TextRanks returns the place of each vertex when the spellings are sorted by their bytes.
func (t *Table) TextRanks() []uint32 {
	if t.textRanks == nil {
		t.textRanks = inverse(t.Spellings().BytewisePlaces())
	}
	return t.textRanks
}

// OfNumbers returns the table of some rising integers.
func OfNumbers(numbers []uint32) *Table {
	t := &Table{numbers: memory.Make[int64](len(numbers))}
	for v, number := range numbers {
		t.numbers[v] = int64(number)
	}
	return t
}

// OfSpellings is Spelled, but keeps rising integers as such, since they code smaller so.
func OfSpellings(names word.List) *Table {
	var (
		numbers []int64
		scratch [8]byte
	)
	for v := range names.Len() {
		number, ok := word.Integer(names.Bytes(v, &scratch))
		if !ok || v > 0 && number <= numbers[v-1] {
			return Spelled(names)
		}
		numbers = append(numbers, number)
	}
	return &Table{numbers: numbers}
}
