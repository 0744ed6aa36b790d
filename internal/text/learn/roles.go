package learn

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/text/record"
)

// ends is a guess at which two tokens of a shape are the ends of an edge.
type ends struct {
	source, target int
	score          float64
}

func (e ends) roles() map[int]record.Role {
	return map[int]record.Role{e.source: record.Source, e.target: record.Target}
}

// Scores of a pair of slots. Two plain columns of the same ids score about 5.
const (
	plausibleScore = 2.3
	certainScore   = 3.5
)

// addEdges adds the templates of edge records, and reports whether there are any.
func (r *reading) addEdges(shapes []*shape, headings [][]string, d *dialect) bool {
	guesses := make([]ends, len(shapes))
	main := -1
	for i, s := range shapes {
		if guesses[i] = s.guessEnds(headings); guesses[i].score < plausibleScore {
			continue
		}
		// A tree or a path can look like a list of vertices, but real vertices should not win.
		if main < 0 || shapes[main].describesVertices() && guesses[i].score > guesses[main].score && len(s.lines) > 1 {
			main = i
		}
	}
	if main < 0 || !r.try(shapes[main].template(d, guesses[main].roles())) {
		return false
	}
	if !d.markup && r.coverage < 0.45 {
		return false // variants would let a coarse dialect match lines with any number of fields
	}
	r.confidence = min(guesses[main].score/certainScore, 1)

	for i, s := range shapes {
		switch {
		case i == main:
		case s.isVariantOf(shapes[main], guesses[main]):
			r.try(s.template(d, guesses[main].roles()))
		case guesses[i].score >= certainScore && len(s.lines) >= leastVariantRecords && !s.describesVertices():
			r.try(s.template(d, guesses[i].roles()))
		}
	}
	return true
}

// decoration is what may stand around a token without changing what it is.
const decoration = " \t\"'"

// leastVariantRecords tells a kind of record from a heading or a stray line.
const leastVariantRecords = 4

// isVariantOf reports whether s starts like the main shape of edges, and so
// differs in quoting, further columns or its line end.
func (s *shape) isVariantOf(main *shape, e ends) bool {
	a, b, last := s.first(), main.first(), max(e.source, e.target)
	if len(a.tokens) <= last {
		return false
	}
	for t := range last + 1 {
		if !bytes.Equal(bytes.Trim(a.gap(t), decoration), bytes.Trim(b.gap(t), decoration)) {
			return false
		}
	}
	same := func(t int) bool {
		return a.tokens[t].numeric == b.tokens[t].numeric && (a.tokens[t].quoted == b.tokens[t].quoted || !a.tokens[t].numeric)
	}
	return same(e.source) && same(e.target) && (a.tokens[e.source].numeric || len(s.lines) > 1) ||
		len(s.lines) >= leastVariantRecords && !s.describesVertices()
}

var vertexKeyword = regexp.MustCompile(`^\W*(v|n|node|vertex)\b`)

// describesVertices reports whether each record looks to be about one vertex,
// which its first slot names.
func (s *shape) describesVertices() bool {
	slots := s.slots()
	if len(slots) == 0 || len(s.lines) < 2 {
		return false
	}
	if s.namesVertices() {
		return true
	}
	for t := range s.first().tokens {
		if gap := s.first().gap(t); isArrow(bytes.Trim(gap, decoration)) || roleOfName(lastWord(gap)) != record.Value {
			return false
		}
	}
	return slots[0].counts() || slots[0].unique() && len(s.lines) >= leastPlainRecords
}

func (s *shape) namesVertices() bool { return vertexKeyword.Match(s.first().gap(0)) }

// pairedSlots bounds the search for ends in a wide table.
const pairedSlots = 12

