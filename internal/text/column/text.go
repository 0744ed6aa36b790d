package column

import (
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/text/word"
)

// A textMethod is how the text stage codes bytes.
type textMethod uint32

const (
	byZstd textMethod = iota
	byOrder2
	textMethods
)

const (
	// quickLevel is the level at which the encoder runs its trials.
	quickLevel = 1

	// shortText is so little that the best method takes no time worth saving.
	shortText = 4 << 10

	// trialBytes is how much text the methods are compared on.
	trialBytes = 32 << 10
)

// text codes values as strings. Each is how much it shares with the start of
// the one before, if the column is sorted enough for that to pay, and then the
// rest of its bytes.
func (c *Coder) text(values word.List, count int) word.List {
	var (
		method  textMethod
		sharing bool
	)
	if !c.Decoding() {
		method, sharing = c.chooseTextMethod(values)
	}
	method = textMethod(c.Uniform(uint32(method), uint32(textMethods)))
	return c.textBy(method, count > 1 && c.choice(sharing), values, count)
}

func (c *Coder) chooseTextMethod(values word.List) (method textMethod, sharing bool) {
	size, shared, sampled := 0, 0, 0
	for i, w := range values.Words {
		if size += w.Len(); i > 0 {
			shared += sharedStart(&values, i)
		}
		if size-shared <= trialBytes {
			sampled++
		}
	}
	sharing = shared > values.Len()*3/2
	switch {
	case size-shared <= shortText:
		return byOrder2, sharing
	case c.level < 4 || sampled == 0:
		return byZstd, sharing
	}
	var sizes [textMethods]int
	for method := range textMethods {
		trial := c.trial(c.level)
		trial.textBy(method, sharing, head(values, sampled), sampled)
		sizes[method] = trial.Len()
	}
	if sizes[byOrder2] < sizes[byZstd]-sizes[byZstd]/32 {
		return byOrder2, sharing
	}
	return byZstd, sharing
}

func sharedStart(values *word.List, i int) int {
	var a, b [8]byte
	return word.CommonPrefix(values.Bytes(i, &a), values.Bytes(i-1, &b))
}

// A speller codes the ends of values, one after another.
type speller interface {
	// code codes value from place start on. A decoder is given just the bytes
	// before that, and appends the rest. Previous is the value before.
	code(c *Coder, value []byte, start int, previous []byte) []byte
}

func (c *Coder) textBy(method textMethod, sharing bool, values word.List, count int) word.List {
	var (
		scratch         [8]byte
		value, previous []byte
		sharedModels    [8]entropy.Number
		shared          = make([]uint32, count)
		restBytes, last uint64
	)
	for i := range count {
		common := 0
		if !c.Decoding() {
			if sharing && i > 0 {
				common = sharedStart(&values, i)
			}
			restBytes += uint64(values.Words[i].Len() - common)
		}
		if sharing && i > 0 {
			if last = c.Number(&sharedModels[min(last, 7)], uint64(common)); !c.spend(last) {
				return word.List{}
			}
			shared[i] = uint32(last)
		}
	}

	var s speller
	if method == byZstd {
		s = newZstdSpeller(c, &values, shared)
	} else {
		s = newOrder2(sizeClassOf(c, restBytes), newTerminator(c, &values))
	}
	for i, start := range shared {
		if c.err != nil || int(start) > len(value) {
			return c.fail()
		}
		previous, value = value, previous
		if c.Decoding() {
			value = s.code(c, append(value[:0], previous[:start]...), int(start), previous)
			values.Append(value)
		} else {
			value = s.code(c, append(value[:0], values.Bytes(i, &scratch)...), int(start), previous)
		}
	}
	return values
}
