package column

import (
	"bytes"
	"math"
	"math/bits"
	"strconv"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/text/word"
)

// The digits stage takes a value apart into its skeleton, in which every digit
// is a 0, and its runs of digits. That keeps any spelling of a number, and
// serves dates, addresses and numbered names as well.

// singleSkeleton stands for a 32-bit float printed as if it had 64 bits, whose
// sixteen or so digits hold only 24 bits.
const singleSkeleton = "1"

// A short decimal that was printed with all of a float's digits has a long row
// of zeros or nines. The skeleton keeps such a row, with fixedZero for each zero.
const (
	roundDigits = 6
	fixedZero   = '2'
)

func appendSkeleton(dst, value []byte) []byte {
	if _, ok := asSingle(value); ok {
		return append(dst, singleSkeleton...)
	}
	inFraction := false
	for at := 0; at < len(value); {
		b, same := value[at], 1
		for at+same < len(value) && value[at+same] == b {
			same++
		}
		switch inFraction = inFraction || b == '.'; {
		case b == '0' && inFraction && same >= roundDigits:
			b = fixedZero
		case word.IsDigit(b) && (b != '9' || !inFraction || same < roundDigits):
			b = '0'
		}
		for range same {
			dst = append(dst, b)
		}
		at += same
	}
	return dst
}

func asSingle(value []byte) (single uint32, ok bool) {
	if len(value) < 13 || len(value) > 32 || !word.IsDigit(value[len(value)-1]) || bytes.IndexByte(value[:8], '.') < 0 {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(value), 64)
	if err != nil || float64(float32(x)) != x {
		return 0, false
	}
	single = math.Float32bits(float32(x))
	return single, bytes.Equal(appendSingle(make([]byte, 0, 40), single), value)
}

// appendSingle appends the shortest decimal that reads back as the same 64-bit
// float. Widening is exact, and strconv prints with integer arithmetic.
func appendSingle(dst []byte, single uint32) []byte {
	return strconv.AppendFloat(dst, float64(math.Float32frombits(single)), 'f', -1, 64)
}

// mostlyDigits reports whether a sample of the values has digits, and few skeletons.
func mostlyDigits(values *word.List) bool {
	const sampled = 512
	var (
		scratch  [8]byte
		skeleton []byte
	)
	skeletons, seen, digits := map[string]bool{}, 0, 0
	for i := 0; i < values.Len(); i += 1 + values.Len()/sampled {
		value := values.Bytes(i, &scratch)
		if len(value) > longestSkeleton {
			return false
		}
		skeleton = appendSkeleton(skeleton[:0], value)
		skeletons[string(skeleton)] = true
		seen++
		digits += bytes.Count(skeleton, []byte("0")) + bytes.Count(skeleton, []byte(singleSkeleton))
	}
	return seen >= 4 && digits >= seen/2 && len(skeletons) <= 2+seen/3
}

const longestSkeleton = 256

func (c *Coder) digits(values word.List, count int) word.List {
	var (
		skeletons word.List
		value     []byte
		scratch   [2][8]byte
	)
	for i := range values.Len() {
		value = appendSkeleton(value[:0], values.Bytes(i, &scratch[0]))
		if i > 0 && bytes.Equal(value, skeletons.Bytes(i-1, &scratch[1])) {
			skeletons.Words = append(skeletons.Words, skeletons.Words[i-1])
		} else {
			skeletons.Append(value)
		}
	}
	if skeletons = c.repeats(skeletons, count, Context{}, (*Coder).text); c.err != nil {
		return word.List{}
	}

	m := new(digitModel)
	m.codeUnits(c, &values, &skeletons)
	if c.Decoding() {
		values.Words = make([]word.Word, 0, count)
	}
	for i := range count {
		skeleton := skeletons.Bytes(i, &scratch[0])
		given := skeleton
		if !c.Decoding() {
			given = values.Bytes(i, &scratch[1])
		}
		if value = m.code(c, skeleton, append(value[:0], given...)); !c.spend(uint64(len(value))) {
			return word.List{}
		}
		if c.Decoding() {
			values.Append(value)
		}
	}
	return values
}

// modelledRuns is how many runs of a value have models of their own.
const modelledRuns = 8

type digitModel struct {
	runs           [modelledRuns]runModel
	singleExponent [512]entropy.Bit
}

// A runModel codes one run of digits of each value: by its step from the same
// run of the value before, or by its digits, whichever has been cheaper lately.
// Both depend on whether the runs before it in the value have changed.
type runModel struct {
	unit     int64 // divides every step
	previous int64
	lastStep int64
	repeated uint32 // whether each of the last few steps was the same as the one before

	advantage [2]int // of steps over digits, in 1/256 bit, as a moving average
	sameStep  [2]entropy.Bit
	step      [2][10]entropy.Step
	first     [word.MaxDigits + 1][16]entropy.Bit
	second    [3][10][16]entropy.Bit
	endsRound [word.MaxDigits + 1]entropy.Bit
}

