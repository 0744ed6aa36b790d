package column

import (
	"cmp"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/textmodel"
)

// A textMethod is how the text stage codes a column.
type textMethod uint32

const (
	zstdText   textMethod = iota // the quickest
	lightText                    // the text model's light predictor
	halvedText                   // the same for each half of the column, side by side
	fullText                     // its full predictor: the smallest and slowest
	packedText                   // no model at all, for random codes
	textMethods
)

const (
	// shortText is so little work that the light predictor may always do it.
	shortText = 4 << 10

	// longText is so much work that it is worth a second thread.
	longText = 256 << 10

	// trialBytes is how much text is compared with digits.
	trialBytes = 32 << 10
)

// A Text is what the text stage keeps from one column to the next. Coders may
// share one, if they encode and decode their columns in the same order.
type Text struct {
	// Threads is how many a column may use. It does not change the bytes.
	Threads int

	model               textmodel.Model
	lightWork, fullWork int // what an encoder has given to each predictor
}

// text codes values as strings.
func (c *Coder) text(values word.List, count int, _ Context) word.List {
	if c.Revision == First {
		return c.decodeFirstText(count)
	}
	var (
		method textMethod
		survey textSurvey
		packed *packing
	)
	if !c.Decoding() {
		survey = surveyText(&values)
		method = packedText
		if packed = c.choosePacking(values, survey); packed == nil {
			method = c.chooseTextMethod(survey.work, count)
		}
	}
	if method = textMethod(c.Uniform(uint32(method), uint32(textMethods))); method == packedText {
		return c.codePacked(cmp.Or(packed, new(packing)), values, count)
	}
	return c.textBy(method, survey, values, count)
}

// A textSurvey is what an encoder finds in a first pass over a column.
type textSurvey struct {
	sorted, aligned bool // as in textmodel.Options
	symbols         int  // the bytes and the ends of values, but for the prefixes of a sorted column
	work            int  // about the time that the text model takes, in symbols
}

func surveyText(values *word.List) textSurvey {
	var prefixes, asLong int
	for i := 1; i < values.Len(); i++ {
		prefixes += prefixLength(values, i)
		asLong += int(entropy.BitOf(values.Words[i].Len() == values.Words[i-1].Len()))
	}
	s := textSurvey{sorted: prefixes > values.Len()*3/2, aligned: asLong > values.Len()*3/4}
	if !s.sorted {
		prefixes = 0
	}
	s.symbols = values.Size() + values.Len() - prefixes
	s.work = s.symbols + prefixes/4
	return s
}

// prefixLength returns how many bytes value i starts with that the one before does too.
func prefixLength(values *word.List, i int) int {
	var a, b [8]byte
	return word.CommonPrefix(values.Bytes(i, &a), values.Bytes(i-1, &b))
}

// chooseTextMethod takes the best method that the effort still has time for.
// Trials would take longer than they save, as the order is nearly always the same.
func (c *Coder) chooseTextMethod(work, count int) textMethod {
	switch t := c.Text; {
	case !c.trying && t.fullWork+work <= c.effort.FullText:
		t.fullWork += work
		return fullText
	case work <= shortText:
		return lightText
	case c.trying || t.lightWork+work > c.effort.LightText:
		return zstdText
	}
	c.Text.lightWork += work
	if work >= longText && count > 1 && !c.effort.Mixes() {
		return halvedText
	}
	return lightText
}

// textBy codes values by the given method. A decoder needs no survey.
func (c *Coder) textBy(method textMethod, survey textSurvey, values word.List, count int) word.List {
	sorted := count > 1 && c.Choice(survey.sorted)
	if method == zstdText {
		return c.codeSuffixes(byZstd, sorted, values, count)
	}
	options := textmodel.Options{Full: method == fullText, Sorted: sorted, Aligned: count > 1 && c.Choice(survey.aligned)}

	// Every value has an end, so only the bytes need be coded, and their size class will do.
	class := c.codeSizeClass(uint64(survey.symbols - values.Len()))
	options.Size = count + 1<<class*3/4
	if method == halvedText {
		values = c.codeHalves(options, values, count)
	} else {
		values = c.codeModelled(options, values, count)
	}
	if c.err == nil && class > sizeClass(uint64(values.Size())) { // or the tables could grow for nothing
		return c.fail()
	}
	return values
}

// codeModelled codes values with the text model.
func (c *Coder) codeModelled(options textmodel.Options, values word.List, count int) word.List {
	if c.err != nil {
		return word.List{}
	}
	var (
		scratch         [8]byte
		value, previous []byte
	)
	proceed := func() bool { return c.spend(1) && !c.Cancelled(1) }
	model := &c.Text.model
	model.StartColumn(options)
	for i := range count {
		previous, value = value, previous[:0]
		if !c.Decoding() {
			value = append(value, values.Bytes(i, &scratch)...)
		}
		value = model.Code(c.Coder, value, previous, proceed)
		if c.Cancelled(1) || c.err != nil {
			return word.List{}
		}
		if c.Decoding() {
			values.Append(value)
		}
	}
	return values
}
