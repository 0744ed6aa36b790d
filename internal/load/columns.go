package load

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/tabular"
)

// A document has a column's values one after another, however many each record has.
// A batch has one place for each record. This file deals the values out to those places.

// A dealer makes the columns of one batch.
type dealer struct {
	doc   *document.Document
	plain *unescaper

	rows    [subjects]int
	outputs [subjects][]*output
	inputs  []input // by the document's column

	text []byte // scratch
}

// An input is a column of the document.
type input struct {
	*output // nil if it is left out
	dealt   int
}

// An output is a column of the batch. Several inputs feed it if they have one title.
type output struct {
	tabular.Column
	inputs []int
	isDone bool // it is its one input, as that stands
}

// A use is the fields of a template's head or item that share a column.
type use struct {
	column int
	fields []int
}

var errTooLarge = errors.New("a column of one block is too large to hold")

func (l *loader) columnsOf(d *document.Document, plain *unescaper) (edgeColumns, vertexColumns []tabular.Column, _ error) {
	c := &dealer{
		doc: d, plain: plain, inputs: make([]input, len(d.Columns)),
		rows: [subjects]int{edges: len(d.Sources), vertices: len(d.Vertices) + len(d.Heads)},
	}
	heads, items := c.plan(&l.titles)
	for s := range stretches(d) {
		t, row := &d.Templates[s.Template], s.vertexRow()
		if t.IsEdge() {
			row = s.start.Edge
		}
		c.deal(t.Head, heads[s.Template], row, int(s.Count))
		c.deal(t.Item, items[s.Template], s.start.Edge, s.end.Edge-s.start.Edge)
	}
	var columns [subjects][]tabular.Column
	for about := range subjects {
		for _, title := range l.titles.declared[about] {
			if title.fallback != nil && c.rows[about] > 0 {
				c.outputNamed(about, title.name).fill(c.rows[about], *title.fallback)
			}
		}
		for _, o := range c.outputs[about] {
			if len(o.Text) > word.MaxText {
				return nil, nil, errTooLarge
			}
			if !slices.Contains(o.Missing, true) {
				o.Missing = nil
			}
			columns[about] = append(columns[about], o.Column)
		}
	}
	return columns[edges], columns[vertices], nil
}

// plan gives each input its output, and returns the uses in each template.
func (c *dealer) plan(titles *titles) (heads, items [][]use) {
	d := c.doc
	heads, items = make([][]use, len(d.Templates)), make([][]use, len(d.Templates))
	shared := make([]bool, len(d.Columns)) // some record has several values in it
	usesOf := func(fields []document.Field, about subject) (uses []use) {
		for i, f := range fields {
			if f.Role != document.Value {
				continue
			}
			place := slices.IndexFunc(uses, func(u use) bool { return u.column == f.Column })
			if place < 0 {
				place, uses = len(uses), append(uses, use{column: f.Column})
			}
			uses[place].fields = append(uses[place].fields, i)
			shared[f.Column] = shared[f.Column] || len(uses[place].fields) > 1
			if in, from := &c.inputs[f.Column], &d.Columns[f.Column]; in.output == nil && from.Name != "" && !isLayout(from.Name) {
				in.output = c.outputNamed(about, titles.nameOf(about, from.Name, c.plain))
				in.inputs = append(in.inputs, f.Column)
			}
		}
		return uses
	}
	for n := range d.Templates {
		if t := &d.Templates[n]; t.IsEdge() {
			heads[n] = usesOf(t.Head, edges)
		} else if t.IsVertex() || t.IsList() {
			heads[n], items[n] = usesOf(t.Head, vertices), usesOf(t.Item, edges)
		}
	}
	for about, outputs := range c.outputs {
		for _, o := range outputs {
			values := &d.Columns[o.inputs[0]].List
			o.isDone = len(o.inputs) == 1 && !shared[o.inputs[0]] && values.Len() == c.rows[about] && !c.plain.mayChange(values)
			if o.isDone {
				o.List = *values
			} else {
				o.makeRows(c.rows[about])
			}
		}
	}
	return heads, items
}

func (c *dealer) outputNamed(about subject, name string) *output {
	for _, o := range c.outputs[about] {
		if o.Name == name {
			return o
		}
	}
	o := &output{Column: tabular.Column{Name: name}}
	c.outputs[about] = append(c.outputs[about], o)
	return o
}

// deal takes the values of so many heads or items, which are the rows from first on.
func (c *dealer) deal(fields []document.Field, uses []use, first, count int) {
	for _, u := range uses {
		in := &c.inputs[u.column]
		for record := 0; record < count && in.output != nil && !in.isDone; record++ {
			if text, ok := c.valueOf(fields, u, record); ok {
				in.set(first+record, text)
			}
		}
	}
	for _, u := range uses {
		c.inputs[u.column].dealt += count * len(u.fields)
	}
}

// valueOf returns what one record of a run has in a column. Several values make a JSON array of strings.
func (c *dealer) valueOf(fields []document.Field, u use, record int) (text []byte, ok bool) {
	if len(u.fields) == 1 {
		return c.fieldOf(fields, u, record, 0)
	}
	values := make([]*string, len(u.fields))
	for i := range values {
		if text, ok := c.fieldOf(fields, u, record, i); ok {
			values[i] = new(string(text))
		}
	}
	return asArray(values...), true
}

// fieldOf returns the text of the i-th field of a use, which is valid until the next call.
func (c *dealer) fieldOf(fields []document.Field, u use, record, i int) (text []byte, ok bool) {
	var scratch [8]byte
	values, place := &c.doc.Columns[u.column], c.inputs[u.column].dealt+record*len(u.fields)+i
	field, spelled := &fields[u.fields[i]], values.Bytes(place, &scratch)
	quoted := endsInQuote(field.Before) || field.Pad.Quotes(spelled)
	if followsGap(c.doc, fields, u.fields[i]) {
		gaps := fields[u.fields[i]-1].Column
		quoted = endsInQuote(string(c.doc.Columns[gaps].Bytes(c.inputs[gaps].dealt+record, new([8]byte))))
	}
	c.text = c.plain.append(c.text[:0], spelled, quoted)
	return c.text, !c.plain.isNull(values.Words[place], quoted)
}

func asArray(values ...*string) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(values) // strings always encode
	return bytes.TrimSpace(text.Bytes())
}

func (o *output) makeRows(rows int) {
	o.Words, o.Missing = make([]word.Word, rows), slices.Repeat([]bool{true}, rows)
}

// set gives a row its value. If another input has given it a different one, it keeps both.
func (o *output) set(row int, text []byte) {
	if !o.Missing[row] {
		if earlier := o.Bytes(row, new([8]byte)); !bytes.Equal(earlier, text) {
			text = asArray(new(string(earlier)), new(string(text)))
		}
	}
	o.Words[row], o.Missing[row] = o.Keep(text), false
}

// fill gives a value to the rows without one.
func (o *output) fill(rows int, fallback string) {
	if o.Words == nil {
		o.makeRows(rows)
	}
	if slices.Contains(o.Missing, true) {
		w := o.Keep([]byte(fallback))
		for row, missing := range o.Missing {
			if missing {
				o.Words[row], o.Missing[row] = w, false
			}
		}
	}
}
