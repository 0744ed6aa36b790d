package column

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
)

// The derived stage takes out of each value what another field of its record
// already says, and hands on what is left, which as a rule is the same few values.
//
//	pattern     "n12" beside the id 12 is "n", then a reference to the id
//	difference  an end of 1900 beside a start of 1000 is 900

// A derivation is a way to take other fields out of a value.
type derivation uint32

const (
	underived derivation = iota
	byPattern
	byDifference
	derivations
)

// A reference in a pattern is three bytes: 1 or 2 for the field, and how many bytes
// to leave off its start and its end. The counts are stored plus cutBase, which
// keeps the common ones apart from digits and from the first byte.
const (
	referenceSize = 3
	cutBase       = 'A'
	longestCut    = 255 - cutBase
)

// A formula is a derivation with its fields, which are places in Context.Others.
type formula struct {
	derivation derivation
	fields     []uint32
}

func (c *Coder) derived(values word.List, count int, context Context) word.List {
	if len(context.Others) == 0 {
		return c.predicted(values, count, context)
	}
	var (
		f    formula
		rest word.List
	)
	if !c.Decoding() && c.effort.ColumnSearch && count >= fewestKeyed {
		f, rest = c.chooseFormula(values, context.Others)
	}
	f.derivation = derivation(c.Uniform(uint32(f.derivation), uint32(derivations)))
	if f.derivation == underived {
		return c.predicted(values, count, context)
	}
	fields := make([]uint32, 1+entropy.BitOf(f.derivation == byPattern && c.Choice(len(f.fields) == 2)))
	copy(fields, f.fields)
	for i := range fields {
		fields[i] = c.Uniform(fields[i], uint32(len(context.Others)))
	}
	f.fields = fields
	context.Predictions = nil
	var decoded word.List
	if c.Choice(!c.Decoding() && rest.IsConstant()) {
		decoded = c.constant(rest, count)
	} else {
		decoded = c.predicted(rest, count, context)
	}
	if c.err != nil {
		return word.List{}
	}
	if !c.Decoding() {
		// A decoder spends the bytes that it reads or makes, whichever are more.
		for i, w := range values.Words {
			c.spend(uint64(max(w.Len(), rest.Words[i].Len())))
		}
		return values
	}
	return f.restore(c, &decoded, context.Others)
}

// restore is the inverse of apply.
func (f *formula) restore(c *Coder, rest *word.List, others []Other) word.List {
	var (
		values  = word.List{Words: make([]word.Word, 0, rest.Len())}
		value   []byte
		scratch [2][8]byte
	)
	for i := range rest.Len() {
		var ok bool
		left := rest.Bytes(i, &scratch[0])
		if f.derivation == byPattern {
			value, ok = f.appendFilled(value[:0], left, others, i, c.room)
		} else {
			var difference int64
			difference, ok = word.Integer(left)
			base := integerOrZero(others[f.fields[0]].bytes(i, &scratch[1]))
			value = strconv.AppendInt(value[:0], base+difference, 10)
		}
		work := max(len(value), len(left))
		if !ok {
			return c.fail()
		}
		if !c.spend(uint64(work)) || c.Cancelled(1+work) {
			return word.List{}
		}
		values.Append(value)
	}
	return values
}

func integerOrZero(value []byte) int64 {
	if x, ok := word.Integer(value); ok {
		return x
	}
	return 0
}

func isReference(b byte) bool { return b == 1 || b == 2 }

// appendFilled appends a pattern of value i with its references filled in. It fails beyond limit bytes.
func (f *formula) appendFilled(dst, pattern []byte, others []Other, i, limit int) (_ []byte, ok bool) {
	var scratch [8]byte
	for at := 0; at < len(pattern); at++ {
		b := pattern[at]
		if !isReference(b) {
			dst = append(dst, b)
			continue
		}
		if int(b) > len(f.fields) || at+referenceSize > len(pattern) {
			return dst, false
		}
		field := others[f.fields[b-1]].bytes(i, &scratch)
		start, end := int(pattern[at+1]-cutBase), len(field)-int(pattern[at+2]-cutBase)
		if start > end || len(dst)+end-start > limit {
			return dst, false
		}
		dst = append(dst, field[start:end]...)
		at += referenceSize - 1
	}
	return dst, true
}

// apply returns what is left of the values at the given places, or of all if these
// are nil. It fails if a value cannot be so derived.
func (f *formula) apply(values *word.List, places []int, others []Other) (rest word.List, ok bool) {
	var (
		scratch [2][8]byte
		left    []byte
	)
	count := len(places)
	if places == nil {
		count = values.Len()
	}
	rest.Words = make([]word.Word, 0, count)
	for n := range count {
		i := n
		if places != nil {
			i = places[n]
		}
		value := values.Bytes(i, &scratch[0])
		if f.derivation == byDifference {
			x, ok := word.Integer(value)
			base := integerOrZero(others[f.fields[0]].bytes(i, &scratch[1]))
			if !ok || max(x-base, base-x) >= powersOfTen[word.MaxDigits] {
				return rest, false
			}
			rest.AppendInteger(x - base)
			continue
		}
		if slices.ContainsFunc(value, isReference) {
			return rest, false
		}
		left = left[:0]
		for number, field := range f.fields {
			text := others[field].bytes(i, &scratch[1])
			if at, start, end := findShared(value, text); start < end {
				left = append(append(left, value[:at]...), byte(number+1), byte(cutBase+start), byte(cutBase+len(text)-end))
				value = value[at+end-start:]
			}
		}
		left = append(left, value...)
		rest.Append(left)
	}
	return rest, true
}

// findShared looks for a part of field, from start to end, that value has at some place:
// all of the field, all of the value, or else the end or the start that they have in common.
func findShared(value, field []byte) (at, start, end int) {
	const shortest = 4 // a part that is shorter is likely there by chance
	if at := bytes.Index(value, field); at >= 0 {
		return at, 0, len(field)
	}
	if len(value) < shortest || len(field) > len(value)+2*longestCut {
		return 0, 0, 0
	}
	suffix := 0
	for suffix < min(len(value), len(field)) && value[len(value)-1-suffix] == field[len(field)-1-suffix] {
		suffix++
	}
	end = word.CommonPrefix(value, field)
	if inside := bytes.Index(field, value); inside >= 0 {
		start, end = inside, inside+len(value)
	} else if suffix >= end {
		at, start, end = len(value)-suffix, len(field)-suffix, len(field)
	}
	if end-start < shortest || max(start, len(field)-end) > longestCut {
		return 0, 0, 0
	}
	return at, start, end
}
