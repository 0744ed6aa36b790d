// Package document holds one block of a graph file as data.
//
// A Document is what the two halves of gcz share. The packages under syntax
// make one from text, and know no coding. The packages under layout code one,
// and know no file format. Print turns it back into the very bytes it came from.
//
// The text is a sequence of records, and each record follows a template: fixed
// text with fields between. The line "3\t7\t0.5\n" follows the template
// "{source}\t{target}\t{value}\n". It adds 3 to Sources, 7 to Targets and "0.5" to
// a column, and one to the length of the latest Run. Millions of records thus
// take a few flat arrays, and no pointer each.
package document

import "github.com/gcz/gcz/internal/document/word"

// A Document is a block of text as records. Every sequence is in the order of the text.
type Document struct {
	Encoding Encoding
	Size     int // of the text once it is out of that encoding

	Templates []Template
	Runs      []Run

	// IDs spells the vertices. Parsing leaves in the four sequences below a
	// small number itself, or Named plus a place in IDs. Print wants places alone.
	IDs              word.List
	Sources, Targets []uint32 // by edge record or list item
	Vertices         []uint32 // by vertex record
	Heads            []uint32 // by list

	Lengths []uint32 // by list: its number of items

	// Columns has the values. The fields that share a column are all in edge
	// records and items, all in vertex records, all in the heads of lists, or all in other records.
	Columns []Column

	// GraphStarts is set if the text has several graphs, whose ids start again in
	// each. It has the small number that stands for id 0 of each graph but the first.
	GraphStarts []uint32

	// Description is what package syntax has to say of the records. It is stored, but printing has no need of it.
	Description []byte
}

// A Column is values that mean the same, in the order of the text.
type Column struct {
	word.List
	Name string // empty if the column has the values of several
}

// The names of the columns that hold no data: the text between fields, where
// that varies too much to be fixed, and the comments within a record.
const (
	GapName     = " gap "
	CommentName = " comment "
)

// MostNamedColumns is how many columns are kept apart. Each has models to set up, so
// the values of any further ones share a column.
const MostNamedColumns = 240

// MaxBlock is the size of the largest block that a Document holds.
const MaxBlock = 1 << 30

// Named is added to a place in IDs to tell it from a small number.
const Named = 1 << 31

// A Run is records in a row that share a template.
type Run struct {
	Template, Count uint32
}

// New returns a Document with no records, whose words will refer to text.
func New(templates []Template, text []byte) *Document {
	d := &Document{Templates: templates}
	for i := range templates {
		for _, f := range templates[i].Fields() {
			for f.Role == Value && f.Column >= len(d.Columns) {
				d.Columns = append(d.Columns, Column{List: word.List{Text: text}})
			}
		}
	}
	return d
}

// AddRun adds records of one template, whose ids and values the caller adds.
func (d *Document) AddRun(template uint32, count int) {
	if last := len(d.Runs) - 1; last >= 0 && d.Runs[last].Template == template {
		d.Runs[last].Count += uint32(count)
	} else {
		d.Runs = append(d.Runs, Run{template, uint32(count)})
	}
}

// AddStray adds text that fits no template.
func (d *Document) AddStray(text word.Word) {
	d.Columns[StrayColumn].Words = append(d.Columns[StrayColumn].Words, text)
	d.AddRun(StrayTemplate, 1)
}

// A Position counts what the records before some point of a Document have used.
type Position struct {
	Edge, Vertex, List, Other int
}

// Advance moves p past a run of records.
func (p *Position) Advance(d *Document, run Run) {
	template, records := &d.Templates[run.Template], int(run.Count)
	switch {
	case template.IsList():
		for _, length := range d.Lengths[p.List:][:records] {
			p.Edge += int(length)
		}
		p.List += records
	case template.IsEdge():
		p.Edge += records
	case template.IsVertex():
		p.Vertex += records
	default:
		p.Other += records
	}
}

// End returns the position after the last record.
func (d *Document) End() (p Position) {
	for _, run := range d.Runs {
		p.Advance(d, run)
	}
	return p
}

// Renumber replaces each vertex v in the records by numbers[v].
func (d *Document) Renumber(numbers []uint32) {
	for _, sequence := range [][]uint32{d.Sources, d.Targets, d.Vertices, d.Heads} {
		for i, v := range sequence {
			sequence[i] = numbers[v]
		}
	}
}

// StrayBytes returns how much of the text fits no template.
func (d *Document) StrayBytes() int { return d.Columns[StrayColumn].Size() }
