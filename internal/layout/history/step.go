package history

import (
	"context"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/ids"
	"github.com/gcz/gcz/internal/poll"
)

// A step is one block's use of a History, in either direction.
type step struct {
	history *History // nil once the block's first turn is over
	turn    *Turn
	coder   *entropy.Coder
	poller  *poll.Poller
	head    Head

	vertices int
	used     handleSet
	handles  []uint32 // by vertex
	byRank   []uint32 // the vertex of each handle, from the lowest; nil if that is the order of the vertices

	window   window
	inWindow []bool // by vertex

	// The arcs that were offered and came true. Their ends are handles during the turn, and vertices after it.
	returned []arc
	echoes   []bool // of those; nil if none is
	added    []arc  // that have become due, if the block has Columns

	newValues *valueStore // if the block is the first of its chain with Columns
	warmth    state       // so that the compiler keeps the reads of warmSources
}

func (s *step) start(ctx context.Context, h *History, turn *Turn) {
	s.history, s.turn, s.poller = h, turn, poll.New(ctx)
}

// addNames gives the new names their handles. They are in use, or they would not have come.
func (s *step) addNames(names *word.List) {
	var scratch [8]byte
	for i := range names.Len() {
		s.used.add(uint32(s.history.names.Len()))
		s.history.names.Append(names.Bytes(i, &scratch))
	}
}

// addPage makes sure that there is a page. A decoder reports false if the size in the head does not allow that.
func (s *step) addPage(number uint32) bool {
	h := s.history
	if h.page(number) != nil {
		return true
	}
	missing := max(int(number)+1-len(h.pages), 0)
	if s.coder.Decoding() && h.vertexBytes()+pageBytes+int64(missing)*pageNumberBytes > s.head.Size {
		return false
	}
	h.pages, h.due = append(h.pages, make([]*page, missing)...), append(h.due, make([][]dueArc, missing)...)
	h.pages[number] = new(page)
	h.pageCount++
	return true
}

// codeUsed codes the vertices that are not yet known to be used, and brings the states up to date.
// It returns how many of all that are used are new.
func (s *step) codeUsed(wanted *handleSet) (fresh int, _ error) {
	h := s.history
	if err := s.codeSubset(&h.usedModel, &s.used, wanted); err != nil {
		return 0, err
	}
	s.used.close()
	if s.used.size != s.vertices {
		return 0, ErrCorrupt
	}
	last := state(h.blocks%16) << lastShift
	for _, number := range s.used.numbers {
		if !s.addPage(number) {
			return 0, ErrCorrupt
		}
		p, used := h.pages[number], s.used.in(number)
		unknown := used.without(&p.known)
		fresh += unknown.count()
		p.known.addAll(used)
		p.lastUsed = h.blocks
		for offset := range used.offsets() {
			st := &p.states[offset%pageSize]
			*st = *st>>flagShift<<flagShift | last | min(*st&usesMask+1, usesMask)
		}
	}
	return fresh, nil
}

// number makes vertices of a closed set of handles.
func (s *step) number(set *handleSet) {
	s.handles = set.all()
	if s.head.naming != byName && s.head.naming != byBytes {
		return
	}
	rising, names := s.handles, s.history.names.Select(s.handles)
	sort := names.NaturalPlaces
	if s.head.naming == byBytes {
		sort = names.BytewisePlaces
	}
	s.handles, s.byRank = sort(), make([]uint32, len(rising))
	for v, rank := range s.handles {
		s.handles[v], s.byRank[rank] = rising[rank], uint32(v)
	}
}

// idsLater returns a function for the ids of the vertices. It may be called after
// the turn, since names are only ever added to a list, or copied to another.
func (s *step) idsLater() func() *ids.Table {
	if s.history.names == nil {
		return func() *ids.Table { return ids.OfNumbers(s.handles) }
	}
	names := s.history.names.List
	return func() *ids.Table { return ids.Spelled(names.Select(s.handles)) }
}

// vertexOf returns the vertex that has a handle, by the closed set of them all.
func (s *step) vertexOf(set *handleSet, handle uint32) (_ uint32, ok bool) {
	rank, ok := set.rank(handle)
	if ok && s.byRank != nil {
		return s.byRank[rank], true
	}
	return rank, ok
}

// markWindow notes which vertices are in the window.
func (s *step) markWindow() {
	w := &s.window
	s.inWindow = make([]bool, len(s.handles))
	if w.kind == noWindow {
		return
	}
	for v, handle := range s.handles {
		s.inWindow[v] = handle-w.start < w.end-w.start || w.rows.in(handle>>pageBits).has(handle)
	}
}

// finish ends the block's first turn, and returns the size that the History reached.
func (s *step) finish(isLast bool) (size int64) {
	h := s.history
	size, s.history = h.size(), nil
	if isLast {
		h = nil
	} else {
		h.shrink()
	}
	s.turn.history.pass(h)

	for i, a := range s.returned {
		s.returned[i].source, _ = s.vertexOf(&s.used, a.source)
		s.returned[i].target, _ = s.vertexOf(&s.used, a.target)
	}
	return size
}
