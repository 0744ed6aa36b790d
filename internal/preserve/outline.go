package preserve

import (
	"hash/maphash"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/layout/ids"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/internal/syntax/record"
)

// An outline has the places of a block's records and ids, and a hash of all else
// that they hold. It is the record.Sink that notes them, and does not change afterwards.
type outline struct {
	text  syntax.Text
	out   *record.Output
	state []byte // of the reader, after the block

	entries  []entry
	terms    []term
	items    []item
	vertices []uint32 // by term
	ids      *ids.Table

	otherText  uint64 // a hash of what stands between the sections
	manyGraphs bool
	mayBeIDs   map[string]bool

	fixedUntil int // the records that start before this place began in an earlier block
	end        int // of the last record
	section    uint32
	names      *word.Set
}

// An entry is one record.
type entry struct {
	start, end           uint32
	firstTerm, firstItem uint32 // those of the next entry end them
	values               uint64 // a hash of those outside its items

	// A section is a stretch of records that may trade places. Any text but
	// punctuation ends it, since that may be a heading or belong to the record beside it.
	section uint32

	kind   record.Kind
	flags  record.Flags
	frozen bool // none of its bytes may change
}

// A term is an id, or a value that belongs to one end of an edge, with its quotes.
type term struct {
	start, end uint32
	role       record.Role
	flags      record.FieldFlags
}

func (t term) is(flag record.FieldFlags) bool { return t.flags&flag != 0 }

// An item is one edge of a list. Its target is its first term.
type item struct {
	start, end         uint32
	firstTerm, endTerm uint32
	values             uint64
}

var (
	seed        = maphash.MakeSeed()
	punctuation = word.NewByteSet(" \t\r\n,;")
)

func readOutline(block []byte, piece *syntax.Piece, facts record.Facts) (o *outline, err error) {
	o = &outline{text: piece.Text(block), mayBeIDs: map[string]bool{}}
	o.fixedUntil = len(piece.Encoding.Decode(piece.Before)) - len(o.text.Lead)
	o.names, o.out = word.NewSet(o.text.All), record.NewOutput(o)
	o.out.Facts = facts
	o.out.Declarations, o.out.Edges, o.out.SkippedLines = nil, 0, 0 // those add up within one piece
	if o.state, err = piece.Read(o.text, o.out); err != nil {
		return nil, err
	}
	o.noteGap(o.text.Whole)
	o.numberVertices()
	return o, nil
}

// numberVertices numbers the ids in their natural order.
func (o *outline) numberVertices() {
	mentioned := document.Document{IDs: o.names.List, Vertices: make([]uint32, 0, len(o.terms))}
	for i, t := range o.terms {
		if t.role != record.Value {
			mentioned.Vertices = append(mentioned.Vertices, o.vertices[i])
		}
	}
	o.ids = ids.Number(&mentioned)
	for i, t := range o.terms {
		if t.role != record.Value {
			o.vertices[i], mentioned.Vertices = mentioned.Vertices[0], mentioned.Vertices[1:]
		}
	}
}

func (o *outline) NextGraph() {
	o.manyGraphs = true
	o.section++
}

