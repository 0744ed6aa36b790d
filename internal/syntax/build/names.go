package build

import (
	"strings"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/syntax/record"
)

// This file gives numbers to the ids and the columns that a reader names.

// An idTable has the ids of the graph that is being read.
type idTable struct {
	names   *word.Set
	earlier []word.Word // the names of the graphs before

	// Names are looked up in batches. Until Finish, the document has Named plus the
	// number of a mention, and places has the place of each mention among the names.
	pending []word.Word
	places  []uint32

	// A small number x stands for itself, as base + x. Next is above all those so far.
	base, next uint32
}

func (b *Builder) id(f *record.Field) uint32 {
	t := &b.ids
	number, isNumber := int64(f.Number), f.Is(record.Counted)
	if !isNumber {
		number, isNumber = word.Integer(b.text[f.Start:f.End])
	}
	if isNumber && uint64(number) < uint64(document.Named-t.base) {
		t.next = max(t.next, t.base+uint32(number)+1)
		return t.base + uint32(number)
	}
	if f.Is(record.Counted) {
		b.Output.UnreadRecords++ // it has no spelling to be named by
		return 0
	}
	if len(t.pending) == word.BatchSize {
		t.lookUp()
	}
	t.pending = append(t.pending, word.At(b.text, f.Start, f.End))
	return document.Named + uint32(len(t.places)+len(t.pending)-1)
}

func (t *idTable) lookUp() {
	first := len(t.places)
	if cap(t.places)-first < len(t.pending) {
		t.places = grow(t.places, 2*first+word.BatchSize)
	}
	t.places, t.pending = t.names.AddAll(t.places, t.pending), t.pending[:0]
	for i := first; i < len(t.places); i++ {
		t.places[i] += uint32(len(t.earlier))
	}
}

// finish gives a document its names, and their places instead of their mentions.
func (t *idTable) finish(d *document.Document, text []byte) {
	t.lookUp()
	d.IDs = word.List{Words: append(t.earlier, t.names.Words...), Text: text}
	if len(t.places) == 0 {
		return
	}
	for _, sequence := range [][]uint32{d.Sources, d.Targets, d.Vertices, d.Heads} {
		for i, id := range sequence {
			if id >= document.Named {
				sequence[i] = document.Named + t.places[id-document.Named]
			}
		}
	}
}

// NextGraph makes all further ids stand for new vertices.
func (b *Builder) NextGraph() {
	if b.Expands {
		b.GraphEnds = append(b.GraphEnds, document.Position{Edge: len(b.doc.Targets), Vertex: len(b.doc.Vertices), List: len(b.doc.Heads)})
	}
	t := &b.ids
	if b.repeat.used { // it does not keep track of next
		for _, sequence := range [][]uint32{b.doc.Sources, b.doc.Targets, b.doc.Heads} {
			for _, id := range sequence {
				if id < document.Named {
					t.next = max(t.next, id+1)
				}
			}
		}
		b.repeat.used = false
	}
	t.base = t.next
	if starts := b.doc.GraphStarts; len(starts) == 0 || starts[len(starts)-1] < t.base {
		b.doc.GraphStarts = append(b.doc.GraphStarts, t.base)
	}
	t.lookUp()
	if t.names.Len() > 0 {
		t.earlier, t.names = append(t.earlier, t.names.Words...), word.NewSet(b.text)
	}
}

// A columnTable has the document's column for each of the reader's, for each kind of record.
type columnTable struct {
	numbers  [record.Other + 1][]int // 0 if it has none yet
	overflow [record.Other + 1]int
}

func (b *Builder) column(subject record.Kind, readers int) int {
	if numbers := b.columns.numbers[subject]; readers < len(numbers) && numbers[readers] != 0 {
		return numbers[readers]
	}
	t := &b.columns
	for len(t.numbers[subject]) <= readers {
		t.numbers[subject] = append(t.numbers[subject], 0)
	}
	number := t.overflow[subject]
	if number == 0 {
		column := document.Column{List: word.List{Text: b.text}, Name: b.Output.Columns[readers]}
		if strings.HasPrefix(column.Name, document.GapName) {
			column.Name = document.GapName
		}
		number = len(b.doc.Columns)
		if number >= document.MostNamedColumns {
			t.overflow[subject], column.Name = number, ""
		}
		b.doc.Columns = append(b.doc.Columns, column)
	}
	t.numbers[subject][readers] = number
	return number
}
