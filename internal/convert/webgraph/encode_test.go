package webgraph

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/gcz/gcz/pkg/coding"
)

// An encoder writes .graph files for the tests. It picks references at random, and shares no code with the reader.
type encoder struct {
	window, minInterval                                      int
	degree, reference, blockCount, block, interval, residual coding.Code
}

func defaultEncoder() encoder {
	return encoder{window: 7, minInterval: 4, reference: coding.Unary(), residual: coding.Zeta(3)}
}

// randomRows returns rows that resemble their neighbours, and have runs.
func randomRows(random *rand.Rand, vertices int) [][]int {
	rows := make([][]int, vertices)
	for u := range rows {
		if random.IntN(5) == 0 {
			continue
		}
		var row []int
		for _, v := range rows[max(u-1-random.IntN(3), 0)] {
			if random.IntN(5) > 0 {
				row = append(row, v)
			}
		}
		for range random.IntN(4) {
			first := random.IntN(vertices)
			for v := range min(1+random.IntN(2)*random.IntN(8), vertices-first) {
				row = append(row, first+v)
			}
		}
		slices.Sort(row)
		rows[u] = slices.Compact(row)
	}
	return rows
}

func (e encoder) encode(random *rand.Rand, rows [][]int) (graph []byte, properties string) {
	var w coding.BitWriter
	arcs := 0
	for u, row := range rows {
		arcs += len(row)
		e.degree.Write(&w, uint32(len(row)))
		if len(row) > 0 && e.window > 0 {
			back := random.IntN(min(u, e.window) + 1)
			e.reference.Write(&w, uint32(back))
			if back > 0 {
				row = e.writeBlocks(&w, row, rows[u-back])
			}
		}
		if len(row) > 0 && e.minInterval > 0 {
			row = e.writeIntervals(&w, u, row)
		}
		for i, v := range row {
			if i == 0 {
				e.residual.Write(&w, uint32(coding.Zigzag(int64(v-u))))
			} else {
				e.residual.Write(&w, uint32(v-row[i-1]-1))
			}
		}
	}
	const form = "version=0\nnodes=%d\narcs=%d\nwindowsize=%d\nminintervallength=%d\n"
	return w.Bytes(), fmt.Sprintf(form, len(rows), arcs, e.window, e.minInterval)
}

func (e encoder) writeBlocks(w *coding.BitWriter, row, reference []int) (extras []int) {
	lengths := []int{0}
	for _, v := range reference {
		if copying := len(lengths)%2 == 1; copying != slices.Contains(row, v) {
			lengths = append(lengths, 0)
		}
		lengths[len(lengths)-1]++
	}
	e.blockCount.Write(w, uint32(len(lengths)-1))
	for i, length := range lengths[:len(lengths)-1] {
		e.block.Write(w, uint32(length-min(i, 1)))
	}
	return slices.DeleteFunc(slices.Clone(row), func(v int) bool { return slices.Contains(reference, v) })
}

func (e encoder) writeIntervals(w *coding.BitWriter, u int, row []int) (rest []int) {
	var long [][]int
	for len(row) > 0 {
		length := 1
		for length < len(row) && row[length] == row[0]+length {
			length++
		}
		if length >= e.minInterval {
			long = append(long, row[:length])
		} else {
			rest = append(rest, row[:length]...)
		}
		row = row[length:]
	}
	e.interval.Write(w, uint32(len(long)))
	for i, interval := range long {
		if i == 0 {
			e.interval.Write(w, uint32(coding.Zigzag(int64(interval[0]-u))))
		} else {
			e.interval.Write(w, uint32(interval[0]-slices.Max(long[i-1])-2))
		}
		e.interval.Write(w, uint32(len(interval)-e.minInterval))
	}
	return rest
}
