package history

import (
	"iter"

	"github.com/gcz/gcz/internal/entropy"
)

// A window is the handles whose rows a block has. A block whose records are not
// grouped by source has none, since any of its rows may go on in any later block.
type window struct {
	kind       windowKind
	start, end uint32    // of a range
	rows       handleSet // if they are scattered

	open uint32 // the handle whose row may go on in the next block
}

type windowKind uint32

const (
	noWindow      windowKind = iota
	rangeWindow              // the rows come in the order of their handles, and those that are left out are empty
	scatteredRows            // they come in any other order
	windowKinds
)

type windowModel struct {
	start, length, open entropy.Number
	lastEnd             uint32
}

// in returns the part of a page that is in the window.
func (w *window) in(number uint32) bitmap {
	if w.kind == rangeWindow {
		return between(number, w.start, w.end)
	}
	return *w.rows.in(number)
}

// windowPages yields, in rising order, the number of each page that the history
// has and that the window reaches into, with its part of the window.
func (s *step) windowPages() iter.Seq2[uint32, bitmap] {
	return func(yield func(uint32, bitmap) bool) {
		h, w := s.history, &s.window
		for _, number := range w.rows.numbers {
			if !yield(number, w.in(number)) {
				return
			}
		}
		for number := w.start >> pageBits; int(number) < len(h.pages) && number<<pageBits < w.end; number++ {
			if h.pages[number] != nil && !yield(number, w.in(number)) {
				return
			}
		}
	}
}

// codeWindow codes the window that an encoder wants, and sets the step's.
func (s *step) codeWindow(wanted *window) error {
	h, c, w := s.history, s.coder, &s.window
	m := &h.windowModel
	switch kind := windowKind(c.Uniform(uint32(wanted.kind), uint32(windowKinds))); kind {
	case rangeWindow:
		start := int64(m.lastEnd) + c.Signed(&m.start, int64(wanted.start)-int64(m.lastEnd))
		length := c.Number(&m.length, uint64(wanted.end-wanted.start-1))
		if limit := int64(h.handleLimit()); start < 0 || start >= limit || length >= uint64(limit-start) {
			return ErrCorrupt
		}
		w.kind, w.start, w.end = kind, uint32(start), uint32(start)+uint32(length)+1
		w.open, m.lastEnd = w.end-1, w.end
	case scatteredRows:
		var rows handleSet
		if err := s.codeSubset(&h.rowsModel, &rows, &wanted.rows); err != nil {
			return err
		}
		rows.close()
		w.kind, w.rows, w.open = kind, rows, uint32(c.Number(&m.open, uint64(wanted.open)))
		for _, number := range rows.numbers {
			s.used.open(number).addAll(rows.in(number))
		}
	default:
	}
	return nil
}

// closeWindow notes that the rows of the window have come, but for the one that is still open.
func (s *step) closeWindow() {
	for number, in := range s.windowPages() {
		open := between(number, s.window.open, s.window.open+1)
		closed := in.without(&open)
		s.history.pages[number].passed.addAll(&closed)
	}
}
