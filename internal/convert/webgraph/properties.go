package webgraph

import (
	"fmt"
	"strconv"
	"strings"
)

// blanks are the white space of a properties file.
const blanks = " \t\f"

// parseProperties reads the syntax that Java's Properties.load documents. Of two values for a key, the last counts.
func parseProperties(text string) (map[string]string, error) {
	properties := map[string]string{}
	for _, line := range logicalLines(strings.TrimPrefix(text, "\uFEFF")) {
		escapedKey, escapedValue := cutProperty(line)
		key, keyOK := unescape(escapedKey)
		value, valueOK := unescape(escapedValue)
		if !keyOK || !valueOK {
			return nil, fmt.Errorf(`%w: \u lacks its four hexadecimal digits in %.80q`, ErrProperties, line)
		}
		properties[key] = value
	}
	return properties, nil
}

// logicalLines drops comments, blank lines and indentation, and joins a line that ends in an unescaped backslash to the next.
func logicalLines(text string) (lines []string) {
	var joined []byte
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	for line := range strings.SplitSeq(text+"\n", "\n") {
		line = strings.TrimLeft(line, blanks)
		if len(joined) == 0 && (line == "" || line[0] == '#' || line[0] == '!') {
			continue
		}
		joined = append(joined, line...)
		if backslashes := len(line) - len(strings.TrimRight(line, `\`)); backslashes%2 == 1 {
			joined = joined[:len(joined)-1]
			continue
		}
		lines = append(lines, string(joined))
		joined = joined[:0]
	}
	return lines
}

// cutProperty splits a logical line. The key ends at an unescaped blank, = or :.
func cutProperty(line string) (key, value string) {
	end := 0
	for end < len(line) && strings.IndexByte(blanks+"=:", line[end]) < 0 {
		if line[end] == '\\' {
			end++ // a logical line does not end in an unescaped backslash
		}
		end++
	}
	value = strings.TrimLeft(line[end:], blanks)
	if value != "" && (value[0] == '=' || value[0] == ':') {
		value = strings.TrimLeft(value[1:], blanks)
	}
	return line[:end], value
}

// unescape undoes \t, \n, \f, \r and \uXXXX. After any other backslash, the character stands for itself.
func unescape(text string) (_ string, ok bool) {
	var plain strings.Builder
	for {
		before, after, _ := strings.Cut(text, `\`)
		plain.WriteString(before)
		if after == "" {
			return plain.String(), true
		}
		escaped := after[0]
		text = after[1:]
		switch control := strings.IndexByte("tnfr", escaped); {
		case control >= 0:
			plain.WriteByte("\t\n\f\r"[control])
		case escaped == 'u':
			const digits = 4
			unit, err := strconv.ParseUint(text[:min(digits, len(text))], 16, 16)
			if err != nil || len(text) < digits {
				return "", false
			}
			plain.WriteRune(rune(unit))
			text = text[digits:]
		default:
			plain.WriteByte(escaped)
		}
	}
}
