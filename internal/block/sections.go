package block

import (
	"github.com/gcz/gcz/internal/layout"
	"github.com/gcz/gcz/pkg/format"
)

// SectionsOf returns the coded layout in b.
func SectionsOf(b *format.Block) layout.Sections {
	m := b.Graph.Models
	return layout.Sections{
		Models: layout.Models{
			Text: m.Of(format.SectionText), IDs: m.Of(format.SectionIDs), Order: m.Of(format.SectionOrder),
			Columns: m.Of(format.SectionColumns), Remainder: m.Of(format.SectionRemainder), History: m.Of(format.SectionHistory),
		},
		Text:    b.Sections[format.SectionText],
		IDs:     b.Sections[format.SectionIDs],
		Order:   b.Sections[format.SectionOrder],
		Columns: b.Sections[format.SectionColumns],
		History: b.Sections[format.SectionHistory],
	}
}

func putSections(b *format.Block, s layout.Sections) {
	putSection(b, format.SectionText, s.Models.Text, s.Text)
	putSection(b, format.SectionIDs, s.Models.IDs, s.IDs)
	putSection(b, format.SectionOrder, s.Models.Order, s.Order)
	putSection(b, format.SectionColumns, s.Models.Columns, s.Columns)
	putSection(b, format.SectionHistory, s.Models.History, s.History)
}

func putSection(b *format.Block, s format.Section, model int, data []byte) {
	b.Sections[s], b.Graph.Models = data, b.Graph.Models.With(s, model)
}
