package load

import (
	"fmt"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax/record"
)

// This file tells the user what a batch does not show of its text.

// noteAssumptions tells what the reader had to decide by itself, and what it passed over.
func (l *loader) noteAssumptions(m *record.Meaning) {
	switch {
	case m.SkippedLines == 1:
		l.note("1 line above the edges is taken for a heading or a title; --header can say otherwise")
	case m.SkippedLines > 1:
		l.note(fmt.Sprintf("%d lines above the edges are taken for headings or titles; --header can say otherwise", m.SkippedLines))
	}
	if m.AssumedEnds[0] > 0 {
		l.note(fmt.Sprintf("columns %d and %d are taken for the ends of the edges; --ends can say otherwise", m.AssumedEnds[0], m.AssumedEnds[1]))
	}
	if m.HasLooseValue {
		l.note("left out the values that stand outside all edges and vertices, such as attributes of the whole graph")
	}
}

// noteOthers tells of the values that have no place in a batch.
func (l *loader) noteOthers(d *document.Document) {
	for n := document.StrayTemplate + 1; n < len(d.Templates); n++ {
		t := &d.Templates[n]
		for _, f := range t.Fields() {
			switch {
			case f.Role != document.Value || isLayout(d.Columns[f.Column].Name):
			case !t.IsEdge() && !t.IsVertex() && !t.IsList():
				l.note("left out the records that are neither edges nor vertices, such as paths, defaults and attributes of sets or of the graph")
			case d.Columns[f.Column].Name == "":
				l.note(fmt.Sprintf("left out the columns of a block beyond its first %d", document.MostNamedColumns-1))
			}
		}
	}
}

// isLayout reports whether a column has the spaces or the comments within records.
func isLayout(name string) bool { return name == document.GapName || name == document.CommentName }
