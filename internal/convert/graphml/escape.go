package graphml

import (
	"errors"
	"fmt"
	"unicode/utf8"
)

// escapes serve both in attributes and between tags. A parser turns a bare tab or line
// break in an attribute into a space, and a bare carriage return anywhere into a line feed.
var escapes = [utf8.RuneSelf]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '"': "&quot;", '\t': "&#9;", '\n': "&#10;", '\r': "&#13;"}

var errNotUTF8 = errors.New("is not UTF-8, so GraphML cannot hold it: convert the input with iconv, or write CSV")

// appendEscaped appends text so that any XML parser reads the same text. It refuses what section 2.2
// of XML 1.0 does not count as characters, where encoding/xml would silently put U+FFFD in their place.
// An error reads on from a subject, such as "the id".
func appendEscaped(out, text []byte) ([]byte, error) {
	for len(text) > 0 {
		r, size := rune(text[0]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRune(text)
		}
		switch {
		case r < utf8.RuneSelf && escapes[r] != "":
			out = append(out, escapes[r]...)
		case r < ' ' || r == 0xFFFE || r == 0xFFFF:
			return out, fmt.Errorf("has the character %U, which XML 1.0 cannot hold", r)
		case r < utf8.RuneSelf:
			out = append(out, byte(r))
		case size == 1:
			return out, errNotUTF8
		default:
			out = append(out, text[:size]...)
		}
		text = text[size:]
	}
	return out, nil
}