func (o *outline) Record(r *record.Record) {
	o.noteGap(r.Start)
	o.end = r.End
	e := entry{
		start: uint32(r.Start), end: uint32(r.End), firstTerm: uint32(len(o.terms)), firstItem: uint32(len(o.items)),
		kind: r.Kind, flags: r.Flags, frozen: r.Start < o.fixedUntil,
	}
	values := &e.values
	for i := range r.Fields {
		f := &r.Fields[i]
		t := termOf(f)
		if r.Kind == record.List && f.Role == record.Target {
			o.items = append(o.items, item{start: t.start, firstTerm: uint32(len(o.terms))})
			values = &o.items[len(o.items)-1].values
		}
		if f.Role != record.Value || f.Is(record.OfSource|record.OfTarget) {
			o.terms, o.vertices = append(o.terms, t), append(o.vertices, o.idOf(f))
		} else {
			*values = mix(*values, maphash.String(seed, o.out.Columns[f.Column]), o.hash(t))
		}
		if len(o.items) > int(e.firstItem) {
			last := &o.items[len(o.items)-1]
			last.end, last.endTerm = t.end, uint32(len(o.terms))
		}
		if f.Is(record.Hidden) && f.Role != record.Subject {
			e.flags |= record.Pinned | record.OneWay
		}
		if value := o.text.All[f.Start:f.End]; f.Is(record.MayBeID) && !o.mayBeIDs[string(value)] {
			o.mayBeIDs[string(value)] = true
		}
	}

	alone := e.frozen || r.Kind == record.Other || e.flags&record.Pinned != 0
	if alone {
		o.section++
	}
	e.section = o.section
	if alone {
		o.section++
	}
	o.entries = append(o.entries, e)
}

func termOf(f *record.Field) term {
	t := term{uint32(f.Start), uint32(f.End), f.Role, f.Flags}
	if f.Is(record.Quoted) {
		t.start--
		t.end++
	}
	return t
}

// idOf returns an id as a freshly parsed document has it.
func (o *outline) idOf(f *record.Field) uint32 {
	if f.Role == record.Value {
		return 0
	}
	if f.Is(record.Counted) {
		return uint32(f.Number % document.Named)
	}
	if number, ok := word.Integer(o.text.All[f.Start:f.End]); ok && uint64(number) < document.Named {
		return uint32(number)
	}
	return document.Named + o.names.Add(word.At(o.text.All, f.Start, f.End))
}

// noteGap takes in the text between the last record and a place.
func (o *outline) noteGap(end int) {
	gap := o.text.All[o.end:end]
	for len(gap) > 0 && punctuation[gap[0]] {
		gap = gap[1:]
	}
	for len(gap) > 0 && punctuation[gap[len(gap)-1]] {
		gap = gap[:len(gap)-1]
	}
	if len(gap) > 0 {
		o.otherText = mix(o.otherText, maphash.Bytes(seed, gap))
		o.section++
	}
}

func (o *outline) hash(t term) uint64 { return maphash.Bytes(seed, o.text.All[t.start:t.end]) }

// termsOf returns the range of an entry's terms, those of its items included.
func (o *outline) termsOf(e uint32) (first, end uint32) {
	if int(e)+1 < len(o.entries) {
		return o.entries[e].firstTerm, o.entries[e+1].firstTerm
	}
	return o.entries[e].firstTerm, uint32(len(o.terms))
}

func (o *outline) itemsOf(e uint32) (first, end uint32) {
	if int(e)+1 < len(o.entries) {
		return o.entries[e].firstItem, o.entries[e+1].firstItem
	}
	return o.entries[e].firstItem, uint32(len(o.items))
}

// find returns the first term of an entry that has a role, which its kind must have.
func (o *outline) find(e uint32, role record.Role) uint32 {
	t := o.entries[e].firstTerm
	for o.terms[t].role != role {
		t++
	}
	return t
}

func (o *outline) vertex(e uint32, role record.Role) uint32 { return o.vertices[o.find(e, role)] }

// isCounted reports whether an entry's place in the file is its vertex.
func (o *outline) isCounted(e uint32) bool {
	kind := o.entries[e].kind
	return (kind == record.Vertex || kind == record.List) && o.terms[o.find(e, record.Subject)].is(record.Counted)
}

// eachEdge visits the ends of each edge, with the entry that has it.
func (o *outline) eachEdge(visit func(e, source, target uint32)) {
	for e := range uint32(len(o.entries)) {
		switch o.entries[e].kind {
		case record.Edge:
			visit(e, o.vertex(e, record.Source), o.vertex(e, record.Target))
		case record.List:
			first, end := o.itemsOf(e)
			for _, it := range o.items[first:end] {
				visit(e, o.vertex(e, record.Subject), o.vertices[it.firstTerm])
			}
		default:
		}
	}
}
