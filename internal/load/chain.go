package load

import (
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/tabular"
)

// shareAlongChains gives each link of "a -> b -> c [weight=2]" the values that stand after the last.
func shareAlongChains(b *tabular.Batch, d *document.Document) {
	var laterLinks []int
	for s := range stretches(d) {
		if t := &d.Templates[s.Template]; t.IsEdge() && !spells(t, document.Source) && spells(t, document.Target) {
			for edge := max(s.start.Edge, 1); edge < s.end.Edge; edge++ {
				laterLinks = append(laterLinks, edge)
			}
		}
	}
	for i := range b.EdgeColumns {
		c := &b.EdgeColumns[i]
		if strings.HasSuffix(c.Name, ".port") { // it belongs to one end of one link
			continue
		}
		for _, edge := range slices.Backward(laterLinks) {
			if c.Has(edge) && !c.Has(edge-1) {
				c.Words[edge-1], c.Missing[edge-1] = c.Words[edge], false
			}
		}
	}
}

func spells(t *document.Template, role document.Role) bool {
	return slices.ContainsFunc(t.Head, func(f document.Field) bool { return f.Role == role && f.Pad != document.Hidden })
}