// nextRun returns the first run of digits from at on. A long one is cut so that
// its last part is whole.
func nextRun(skeleton []byte, at int) (start, end int) {
	for start = at; start < len(skeleton) && skeleton[start] != '0'; {
		start++
	}
	for end = start; end < len(skeleton) && skeleton[end] == '0'; {
		if end++; end-start > 4*word.MaxDigits {
			return start, start + word.MaxDigits
		}
	}
	if end-start > word.MaxDigits {
		end = start + 1 + (end-start-1)%word.MaxDigits
	}
	return start, end
}

func valueOf(digits []byte) (x int64) {
	for _, b := range digits {
		x = x*10 + int64(b-'0')
	}
	return x
}

// codeUnits codes the greatest common divisor of each run's steps: times often go by whole days or minutes.
func (m *digitModel) codeUnits(c *Coder, values, skeletons *word.List) {
	var (
		scratch [2][8]byte
		firsts  []int64 // by run
	)
	for i := range values.Len() {
		skeleton, value := skeletons.Bytes(i, &scratch[0]), values.Bytes(i, &scratch[1])
		for run, at := 0, 0; ; run++ {
			start, end := nextRun(skeleton, at)
			if at = end; start == end {
				break
			}
			if run = min(run, modelledRuns-1); run == len(firsts) {
				firsts = append(firsts, valueOf(value[start:end]))
			} else if r := &m.runs[run]; r.unit != 1 {
				step := valueOf(value[start:end]) - firsts[run]
				r.unit = GCD(r.unit, max(step, -step))
			}
		}
	}
	var units entropy.Number
	for run := range m.runs {
		r := &m.runs[run]
		r.unit = 1 + int64(c.Number(&units, uint64(max(r.unit-1, 0)))%1e18)
	}
}

// GCD returns the greatest common divisor of two natural numbers.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// code codes the digits of value, which a decoder is given as a copy of the skeleton.
func (m *digitModel) code(c *Coder, skeleton, value []byte) []byte {
	if string(skeleton) == singleSkeleton {
		const fractionBits = 23
		single, _ := asSingle(value)
		single = c.Symbol(m.singleExponent[:], single>>fractionBits)<<fractionBits | uint32(c.Raw(uint64(single), fractionBits))
		if c.Decoding() {
			value = appendSingle(value[:0], single)
		}
		return value
	}
	for i, b := range skeleton {
		if b == fixedZero {
			value[i] = '0'
		}
	}
	changed := uint32(0)
	for run, at := 0, 0; ; run++ {
		start, end := nextRun(skeleton, at)
		if at = end; start == end {
			return value
		}
		r := &m.runs[min(run, modelledRuns-1)]
		previous := r.previous
		x := uint64(r.code(c, valueOf(value[start:end]), end-start, changed))
		changed |= entropy.BitOf(r.previous != previous)
		for i := end - 1; i >= start && c.Decoding(); i-- {
			value[i], x = '0'+byte(x%10), x/10
		}
	}
}

func (r *runModel) code(c *Coder, x int64, length int, changed uint32) int64 {
	step := x - r.previous
	if r.unit > 1 {
		step /= r.unit
	}
	if r.advantage[changed] > 0 {
		if r.repeated%4 == 3 && c.Flag(&r.sameStep[changed], step == r.lastStep) {
			step = r.lastStep
		} else {
			step = c.Step(&r.step[changed][min(bits.Len64(entropy.Zigzag(r.lastStep))/2, 9)], step)
		}
		x = r.previous + step*r.unit
	} else {
		x = r.codeDigits(c, x, length)
		step = (x - r.previous) / r.unit
	}

	const bit, digit = 256, 850
	cost := bit * (bits.Len64(entropy.Zigzag(step)) + 2)
	if r.repeated = r.repeated<<1 | entropy.BitOf(step == r.lastStep); step == r.lastStep {
		cost = bit
	}
	r.advantage[changed] += (digit*length - cost - r.advantage[changed]) >> 4
	r.previous, r.lastStep = x, step
	return x
}

var powersOfTen = func() (powers [word.MaxDigits + 1]int64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 10 * powers[i-1]
	}
	return powers
}()

// codeDigits learns the first two digits and whether the last is 0. The rest are noise.
func (r *runModel) codeDigits(c *Coder, x int64, length int) int64 {
	digit := func(place int) uint32 { return uint32(x / powersOfTen[place] % 10) }
	coded := int64(c.Symbol(r.first[length][:], digit(length-1)) % 10)
	if length == 1 {
		return coded
	}
	coded = coded*10 + int64(c.Symbol(r.second[min(length-2, 2)][coded][:], digit(length-2))%10)
	if length == 2 {
		return coded
	}
	for left := length - 3; left > 0; {
		n := min(left, 9)
		left -= n
		coded = coded*powersOfTen[n] + int64(c.Uniform(uint32(x/powersOfTen[left+1]%powersOfTen[n]), uint32(powersOfTen[n])))
	}
	if c.Flag(&r.endsRound[length], x%10 == 0) {
		return coded * 10
	}
	return coded*10 + 1 + int64(c.Uniform(uint32(x%10)-1, 9))
}
