package text

import (
	"github.com/gcz/gcz/internal/text/record"
	"github.com/gcz/gcz/internal/wire"
)

// An affix is the part of an id that a template holds as fixed text or padding.
// Join has no need to tell it from the text around it, but a query has.
type affix struct {
	prefix, suffix string
	zeroWidth      int
}

// The first byte of coded affixes.
const (
	affixesDiffer = iota
	affixesAgree
)

// commonAffix returns the affix of the ids in t, if they all have the same.
func commonAffix(t *record.Table) (common affix, ok bool) {
	var used [record.MaxTemplates]bool
	for _, run := range t.Runs {
		used[run.Template] = true
	}
	seen := map[affix]bool{}
	for i := range t.Templates {
		for _, f := range t.Templates[i].Fields() {
			if !used[i] || f.Role == record.Value {
				continue
			}
			if common = (affix{prefix: f.Prefix, suffix: f.Suffix}); f.Pad == record.ZerosBefore {
				common.zeroWidth = f.Width
			}
			seen[common] = true
		}
	}
	return common, len(seen) <= 1
}

// Affixes codes what the text adds to each id in the layout. It is empty if that is nothing.
func (d *Document) Affixes() []byte {
	switch a, ok := commonAffix(d.table); {
	case !ok:
		return []byte{affixesDiffer}
	case a == affix{}:
		return nil
	default:
		return append(wire.AppendSection([]byte{affixesAgree, byte(a.zeroWidth)}, []byte(a.prefix)), a.suffix...)
	}
}

// AffixesDiffer reports whether one vertex of the graph may stand for several
// ids, so that only the text can tell the edges.
func AffixesDiffer(affixes []byte) bool { return len(affixes) == 1 && affixes[0] == affixesDiffer }

func parseAffix(data []byte) (affix, error) {
	if len(data) == 0 {
		return affix{}, nil
	}
	if len(data) < 2 || data[0] != affixesAgree {
		return affix{}, errCorrupt
	}
	fields := wire.Reader{Rest: data[2:]}
	prefix := fields.Section()
	if fields.Damaged {
		return affix{}, errCorrupt
	}
	return affix{string(prefix), string(fields.Rest), int(data[1])}, nil
}
