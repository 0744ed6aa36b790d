package rewrite

import (
	"strings"

	"github.com/gcz/gcz/internal/text/record"
	"github.com/gcz/gcz/internal/text/word"
)

// An affix is the part of an id that a template holds as fixed text or padding.
type affix struct {
	prefix, suffix string
	zeroWidth      int
}

func affixOf(f *record.Field) affix {
	if f.Pad == record.ZerosBefore {
		return affix{f.Prefix, f.Suffix, f.Width}
	}
	return affix{f.Prefix, f.Suffix, 0}
}

// append adds id i as the text spells it.
func (a affix) append(dst []byte, ids *word.List, i int) []byte {
	dst = append(dst, a.prefix...)
	for range a.zeroWidth - ids.Words[i].Len() {
		dst = append(dst, '0')
	}
	return append(ids.Words[i].AppendTo(dst, ids.Text), a.suffix...)
}

// unifyAffixes returns the affix of all the ids of a freshly scanned table. If
// they differ, as "user7" and "item7" do, it moves them into the ids.
func unifyAffixes(t *record.Table) (common affix) {
	seen := map[affix]bool{}
	for _, run := range t.Runs {
		template := &t.Templates[run.Template]
		for _, fields := range [][]record.Field{template.Head, template.Item} {
			for i := range fields {
				if fields[i].Role != record.Value {
					common = affixOf(&fields[i])
					seen[common] = true
				}
			}
		}
	}
	if len(seen) <= 1 {
		return common
	}
	spellOut(t)
	t.Templates = append([]record.Template(nil), t.Templates...) // the grammar keeps its own
	for i := range t.Templates {
		dropAffixes(&t.Templates[i])
	}
	return affix{}
}

func spellOut(t *record.Table) {
	var (
		names, number word.List
		spelling      []byte
		at            record.Position
	)
	places := map[string]uint32{}
	spell := func(f *record.Field, ids []uint32) {
		for i, id := range ids {
			if id >= record.Named {
				spelling = affixOf(f).append(spelling[:0], &t.IDs, int(id-record.Named))
			} else {
				number.Words, number.Text = number.Words[:0], number.Text[:0]
				number.AppendInteger(int64(id))
				spelling = affixOf(f).append(spelling[:0], &number, 0)
			}
			place, known := places[string(spelling)]
			if !known {
				place = uint32(names.Len())
				places[string(spelling)] = place
				names.Append(spelling)
			}
			ids[i] = record.Named + place
		}
	}
	for _, run := range t.Runs {
		template, from := &t.Templates[run.Template], at
		at.Advance(t, run)
		sources, vertices := t.Sources[from.Edge:at.Edge], t.Vertices[from.Vertex:at.Vertex]
		vertex := func(f *record.Field) {
			if spell(f, vertices); template.IsList() {
				spell(f, t.Heads[from.List:at.List])
				spell(f, sources)
			}
		}
		if template.Implied {
			vertex(new(record.Field))
		}
		for _, f := range template.Fields() {
			switch f.Role {
			case record.Source:
				spell(&f, sources)
			case record.Target:
				spell(&f, t.Targets[from.Edge:at.Edge])
			case record.Vertex:
				vertex(&f)
			default:
			}
		}
	}
	t.IDs = names
}

func dropAffixes(t *record.Template) {
	fields, suffix := t.Fields(), ""
	for i := range fields {
		f := &fields[i]
		f.Before, suffix = strings.TrimPrefix(f.Before, suffix), ""
		if f.Role == record.Value {
			continue
		}
		if f.Before, suffix = strings.TrimSuffix(f.Before, f.Prefix), f.Suffix; i == len(t.Head) {
			t.Separator = strings.TrimSuffix(t.Separator, f.Prefix)
		}
		if f.Pad == record.ZerosBefore {
			f.Pad, f.Width = record.NoPad, 0
		}
		if f.Syntax == record.Integer {
			f.Syntax, f.Stops = record.Bare, record.NewByteSet(" \t\r\n,;|\"'<>()[]{}")
		}
	}
	t.Head, t.Item, t.Tail = fields[:len(t.Head)], fields[len(t.Head):], strings.TrimPrefix(t.Tail, suffix)
}