func (s *shape) guessEnds(headings [][]string) (best ends) {
	if s.namesVertices() {
		return best
	}
	slots := s.slots()
	slots = slots[:min(len(slots), pairedSlots)]
	if len(slots) < 2 {
		return best
	}
	byVariety := slices.SortedFunc(slices.Values(slots), func(a, b *slot) int { return len(b.distinct) - len(a.distinct) })
	for i, a := range slots {
		for j := i + 1; j < len(slots); j++ {
			b := slots[j]
			guess := ends{a.token, b.token, 2*likeness(a, b) + 2*variety(a, b) - doubt(a, b, len(slots)) - 0.1*float64(i)}
			if richer := byVariety[1]; max(len(a.distinct), len(b.distinct)) < len(richer.distinct)/2 {
				guess.score -= 3 * (1 - max(variety(a, richer), variety(b, richer))) // such as the parts of a date
			}
			if j == 1 && len(slots) <= 5 {
				guess.score++ // where most files have them
			}
			first, second := s.namedRole(a.token, headings), s.namedRole(b.token, headings)
			named := first != second && first != record.Value && second != record.Value
			if named || j == i+1 && isArrow(bytes.Trim(s.first().gap(b.token), decoration)) {
				guess.score += 2.5
			}
			if first == record.Target && second == record.Source {
				guess.source, guess.target = guess.target, guess.source
			}
			if guess.score > best.score {
				best = guess
			}
		}
	}
	return best
}

// likeness says, from 0 to 1, how much two slots seem to draw on one set of ids.
func likeness(a, b *slot) float64 {
	if a.integer && b.integer {
		common := min(a.high, b.high) - max(a.low, b.low) + 1
		whole := max(a.high, b.high) - min(a.low, b.low) + 1
		if a.repeats > a.count/3 {
			whole = a.high - a.low + 1 // a block of a sorted file has a slice of the sources
		}
		if ratio := common / whole; ratio > 0 {
			return ratio
		}
		return 0
	}
	shared := 0
	for value := range a.distinct {
		if b.distinct[value] {
			shared++
		}
	}
	if shared > min(len(a.distinct), len(b.distinct))/50 {
		return 1
	}
	if a.integer != b.integer {
		return 0.2
	}
	return 0.6 * min(a.meanLength, b.meanLength) / max(a.meanLength, b.meanLength, 1)
}

// variety is low, on a scale of 0 to 1, if a slot has few values beside the other.
func variety(a, b *slot) float64 {
	few, many := min(len(a.distinct), len(b.distinct)), max(len(a.distinct), len(b.distinct))
	return math.Log(float64(few+1)) / math.Log(float64(many+1))
}

// doubt adds up the signs that one of two slots is something else than an end.
func doubt(a, b *slot, slots int) (sum float64) {
	if slots > 2 && (a.counts() || b.counts()) {
		sum += 1.5 // a row number
	}
	if a.quoted != b.quoted {
		sum += 1.5
	}
	if a.numeric && !a.integer || b.numeric && !b.integer {
		sum += 1.5 // reals
	}
	if slots > 2 && max(len(a.distinct), len(b.distinct)) < min(a.count/64, 16) {
		sum += 3 // two marks
	}
	return sum
}

// namedRole returns the role that a key or a heading gives to token t.
func (s *shape) namedRole(t int, headings [][]string) record.Role {
	for _, names := range headings {
		if len(names) == len(s.first().tokens) && roleOfName(names[t]) != record.Value {
			return roleOfName(names[t])
		}
	}
	return roleOfName(lastWord(s.first().gap(t)))
}

func roleOfName(name string) record.Role {
	name = strings.ReplaceAll(strings.ToLower(name), "_", "")
	name = strings.TrimSuffix(strings.TrimSuffix(name, "id"), "node")
	switch name {
	case "source", "src", "from", "head", "subject", "start", "u":
		return record.Source
	case "target", "dst", "dest", "destination", "to", "tail", "object", "end":
		return record.Target
	}
	return record.Value
}

func lastWord(gap []byte) string {
	words := bytes.FieldsFunc(gap, func(r rune) bool { return r != '_' && (r > 'z' || !isLetter(byte(r))) })
	if len(words) == 0 {
		return ""
	}
	return string(words[len(words)-1])
}

// columnNames returns the tokens of the first few lines, any of which may be a row of headings.
func columnNames(text []byte, framing record.Framing, d *dialect) (headings [][]string) {
	text = text[:min(len(text), 4<<10)]
	for at := 0; at < len(text) && len(headings) < 8 && !framing.Nested(); {
		end := framing.Next(text, at)
		l := d.line(bytes.TrimLeft(text[at:end], "#% "+byteOrderMark))
		if at = end; !slices.ContainsFunc(l.tokens, func(t token) bool { return t.numeric }) {
			names := make([]string, len(l.tokens))
			for t := range names {
				names[t] = string(l.token(t))
			}
			headings = append(headings, names)
		}
	}
	return headings
}
