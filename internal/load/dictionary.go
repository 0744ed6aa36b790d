package load

import (
	"bytes"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/tabular"
)

// NetworkX ends each line of an edge list with a Python dictionary, as in
//
//	a b {'weight': 2, 'colour': 'red'}
//
// This file makes a column of each key.

// dictionaryColumn is the name of a table's third column, if it has no heading.
const dictionaryColumn = "column3"

// An entry is a key and its value, both free of quotes.
type entry struct{ key, value string }

// expandDictionaries leaves in the column any value that is no dictionary, or whose keys cannot be columns.
func expandDictionaries(b *tabular.Batch) {
	if len(b.EdgeColumns) != 1 || b.EdgeColumns[0].Name != dictionaryColumn {
		return
	}
	var (
		from    = &b.EdgeColumns[0]
		columns []*output
		scratch [8]byte
	)
	set := func(row int, e entry) {
		i := slices.IndexFunc(columns, func(o *output) bool { return o.Name == e.key })
		if i < 0 {
			i, columns = len(columns), append(columns, &output{Column: tabular.Column{Name: e.key}})
			columns[i].makeRows(from.Len())
		}
		columns[i].set(row, []byte(e.value))
	}
	startsDictionary := func(row int) bool { return bytes.HasPrefix(from.Bytes(row, &scratch), []byte("{")) }
	first := 0
	for first < from.Len() && !startsDictionary(first) {
		first++
	}
	if first == from.Len() {
		return
	}
	for row := range from.Len() {
		text := from.Bytes(row, &scratch)
		entries, ok := parseDictionary(text)
		isNew := func(e entry) bool {
			return !slices.ContainsFunc(columns, func(o *output) bool { return o.Name == e.key })
		}
		if !ok || len(columns)+len(entries) > document.MostNamedColumns && slices.ContainsFunc(entries, isNew) {
			entries = []entry{{dictionaryColumn, string(text)}}
		}
		for i := 0; i < len(entries) && from.Has(row); i++ {
			set(row, entries[i])
		}
	}
	b.EdgeColumns = nil
	for _, o := range columns {
		b.EdgeColumns = append(b.EdgeColumns, o.Column)
	}
}

// parseDictionary takes one whose keys are strings. None is no value, and a list or any other value keeps its spelling.
func parseDictionary(text []byte) (entries []entry, ok bool) {
	if len(text) < 2 || text[0] != '{' || text[len(text)-1] != '}' {
		return nil, false
	}
	for rest := bytes.TrimSpace(text[1 : len(text)-1]); len(rest) > 0; {
		var key, value []byte
		key, rest = cutOutside(rest, ':')
		value, rest = cutOutside(rest, ',')
		name, isString := unquote(key)
		if !isString || name == "" || len(value) == 0 {
			return nil, false
		}
		if plain, isString := unquote(value); isString {
			entries = append(entries, entry{name, plain})
		} else if string(value) != "None" {
			entries = append(entries, entry{name, string(value)})
		}
	}
	return entries, true
}

// cutOutside cuts text at the first mark that is outside all quotes and brackets, and trims both sides.
func cutOutside(text []byte, mark byte) (before, after []byte) {
	depth, quote := 0, byte(0)
	for i := 0; i < len(text); i++ {
		switch b := text[i]; {
		case quote != 0 && b == '\\':
			i++
		case quote != 0:
			if b == quote {
				quote = 0
			}
		case b == '\'' || b == '"':
			quote = b
		case b == '(' || b == '[' || b == '{':
			depth++
		case b == ')' || b == ']' || b == '}':
			depth--
		case b == mark && depth == 0:
			return bytes.TrimSpace(text[:i]), bytes.TrimSpace(text[i+1:])
		}
	}
	return bytes.TrimSpace(text), nil
}

// unquote reads a string as Python prints one. Its escapes are those of Go, but that \xe9 is a character and not a byte.
func unquote(text []byte) (_ string, ok bool) {
	if len(text) < 2 || text[0] != '\'' && text[0] != '"' || text[len(text)-1] != text[0] || !utf8.Valid(text) {
		return "", false
	}
	var plain []byte
	for rest := string(text[1 : len(text)-1]); rest != ""; {
		r, _, tail, err := strconv.UnquoteChar(rest, text[0])
		if err != nil {
			return "", false
		}
		plain, rest = utf8.AppendRune(plain, r), tail
	}
	return string(plain), true
}
