package rewrite

import (
	"slices"

	"github.com/gcz/gcz/internal/text/record"
)

// SpellAlike leaves all the ids of a freshly scanned table with one prefix,
// suffix and padding, so that "user7" and "item7" are two vertices.
func SpellAlike(t *record.Table) {
	if unifyAffixes(t) != (affix{}) {
		return
	}
	t.Templates = slices.Clone(t.Templates) // the grammar keeps its own
	for i := range t.Templates {
		template := &t.Templates[i]
		fields := template.Fields()
		for f := range fields {
			if fields[f].Role != record.Value {
				fields[f].Prefix, fields[f].Suffix = "", ""
			}
		}
		template.Head, template.Item = fields[:len(template.Head)], fields[len(template.Head):]
	}
}
