package history

import (
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
)

// This file codes a set of vertices: those that a block uses, or those whose rows it has.
//
// It goes page by page. A page's candidates are of two kinds. The vertices that
// the history knows are predicted by how popular they are. The others have only
// their neighbours in the order of the handles to go by.

type subsetModel struct {
	pageCount, pageGap entropy.Number

	// By the kind of the candidates.
	manners [kinds][manners][manners]entropy.Bit // and by the manner of the page before
	counts  [kinds]entropy.Number
	gaps    [kinds][pageBits + 1]entropy.Number // and by the bit length of an even gap

	// Whether a known vertex is a member, by the blocks that have used it, how long
	// ago the last was, where its row is, and whether the two handles before it are members.
	known [usesMask + 1][4][3][4]entropy.Bit

	// Whether a new vertex is one, by the last six such decisions and the handle before it.
	unknown [64][2]entropy.Bit
	recent  uint32
}

// The kinds of candidate.
const (
	knownKind = iota
	unknownKind
	kinds
)

// A manner is how the members of a page are chosen among its candidates of one kind.
type manner uint32

const (
	noMember manner = iota
	byBits          // a decision for each candidate
	byGaps          // for a few, so that the time follows the block and not the history
	everyMember
	manners
)

// sparseness is the number of candidates for each member above which an encoder codes gaps.
const sparseness = 32

// A subset is the coding of one set.
type subset struct {
	*step
	model       *subsetModel
	wanted, set *bitmap // of the current page
	lastManners [kinds]manner
}

// codeSubset adds to a set the members that it lacks of wanted, which a decoder leaves empty.
func (s *step) codeSubset(m *subsetModel, set, wanted *handleSet) error {
	h, c := s.history, s.coder
	var numbers []uint32
	for _, number := range wanted.numbers {
		if *wanted.in(number) != *set.in(number) {
			numbers = append(numbers, number)
		}
	}
	count := c.Number(&m.pageCount, uint64(len(numbers)))
	if count > uint64(s.vertices) {
		return ErrCorrupt
	}
	coding := subset{step: s, model: m}
	next, pages := uint64(0), (uint64(h.handleLimit())+pageSize-1)>>pageBits
	for i := range count {
		var gap uint64
		if !c.Decoding() {
			gap = uint64(numbers[i]) - next
		}
		if gap = c.Number(&m.pageGap, gap); gap >= pages-next || !s.addPage(uint32(next+gap)) {
			return ErrCorrupt
		}
		if s.poller.Ended(pageSize) {
			return s.poller.Err()
		}
		number := uint32(next + gap)
		coding.wanted, coding.set = wanted.in(number), set.open(number)
		coding.codePage(number)
		next += gap + 1
	}
	return nil
}

func (s *subset) codePage(number uint32) {
	p := s.history.pages[number]
	all := between(number, 0, s.history.handleLimit())
	candidates := all.without(s.set)
	known, unknown := candidates.and(&p.known), candidates.without(&p.known)
	if s.codeManner(knownKind, &known) {
		s.codeKnown(p, &known, s.window.in(number))
	}
	if s.codeManner(unknownKind, &unknown) {
		s.codeUnknown(&unknown)
	}
}

// codeManner codes how the members are chosen among some candidates. It codes
// the members too, unless that takes a decision for each, and then reports true.
func (s *subset) codeManner(kind int, candidates *bitmap) (each bool) {
	chosen := candidates.and(s.wanted)
	count, members := candidates.count(), chosen.count()
	if count == 0 {
		return false
	}
	how := byBits
	switch {
	case members == 0:
		how = noMember
	case members == count:
		how = everyMember
	case members*sparseness < count:
		how = byGaps
	}
	how = manner(s.coder.Symbol(s.model.manners[kind][s.lastManners[kind]][:], uint32(how)))
	s.lastManners[kind] = how
	switch how {
	case byGaps:
		s.codeGaps(kind, candidates, members)
	case everyMember:
		s.set.addAll(candidates)
	default:
	}
	return how == byBits
}

func (s *subset) codeGaps(kind int, candidates *bitmap, members int) {
	c, m := s.coder, s.model
	var offsets [pageSize]uint32
	rest := slices.AppendSeq(offsets[:0], candidates.offsets())
	members = 1 + int(min(c.Number(&m.counts[kind], uint64(members-1)), uint64(len(rest)-1)))
	for ; members > 0 && len(rest) > 0; members-- {
		gap := 0
		for !c.Decoding() && !s.wanted.has(rest[gap]) {
			gap++
		}
		even := min(bits.Len(uint(len(rest)/members)), pageBits)
		gap = int(min(c.Number(&m.gaps[kind][even], uint64(gap)), uint64(len(rest)-1)))
		s.set.add(rest[gap])
		rest = rest[gap+1:]
	}
}

// ageClasses sorts the number of blocks that have passed since a vertex was used.
var ageClasses = [16]uint8{0, 1, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3}

func (s *subset) codeKnown(p *page, candidates *bitmap, window bitmap) {
	h, c, m := s.history, s.coder, s.model
	for w, rest := range candidates {
		members, wanted := s.set[w], s.wanted[w]
		for ; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros64(rest)
			st := p.states[64*w+i]
			row := max(p.passed[w]>>i&1, window[w]>>i&1*2) // still to come, past, or in this block
			model := &m.known[st&usesMask][ageClasses[h.age(st)]][row][members<<2>>i&3]
			members |= uint64(c.Bit(model, uint32(wanted>>i&1))) << i
		}
		s.set[w] = members
	}
}

func (s *subset) codeUnknown(candidates *bitmap) {
	c, m := s.coder, s.model
	for w, rest := range candidates {
		members, wanted := s.set[w], s.wanted[w]
		for ; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros64(rest)
			bit := c.Bit(&m.unknown[m.recent%64][members<<1>>i&1], uint32(wanted>>i&1))
			members |= uint64(bit) << i
			m.recent = m.recent<<1 | bit
		}
		s.set[w] = members
	}
}
