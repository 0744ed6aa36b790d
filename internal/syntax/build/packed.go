package build

import (
	"bytes"
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/syntax/record"
)

// This file adds packed graphs, each of which is one record. Package document explains them.

type packer struct {
	templates map[packedShape]uint32
	edges     []uint64 // scratch, as is text
	text      []byte
}

type packedShape struct {
	packing document.Packing
	lineEnd string
}

// Packed is described at record.Output.Packed.
func (b *Builder) Packed(g *record.Packed) bool {
	if b.Expands || b.end-b.base < len(b.text) { // the rest of the text may have records of other kinds
		return false
	}
	d, first := b.doc, b.ids.base
	room := b.mostRecords() - len(d.Targets) - len(d.Vertices) - g.Vertices
	if room < 0 {
		b.DroppedVertices += g.Vertices
		g.Edges(func(int, int) { b.DroppedEdges++ })
		return true
	}
	if g.Vertices == 0 {
		return true // it is left as stray text
	}
	if cap(d.Vertices)-len(d.Vertices) < g.Vertices {
		d.Vertices = grow(d.Vertices, b.expected(len(d.Vertices))+g.Vertices)
	}
	b.ids.next = first + uint32(g.Vertices)
	for v := first; v < b.ids.next; v++ {
		d.Vertices = append(d.Vertices, v)
	}
	start := len(d.Targets)
	b.addPackedEdges(g, room)

	packed := document.PackedGraph{First: first, Size: uint32(g.Vertices), Sources: d.Sources[start:], Targets: d.Targets[start:]}
	text, ok := g.Packing.Append(b.packer.text[:0], &packed, g.End-g.Start)
	b.packer.text = text
	b.addStray(g.Start)
	b.at = g.End + lineEndLength(b.text[g.End:])
	shape := packedShape{g.Packing, string(b.text[g.End:b.at])}
	if !ok || !bytes.Equal(text, b.text[g.Start:g.End]) {
		shape.packing = document.Unprinted
		column := &d.Columns[b.column(record.Other, g.Column)]
		column.Words = append(column.Words, word.At(b.text, g.Start, g.End))
	}
	d.AddRun(b.packedTemplate(shape, g.Column), 1)
	return true
}

// addPackedEdges adds the edges of g in sorted order, as far as there is room for them.
func (b *Builder) addPackedEdges(g *record.Packed, room int) {
	d, edges := b.doc, b.packer.edges[:0]
	g.Edges(func(source, target int) {
		if len(edges) < room {
			edges = append(edges, uint64(source)<<32|uint64(target))
		} else {
			b.DroppedEdges++
		}
	})
	if !slices.IsSorted(edges) {
		slices.Sort(edges)
	}
	if cap(d.Targets)-len(d.Targets) < len(edges) {
		b.reserveEdges(len(edges))
	}
	for _, edge := range edges {
		d.Sources, d.Targets = append(d.Sources, b.ids.base+uint32(edge>>32)), append(d.Targets, b.ids.base+uint32(edge))
	}
	b.packer.edges = edges
}

func (b *Builder) packedTemplate(shape packedShape, readersColumn int) uint32 {
	number, known := b.packer.templates[shape]
	if known {
		return number
	}
	t := document.Template{Packing: shape.packing, Tail: shape.lineEnd}
	if shape.packing == document.Unprinted {
		t.Head = []document.Field{{Column: b.column(record.Other, readersColumn)}}
	}
	if b.packer.templates == nil {
		b.packer.templates = map[packedShape]uint32{}
	}
	number = uint32(len(b.doc.Templates))
	b.doc.Templates, b.packer.templates[shape] = append(b.doc.Templates, t), number
	return number
}
