package order

import (
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/pkg/graph"
)

// Most unsorted files keep each source's records together. Their order is that
// of these runs, which the walk codes, and that of each row, which depends on no
// other row. So the rows are coded in pieces, side by side, with a plain list
// for the live slots. That is several times as quick as the walk.

const (
	// longestByRuns bounds the cost of taking a slot out of a row's list.
	longestByRuns = 1 << 15

	// pieceArcs is about the least work that is worth a goroutine and fresh models.
	pieceArcs = 1 << 17

	// shortRow is the most arcs of a row that has no flag for being in order.
	shortRow = 8
)

// suitsRuns reports whether no row is too long, and some row has several arcs.
// The graph that codeRuns makes has no such row, so the recursion ends there.
func suitsRuns(g *graph.Graph) bool {
	longest := 0
	for u := range g.Vertices() {
		longest = max(longest, len(g.Row(u)))
	}
	return 1 < longest && longest <= longestByRuns
}

// A run is consecutive records with one source.
type run struct{ source, length uint32 }

// codeByRuns codes a sequence in which no arc repeats. A decoder fills it in.
func codeByRuns(c *entropy.Coder, g *graph.Graph, seq Sequence, s scheme, j *job) error {
	runs, err := codeRuns(c, g, seq.Sources, s, j)
	if err != nil {
		return err
	}
	// byRow has the arcs of each row in the order of their records, which is
	// the sequence itself if the sources rise.
	rising := slices.IsSortedFunc(runs, func(a, b run) int { return int(a.source) - int(b.source) })
	byRow := seq.Arcs
	if !rising {
		byRow = memory.Make[uint32](len(seq.Arcs))
	}
	eachRun := func(visit func(source uint32, record, place, length uint32)) {
		next := slices.Clone(g.Offsets)
		var record uint32
		for _, r := range runs {
			visit(r.source, record, next[r.source], r.length)
			next[r.source] += r.length
			record += r.length
		}
	}
	if !c.Decoding() {
		if !rising {
			eachRun(func(_, record, place, length uint32) { copy(byRow[place:], seq.Arcs[record:][:length]) })
		}
		return codeRows(c, g, byRow, s, j)
	}
	if err := codeRows(c, g, byRow, s, j); err != nil {
		return err
	}
	if rising {
		fillSources(seq.Sources, g, j.threads)
		return nil
	}
	eachRun(func(source, record, place, length uint32) {
		for i := range length {
			seq.Sources[record+i] = source
			seq.Arcs[record+i] = byRow[place+i]
		}
	})
	return nil
}

// codeRuns codes the runs' sources as a sequence of a graph with a loop at each
// source, and then the length of each run that is not its source's last.
func codeRuns(c *entropy.Coder, g *graph.Graph, sources []uint32, s scheme, j *job) ([]run, error) {
	loops := &graph.Graph{Directed: true, Offsets: make([]uint32, len(g.Offsets)), Targets: make([]uint32, 0, g.Vertices())}
	for u := range g.Vertices() {
		if len(g.Row(u)) > 0 {
			loops.Targets = append(loops.Targets, uint32(u))
		}
		loops.Offsets[u+1] = uint32(loops.Edges())
	}
	var seq Sequence
	if !c.Decoding() {
		seq = Sequence{make([]uint32, 0, loops.Edges()), make([]uint32, 0, loops.Edges())}
	}
	runs := make([]run, 0, loops.Edges())
	for i := 0; i < len(sources) && !c.Decoding(); i++ {
		if u := sources[i]; i == 0 || u != sources[i-1] {
			runs = append(runs, run{source: u})
			seq.Sources = append(seq.Sources, u)
			seq.Arcs = append(seq.Arcs, loops.Offsets[u])
		}
		runs[len(runs)-1].length++
	}
	count := loops.Edges() + int(c.Uniform(uint32(len(runs)-loops.Edges()), uint32(g.Edges()-loops.Edges()+1)))
	s.byRuns = false
	s.targets = byVertex
	s.learned = nil
	seq, err := codeSequence(c, loops, seq, count, func([]uint32) scheme { return s }, j)
	if err != nil {
		return nil, err
	}

	runs = append(runs, make([]run, count-len(runs))...)
	runsLeft, recordsLeft := make([]uint32, g.Vertices()), make([]uint32, g.Vertices())
	for _, u := range seq.Sources {
		runsLeft[u]++
		recordsLeft[u] = uint32(len(g.Row(int(u))))
	}
	for i, u := range seq.Sources {
		length := recordsLeft[u]
		runsLeft[u]--
		if runsLeft[u] >= length {
			return nil, ErrCorrupt
		}
		if runsLeft[u] > 0 {
			length = 1 + c.Uniform(runs[i].length-1, length-runsLeft[u])
		}
		runs[i] = run{u, length}
		recordsLeft[u] -= length
	}
	return runs, nil
}

