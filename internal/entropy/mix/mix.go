// Package mix codes binary decisions by logistic mixing.
//
// No single context predicts a decision well: a narrow one has seen too little, and
// a broad one blurs cases that differ. So a Model asks many at once:
//
//   - Each context is a number that the caller derives from what both directions
//     know. A counter for that number remembers which bits have followed it.
//   - The counters' predictions are turned into log-odds. Beside them stand the
//     features, which are numbers that the caller supplies directly.
//   - A mixer adds these inputs up with weights, which it learns by gradient
//     descent. It has several sets of weights, and a small number from the caller,
//     its view, selects one. So it can trust different inputs in different
//     situations.
//   - A last mixer combines the others into the probability for the range coder.
//
// Light is a quicker model of the same kind, and Network one that learns which
// combinations of contexts matter. It is all integer arithmetic. docs/spec/mixing.md specifies it.
package mix

import (
	"math/bits"
	"sync"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
)

// Limits of a Shape.
const (
	MaxContexts = 24
	MaxFeatures = 23
	MaxViews    = 6
)

// A Shape describes a Model. It is part of the format of whatever the Model codes.
type Shape struct {
	// Contexts is how many there are. Each value of each has a counter.
	Contexts int

	// Features is how many numbers go to the mixers as they are.
	Features int

	// Views has, for each mixer, how many sets of weights its view selects among.
	Views []int

	// Decisions is about how many will be coded, and sizes the table of counters.
	Decisions int

	// Rate is the mixers' lasting learning rate, in 1/4096. 8 suits most uses.
	Rate int32

	// Memory is how many decisions a counter averages over, up to 1023.
	Memory uint32
}

// A Model predicts one kind of decision. Fill in its three arrays, as far as
// its Shape says, before each call of Code.
type Model struct {
	Contexts [MaxContexts]uint32
	Features [MaxFeatures]int32 // scaled so that One is a typical size
	Views    [MaxViews]int      // for each mixer, which set of weights to use

	shape     Shape
	counters  []counter
	shift     uint                     // leaves of a hash the bits that place it in counters
	histories [][histories]entropy.Bit // by context and history: what has followed that history

	inputs  []int32 // two for each context, the features, a constant, and zeros up to a whole vector
	weights [MaxViews][]int32
	uses    [MaxViews][]uint16 // how often each set has learned
	latest  []int32            // the first mixer's last set, from which a new set starts
	final   [MaxViews]int32    // the weights of the last mixer
}

// A counter is what has followed one value of one context.
type counter struct {
	check   uint16 // tells it from the others that hash to its place
	history uint16 // a 1, then the last few bits
	state   uint32 // their running mean in 22 bits, then their count in 10
}

const (
	histories = 256
	countBits = 10
	countMask = 1<<countBits - 1
	weightOne = 1 << 16
	vector    = 8
	minTable  = 10
	maxTable  = 22

	// A set of weights starts with this much more rate, and has lost half of it after so many uses.
	extraRate     = 32
	extraRateUses = 1024
)

var (
	fillTables sync.Once
	rates      [1 << countBits]int32 // 65536 / (n + 1.5)
	confidence [1 << countBits]int32 // 256 × n / (n + 1.5), which discounts a mean of few bits
)

func fill() {
	curves.fill()
	for n := range int32(len(rates)) {
		rates[n] = 2 << 16 / (2*n + 3)
		confidence[n] = 512 * n / (2*n + 3)
	}
}

func (s *Shape) tableBits(decisions int) int {
	return min(max(bits.Len64(uint64(decisions)*uint64(s.Contexts)), minTable), maxTable)
}

