package column

import (
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
)

// This file is the encoder's search for the formula of the derived stage. Every
// formula gets a rough price on a few values, and only the best gets a trial.

const (
	screenedValues = 48
	screenedBytes  = 8 << 10 // with more in those values, a search would take long
	triedValues    = 512
	triedBytes     = 4 << 10
)

// chooseFormula returns a formula that pays and what it leaves of the values, or none.
func (c *Coder) chooseFormula(values word.List, others []Other) (formula, word.List) {
	places := samplePlaces(values.Len(), screenedValues)
	few := selectPlaces(&values, places)
	if few.Size() > screenedBytes {
		return formula{}, word.List{}
	}
	var best formula
	plain := roughPrice(&few)
	least := plain - plain/4
	consider := func(d derivation, fields ...uint32) {
		f := formula{d, fields}
		if rest, ok := f.apply(&values, places, others); ok {
			if price := roughPrice(&rest); price < least {
				best, least = f, price
			}
		}
	}
	for field := range uint32(len(others)) {
		consider(byPattern, field)
		consider(byDifference, field)
	}
	if len(others) >= 2 && others[1].IsID { // an edge is often named after both its ends
		consider(byPattern, 0, 1)
		consider(byPattern, 1, 0)
	}
	if best.derivation == underived || !c.formulaPays(&best, &values, others, few.Size()) {
		return formula{}, word.List{}
	}
	rest, ok := best.apply(&values, nil, others)
	if !ok {
		return formula{}, word.List{}
	}
	return best, rest
}

// formulaPays codes a sample with and without the formula. The screened values had the given size.
func (c *Coder) formulaPays(f *formula, values *word.List, others []Other, screenedSize int) bool {
	places := samplePlaces(values.Len(), min(max(triedBytes*screenedValues/(screenedSize+1), screenedValues), triedValues))
	rest, ok := f.apply(values, places, others)
	if !ok {
		return false
	}
	if rest.IsConstant() {
		return true
	}
	measure := func(sample word.List) int {
		trial := c.Trial()
		trial.repeats(sample, sample.Len(), Context{}, (*Coder).literals)
		return trial.Len()
	}
	plain := measure(selectPlaces(values, places))
	return measure(rest) < plain-plain/8
}

func selectPlaces(values *word.List, places []int) word.List {
	some := word.List{Words: make([]word.Word, len(places)), Text: values.Text}
	for n, i := range places {
		some.Words[n] = values.Words[i]
	}
	return some
}

// roughPrice guesses at the bits that a few values take: a choice among the distinct
// ones, and for each of those the bytes that it does not share with the one before.
func roughPrice(values *word.List) int {
	distinct, _, _ := values.Distinct(values.Len())
	price := values.Len() * int(entropy.Log2(int64(distinct.Len()))) / entropy.CostScale
	for i, w := range distinct.Words {
		price += 4 * w.Len()
		if i > 0 {
			price -= 4 * prefixLength(&distinct, i)
		}
	}
	return price
}
