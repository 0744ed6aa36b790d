package document

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"github.com/gcz/gcz/internal/document/word"
)

// Many writers quote a value only if it needs it. Quotes are fixed text, so every
// mix of quoted and bare fields then makes a template, and each record has to say
// which it follows. This file turns such quotes into padding, which follows from the value.

// quotingPads are the pads that put some values in double quotes.
var quotingPads = [...]Pad{QuotesUnlessName, QuotesIfComma}

// quotes reports whether one of the quotingPads puts a value in quotes.
func (p Pad) quotes(value []byte) bool {
	if p == QuotesIfComma {
		return bytes.ContainsAny(value, ",\"\r\n")
	}
	return !isName(value) && !isNumeral(value)
}

// Quotes reports whether the pad itself puts a value in quotes.
func (p Pad) Quotes(value []byte) bool { return slices.Contains(quotingPads[:], p) && p.quotes(value) }

func isName(value []byte) bool {
	for _, b := range value {
		if lower := b | 0x20; (lower < 'a' || lower > 'z') && b != '_' && b < 0x80 && !word.IsDigit(b) {
			return false
		}
	}
	return len(value) > 0 && !word.IsDigit(value[0])
}

func isNumeral(value []byte) bool {
	digits, points := 0, 0
	for i, b := range value {
		switch {
		case word.IsDigit(b):
			digits++
		case b == '.':
			points++
		case b != '-' || i > 0:
			return false
		}
	}
	return digits > 0 && points <= 1
}

// A quoting is what the fields of one column, or of one role, have shown of their quotes.
type quoting struct {
	bare, quoted bool                   // some template has the field so
	broken       [len(quotingPads)]bool // some value is not as the pad would print it
}

// pad returns the first pad that explains the quotes, or NoPad if none does or none is needed.
func (q *quoting) pad() Pad {
	for i, pad := range quotingPads {
		if q.bare && q.quoted && !q.broken[i] {
			return pad
		}
	}
	return NoPad
}

// A quotedField is a field of a template's head.
type quotedField struct {
	*Field
	*quoting
	after    *string // the fixed text that follows it
	inQuotes bool
}

// FoldQuotes makes padding of the quotes that follow from the values, and merges the
// templates that then agree. The document prints as before. Its records must have
// places in the list that ids returns.
func (d *Document) FoldQuotes(ids func() *word.List) {
	// The templates may be those of a grammar that reads other blocks too.
	d.Templates = slices.Clone(d.Templates)
	for i := range d.Templates {
		d.Templates[i].Head = slices.Clone(d.Templates[i].Head)
	}
	fields := d.fieldsWithMixedQuotes()
	if fields == nil {
		return
	}
	d.checkQuotes(fields, ids())
	folded := false
	for _, ofTemplate := range fields {
		for _, f := range ofTemplate {
			if f.pad() == NoPad {
				continue
			}
			f.Pad, folded = f.pad(), true
			if f.inQuotes {
				f.Before, *f.after = f.Before[:len(f.Before)-1], (*f.after)[1:]
			}
		}
	}
	if folded {
		d.mergeTemplates()
	}
}

// fieldsWithMixedQuotes returns the printed fields by template, or nil if no column
// or role is both quoted and bare. It leaves a document with lists or packed graphs alone.
func (d *Document) fieldsWithMixedQuotes() [][]quotedField {
	var (
		fields   = make([][]quotedField, len(d.Templates))
		quotings = make([]quoting, int(Roles)+len(d.Columns))
		mixed    bool
	)
	for n := StrayTemplate + 1; n < len(d.Templates); n++ {
		t := &d.Templates[n]
		if t.IsList() || t.Packing != NotPacked {
			return nil
		}
		var printed []quotedField
		for i := range t.Head {
			f := &t.Head[i]
			class := int(f.Role)
			if f.Role == Value {
				class = int(Roles) + f.Column
			}
			if f.Pad != Hidden {
				printed = append(printed, quotedField{Field: f, quoting: &quotings[class], after: &t.Tail})
			} else if f.Before != "" {
				return nil
			}
		}
		taken := 0 // 1 if the field before closes with the first byte of this one's fixed text
		for i := range printed {
			f := &printed[i]
			if i+1 < len(printed) {
				f.after = &printed[i+1].Before
			}
			f.inQuotes = strings.HasSuffix(f.Before[taken:], `"`) && strings.HasPrefix(*f.after, `"`)
			taken = 0
			if f.inQuotes {
				taken = 1
			}
			if f.Pad != NoPad {
				f.broken = [...]bool{true, true}
			}
			f.quoted, f.bare = f.quoted || f.inQuotes, f.bare || !f.inQuotes
			mixed = mixed || f.pad() != NoPad
		}
		fields[n] = printed
	}
	if !mixed {
		return nil
	}
	return fields
}

// checkQuotes goes through the records, and notes which pads would print a value otherwise than it stands.
func (d *Document) checkQuotes(fields [][]quotedField, ids *word.List) {
	var (
		at      Position
		used    = make([]int, len(d.Columns))
		scratch [8]byte
	)
	for _, run := range d.Runs {
		sequences := [Roles][]uint32{Source: d.Sources[at.Edge:], Target: d.Targets[at.Edge:], Vertex: d.Vertices[at.Vertex:]}
		for record := range int(run.Count) {
			for _, f := range fields[run.Template] {
				if f.pad() == NoPad {
					continue
				}
				var value []byte
				if f.Role == Value {
					value = d.Columns[f.Column].Bytes(used[f.Column], &scratch)
					used[f.Column]++
				} else {
					value = ids.Bytes(int(sequences[f.Role][record]), &scratch)
				}
				for i, pad := range quotingPads {
					f.broken[i] = f.broken[i] || pad.quotes(value) != f.inQuotes
				}
			}
		}
		at.Advance(d, run)
	}
}

// mergeTemplates keeps the first of each set of equal templates, none of which is a list.
func (d *Document) mergeTemplates() {
	var (
		kept    []Template
		places  = map[string]uint32{}
		placeOf = make([]uint32, len(d.Templates))
	)
	for n, t := range d.Templates {
		key := strconv.AppendBool(strconv.AppendBool(nil, t.Implied), t.Undirected)
		for _, number := range []int{min(n, 1), len(t.Head)} { // the stray template stays apart
			key = binary.AppendUvarint(key, uint64(number))
		}
		for _, f := range t.Head {
			for _, number := range []int{int(f.Role), int(f.Pad), f.Width, f.Column, len(f.Before)} {
				key = binary.AppendUvarint(key, uint64(number))
			}
			key = append(key, f.Before...)
		}
		key = append(key, t.Tail...)
		place, seen := places[string(key)]
		if !seen {
			place = uint32(len(kept))
			places[string(key)], kept = place, append(kept, t)
		}
		placeOf[n] = place
	}
	runs := d.Runs
	d.Templates, d.Runs = kept, nil
	for _, run := range runs {
		d.AddRun(placeOf[run.Template], int(run.Count))
	}
}
