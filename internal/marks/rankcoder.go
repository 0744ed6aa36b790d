package marks

import (
	"math/bits"

	"github.com/gcz/gcz/internal/entropy"
)

// A history holds the last ranks seen somewhere.
type history struct {
	last   uint16
	recent uint8 // their heads, newest lowest
	hits   uint8 // whether each equalled the one before, newest lowest
}

// A rankContext is what is known when a mark is coded.
type rankContext struct {
	partner uint32 // one more than the rank at the edge's other end or on its reverse, or zero
	ends    uint32 // four bits about the vertices

	// For an edge mark, the last marks at its own vertex's end of edges, and the
	// last marks that faced the other vertex. For a vertex mark, see walkVertices.
	own, other *history
}

const (
	headValues   = 4  // the commonest ranks are coded directly; the last head stands for all others
	guessedRanks = 32 // as guesses, all rarer ranks use one model
	tailBits     = 18 // bounds the models for ranks that no guess finds
)

// A rankCoder codes the ranks of one slice of marks, by the plain or the contextual
// model.
//
// Most marks have one of a few ranks, so the contextual model starts with a head:
// rank 0, 1, 2 or "another". A head is small enough to have a model for each
// combination of recent heads. Any other rank tends to repeat a recent one, so
// three of those are tried before its bits are coded. Each narrow model inherits
// from a broad one.
type rankCoder struct {
	coder    *entropy.Coder
	size     uint32 // of the alphabet
	headBits int
	damaged  bool

	tree []entropy.Bit // with no context

	// The rest is empty under the plain model.
	heads, broadHeads [][headValues]entropy.Bit
	guesses           [3][8][16][guessedRanks]entropy.Bit
	broadGuesses      [3][8][16]entropy.Bit
	follower          []uint16 // by partner: the rank last seen with it
	tails             []entropy.Bit
}

// newRankCoder returns a coder for an alphabet of the given size. The plain model
// gets none of the large tables.
func newRankCoder(c *entropy.Coder, size int, plain bool) *rankCoder {
	width := bits.Len(uint(size - 1))
	m := &rankCoder{coder: c, size: uint32(size), headBits: min(width, 2), tree: make([]entropy.Bit, 1<<width)}
	if plain {
		return m
	}
	m.heads = make([][headValues]entropy.Bit, (headValues+1)<<12)
	m.broadHeads = make([][headValues]entropy.Bit, (headValues+1)<<4)
	if size > headValues {
		m.follower = make([]uint16, size+1)
		m.tails = make([]entropy.Bit, 1<<min(2*width, tailBits))
	}
	return m
}

// code codes a rank, and records it in the histories of k.
func (m *rankCoder) code(rank uint32, k rankContext) uint32 {
	if m.heads == nil {
		return m.check(m.coder.Symbol(m.tree, rank))
	}
	narrow, broad := m.headModels(min(k.partner, headValues), k.ends, uint32(k.own.recent), uint32(k.other.recent))
	head := min(rank, headValues-1)
	node := uint32(1)
	for i := m.headBits - 1; i >= 0; i-- {
		node = node<<1 | m.coder.Inherit(&narrow[node], &broad[node], head>>i&1)
	}
	head = node - 1<<m.headBits
	if m.size > headValues && head == headValues-1 {
		rank = m.check(m.tail(rank, k))
	} else {
		rank = m.check(head)
	}
	if m.size > headValues {
		m.follower[k.partner] = uint16(rank)
	}
	k.own.push(rank, head, m.headBits)
	k.other.push(rank, head, m.headBits)
	return rank
}

// headModels returns the models of a head, given the recent heads of the two histories.
func (m *rankCoder) headModels(partner, ends, own, other uint32) (narrow, broad *[headValues]entropy.Bit) {
	return &m.heads[partner<<12|ends<<8|own&15<<4|other&15], &m.broadHeads[partner<<4|own&3<<2|other&3]
}

// push records a rank and its head.
func (h *history) push(rank, head uint32, headBits int) {
	*h = history{
		last:   uint16(rank),
		recent: h.recent<<(headBits&7) | uint8(head),
		hits:   h.hits<<1 | uint8(entropy.BitOf(uint32(h.last) == rank)),
	}
}

// tail codes a rank that has no head of its own: as one of three guesses, or
// else bit by bit.
func (m *rankCoder) tail(rank uint32, k rankContext) uint32 {
	guesses := [3]uint32{0, uint32(k.other.last), uint32(k.own.last)}
	if k.partner != 0 {
		guesses[0] = uint32(m.follower[k.partner])
	}
	agreed := entropy.BitOf(guesses[0] == guesses[1]) | entropy.BitOf(guesses[0] == guesses[2])<<1 |
		entropy.BitOf(guesses[1] == guesses[2])<<2
	hits := k.other.hits&3<<2 | k.own.hits&3
	for i, guess := range guesses {
		if guess < headValues-1 || i > 0 && guess == guesses[0] || i > 1 && guess == guesses[1] {
			continue
		}
		narrow := &m.guesses[i][agreed][hits][min(guess, guessedRanks-1)]
		if m.coder.Inherit(narrow, &m.broadGuesses[i][agreed][hits], entropy.BitOf(rank == guess)) != 0 {
			return guess
		}
	}
	leaves := uint32(len(m.tree))
	narrow := m.tails[guesses[1]*leaves%uint32(len(m.tails)):]
	node := uint32(1)
	for i := bits.Len32(leaves) - 2; i >= 0; i-- {
		node = node<<1 | m.coder.Inherit(&narrow[node], &m.tree[node], rank>>i&1)
	}
	return node - leaves
}

// check returns the rank if it is in the alphabet. Otherwise it notes damage.
func (m *rankCoder) check(rank uint32) uint32 {
	if rank >= m.size {
		m.damaged = true
		return 0
	}
	return rank
}
