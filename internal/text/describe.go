package text

import (
	"fmt"
	"strings"

	"github.com/gcz/gcz/internal/text/record"
)

var framingNames = map[record.Framing]string{
	record.XML: "GraphML or GEXF", record.GML: "GML", record.JSON: "JSON", record.Arrays: "JSON arrays", record.LGL: "LGL",
}

// describe says what was recognised. The user's text in it is quoted.
func (p *parts) describe(framing record.Framing) string {
	main := &p.table.Templates[record.StrayTemplate+1]
	form := framingNames[framing]
	switch {
	case form != "":
	case main.IsList() && main.Implied:
		form = "lists by line number"
	case main.IsList():
		form = "adjacency lists"
	default:
		form = fmt.Sprintf("edges %.100q", pattern(main))
	}
	notes := []string{form}
	note := func(holds bool, text string) {
		if holds {
			notes = append(notes, text)
		}
	}
	note(p.encoding != asIs, "UTF-16")
	note(len(p.table.Vertices) > 0, "vertex records")
	note(p.folded, "both directions")
	note(len(p.marks) > 0, "marks")
	return strings.Join(notes, ", ")
}

func pattern(t *record.Template) string {
	var b strings.Builder
	for _, f := range t.Head {
		b.WriteString(f.Before)
		b.WriteString([record.Roles]string{record.Value: "{value}", record.Source: "{source}", record.Target: "{target}"}[f.Role])
	}
	return b.String() + t.Tail
}
