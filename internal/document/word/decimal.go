package word

import (
	"encoding/binary"
	"math/bits"
	"strconv"
)

// MaxDigits is the most digits that Integer takes, so that the difference of
// two such integers fits in an int64.
const MaxDigits = 18

// Integer returns the value of s if s is an integer in its usual spelling: no
// plus sign, no leading zero and no "-0".
func Integer(s []byte) (value int64, ok bool) {
	digits := s
	if len(s) > 0 && s[0] == '-' {
		digits = s[1:]
	}
	if len(digits) == 0 || len(digits) > MaxDigits || digits[0] == '0' && len(s) > 1 {
		return 0, false
	}
	for _, b := range digits {
		if !IsDigit(b) {
			return 0, false
		}
		value = value*10 + int64(b-'0')
	}
	if len(digits) < len(s) {
		value = -value
	}
	return value, true
}

// IsDigit reports whether b is a decimal digit.
func IsDigit(b byte) bool { return b-'0' < 10 }

const eachByte = 0x0101010101010101

// LeadingDigits returns how many of the first eight bytes of s are a run of
// digits, and its value. It works on all eight at once.
func LeadingDigits(s []byte) (value uint32, length int) {
	x := binary.LittleEndian.Uint64(s) ^ '0'*eachByte
	length = bits.TrailingZeros64((x+(0x80-10)*eachByte|x)&(0x80*eachByte)) >> 3
	x <<= (64 - 8*length) & 63
	x = (x * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	x = (x * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return uint32(x * (10000<<32 + 1) >> 32), length
}

// AppendInteger adds the usual spelling of value. The List must own its Text.
func (l *List) AppendInteger(value int64) {
	if uint64(value) >= 1e7 {
		var scratch [20]byte
		l.Append(strconv.AppendInt(scratch[:0], value, 10))
		return
	}
	// Split into two lanes of four digits, then four of two, then eight of one.
	x := uint64(value)/10000 | uint64(value)%10000<<32
	high := (x * 10486 >> 20) & 0x0000007f0000007f
	x = (x-high*100)<<16 | high
	high = (x * 103 >> 10) & 0x000f000f000f000f
	x = (x-high*10)<<8 | high
	zeros := min(bits.TrailingZeros64(x)>>3, 7)
	l.Words = append(l.Words, Word((x|'0'*eachByte)>>(8*zeros))|Word(8-zeros)<<56)
}

// AppendIntegers is AppendInteger for each of many values. It is quickest if they rise in small steps, as ids do.
func (l *List) AppendIntegers(values []int64) {
	words := l.Words
	var (
		tens  int64 = -10 // a multiple of ten, which was spelled last
		zero  Word        // its spelling
		units Word        // what adds one to its last digit
	)
	for _, value := range values {
		if digit := uint64(value - tens); digit < 10 && tens >= 0 {
			words = append(words, zero+Word(digit)*units)
			continue
		}
		l.Words = words
		l.AppendInteger(value)
		words = l.Words
		if w := words[len(words)-1]; w.Inline() && value >= 0 {
			units = 1 << (8 * (w.Len() - 1))
			tens, zero = value-value%10, w-Word(value%10)*units
		}
	}
	l.Words = words
}
