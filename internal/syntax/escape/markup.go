package escape

import (
	"bytes"
	"html"
	"strconv"
	"strings"
	"unicode/utf8"
)

// This file has the references of XML, such as &amp; and &#233;, which GML takes over from SGML.

// appendXML gives what an XML parser reports: of an attribute if quoted, and otherwise of an element's content.
func appendXML(dst, field []byte, quoted bool) []byte {
	for len(field) > 0 {
		if text, rest, ok := cutMarkup(field, "<![CDATA[", "]]>"); ok {
			dst, field = append(dst, bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))...), rest
		} else if _, rest, ok := cutMarkup(field, "<!--", "-->"); ok {
			field = rest
		} else if _, rest, ok := cutMarkup(field, "<?", "?>"); ok {
			field = rest
		} else if text, length := leadingReference(field, xmlEntity); length > 0 {
			dst, field = append(dst, text...), field[length:]
		} else {
			dst, field = appendCharacter(dst, field, quoted)
		}
	}
	return dst
}

// appendCharacter takes any line end as a line feed, and in an attribute all white space as spaces.
func appendCharacter(dst, field []byte, inAttribute bool) (_, rest []byte) {
	b, rest := field[0], field[1:]
	if b == '\r' {
		b, rest = '\n', bytes.TrimPrefix(rest, []byte("\n"))
	}
	if inAttribute && (b == '\n' || b == '\t') {
		b = ' '
	}
	return append(dst, b), rest
}

func cutMarkup(field []byte, opening, closing string) (inside, rest []byte, ok bool) {
	if inside, ok = bytes.CutPrefix(field, []byte(opening)); !ok {
		return nil, nil, false
	}
	return bytes.Cut(inside, []byte(closing))
}

func appendGML(dst, field []byte) []byte {
	for len(field) > 0 {
		if text, length := leadingReference(field, htmlEntity); length > 0 {
			dst, field = append(dst, text...), field[length:]
		} else {
			dst, field = append(dst, field[0]), field[1:]
		}
	}
	return dst
}

// leadingReference returns what a reference at the start of a field stands for. The length is 0 if there is none that is known.
func leadingReference(field []byte, entity func(name string) string) (text string, length int) {
	const longest = 34
	if field[0] != '&' {
		return "", 0
	}
	name, _, ended := strings.Cut(string(field[1:min(len(field), longest)]), ";")
	if digits, isNumber := strings.CutPrefix(name, "#"); isNumber {
		base := 10
		if hex, isHex := strings.CutPrefix(digits, "x"); isHex {
			digits, base = hex, 16
		}
		if value, err := strconv.ParseUint(digits, base, 31); err == nil && utf8.ValidRune(rune(value)) {
			text = string(rune(value))
		}
	} else {
		text = entity(name)
	}
	if !ended || text == "" {
		return "", 0
	}
	return text, len(name) + len("&;")
}

func xmlEntity(name string) string {
	switch name {
	case "amp", "lt", "gt", "quot", "apos":
		return htmlEntity(name)
	}
	return ""
}

// htmlEntity takes only a whole name, where package html would take "copy" out of "copyleft".
func htmlEntity(name string) string {
	if text := html.UnescapeString("&" + name + ";"); !strings.HasSuffix(text, ";") {
		return text
	}
	return ""
}
