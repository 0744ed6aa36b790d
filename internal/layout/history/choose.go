package history

import (
	"bytes"
	"math/bits"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/ids"
	"github.com/gcz/gcz/pkg/graph"
)

// This file has what an encoder decides. None of it binds a decoder.

// A plan is what an encoder has settled for the rest of a chain.
type plan struct {
	byMention bool // new names get their handles as the records come, and are not sorted

	hasColumns bool
	columns    uint8
	width      int
}

// chooseNaming goes by the first block of a chain, whose vertices are in the order that suits it best.
func chooseNaming(d *document.Document, table *ids.Table, limit int) (_ naming, byMention bool) {
	// Far sparser numbers would take a page each, and are better off as names.
	const alwaysDense, sparsest = 4 << 20, 64
	if numbers := table.Numbers(); fitsPages(numbers, limit) {
		if span := numbers[len(numbers)-1] - numbers[0]; span < alwaysDense || span/sparsest < int64(len(numbers)) {
			return byNumber, false
		}
	}
	var sorted naming
	switch names := table.Spellings(); {
	case isSorted(names, word.CompareNaturally) && !names.HasOneLength():
		sorted = byName
	case isSorted(names, bytes.Compare):
		sorted = byBytes
	default:
		return byArrival, true // the records follow some order of their own
	}
	if followsNumbering(d, table.Len()) {
		return sorted, false
	}
	return byArrival, false // which spares every block a sort
}

func isSorted(names *word.List, compare func(a, b []byte) int) bool {
	var a, b [8]byte
	for v := 1; v < names.Len(); v++ {
		if compare(names.Bytes(v-1, &a), names.Bytes(v, &b)) > 0 {
			return false
		}
	}
	return true
}

// fitsPages reports whether ids can be their own handles, in pages that take at most half the limit.
func fitsPages(numbers []int64, limit int) bool {
	if len(numbers) == 0 || numbers[0] < 0 || numbers[len(numbers)-1] >= mostHandles {
		return false
	}
	size, last := pageNumberBytes*int(numbers[len(numbers)-1]>>pageBits+1), int64(-1)
	for _, number := range numbers {
		if number>>pageBits != last {
			size += pageBytes
			last = number >> pageBits
		}
	}
	return size <= limit/2
}

// followsNumbering reports whether the records are nearer to being sorted, or
// the ends of an edge nearer to each other, than they would be by chance.
func followsNumbering(d *document.Document, vertices int) bool {
	const samples = 1 << 12
	tried, rising, distanceBits := 0, 0, 0
	for i := 1; i < len(d.Sources); i += 1 + len(d.Sources)/samples {
		u, v := d.Sources[i], d.Targets[i]
		if before := d.Sources[i-1]; u > before || u == before && v > d.Targets[i-1] {
			rising++
		}
		distanceBits += bits.Len32(max(u, v) - min(u, v))
		tried++
	}
	return rising >= tried*3/4 || distanceBits < tried*(bits.Len(uint(vertices))-4)
}

// chooseWindow gives the block a window if its records are grouped by source.
func (e *Encoder) chooseWindow(r *Records) *window {
	rows, changes, falls := 0, 0, false
	for v := range r.Graph.Vertices() {
		rows += int(entropy.BitOf(r.Graph.Offsets[v] < r.Graph.Offsets[v+1]))
	}
	for i := 1; i < len(r.Sources); i++ {
		if u, before := r.Sources[i], r.Sources[i-1]; u != before {
			changes++
			falls = falls || e.handles[u] < e.handles[before]
		}
	}
	if rows == 0 || changes > rows+rows/8 {
		return new(window)
	}
	w := &window{kind: scatteredRows, open: e.handles[r.Sources[len(r.Sources)-1]]}

	// A number that a sorted file skips has no row. The handle of a name says nothing of that.
	if start := e.handles[r.Sources[0]]; !falls && (e.head.naming == byNumber || int(w.open-start)+1 == rows) {
		w.kind, w.start, w.end = rangeWindow, start, w.open+1
		return w
	}
	for v, handle := range e.handles {
		if len(r.Graph.Row(v)) > 0 {
			w.rows.add(handle)
		}
	}
	w.rows.close()
	return w
}

// fewTried is the number of arcs below which it is too soon to say that they do not come back.
const fewTried = 64

// oftenEnough reports whether so many of some arcs come back that a flag for
// each costs less than the codec would spend on them.
func oftenEnough(returned, offered int) bool { return returned > 0 && 5*returned >= offered }

// A sample is evenly spaced arcs within the window.
type sample struct {
	tried   int
	outside int   // how many were passed over, because they leave the window
	mutual  []arc // those that have their reverse
}

// staysInWindow reports whether so few arcs leave the window that a codec can pair the others as well as we can.
func (s sample) staysInWindow() bool { return 32*s.outside < s.tried }

func (e *Encoder) sampleArcs(g *graph.Graph) (s sample) {
	const samples = 1 << 14
	stride := uint32(1 + g.Edges()/samples)
	edge := uint32(0)
	for u := uint32(0); int(u) < g.Vertices() && e.window.kind != noWindow; u++ {
		for ; edge < g.Offsets[u+1]; edge += stride {
			if v := g.Targets[edge]; !e.inWindow[v] {
				s.outside++
			} else if v != u {
				s.tried++
				if _, ok := g.FindEdge(v, u); ok {
					s.mutual = append(s.mutual, arc{source: u, target: v})
				}
			}
		}
	}
	return s
}

// echoesPay reports whether the values of the reverse are a much better guess
// than those of the arc before, given how often each was wrong.
func echoesPay(misses, changes int) bool { return 3*misses < changes }

// chooseColumns returns the columns that arcs have in common with their reverses,
// and the width of a slot. Without enough mutual arcs to tell by, it goes by the
// block before, and failing that tries all the columns that vary.
func (p *plan) chooseColumns(r *Records, mutual []arc) (columns uint8, width int) {
	const fewMutual, slack = 8, 2
	if len(mutual) >= fewMutual || !p.hasColumns {
		p.columns, p.hasColumns = 0, true
		for i, column := range r.Columns {
			if isEchoed(column, r, mutual) || len(mutual) < fewMutual && !column.IsConstant() {
				p.columns |= 1 << i
			}
		}
	}
	columns = p.columns & (1<<len(r.Columns) - 1)
	if p.width == 0 && columns != 0 {
		for _, column := range Chosen(r.Columns, columns) {
			p.width += 1 + longest(column)
		}
		p.width = min(p.width+slack, widestValues)
	}
	return columns, p.width
}

func isEchoed(column *word.List, r *Records, mutual []arc) bool {
	misses, changes, last := 0, 0, 0
	for _, a := range mutual {
		record := r.recordOf(a.source, a.target)
		misses += int(entropy.BitOf(!column.Equal(record, r.recordOf(a.target, a.source))))
		changes += int(entropy.BitOf(!column.Equal(record, last)))
		last = record
	}
	return echoesPay(misses, changes)
}

func longest(column *word.List) (length int) {
	for _, w := range column.Words {
		length = max(length, w.Len())
	}
	return length
}
