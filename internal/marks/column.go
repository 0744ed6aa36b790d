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

// A clue is what is known when a mark is coded.
type clue struct {
	partner   uint32 // zero, or one more than a rank that goes with this one
	ends      uint32 // four bits about the vertices
	near, far *history
}

const (
	headValues   = 4  // the commonest ranks are coded directly; the last head stands for all others
	guessedRanks = 32 // rarer ranks share their models as guesses
	tailBits     = 18 // bounds the models for ranks that no guess finds
)

// A column codes the ranks of one slice of marks.
type column struct {
	coder    *entropy.Coder
	size     uint32 // of the alphabet
	headBits int
	damaged  bool

	tree []entropy.Bit // with no context

	// The rest is empty in a plain column.
	heads, broadHeads [][headValues]entropy.Bit
	guesses           [3][8][16][guessedRanks]entropy.Bit
	broadGuesses      [3][8][16]entropy.Bit
	follower          []uint16 // by partner: the rank last seen with it
	tails             []entropy.Bit
}

func newColumn(c *entropy.Coder, size int, plain bool) *column {
	width := bits.Len(uint(size - 1))
	m := &column{coder: c, size: uint32(size), headBits: min(width, 2), tree: make([]entropy.Bit, 1<<width)}
	if plain {
		return m
	}
	m.heads, m.broadHeads = make([][headValues]entropy.Bit, (headValues+1)<<12), make([][headValues]entropy.Bit, (headValues+1)<<4)
	if size > headValues {
		m.follower, m.tails = make([]uint16, size+1), make([]entropy.Bit, 1<<min(2*width, tailBits))
	}
	return m
}

// code codes a rank, and records it in the clue's histories.
func (m *column) code(rank uint32, k clue) uint32 {
	if m.heads == nil {
		return m.check(m.coder.Symbol(m.tree, rank))
	}
	partner := min(k.partner, headValues)
	near, far := uint32(k.near.recent), uint32(k.far.recent)
	own := &m.heads[partner<<12|k.ends<<8|near&15<<4|far&15]
	broad := &m.broadHeads[partner<<4|near&3<<2|far&3]
	head, node := min(rank, headValues-1), uint32(1)
	for i := m.headBits - 1; i >= 0; i-- {
		node = node<<1 | m.coder.Inherit(&own[node], &broad[node], head>>i&1)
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
	k.near.push(rank, head, m.headBits)
	k.far.push(rank, head, m.headBits)
	return rank
}

func (h *history) push(rank, head uint32, headBits int) {
	*h = history{uint16(rank), h.recent<<(headBits&7) | uint8(head), h.hits<<1 | uint8(entropy.BitOf(uint32(h.last) == rank))}
}

// tail codes a rank that has no head of its own: as one of three guesses, or
// else bit by bit.
func (m *column) tail(rank uint32, k clue) uint32 {
	guesses := [3]uint32{0, uint32(k.far.last), uint32(k.near.last)}
	if k.partner != 0 {
		guesses[0] = uint32(m.follower[k.partner])
	}
	agreed := entropy.BitOf(guesses[0] == guesses[1]) | entropy.BitOf(guesses[0] == guesses[2])<<1 |
		entropy.BitOf(guesses[1] == guesses[2])<<2
	hits := k.far.hits&3<<2 | k.near.hits&3
	for i, guess := range guesses {
		if guess < headValues-1 || i > 0 && guess == guesses[0] || i > 1 && guess == guesses[1] {
			continue
		}
		own := &m.guesses[i][agreed][hits][min(guess, guessedRanks-1)]
		if m.coder.Inherit(own, &m.broadGuesses[i][agreed][hits], entropy.BitOf(rank == guess)) != 0 {
			return guess
		}
	}
	leaves := uint32(len(m.tree))
	own, node := m.tails[guesses[1]*leaves%uint32(len(m.tails)):], uint32(1)
	for i := bits.Len32(leaves) - 2; i >= 0; i-- {
		node = node<<1 | m.coder.Inherit(&own[node], &m.tree[node], rank>>i&1)
	}
	return node - leaves
}

func (m *column) check(rank uint32) uint32 {
	if rank >= m.size {
		m.damaged = true
		return 0
	}
	return rank
}
