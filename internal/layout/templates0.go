package layout

import (
	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/column"
)

// This file decodes the templates of model 0 of the Text section, which nothing
// writes any more. A template there has columns of its own, or those of an earlier one.

// Limits of model 0.
const (
	fewTemplates = 64
	fewFields    = 128 // in the head of a template, and in its item
)

func decodeOwnedTemplates(c *column.Coder, _ []document.Template, _, _ int) ([]document.Template, error) {
	var (
		counts   entropy.Number
		roles    [document.Roles]entropy.Bit
		pads     [document.Hidden]entropy.Bit
		literals []*string
	)
	withinLimits := true
	decodeCount := func(most uint64) int {
		count := c.Number(&counts, 0)
		withinLimits = withinLimits && count <= most
		return int(min(count, most))
	}
	decodeFields := func() []document.Field {
		fields := make([]document.Field, decodeCount(fewFields))
		for i := range fields {
			f := &fields[i]
			f.Role = document.Role(c.Symbol(roles[:], 0))
			f.Pad = document.Pad(c.Symbol(pads[:], 0))
			if f.Pad != document.NoPad {
				f.Width = int(c.Uniform(0, document.MaxWidth+1))
			}
			literals = append(literals, &f.Before)
		}
		return fields
	}

	templates := make([]document.Template, 1+decodeCount(fewTemplates-1))
	copy(templates, document.NewTemplates())
	owners, columns := make([]int, len(templates)), document.StrayColumn+1
	for i := document.StrayTemplate + 1; i < len(templates); i++ {
		t := &templates[i]
		t.Implied = c.Choice(false)
		t.Head = decodeFields()
		t.Item = decodeFields()
		literals = appendEndings(literals, t)
		owner := 1 + int(c.Uniform(0, uint32(i)))
		owners[i] = owner
		if !withinLimits || !t.Valid() || owners[owner] != owner || !t.CanShare(&templates[owner]) {
			return nil, errCorrupt
		}
		if owner == i {
			columns = t.AddColumns(columns)
		} else {
			t.TakeColumns(&templates[owner])
		}
	}
	return templates, codeLiterals(c, literals)
}