// New returns a Model that has seen nothing.
func New(shape Shape) *Model {
	fillTables.Do(fill)
	tableBits := shape.tableBits(shape.Decisions)
	width := (2*shape.Contexts + shape.Features + vector) / vector * vector
	m := &Model{
		shape: shape, counters: memory.Make[counter](1 << tableBits), shift: uint(64 - tableBits),
		histories: make([][histories]entropy.Bit, shape.Contexts), inputs: make([]int32, width),
	}
	m.inputs[2*shape.Contexts+shape.Features] = One / 2
	for v, sets := range shape.Views {
		m.weights[v] = make([]int32, sets*width)
		m.uses[v] = make([]uint16, sets)
		m.final[v] = weightOne / int32(len(shape.Views))
	}
	m.latest = make([]int32, width)
	for i := range 2 * shape.Contexts {
		m.latest[i] = weightOne * 3 / 4 / int32(shape.Contexts)
	}
	return m
}

// Grow makes room for about so many decisions in all, and keeps what has been learned.
func (m *Model) Grow(decisions int) {
	if size := m.shape.tableBits(decisions); 1<<size > len(m.counters) {
		m.counters, m.shift = Spread(m.counters, size), uint(64-size)
	}
}

// Code codes a bit, and learns from it.
func (m *Model) Code(c *entropy.Coder, bit uint32) uint32 {
	var counters [MaxContexts]*counter
	m.gather(counters[:m.shape.Contexts])

	var (
		sets    [MaxViews][]int32
		outputs [MaxViews]int32
		mixed   int32
	)
	views, width := len(m.shape.Views), len(m.inputs)
	for v := range views {
		sets[v] = m.weights[v][m.Views[v]*width:][:width]
		if m.uses[v][m.Views[v]] == 0 {
			copy(sets[v], m.latest)
		}
		outputs[v] = bound(dot(m.inputs, sets[v]) >> 16)
		mixed += outputs[v] * m.final[v]
	}
	p := squash(bound(mixed >> 16))
	bit = c.Decide(uint32(p), bit)

	// Each weight moves in proportion to its input and to the error of its mixer.
	target := int32(bit) << 16
	for v := range views {
		m.final[v] += (outputs[v]*((target-p)>>3) + 1<<15) >> 16
		uses := &m.uses[v][m.Views[v]]
		rate := m.shape.Rate + extraRate*extraRateUses/(extraRateUses+int32(*uses))
		*uses += uint16(entropy.BitOf(*uses < 1<<16-1))
		train(sets[v], m.inputs, (target-squash(outputs[v]))*rate>>4)
	}
	m.latest = sets[0]
	m.update(counters[:m.shape.Contexts], bit)
	return bit
}

// Flag is Code for a truth value.
func (m *Model) Flag(c *entropy.Coder, yes bool) bool { return m.Code(c, entropy.BitOf(yes)) != 0 }

// gather finds the counters of the contexts, and fills the inputs.
func (m *Model) gather(counters []*counter) {
	// The first loop has no branch, so that all its cache misses overlap.
	var checks, found [MaxContexts]uint16
	for i := range counters {
		hash := (uint64(m.Contexts[i])<<5 | uint64(i) + 1) * 0x9e3779b97f4a7c15
		counters[i] = &m.counters[hash>>(m.shift&63)]
		checks[i] = uint16(hash>>24) | 1
		found[i] = counters[i].check
	}
	inputs := m.inputs[:2*len(counters)]
	for i, k := range counters {
		if found[i] != checks[i] {
			*k = counter{checks[i], 1, 1 << 31}
		}
		inputs[2*i] = stretch(k.state) * confidence[k.state&countMask] >> 8
		inputs[2*i+1] = stretch(m.histories[i][k.history%histories].Probability() << 16)
	}
	for i, feature := range m.Features[:m.shape.Features] {
		m.inputs[len(inputs)+i] = bound(feature)
	}
}

// update teaches the bit to the counters, and to the models of their histories.
func (m *Model) update(counters []*counter, bit uint32) {
	for i, k := range counters {
		m.histories[i][k.history%histories].Update(bit)
		k.history = k.history<<1 | uint16(bit)
		if k.history >= histories {
			k.history = k.history%histories | histories/2
		}
		count := k.state & countMask
		mean := int64(k.state >> countBits)
		mean += (int64(-bit>>countBits) - mean) * int64(rates[count]) >> 16
		k.state = uint32(mean)<<countBits | min(count+1, m.shape.Memory)
	}
}
