package mix

import (
	"math/bits"
	"sync"

	"github.com/gcz/gcz/internal/memory"
)

// A plane is the weights of a Network for 16 of its inputs, and 16 hidden units.
// Its two loops have twins in plane_amd64.s. Sums wrap at 32 bits in both.
type plane struct {
	picks  *[MaxPicks]uint8
	count  int // of the picks
	inputs *[planeInputs]int32

	rows   []row    // by pick and then by its value
	errors []uint32 // by row: the sum of the errors that it has learnt from
	rates  [32]int32
	hidden [hiddenUnits]int32 // as forward has left them
}

type row [planeInputs + hiddenUnits]int32

const (
	planeInputs = 16
	hiddenUnits = 16 // the first half count for a 1, and the others against
	weightBits  = 26 // after the point

	// hiddenGain is the gradient of a hidden unit, where that of an input of One is 64.
	hiddenGain = 360

	// rowsPerPick is a little over the values of a pick, so that the same value of each does not land in the same cache set.
	rowsPerPick = 261
)

// rowRates is the rate that a plane's picks share, by the top bit of a row's errors.
// It falls about as their square root does, down to a floor that lets the row follow changes.
var rowRates = [32]int32{
	4849, 4849, 4848, 4846, 4843, 4836, 4822, 4795, 4743, 4644, 4465, 4165, 3722, 3162, 2565, 2017,
	1563, 1211, 949, 757, 617, 517, 445, 393, 356, 329, 310, 296, 286, 279, 274, 271,
}

// firstHidden has the hidden weights that rows start with, in the order of the planes, the picks and their values.
// They are a little apart, or all the units would learn the same.
var firstHidden = sync.OnceValue(func() [][hiddenUnits]int32 {
	weights, random := make([][hiddenUnits]int32, maxPlanes*MaxPicks*256), uint32(1)
	for i := range weights {
		for unit := range hiddenUnits {
			random = random*1664525 + 1013904223
			weights[i][unit] = int32(random) >> 11
		}
	}
	return weights
})

// start makes the rows of the plane with the given number.
func (p *plane) start(number int, picks *[MaxPicks]uint8, count int, inputs *[planeInputs]int32) {
	*p = plane{picks: picks, count: count, inputs: inputs}
	p.rows, p.errors = memory.Make[row](count*rowsPerPick), make([]uint32, count*rowsPerPick)
	for i := range p.rates {
		p.rates[i] = rowRates[i] / int32(count)
	}
	for i, weights := range firstHidden()[number*count*256:][:count*256] {
		copy(p.rows[i/256*rowsPerPick+i%256][planeInputs:], weights[:])
	}
}

// forwardPortable returns the plane's part of the log-odds, in 1/2²⁰ nat.
func (p *plane) forwardPortable() (odds int32) {
	var sum row
	for i, value := range p.picks[:p.count] {
		for lane, weight := range &p.rows[i*rowsPerPick+int(value)] {
			sum[lane] += weight
		}
	}
	for i, input := range p.inputs {
		odds += sum[i] >> 14 * input
	}
	for unit := range p.hidden {
		p.hidden[unit] = max(sum[planeInputs+unit], 0)
	}
	for unit := range hiddenUnits / 2 {
		odds += (p.hidden[unit] - p.hidden[hiddenUnits/2+unit]) >> 6
	}
	return odds
}

// backwardPortable moves the picked rows against the error of the last forward, whose size is given too.
func (p *plane) backwardPortable(miss int32, size uint32) {
	var gradient row
	for i, input := range p.inputs {
		gradient[i] = input >> 2
	}
	for unit := range hiddenUnits / 2 {
		gradient[planeInputs+unit] = hiddenGain * min(p.hidden[unit], 1)
		gradient[planeInputs+hiddenUnits/2+unit] = -hiddenGain * min(p.hidden[hiddenUnits/2+unit], 1)
	}
	for i, value := range p.picks[:p.count] {
		r, errors := &p.rows[i*rowsPerPick+int(value)], &p.errors[i*rowsPerPick+int(value)]
		if *errors < 1<<31 {
			*errors += size
		}
		step := (p.rates[bits.Len32(*errors)-1]*miss + 1<<11) >> 12
		for lane, slope := range &gradient {
			r[lane] += slope * step
		}
	}
}
