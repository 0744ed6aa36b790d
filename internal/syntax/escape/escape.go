// Package escape turns an id or a value as a file spells it into the text that it stands for.
//
// Compression and queries keep the spelling. Loading and converting need the
// text, or "R&amp;D" would go into a table as it is. An escape that a format does
// not define stays as it is written.
package escape

import (
	"bytes"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// A Style is the escapes of a format. The zero Style has none.
type Style struct {
	// Marks has the bytes with which an escape can start. Text without them stands for itself.
	Marks string

	// Append appends what a field stands for. Quoted says whether it was between quotes.
	Append func(dst, field []byte, quoted bool) []byte

	// Null, unless it is nil, is what stands for no value if it is not quoted.
	Null *string
}

// The styles.
var (
	CSV       = Style{Marks: `"`, Append: ifQuoted(appendCSV), Null: new("")}
	GDF       = Style{Marks: `"'`, Append: ifQuoted(appendGDF)}
	DOT       = Style{Marks: `\"`, Append: ifQuoted(appendDOT)}
	Backslash = Style{Marks: `\`, Append: ifQuoted(appendBackslashed)}
	JSON      = Style{Marks: `\`, Append: ifQuoted(appendBackslashed), Null: new("null")}
	GML       = Style{Marks: `&`, Append: ifQuoted(appendGML)}
	XML       = Style{Marks: "&<\t\r\n", Append: appendXML}
)

func ifQuoted(unescape func(dst, field []byte) []byte) func(dst, field []byte, quoted bool) []byte {
	return func(dst, field []byte, quoted bool) []byte {
		if quoted {
			return unescape(dst, field)
		}
		return append(dst, field...)
	}
}

// appendCSV follows RFC 4180. A cell with a single quote in it is from a program that writes \" instead.
func appendCSV(dst, field []byte) []byte {
	if bytes.Count(field, []byte(`"`)) == 2*bytes.Count(field, []byte(`""`)) {
		return append(dst, bytes.ReplaceAll(field, []byte(`""`), []byte(`"`))...)
	}
	for i := 0; i < len(field); i++ {
		if field[i] == '\\' && i+1 < len(field) && (field[i+1] == '"' || field[i+1] == '\\') {
			i++
		}
		dst = append(dst, field[i])
	}
	return dst
}

// appendGDF takes a quote of either kind that is doubled or follows a backslash.
func appendGDF(dst, field []byte) []byte {
	for i := 0; i < len(field); i++ {
		if next := i + 1; next < len(field) && (field[next] == '"' || field[next] == '\'') && (field[i] == '\\' || field[i] == field[next]) {
			i++
		}
		dst = append(dst, field[i])
	}
	return dst
}

// appendDOT knows only \", a continued line and strings that are joined by +. The others, such as \n, are for those who draw the graph.
func appendDOT(dst, field []byte) []byte {
	for len(field) > 0 {
		length := 1
		switch {
		case bytes.HasPrefix(field, []byte(`\"`)):
			dst, length = append(dst, '"'), 2
		case bytes.HasPrefix(field, []byte(`\\`)):
			dst, length = append(dst, `\\`...), 2
		case bytes.HasPrefix(field, []byte("\\\n")):
			length = 2
		case bytes.HasPrefix(field, []byte("\\\r\n")):
			length = 3
		case field[0] == '"' && bytes.IndexByte(field[1:], '"') >= 0:
			length = 2 + bytes.IndexByte(field[1:], '"') // from the end of one string to the start of the next
		default:
			dst = append(dst, field[0])
		}
		field = field[length:]
	}
	return dst
}

// appendBackslashed takes the escapes of RFC 8259, and \' besides.
func appendBackslashed(dst, field []byte) []byte {
	const letters, meanings = `"'\/bfnrt`, "\"'\\/\b\f\n\r\t"
	for len(field) > 0 {
		letter := -1
		if field[0] == '\\' && len(field) > 1 {
			letter = strings.IndexByte(letters, field[1])
		}
		if letter >= 0 {
			dst, field = append(dst, meanings[letter]), field[2:]
		} else if r, length := leadingCharacter(field); length > 0 {
			dst, field = utf8.AppendRune(dst, r), field[length:]
		} else {
			dst, field = append(dst, field[0]), field[1:]
		}
	}
	return dst
}

// leadingCharacter reads \uXXXX, or two of them that are a pair of surrogates. The length is 0 for anything else.
func leadingCharacter(text []byte) (_ rune, length int) {
	const unitLength = len(`\uXXXX`)
	unit := func(text []byte) rune {
		if len(text) < unitLength || text[0] != '\\' || text[1] != 'u' {
			return -1
		}
		if value, err := strconv.ParseUint(string(text[2:unitLength]), 16, 16); err == nil {
			return rune(value)
		}
		return -1
	}
	first := unit(text)
	if first < 0 {
		return 0, 0
	}
	if !utf16.IsSurrogate(first) {
		return first, unitLength
	}
	if r := utf16.DecodeRune(first, unit(text[unitLength:])); r != utf8.RuneError {
		return r, 2 * unitLength
	}
	return 0, 0
}
