package syntax

import (
	"math/bits"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax/record"
)

// A tally is the record.Sink that adds up what the document of some records would have, and keeps none of them.
type tally struct {
	budget *Budget
	out    *record.Output
	counts document.Counts
	widest int // the most fields in a record

	// Each vertex and each template sets a bit, and counts if that was clear. A few are
	// missed that way, which the prices allow for. An exact set would take much of the Budget.
	seen  []uint64
	shift int

	text      []byte
	at        int    // the end of the last record
	lastShape uint64 // a hash of its template
	graph     uint64 // how many came before this one
}

// pendingPrice is what a reader takes for each record that it holds back.
const pendingPrice = 320

// newTally returns a tally for a text of the given size.
func newTally(b *Budget, size int) *tally {
	const bitsPerVertex = 16
	order := bits.Len64(uint64(bitsPerVertex*min(b.Memory/max(b.Prices.Vertices, 1), int64(size)) + 64))
	t := &tally{budget: b, seen: make([]uint64, 1<<order/64), shift: 64 - order}
	t.out = record.NewOutput(t)
	t.out.MostPending = int(min(1+b.Memory/pendingPrice, record.MaxCount))
	return t
}

// read adds the records that a reader finds in a text, and returns how far it got.
func (t *tally) read(reader record.Reader, in record.Input) (end int) {
	t.text, t.at, t.out.Fields = in.Text, 0, t.out.Fields[:0]
	end = reader.Read(in, t.out)
	t.counts.Bytes += int64(end)
	return end
}

func (t *tally) cost() int64 {
	const columnPrice = 160 // for its name, in a list and in a map
	scratch := fieldPrice*int64(t.widest) + pendingPrice*int64(t.out.Pending)
	return t.budget.Prices.Of(&t.counts) + scratch + columnPrice*int64(len(t.out.Columns))
}

func (t *tally) isOver() bool { return t.cost() > t.budget.Memory }

func (t *tally) NextGraph() { t.graph++ }

func (t *tally) Packed(g *record.Packed) bool {
	t.counts.Vertices += int64(g.Vertices)
	t.counts.Records += int64(g.Vertices)
	t.counts.Runs++
	g.Edges(func(int, int) { t.counts.Edges++ })
	return true
}

func (t *tally) Record(r *record.Record) {
	c := &t.counts
	t.widest = max(t.widest, len(r.Fields))
	if r.Kind != record.Edge {
		c.Records++
	}
	shape := uint64(r.Kind)
	if lead := t.text[t.at:max(r.Start, t.at)]; isPunctuation(lead) {
		shape = hashText(shape, lead)
	} else { // it is stray text, which is a run of one value
		c.Records, c.Values, c.Runs, c.RunValues = c.Records+1, c.Values+1, c.Runs+1, c.RunValues+1
		t.lastShape = 0
	}

	// The template of a list has the fields before its second item.
	var fields, values, targets int64
	at := r.Start
	for i := range r.Fields {
		f := &r.Fields[i]
		isValue := f.Role == record.Value || f.Role == record.Mention
		if f.Role == record.Target {
			targets++
		}
		if isValue {
			c.Values++
		} else if t.isNew(t.hashID(f)) {
			c.Vertices++
		}
		if targets > 1 {
			continue
		}
		fields++
		if isValue {
			values++
		}
		shape = mixIn(shape, uint64(f.Column)<<8|uint64(f.Role))
		if !f.Is(record.Hidden) {
			shape, at = hashText(shape, t.text[at:f.Start]), f.End
		}
	}
	if r.Kind != record.List {
		shape = hashText(shape, t.text[at:r.End])
	}
	c.Edges += targets
	if shape != t.lastShape {
		c.Runs, c.RunValues = c.Runs+1, c.RunValues+values
		if t.isNew(shape) {
			c.Templates, c.TemplateFields = c.Templates+1, c.TemplateFields+fields
		}
	}
	t.at, t.lastShape = max(t.at, r.End), shape
}

var punctuation = record.NewByteSet(" \t\r\n,;")

// isPunctuation reports whether the text before a record is of the kind that its template takes in.
func isPunctuation(text []byte) bool {
	lines := 0
	for _, b := range text {
		if b == '\n' {
			lines++
		}
		if !punctuation[b] || lines > 1 {
			return false
		}
	}
	return true
}

func (t *tally) hashID(f *record.Field) uint64 {
	if f.Is(record.Counted) {
		return mixIn(mixIn(1, t.graph), uint64(f.Number))
	}
	return hashText(mixIn(2, t.graph), t.text[f.Start:f.End])
}

func (t *tally) isNew(hash uint64) bool {
	place := mixIn(hash, 0) >> t.shift
	word, bit := &t.seen[place/64], uint64(1)<<(place%64)
	isNew := *word&bit == 0
	*word |= bit
	return isNew
}

// mixIn has no seed, since where a block ends must not differ from run to run.
func mixIn(hash, x uint64) uint64 {
	return (bits.RotateLeft64(hash, 29) + x + 1) * 0x9e3779b97f4a7c15
}

func hashText(hash uint64, text []byte) uint64 {
	for _, b := range text {
		hash = mixIn(hash, uint64(b))
	}
	return hash
}
