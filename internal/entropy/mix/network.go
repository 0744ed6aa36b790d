package mix

import (
	"math/bits"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
)

// A Network predicts a decision with a small neural network that learns as it goes.
//
// A Model needs a hashed counter, and so a cache miss, for each combination of
// facts that matters. A Network is told the facts one by one, and finds the
// combinations itself. Each fact is a byte, called a pick, which selects a row of
// weights. The rows are added up, and the sum is read in two halves:
//
//   - The first half weighs the inputs, which are numbers such as log-odds. So every
//     pick has a say in how far each input is trusted.
//   - The second half is hidden units, which count only if they are above zero. So
//     one pick can switch another on or off.
//
// That gives the log-odds. All the picked rows then take the same step against the
// error, each at its own rate, which falls as its errors add up.
//
// Facts with too many values for a byte, such as a vertex, are contexts. What has
// followed each is kept in a hash table, and becomes a further pick and a further input.
//
// Fill in the three arrays, as far as the shape says, before each call of Flag.
type Network struct {
	Picks    [MaxPicks]uint8
	Inputs   [maxPlanes * planeInputs]int32 // scaled so that One is a typical size
	Contexts [MaxRecalled]uint32

	shape  NetworkShape
	planes []plane

	traces []trace
	shift  uint // leaves of a hash the bits that place it in traces
	places [MaxRecalled]*trace
	checks [MaxRecalled]uint8

	withheld [2]int32 // by bit: the small errors that have not been learnt from yet
}

// A NetworkShape describes a Network. It is part of the format of whatever that codes.
type NetworkShape struct {
	Picks, Contexts int

	// Planes is 1 or 2. Each has its own rows, and 16 inputs. The caller sets those
	// below firstRecalled, and with a second plane those from SecondInputs on.
	Planes int

	// Decisions is about how many will be coded, and sizes the table of the contexts.
	Decisions int

	// Trust is the weight, in 1/256, that each of the first inputs starts with.
	Trust []int32
}

// Limits of a NetworkShape. Each context takes a pick too.
const (
	MaxPicks    = 40
	MaxRecalled = 12

	firstRecalled = 10
	SecondInputs  = firstRecalled + MaxRecalled

	maxPlanes    = 2
	maxTraceBits = 20
)

// A trace is what has followed one value of one context.
type trace struct {
	mean    uint16
	history uint8 // a 1, then the last few bits
	check   uint8 // tells it from the others that hash to its place
}

// traceRates is how far a mean moves, in 1/65536, by the length of its history.
var traceRates = [9]int32{1: 43690, 26214, 18724, 14563, 11915, 10082, 8738, 5461}

// NewNetwork returns a Network that has seen nothing.
func NewNetwork(shape NetworkShape) *Network {
	fillTables.Do(fill)
	traceBits := min(bits.Len64(8*uint64(shape.Decisions)*uint64(shape.Contexts)), maxTraceBits)
	n := &Network{shape: shape, planes: make([]plane, shape.Planes), traces: memory.Make[trace](1 << traceBits), shift: uint(64 - traceBits)}
	for i := range n.planes {
		n.planes[i].start(i, &n.Picks, shape.Picks+shape.Contexts, (*[planeInputs]int32)(n.Inputs[i*planeInputs:]))
	}
	for value := range 256 {
		for input, weight := range shape.Trust {
			n.planes[0].rows[value][input] = weight << (weightBits - 8)
		}
	}
	return n
}

// Locate starts to fetch what is known of the Contexts. Call it once they are set, and well before Flag.
func (n *Network) Locate() {
	for i := range n.shape.Contexts {
		hash := (uint64(n.Contexts[i])<<4 | uint64(i) + 1) * 0x9e3779b97f4a7c15
		n.places[i], n.checks[i] = &n.traces[hash>>(n.shift&63)], uint8(hash>>24)|1
	}
	for i := 0; i < n.shape.Contexts; i += 4 {
		memory.Prefetch(n.places[i], n.places[i+1], n.places[i+2], n.places[i+3])
	}
}

// Flag codes a decision, and learns from it.
func (n *Network) Flag(c *entropy.Coder, yes bool) bool {
	traces := n.places[:n.shape.Contexts]
	for i, t := range traces {
		if t.check != n.checks[i] {
			*t = trace{even, 1, n.checks[i]}
		}
		n.Picks[n.shape.Picks+i], n.Inputs[firstRecalled+i] = t.history, int32(curves.stretched[t.mean>>4])>>1
	}
	var odds int32
	for i := range n.planes {
		odds += n.planes[i].forward()
	}
	p := squash(bound(odds >> 12))
	bit := c.Decide(uint32(p), entropy.BitOf(yes))

	for _, t := range traces {
		t.mean += uint16((int32(-bit&0xffff) - int32(t.mean)) >> 1 * traceRates[bits.Len8(t.history)] >> 15)
		t.history = t.history<<1 | uint8(bit) | t.history&128
	}
	n.learn(bit, int32(bit)<<16-p)
	return bit == 1
}

// learn saves up small errors, and takes one step for many. Most decisions are
// nearly certain, so that halves the time, and their steps would be lost in rounding.
func (n *Network) learn(bit uint32, miss int32) {
	const leastError = 512
	if size := max(miss, -miss); size < leastError {
		if n.withheld[bit%2] += size; n.withheld[bit%2] < leastError {
			return
		}
		n.withheld[bit%2] -= leastError
		miss = (2*int32(bit) - 1) * leastError
	}
	for i := range n.planes {
		n.planes[i].backward(miss, uint32(max(miss, -miss))>>6)
	}
}
