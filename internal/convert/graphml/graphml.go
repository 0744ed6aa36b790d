// Package graphml writes a graph as GraphML, after the "GraphML Primer".
package graphml

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/tabular"
)

// Format is GraphML. It holds all the vertices in memory, but no edge.
var Format = convert.Format{Name: "graphml", Suffixes: []string{".graphml"}, Write: write}

const prologue = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://graphml.graphdrawing.org/xmlns http://graphml.graphdrawing.org/xmlns/1.0/graphml.xsd">
`

var errTwoSided = errors.New("its sources and targets are numbered apart, as in a rectangular matrix, " +
	"so GraphML would make one vertex of row 1 and column 1")

// writeSize is how many bytes are gathered for a write.
const writeSize = 128 << 10

// A writer gathers the text of a file. It goes on after an error, and reports the first when the element ends.
type writer struct {
	ctx       context.Context
	w         io.Writer
	numbering *tabular.Numbering
	out, id   []byte
	err       error
}

// A key is what GraphML calls a column.
type key struct {
	name     string
	kind     tabular.Kind
	startTag string // of its values
}

func write(ctx context.Context, to io.Writer, g *tabular.Graph, o *convert.Options) error {
	if g.Shape.TwoSided {
		return errTwoSided
	}
	numbering, vertexColumns, err := convert.Vertices(g, o)
	if err != nil {
		return err
	}
	if g.Graphs > 1 {
		o.Note(fmt.Sprintf(`the %d graphs are written as one, in which "1:7" is the vertex 7 of graph 1, counted from 0`, g.Graphs))
	}
	w := &writer{ctx: ctx, w: to, numbering: numbering, out: []byte(prologue)}
	vertexKeys, edgeKeys := w.keys("node", "v", g.VertexColumns), w.keys("edge", "e", g.EdgeColumns)
	allUndirected := g.Edges > 0 && g.UndirectedEdges == g.Edges
	if allUndirected {
		w.markup("  <graph edgedefault=\"undirected\">\n")
	} else {
		w.markup("  <graph edgedefault=\"directed\">\n")
	}
	if err := w.vertices(vertexKeys, vertexColumns); err != nil {
		return err
	}
	for b, err := range g.Batches {
		if err != nil {
			return err
		}
		if err := w.edges(b, edgeKeys, allUndirected); err != nil {
			return err
		}
	}
	w.markup("  </graph>\n</graphml>\n")
	return w.flush()
}

// keys declares the columns of one kind of element.
func (w *writer) keys(element, prefix string, columns []tabular.Summary) (keys []key) {
	types := [...]string{tabular.Empty: "string", tabular.Integer: "long", tabular.Real: "double", tabular.Text: "string"}
	for i, column := range columns {
		id := prefix + strconv.Itoa(i)
		w.markup(`  <key id="` + id + `" for="` + element + `" attr.name="`)
		if err := w.text([]byte(column.Name)); err != nil {
			w.fail(fmt.Errorf("the name of the column %q %w", column.Name, err))
		}
		w.markup(`" attr.type="` + types[column.Kind()] + "\"/>\n")
		keys = append(keys, key{column.Name, column.Kind(), `<data key="` + id + `">`})
	}
	return keys
}

func (w *writer) vertices(keys []key, columns []tabular.Column) error {
	byKey := match(keys, columns)
	for vertex := 0; vertex < w.numbering.Len() && w.err == nil; vertex++ {
		w.markup(`    <node id="`)
		w.vertex(uint32(vertex))
		w.markup(`"`)
		w.endElement("</node>\n", keys, byKey, vertex)
	}
	return w.err
}

func (w *writer) edges(b *tabular.Batch, keys []key, allUndirected bool) error {
	vertices, err := w.numbering.Of(b, nil)
	if err != nil {
		return err
	}
	byKey := match(keys, b.EdgeColumns)
	for edge := 0; edge < len(b.Sources) && w.err == nil; edge++ {
		w.markup(`    <edge source="`)
		w.vertex(vertices[b.Sources[edge]])
		w.markup(`" target="`)
		w.vertex(vertices[b.Targets[edge]])
		w.markup(`"`)
		if b.IsUndirected(edge) && !allUndirected {
			w.markup(` directed="false"`)
		}
		w.endElement("</edge>\n", keys, byKey, edge)
	}
	return w.err
}

// match returns the column of each key, or nil where there is none.
func match(keys []key, columns []tabular.Column) []*tabular.Column {
	byKey := make([]*tabular.Column, len(keys))
	for i := range keys {
		byKey[i] = tabular.Find(columns, keys[i].name)
	}
	return byKey
}

func (w *writer) vertex(vertex uint32) {
	w.id = w.numbering.AppendID(w.id[:0], vertex)
	if err := w.text(w.id); err != nil {
		w.fail(fmt.Errorf("the id %.60q %w", w.id, err))
	}
}

// endElement closes a start tag, and adds the values of a row if it has any.
func (w *writer) endElement(endTag string, keys []key, columns []*tabular.Column, row int) {
	var scratch [8]byte
	isEmpty := true
	for i, column := range columns {
		if !column.Has(row) || keys[i].kind.IsNumeric() && column.Words[row].Len() == 0 {
			continue
		}
		if isEmpty {
			w.markup(">")
			isEmpty = false
		}
		w.value(&keys[i], column.Bytes(row, &scratch))
	}
	if isEmpty {
		endTag = "/>\n"
	}
	w.markup(endTag)
	if len(w.out) >= writeSize {
		w.fail(w.flush())
	}
}

func (w *writer) value(k *key, value []byte) {
	if k.kind == tabular.Real {
		value = spellAsJava(value)
	}
	w.markup(k.startTag)
	if err := w.text(value); err != nil {
		w.fail(fmt.Errorf("the value %.60q in the column %q %w", value, k.name, err))
	}
	w.markup("</data>")
}

// spellAsJava respells "nan" and "inf", since GraphML's types are those of Java. Python and C read these too.
func spellAsJava(number []byte) []byte {
	if last := number[len(number)-1]; last < 'A' {
		return number
	}
	switch value, _ := tabular.ParseReal(number); {
	case math.IsNaN(value):
		return []byte("NaN")
	case math.IsInf(value, 1):
		return []byte("Infinity")
	case math.IsInf(value, -1):
		return []byte("-Infinity")
	}
	return number
}

func (w *writer) markup(s string) { w.out = append(w.out, s...) }

func (w *writer) text(text []byte) (err error) {
	w.out, err = appendEscaped(w.out, text)
	return err
}

func (w *writer) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *writer) flush() error {
	w.fail(w.ctx.Err())
	if w.err == nil {
		_, w.err = w.w.Write(w.out)
	}
	w.out = w.out[:0]
	return w.err
}
