package webgraph

import (
	"context"

	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
)

// listsPerCheck is how many lists pass between two looks at the context.
const listsPerCheck = 1024

// A description is a graph's numbers, sorted into their fields.
type description struct {
	values [fields][]uint32
	order  []field // how the fields interleave
}

// describe turns each list into numbers, against the reference that makes it
// cheapest among those whose chain has room. A maxChain of 0 is no limit.
func (s scheme) describe(ctx context.Context, g *graph.Graph, maxChain int) (*description, error) {
	var d description
	best, trial := &list{scheme: s}, &list{scheme: s}
	chains := make([]int, s.window+1) // the chain lengths of the last lists, as a ring
	for u := range g.Vertices() {
		if u%listsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		row := g.Row(u)
		chain := 0
		best.describe(u, row, 0, nil)
		for back := 1; back <= min(s.window, u); back++ {
			earlier := g.Row(u - back)
			earlierChain := chains[(u-back)%len(chains)]
			if maxChain > 0 && earlierChain >= maxChain || !overlap(row, earlier) {
				continue
			}
			trial.describe(u, row, back, earlier)
			if trial.price < best.price {
				best, trial = trial, best
				chain = earlierChain + 1
			}
		}
		chains[u%len(chains)] = chain
		for _, n := range best.numbers {
			d.values[n.field] = append(d.values[n.field], n.value)
			d.order = append(d.order, n.field)
		}
	}
	return &d, nil
}

// overlap reports whether the ranges of two sorted lists meet.
func overlap(a, b []uint32) bool {
	return len(a) > 0 && len(b) > 0 && a[0] <= b[len(b)-1] && b[0] <= a[len(a)-1]
}

// A list is one way to describe the targets of a vertex.
type list struct {
	scheme
	numbers []number
	price   int // in bits, under fixed codes, since the real ones are fitted afterwards

	extras []uint32 // the targets not copied
}

type number struct {
	field field
	value uint32
}

func (l *list) put(f field, value uint32) {
	l.numbers = append(l.numbers, number{f, value})
	if f == firstResidual || f == residualGap {
		l.price += coding.Zeta(defaultZetaK).Len(value)
	} else {
		l.price += coding.Gamma().Len(value)
	}
}

// insert puts a count ahead of the numbers that it counts, which start at place.
func (l *list) insert(place int, f field, count int) {
	l.put(f, uint32(count))
	copy(l.numbers[place+1:], l.numbers[place:])
	l.numbers[place] = number{f, uint32(count)}
}

// describe describes u's row against the one that is back rows earlier, or
// against none if back is 0.
func (l *list) describe(u int, row []uint32, back int, earlier []uint32) {
	l.numbers = l.numbers[:0]
	l.price = 0
	l.put(degree, uint32(len(row)))
	if len(row) > 0 && l.window > 0 {
		l.put(reference, uint32(back))
	}
	if back > 0 {
		row = l.putBlocks(row, earlier)
	}
	if len(row) > 0 && l.minInterval > 0 {
		row = l.putIntervals(u, row)
	}
	for i, v := range row {
		if i == 0 {
			l.put(firstResidual, l.offset(u, v))
		} else {
			l.put(residualGap, v-row[i-1]-1)
		}
	}
}

// putBlocks cuts earlier into blocks that row in turn holds and lacks, and
// returns the rest of row. The last block is implied.
func (l *list) putBlocks(row, earlier []uint32) []uint32 {
	place := len(l.numbers)
	extras := l.extras[:0]
	blocks, start := 0, 0
	for i, v := range earlier {
		for len(row) > 0 && row[0] < v {
			extras = append(extras, row[0])
			row = row[1:]
		}
		held := len(row) > 0 && row[0] == v
		if copying := blocks%2 == 0; held != copying {
			f, least := blockField(blocks)
			l.put(f, uint32(i-start)-least)
			blocks++
			start = i
		}
		if held {
			row = row[1:]
		} else if len(row) == 0 {
			break
		}
	}
	l.insert(place, blockCount, blocks)
	extras = append(extras, row...)
	l.extras = extras
	return extras
}

// putIntervals takes the long runs of consecutive targets, and returns the
// others. They overwrite l.extras, which targets may be.
func (l *list) putIntervals(u int, targets []uint32) []uint32 {
	place := len(l.numbers)
	residuals := l.extras[:0]
	intervals := 0
	end := uint32(0)
	for len(targets) > 0 {
		run := 1
		for run < len(targets) && targets[run] == targets[run-1]+1 {
			run++
		}
		if run < l.minInterval {
			residuals = append(residuals, targets[:run]...)
		} else {
			if intervals == 0 {
				l.put(firstInterval, l.offset(u, targets[0]))
			} else {
				l.put(intervalGap, targets[0]-end-1)
			}
			l.put(intervalLength, uint32(run-l.minInterval))
			intervals, end = intervals+1, targets[run-1]+1
		}
		targets = targets[run:]
	}
	l.insert(place, intervalCount, intervals)
	l.extras = residuals
	return residuals
}
