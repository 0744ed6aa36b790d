package column

import (
	"bytes"
	"slices"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
)

// This file codes hashes, UUIDs and other random codes of one length.
//
// Each position has an alphabet, so a value is a number in a mixed radix. No
// model can predict its digits, and trying costs time and some bits. So they are
// stored as they are. In a sorted column the leading digits rise, and go by their gaps.

const (
	longestPacked = 128
	fewestPacked  = 256

	// The most that the leading digits of a sorted value may come to, and any further group of digits.
	mostLeading = 1 << 56
	mostGroup   = 1 << 24
)

// A packing has the alphabet of each position, in rising order.
type packing struct {
	alphabets [][]byte
	sorted    bool
}

// choosePacking returns nil unless the values look random, and the text model does no better on the first of them.
func (c *Coder) choosePacking(values word.List, survey textSurvey) *packing {
	const sampleBytes = 8 << 10
	if c.trying || values.Len() < fewestPacked || !values.HasOneLength() || values.Words[0].Len() > longestPacked {
		return nil
	}
	p := findPacking(&values)
	if p == nil {
		return nil
	}
	sample := headOfSize(values, values.Len(), sampleBytes)
	asPacked, asText := c.Trial(), c.Trial()
	asPacked.codePacked(p, sample, sample.Len())
	survey.symbols = sample.Size() + sample.Len()
	asText.textBy(lightText, survey, sample, sample.Len())
	if asPacked.Len() > asText.Len() {
		return nil
	}
	return p
}

// findPacking returns nil if at some position one byte is much commoner than the others.
func findPacking(values *word.List) *packing {
	var a, b [8]byte
	p := &packing{alphabets: make([][]byte, values.Words[0].Len()), sorted: true}
	counts := make([][256]int32, len(p.alphabets))
	for i := range values.Len() {
		value := values.Bytes(i, &a)
		for position, symbol := range value {
			counts[position][symbol]++
		}
		p.sorted = p.sorted && (i == 0 || bytes.Compare(values.Bytes(i-1, &b), value) <= 0)
	}
	for position := range counts {
		for symbol, count := range counts[position] {
			if count > 0 {
				p.alphabets[position] = append(p.alphabets[position], byte(symbol))
			}
		}
		const chance = 16 // what a count may be over by, in a short column
		if int(slices.Max(counts[position][:])) > values.Len()/len(p.alphabets[position])*3/2+chance {
			return nil
		}
	}
	return p
}

// code codes the packing. It reports whether each position has an alphabet.
func (p *packing) code(c *Coder) bool {
	var (
		same entropy.Bit
		has  [2]entropy.Bit
	)
	p.sorted = c.Choice(p.sorted)
	length := c.Uniform(uint32(len(p.alphabets)), longestPacked+1)
	if c.Decoding() {
		p.alphabets = make([][]byte, length)
	}
	for position, wanted := range p.alphabets {
		if position > 0 && c.Flag(&same, bytes.Equal(wanted, p.alphabets[position-1])) {
			p.alphabets[position] = p.alphabets[position-1]
			continue
		}
		var alphabet []byte
		for symbol, last := 0, uint32(0); symbol < 256; symbol++ {
			if last = c.Bit(&has[last], entropy.BitOf(slices.Contains(wanted, byte(symbol)))); last == 1 {
				alphabet = append(alphabet, byte(symbol))
			}
		}
		if len(alphabet) == 0 {
			return false
		}
		p.alphabets[position] = alphabet
	}
	return true
}

// A digitGroup is the positions that are coded as one number, which is below count.
type digitGroup struct {
	start, end int
	count      uint64
}

func (p *packing) groups() []digitGroup {
	groups, most := []digitGroup{{count: 1}}, uint64(mostGroup)
	if p.sorted {
		most = mostLeading
	}
	for position, alphabet := range p.alphabets {
		radix := uint64(len(alphabet))
		if groups[len(groups)-1].count > most/radix {
			groups, most = append(groups, digitGroup{start: position, count: 1}), mostGroup
		}
		last := &groups[len(groups)-1]
		last.end, last.count = position+1, last.count*radix
	}
	return groups
}

// codePacked codes the values by a packing, which a decoder leaves empty.
func (c *Coder) codePacked(p *packing, values word.List, count int) word.List {
	if !p.code(c) || !c.spend(uint64(count)*uint64(len(p.alphabets))) {
		return c.fail()
	}
	var (
		gaps    entropy.Number
		leading uint64
		scratch [8]byte
	)
	groups, digits, value := p.groups(), make([][256]uint8, len(p.alphabets)), make([]byte, len(p.alphabets))
	for position, alphabet := range p.alphabets {
		for digit, symbol := range alphabet {
			digits[position][symbol] = uint8(digit)
		}
	}
	for i := 0; i < count && !c.Cancelled(len(value)+1); i++ {
		if !c.Decoding() {
			value = values.Bytes(i, &scratch)
		}
		for n, g := range groups {
			var x uint64
			for position := g.start; position < g.end && !c.Decoding(); position++ {
				x = x*uint64(len(p.alphabets[position])) + uint64(digits[position][value[position]])
			}
			if n == 0 && p.sorted {
				leading += c.Number(&gaps, x-leading)
				x = leading
			} else {
				x = uint64(c.Uniform(uint32(x), uint32(g.count)))
			}
			for position := g.end - 1; position >= g.start && c.Decoding(); position-- {
				alphabet := p.alphabets[position]
				x, value[position] = x/uint64(len(alphabet)), alphabet[x%uint64(len(alphabet))]
			}
		}
		if c.Decoding() {
			values.Append(value)
		}
	}
	return values
}
