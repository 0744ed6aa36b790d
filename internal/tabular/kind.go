package tabular

import (
	"bytes"
	"math"
	"strconv"

	"github.com/gcz/gcz/internal/document/word"
)

// A Kind is the narrowest type that holds some values with none of them changed.
type Kind uint8

// The kinds. Each holds those before it, but for the integers that no float64 is.
const (
	Empty   Kind = iota // there is no value, or only empty ones
	Integer             // each is an int64 in its usual spelling: not 007, +7 or -0
	Real                // each is a decimal number that a float64 keeps to its last digit
	Text
)

// IsNumeric reports whether all the values are numbers, and there is one.
func (k Kind) IsNumeric() bool { return k == Integer || k == Real }

// ParseInteger returns the value of an Integer.
func ParseInteger(text []byte) (value int64, ok bool) {
	if len(text) <= word.MaxDigits {
		return word.Integer(text)
	}
	value, err := strconv.ParseInt(string(text), 10, 64)
	var usual [20]byte
	return value, err == nil && bytes.Equal(strconv.AppendInt(usual[:0], value, 10), text)
}

// ParseReal returns the value of a Real.
func ParseReal(text []byte) (value float64, ok bool) {
	switch string(text) {
	case "nan", "NaN":
		return math.NaN(), true
	case "inf", "Inf", "Infinity":
		return math.Inf(1), true
	case "-inf", "-Inf", "-Infinity":
		return math.Inf(-1), true
	}
	var scratch, again [32]byte
	digits, isWhole, ok := significantDigits(scratch[:0], text)
	if !ok {
		return 0, false
	}
	value, err := strconv.ParseFloat(string(text), 64)
	const alwaysKept, smallestNormal = 15, 0x1p-1022
	switch size := math.Abs(value); {
	case err != nil, isWhole && size >= 1<<63: // so long an integer is an id or a hash
		return 0, false
	case len(digits) == 0:
		return value, true
	case size == 0:
		return 0, false
	case len(digits) <= alwaysKept && size >= smallestNormal && !isWhole:
		return value, true
	}
	// Some programs print more digits than it takes to tell one float64 from the next.
	precision := len(digits) - 1
	if isWhole {
		precision = len(bytes.TrimPrefix(text, []byte("-"))) - 1
	}
	kept, _, _ := significantDigits(again[:0], strconv.AppendFloat(nil, value, 'e', precision, 64))
	return value, bytes.Equal(kept, digits)
}

// significantDigits appends the digits of a decimal number, without the zeros at either end.
// It refuses a plus sign and a leading zero, which are the marks of a code, such as a telephone number.
func significantDigits(dst, text []byte) (digits []byte, isWhole, ok bool) {
	text = bytes.TrimPrefix(text, []byte("-"))
	if len(text) > 1 && text[0] == '0' && word.IsDigit(text[1]) {
		return nil, false, false
	}
	isWhole = true
	for i, b := range text {
		switch {
		case word.IsDigit(b):
			if ok = true; b != '0' || len(dst) > 0 {
				dst = append(dst, b)
			}
		case b == '.' && isWhole:
			isWhole = false
		case b|0x20 == 'e':
			_, err := strconv.Atoi(string(text[i+1:]))
			return bytes.TrimRight(dst, "0"), false, ok && err == nil
		default:
			return nil, false, false
		}
	}
	return bytes.TrimRight(dst, "0"), isWhole, ok
}

// A kindFinder finds the Kind of the values that it is shown.
type kindFinder struct {
	kind       Kind
	beyondReal bool // some integer is no float64
}

func (f *kindFinder) add(values *word.List) {
	var scratch [8]byte
	for i := 0; i < values.Len() && f.kind != Text; i++ {
		if w := values.Words[i]; w == 0 || i > 0 && w == values.Words[i-1] {
			continue
		}
		text := values.Bytes(i, &scratch)
		if value, ok := ParseInteger(text); ok {
			f.kind = max(f.kind, Integer)
			if value > 1<<53 || value < -1<<53 {
				_, isReal := ParseReal(text)
				f.beyondReal = f.beyondReal || !isReal
			}
		} else if _, ok := ParseReal(text); ok {
			f.kind = Real
		} else {
			f.kind = Text
		}
		if f.kind == Real && f.beyondReal {
			f.kind = Text
		}
	}
}
