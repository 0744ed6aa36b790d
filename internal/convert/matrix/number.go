package matrix

import (
	"bytes"
	"errors"
	"math"
	"strconv"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/tabular"
)

// appendPlain appends a number in a spelling that all readers of Matrix Market take, with every digit
// that counts. It drops blanks, a plus sign and leading zeros, and writes Fortran's 1.5D+00 as 1.5e+00.
// What is no number stays none.
func appendPlain(dst, text []byte) []byte {
	text = bytes.TrimSpace(text)
	if len(text) > 1 && (text[0] == '+' || text[0] == '-') && text[1] != '+' && text[1] != '-' {
		if text[0] == '-' && !bytes.EqualFold(text[1:], []byte("nan")) { // C prints "-nan"
			dst = append(dst, '-')
		}
		text = text[1:]
	}
	for len(text) > 1 && text[0] == '0' && word.IsDigit(text[1]) {
		text = text[1:]
	}
	for _, b := range text {
		if b == 'D' || b == 'd' {
			b = 'e'
		}
		dst = append(dst, b)
	}
	return dst
}

var (
	errNoNumber = errors.New("is not a number")
	errTooLarge = errors.New("is too large for a float64")
)

// parseFloat returns the nearest float64 to a plain number.
func parseFloat(number []byte) (float64, error) {
	value, err := strconv.ParseFloat(string(number), 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax) || bytes.ContainsAny(number, "xX_"): // Go's own spellings
		return 0, errNoNumber
	case err != nil:
		return 0, errTooLarge
	}
	return value, nil
}

// isExact reports whether a float64 keeps a plain number to its last digit.
func isExact(number []byte) bool {
	if _, ok := tabular.ParseReal(number); ok {
		return true
	}
	value, err := parseFloat(number)
	if err != nil {
		return false
	}
	// ParseReal knows only the usual names of infinity and NaN, and takes an integer past 2^63 for a hash.
	return math.IsInf(value, 0) || math.IsNaN(value) || strconv.FormatFloat(value, 'f', 0, 64) == string(number)
}

// appendFloat appends the shortest plain number that stands for a value.
func appendFloat(dst []byte, value float64) []byte {
	if math.IsInf(value, 1) {
		return append(dst, "Inf"...) // without a plus sign
	}
	return strconv.AppendFloat(dst, value, 'g', -1, 64)
}
