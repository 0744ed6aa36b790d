package load

import (
	"cmp"
	"slices"

	"github.com/gcz/gcz/internal/syntax/record"
)

// A subject is what a column describes.
type subject int

const (
	edges subject = iota
	vertices
	subjects
)

// titles are what a file has declared of its columns so far, as GraphML does in its keys.
type titles struct {
	declared [subjects][]*title
	last     *title
}

type title struct {
	column, name string
	fallback     *string // for the records without a value
}

func (t *titles) declare(declarations []record.Declaration, plain *unescaper) {
	for _, d := range declarations {
		if d.IsDefault {
			if t.last != nil {
				t.last.fallback = new(plain.text(d.Text, false))
			}
			continue
		}
		t.last = &title{column: d.Column, name: plain.text(cmp.Or(d.Text, d.Column), true)}
		for about, applies := range [subjects]bool{edges: d.ForEdges, vertices: d.ForVertices} {
			if applies {
				others := slices.DeleteFunc(t.declared[about], func(old *title) bool { return old.column == d.Column })
				t.declared[about] = append(others, t.last)
			}
		}
	}
}

// nameOf returns what a column is called, given the name that its reader has for it.
func (t *titles) nameOf(about subject, column string, plain *unescaper) string {
	for _, title := range t.declared[about] {
		if title.column == column {
			return title.name
		}
	}
	return plain.text(column, true)
}
