package history

import (
	"context"
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/ids"
	"github.com/gcz/gcz/pkg/graph"
)

// An Encoder writes the History section of one block. Its methods are called in
// the order in which they stand here.
type Encoder struct {
	step
	IDs      *ids.Table // of all the block's vertices
	NewNames *ids.Table // those that the IDs section is to spell

	// Take sets these. Each is nil if there is none.
	Returned []bool // by arc
	Echoes   []bool // by record

	wanted handleSet // the block's vertices
}

// Start begins a chain with a numbered document. The limit is on the size of the history, in bytes.
func Start(ctx context.Context, turn *Turn, d *document.Document, table *ids.Table, limit int) *Encoder {
	naming, byMention := chooseNaming(d, table, limit)
	h := newHistory(naming, limit/sizeUnit*sizeUnit)
	h.plan.byMention = byMention
	return h.Continue(ctx, turn, d, table)
}

// Takes reports whether the History can go on with a block that has these ids.
func (h *History) Takes(table *ids.Table) bool {
	if h.names != nil {
		return len(h.names.Text) <= mostNameText-table.Spellings().Size()
	}
	return fitsPages(table.Numbers(), h.limit)
}

// HasNames reports whether the History numbers a block's vertices anew, so that their own order does not matter.
func (h *History) HasNames() bool { return h.names != nil }

// Continue numbers the vertices of a numbered document as the History has them.
func (h *History) Continue(ctx context.Context, turn *Turn, d *document.Document, table *ids.Table) *Encoder {
	e := &Encoder{IDs: table, NewNames: new(ids.Table)}
	e.start(ctx, h, turn)
	e.coder, e.vertices = entropy.NewEncoder(), table.Len()
	e.head = Head{Place: h.blocks, Forgotten: h.forgot, naming: h.naming, limit: h.limit}
	if h.names == nil {
		for _, number := range table.Numbers() {
			e.wanted.add(uint32(number))
		}
		e.wanted.close()
		e.number(&e.wanted)
		return e
	}

	handles := e.findNames(d, table.Spellings())
	for _, handle := range handles {
		e.wanted.add(handle)
	}
	e.wanted.close()
	e.number(&e.wanted)
	e.IDs = e.idsLater()()
	for v, handle := range handles {
		handles[v], _ = e.vertexOf(&e.wanted, handle)
	}
	d.Renumber(handles)
	return e
}

// findNames returns the handle of each vertex, and adds the names that are new.
func (e *Encoder) findNames(d *document.Document, names *word.List) []uint32 {
	h := e.history
	handles := h.names.FindAll(names)
	var fresh []uint32
	for v, handle := range handles {
		if handle == word.Absent {
			fresh = append(fresh, uint32(v))
		}
	}
	switch {
	case h.blocks == 0: // the first block is in the order that suits it
	case h.plan.byMention:
		mentions := ids.FirstMentions(d, len(handles))
		slices.SortFunc(fresh, func(u, v uint32) int { return int(mentions[u]) - int(mentions[v]) })
	default:
		unsorted := names.Select(fresh)
		places := unsorted.UsualPlaces()
		for i, place := range places {
			places[i] = fresh[place]
		}
		fresh = places
	}
	for i, v := range fresh {
		handles[v] = uint32(h.names.Len() + i)
	}
	spelled := names.Select(fresh)
	e.NewNames = ids.OfSpellings(spelled)
	e.addNames(&spelled)
	return handles
}

// Take finds which of the block's arcs and values the History predicts, and ends
// both its turns. Without pairsArcs it uses only the vertices. The last block of a file leaves no History.
func (e *Encoder) Take(ctx context.Context, r *Records, pairsArcs, isLast bool) error {
	paired, err := e.takeTurn(r, pairsArcs, isLast)
	if err != nil {
		return err
	}
	e.head.Size = e.finish(isLast)

	if e.head.Columns != 0 {
		store, err := e.waitForValues(ctx)
		if err != nil {
			return err
		}
		e.echoes = e.findEchoes(store, r)
		e.keepValues(store, r)
	}
	if e.coder.Choice(paired) {
		if e.Returned == nil {
			e.Returned = make([]bool, r.Graph.Edges())
		}
		if _, err := e.codePairs(r.Graph, e.Returned); err != nil {
			return err
		}
	}
	e.Echoes = e.codeEchoes(r)
	return nil
}

// takeTurn mirrors the Decoder's. It reports whether the arcs within the window are worth pairing.
func (e *Encoder) takeTurn(r *Records, pairsArcs, isLast bool) (paired bool, err error) {
	c, wanted := e.coder, new(window)
	e.head.Arcs = r.Graph.Edges()
	if pairsArcs {
		wanted = e.chooseWindow(r)
	}
	if err := e.codeWindow(wanted); err != nil {
		return false, err
	}
	e.markWindow()
	sample := e.sampleArcs(r.Graph)
	flags, returned, count := e.answerOffers(r.Graph)
	returns := c.Choice(oftenEnough(count, len(flags)))
	paired = oftenEnough(len(sample.mutual), sample.tried)
	tooSoonToSay := sample.tried < fewTried && len(flags) < fewTried
	expectsReturns := wanted.kind != noWindow && (returns || paired || tooSoonToSay)
	if expectsReturns {
		e.head.Columns, e.head.width = e.history.plan.chooseColumns(r, sample.mutual)
		e.joinValues()
	}

	if returns {
		e.Returned = returned
	}
	if err := e.takeOffers(returns, flags); err != nil {
		return false, err
	}
	if e.head.NewVertices, err = e.codeUsed(&e.wanted); err != nil {
		return false, err
	}
	e.closeWindow()
	if c.Choice(expectsReturns && !isLast) {
		e.addDue(r.Graph, e.Returned)
	}
	return paired && !sample.staysInWindow(), nil
}

// answerOffers returns whether each offer comes true, the same by arc, and how many do.
func (e *Encoder) answerOffers(g *graph.Graph) (flags, returned []bool, count int) {
	if e.window.kind == noWindow {
		return nil, nil, 0
	}
	returned = make([]bool, g.Edges())
	for number, in := range e.windowPages() {
		for _, a := range e.history.due[number] {
			if !in.has(a.offset()) {
				continue
			}
			v, hasRow := e.vertexOf(&e.wanted, number<<pageBits|a.offset())
			u, isUsed := e.vertexOf(&e.wanted, a.source())
			returns := false
			if hasRow && isUsed {
				// An arc that two blocks had is due twice, but returns once.
				if edge, ok := g.FindEdge(v, u); ok && !returned[edge] {
					returns, returned[edge] = true, true
					count++
				}
			}
			flags = append(flags, returns)
		}
	}
	return flags, returned, count
}

// Head returns the head of the section.
func (e *Encoder) Head() Head { return e.head }

// Rest returns the arcs that the codec is to be given.
func (e *Encoder) Rest(arcs *graph.Graph) *graph.Graph {
	if e.Returned == nil {
		return arcs
	}
	return without(arcs, e.Returned)
}

// Finish returns the section.
func (e *Encoder) Finish() []byte { return append(e.head.appendTo(nil), e.coder.Finish()...) }
