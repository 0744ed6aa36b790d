package rowcopy

import (
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/pkg/codec/marked/internal/star/refsearch"
)

// A search picks reference rows. The winner of the targets' votes is priced
// against the rows that a head can name without a distance.
type search struct {
	*model
	effort  effort.Effort
	savings []uint8          // by vertex: quarter bits saved by copying it; zero unless in the row
	votes   *refsearch.Votes // nil if the effort asks for none

	timePrice int // in quarter bits, of each entry of a reference

	backoff       refsearch.Backoff
	spent, gained int // in this trial: the quarter bits without references, and those saved
}

// minGainDivisor says that a trial must save one part in this many.
const minGainDivisor = 32

// Estimates, in quarter bits.
const (
	residualPrice = 6  // beyond the length of its gap
	previousPrice = 16 // of naming the previous row and coding a second shape
	otherPrice    = 20 // of naming another row, beyond the length of any distance
)

// Each bit of a mask takes time to decode, however little it saves. In a graph with so many edges that
// the time shows, a reference must therefore save half a bit for each entry that it offers.
const maskTimePrice, manyEdges = 2, 1 << 17

func newSearch(m *model, eff effort.Effort, room *scratch) *search {
	s := &search{model: m, effort: eff}
	if !eff.Exhaustive && m.g.Edges() >= manyEdges {
		s.timePrice = maskTimePrice
	}
	if eff.PartialCopies {
		s.savings = memory.Reuse(&room.savings, len(m.asTarget))
	}
	if eff.CopyVotes > 0 {
		s.votes = &room.votes
		s.votes.Start(len(m.asTarget), m.firstRow)
	}
	return s
}

// reference returns the row that row u should copy from, or -1.
func (s *search) reference(u int, row []uint32) int {
	if s.previous >= 0 && s.g.Targets[s.g.Offsets[u]-1] == row[len(row)-1] && slices.Equal(s.offered(u, s.previous), row) {
		if s.votes != nil {
			s.votes.Replace(u, row) // two equal rows would be no more of a choice than one
		}
		return s.previous
	}
	reference := -1
	if s.effort.PartialCopies && !s.backoff.Skip(len(row)) {
		reference = s.choose(u, row)
	}
	if s.votes != nil {
		s.votes.Add(u, row)
	}
	return reference
}

// choose returns the candidate that saves most, or -1 if none saves anything.
func (s *search) choose(u int, row []uint32) int {
	at := uint32(u)
	for _, v := range row {
		gap := max(v, at) - min(v, at)
		s.savings[v] = uint8(residualPrice + 4*bits.Len32(gap))
		s.spent += int(s.savings[v])
		at = v
	}
	candidates := [...]int{s.previous, s.lastSource(u), s.model.reference, -1}
	prices := [...]int{previousPrice, otherPrice, otherPrice, otherPrice}
	if s.votes != nil {
		candidates[3] = s.vote(u, row)
		prices[3] += 4 * bits.Len(uint(u-candidates[3]))
	}
	best, most := -1, 0
	for i, candidate := range candidates {
		if candidate < 0 || candidate > s.previous || candidate < s.firstRow || slices.Contains(candidates[:i], candidate) {
			continue
		}
		offered := s.offered(u, candidate)
		if gain := s.gain(offered, len(row)) - prices[i] - s.timePrice*len(offered); gain > most {
			best, most = candidate, gain
		}
	}
	for _, v := range row {
		s.savings[v] = 0
	}
	s.gained += most
	if s.backoff.Try(len(row)) > 0 {
		s.backoff.EndTrial(s.effort.Exhaustive || s.gained >= s.spent/minGainDivisor)
		s.spent, s.gained = 0, 0
	}
	return best
}

// vote returns the earlier row that seems to have most in common with row u, or
// -1. Votes count for a row. Its distance counts against it, and so do its other
// entries, which lengthen the mask.
func (s *search) vote(u int, row []uint32) int {
	best, most := -1, 0
	for candidate, count := range s.votes.Cast(u, row, s.effort.CopyVotes) {
		score := 8*count + 32
		if score <= most {
			continue
		}
		misses := int(s.g.Offsets[candidate+1]-s.g.Offsets[candidate]) - count
		score -= bits.Len(uint(u-candidate)) + min(misses, 2*count+misses/8)
		if score > most {
			best, most = candidate, score
		}
	}
	return best
}

// gain estimates the quarter bits saved by copying from offered: what the copied
// targets would cost as residuals, less the entropy of the mask.
func (s *search) gain(offered []uint32, degree int) int {
	if len(offered)/maxSparsity > degree {
		return 0
	}
	saved, hits := 0, 0
	for _, v := range offered {
		saved += int(s.savings[v])
		hits += int(entropy.BitOf(s.savings[v] != 0))
	}
	if hits == 0 || len(offered)/maxSparsity > hits {
		return 0
	}
	if misses := int64(len(offered) - hits); misses > 0 {
		all := entropy.Log2(int64(len(offered)))
		mask := int64(hits)*(all-entropy.Log2(int64(hits))) + misses*(all-entropy.Log2(misses))
		saved -= int(4 * mask / entropy.CostScale)
		// Gaps do not skip what was offered. Where that is dense, the residuals
		// pay a second time for what the mask has told.
		if 8*misses > int64(offered[len(offered)-1]-offered[0]) {
			saved -= 8 * min(int(misses), degree-hits)
		}
	}
	return saved
}