// codeRows codes the order within each row. Each piece has a range coder of its own.
func codeRows(c *entropy.Coder, g *graph.Graph, byRow []uint32, s scheme, j *job) error {
	type piece struct {
		firstRow, endRow int
		sortRow          rowSorter
		data             []byte
	}
	pieces := make([]piece, min(1+g.Edges()/pieceArcs, 16))
	for i, row := 0, 0; i < len(pieces); i++ {
		end, _ := slices.BinarySearch(g.Offsets, uint32(int64(g.Edges())*int64(i+1)/int64(len(pieces))))
		pieces[i] = piece{firstRow: row, endRow: end, sortRow: newRowSorter(g, s, j)}
		row = end
	}
	shuffled := j.model == WithShortcuts && c.Choice(!c.Decoding() && s.targets == byVertex && rowsAreShuffled(g, byRow))
	var sizes entropy.Number
	transfer := func() error {
		for i := range pieces {
			p := &pieces[i]
			size := c.Number(&sizes, uint64(len(p.data)))
			if size > 16*uint64(g.Offsets[p.endRow]-g.Offsets[p.firstRow]) {
				return ErrCorrupt
			}
			p.data = c.Bytes(p.data, int(size))
		}
		return nil
	}
	code := func() error {
		return parallel.Each(j.threads, len(pieces), func(i int) error {
			p := &pieces[i]
			poller := poll.New(j.ctx)
			r := rowCoder{c: entropy.NewEncoder(), resumes: s.targets.collides()}
			if c.Decoding() {
				r.c = entropy.NewDecoder(p.data)
			}
			for u := p.firstRow; u < p.endRow; u++ {
				if poller.Ended(len(g.Row(u))) {
					return poller.Err()
				}
				if arcs := byRow[g.Offsets[u]:g.Offsets[u+1]]; shuffled {
					r.codePermutation(arcs, g.Offsets[u])
				} else {
					r.slots = p.sortRow(r.slots[:0], u)
					r.code(arcs, g.Offsets[u])
				}
			}
			if !c.Decoding() {
				p.data = r.c.Finish()
			}
			return nil
		})
	}
	if c.Decoding() {
		return parallel.Do(1, transfer, code)
	}
	return parallel.Do(1, code, transfer)
}

// A rowCoder codes the order of one row after another.
type rowCoder struct {
	c       *entropy.Coder
	resumes bool     // the cursor may go back after a far move
	slots   []uint32 // the arc in each slot of the row
	slotOf  []uint16 // an encoder's inverse of that
	live    []uint16 // the slots not yet used, rising

	skipModel
	inOrder     [sizeClasses][2]entropy.Bit
	lastInOrder uint32
}

// code codes the arcs of a row, the lowest of which is first.
func (r *rowCoder) code(arcs []uint32, first uint32) {
	c, size := r.c, len(arcs)
	if size > shortRow {
		r.lastInOrder = c.Bit(&r.inOrder[sizeClass(uint32(size))][r.lastInOrder], entropy.BitOf(!c.Decoding() && slices.Equal(arcs, r.slots)))
	}
	if size < 2 || size > shortRow && r.lastInOrder == 1 {
		if c.Decoding() {
			copy(arcs, r.slots)
		}
		return
	}
	r.live = slices.Grow(r.live[:0], size+shortRow)[:size]
	r.slotOf = slices.Grow(r.slotOf[:0], size)[:size]
	for slot, arc := range r.slots {
		r.live[slot] = uint16(slot)
		r.slotOf[arc-first] = uint16(slot)
	}

	live := r.live
	var cursor, left int // places in live: where the cursor is, and where it stood before its last move
	for i := range arcs {
		place := 0
		if !c.Decoding() {
			place, _ = slices.BinarySearch(live, r.slotOf[arcs[i]-first])
		}
		// The masks wrap round the end of the row without a branch.
		skipFrom := func(cursor int) uint32 { return uint32(place - cursor + len(live)&((place-cursor)>>31)) }
		if r.resumes && i > 0 && r.mayResume(uint32(len(live))) && r.codeResume(c, uint32(len(live)), skipFrom(left), skipFrom(cursor)) {
			cursor = left
		}
		left = cursor
		if len(live) > 1 {
			place = cursor + int(r.codeSkip(c, uint32(len(live)), i == 0, skipFrom(cursor)))
			place -= len(live) & ((len(live) - 1 - place) >> 31)
		}
		if c.Decoding() {
			arcs[i] = r.slots[live[place]]
		}

		// Close the gap. In a short row a fixed move is quicker than a call that must look at the length.
		if rest := live[place:cap(live)]; len(live)-place <= shortRow+1 {
			moved := [shortRow]uint16(rest[1:])
			*(*[shortRow]uint16)(rest) = moved
			live = live[:len(live)-1]
		} else if place < len(live)/2 {
			copy(live[1:], live[:place])
			live = live[1:]
		} else {
			live = live[:place+copy(live[place:], live[place+1:])]
		}
		cursor = place
		left -= int(entropy.BitOf(left > place))
		if cursor == len(live) {
			cursor = 0
		}
		if left == len(live) {
			left = 0
		}
	}
}
