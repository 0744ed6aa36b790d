// Package build makes a document of the records that a reader reports.
//
// A reader says where the fields of a record are. All else in the record is fixed
// text, so records that differ only in their fields follow one template. The
// Builder finds those templates as the records come, and files each id and value
// in its sequence or column. It knows no format.
package build

import (
	"bytes"
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/syntax/record"
)

// A Builder is the record.Sink that makes a document.
type Builder struct {
	// Output is what the reader is given.
	Output *record.Output

	// These count the records that had no room. See mostRecords.
	DroppedEdges, DroppedVertices int

	// Unprintable is set if a record fit no template, which only a faulty reader
	// can cause. The document then has the graph, but not the text.
	Unprintable bool

	// Expands makes a record of each vertex and edge of a packed graph, and has GraphEnds note where each graph but the last ends.
	Expands   bool
	GraphEnds []document.Position

	doc       *document.Document
	text      []byte
	base, end int // of the part of the text that is being read
	at        int // how much of the text the document has

	ids       idTable
	columns   columnTable
	templates templateTable
	repeat    repeater
	packer    packer

	current placed
	loose   placed // scratch for loosen
}

// A placed is a record with the text that its template takes in: the punctuation
// before it, and the line end after it. Its values have the document's columns.
type placed struct {
	kind       record.Kind
	undirected bool
	start, end int
	fields     []record.Field
	firstItem  int // the place in fields where the items of a list start
	stride     int // fields in an item; 0 if there is none
}

// New returns a Builder for the records of text. The lead, of at most
// word.MaxInline bytes, is what the block has before the text.
func New(lead, text []byte) *Builder {
	text = slices.Clip(text)
	b := &Builder{doc: document.New(document.NewTemplates(), text), text: text, end: len(text)}
	b.Output = record.NewOutput(b)
	b.ids.names = word.NewSet(text)
	if len(lead) > 0 {
		b.doc.AddStray(word.At(lead, 0, len(lead)))
	}
	return b
}

// Within says that the places of the next records count from start, and lie before end.
func (b *Builder) Within(start, end int) { b.base, b.end = start, end }

// Finish returns the document, which refers to the text.
func (b *Builder) Finish() *document.Document {
	b.addStray(len(b.text))
	b.ids.finish(b.doc, b.text)
	return b.doc
}

// mostRecords bounds the memory for a text that implies its edges, such as a
// bit matrix. Text that spells its edges cannot have so many.
func (b *Builder) mostRecords() int { return max(len(b.text), 4<<20) }

// Record adds a record, and any text before it.
func (b *Builder) Record(r *record.Record) {
	if len(b.doc.Targets)+len(b.doc.Vertices) >= b.mostRecords() {
		switch r.Kind {
		case record.Edge:
			b.DroppedEdges++
		case record.Vertex:
			b.DroppedVertices++
		default:
		}
		b.repeat.after = -1
		return
	}
	if b.base > 0 {
		shift(r, b.base)
	}
	p := b.place(r)
	template, ok := b.findTemplate(p)
	if !ok {
		p = b.loosen(p)
		var fits bool
		template, fits = b.findTemplate(p)
		b.Unprintable = b.Unprintable || !fits
	}
	b.doc.AddRun(template, 1)
	b.addFields(p)
	b.at = p.end

	b.repeat.after = -1
	if ok && p.start == r.Start && p.end > r.End {
		b.repeat.after, b.repeat.template = p.end, template
	}
}

func shift(r *record.Record, by int) {
	r.Start, r.End = r.Start+by, r.End+by
	for i := range r.Fields {
		r.Fields[i].Start += by
		r.Fields[i].End += by
	}
}

// longestLead is the most punctuation and indentation that a template takes in before its record.
const longestLead = 128

var punctuation = word.NewByteSet(" \t\r\n,;")

func (b *Builder) place(r *record.Record) *placed {
	p := &b.current
	p.kind, p.undirected = r.Kind, r.Flags&record.Undirected != 0

	// An empty record may lie before the line end that the one before it took in.
	start, end := max(r.Start, b.at), max(r.End, b.at)
	lead := start
	for lead > b.at && start-lead < longestLead && punctuation[b.text[lead-1]] {
		lead--
	}
	if lead > b.at {
		// The line end belongs to the other text, so this record is like the rest.
		lead += bytes.LastIndexAny(b.text[lead:start], "\r\n") + 1
		b.addStray(lead)
	}
	if r.End >= b.at {
		end += lineEndLength(b.text[end:max(end, b.end)])
	}
	p.start, p.end = lead, end

	p.fields, p.firstItem, p.stride = r.Fields, len(r.Fields), 0
	subject := r.Kind
	for i := range p.fields {
		f := &p.fields[i]
		switch {
		case f.Role == record.Value:
			f.Column = b.column(subject, f.Column)
		case f.Role == record.Mention:
			f.Role, f.Column = record.Value, b.column(subject, b.Output.Column([]byte("mention")))
		case f.Role == record.Target && subject == record.List:
			subject, p.firstItem, p.stride = record.Edge, i, len(p.fields)-i
		case f.Role == record.Target && r.Kind == record.List:
			p.stride = min(p.stride, i-p.firstItem)
		}
	}
	return p
}

func lineEndLength(text []byte) int {
	switch {
	case len(text) > 1 && text[0] == '\r' && text[1] == '\n':
		return 2
	case len(text) > 0 && (text[0] == '\n' || text[0] == '\r'):
		return 1
	}
	return 0
}

func (b *Builder) addStray(end int) {
	if end > b.at {
		b.doc.AddStray(word.At(b.text, b.at, end))
		b.at = end
	}
}

func (b *Builder) addFields(p *placed) {
	d := b.doc
	var source, subject uint32
	edges := len(d.Targets)
	if cap(d.Targets)-edges < len(p.fields) && (p.kind == record.Edge || p.kind == record.List) {
		b.reserveEdges(len(p.fields))
	}
	for i := range p.fields {
		switch f := &p.fields[i]; f.Role {
		case record.Value:
			column := &d.Columns[f.Column]
			if len(column.Words) == cap(column.Words) {
				column.Words = grow(column.Words, b.expected(len(column.Words)))
			}
			column.Words = append(column.Words, word.At(b.text, f.Start, f.End))
		case record.Source:
			source = b.id(f)
		case record.Target:
			d.Targets = append(d.Targets, b.id(f))
		default:
			subject = b.id(f)
		}
	}
	switch p.kind {
	case record.Edge:
		d.Sources = append(d.Sources, source)
	case record.Vertex:
		d.Vertices = append(d.Vertices, subject)
	case record.List:
		d.Heads, d.Lengths = append(d.Heads, subject), append(d.Lengths, uint32(len(d.Targets)-edges))
		for range len(d.Targets) - edges {
			d.Sources = append(d.Sources, subject)
		}
	default:
	}
}

// expected returns how many entries a sequence should have room for, given how
// many the text so far has brought. Growing by a quarter, as append does, would
// copy the large sequences many times.
func (b *Builder) expected(count int) int {
	const fewest, fastest = 64, 32
	inAll := int(int64(count) * int64(len(b.text)) / int64(max(b.at, 1)))
	return max(min(inAll+inAll/16, fastest*count), count+count/4, fewest)
}

func (b *Builder) reserveEdges(more int) {
	size := b.expected(len(b.doc.Targets)) + more
	b.doc.Sources, b.doc.Targets = grow(b.doc.Sources, size), grow(b.doc.Targets, size)
}

func grow[T any](entries []T, size int) []T { return append(memory.Make[T](size)[:0], entries...) }
