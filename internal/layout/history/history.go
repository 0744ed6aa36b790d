// Package history is what a block may use of the blocks before it.
//
// Blocks keep memory bounded, but a graph that spans several would pay in each for
// what the earlier ones have said. The history remembers three things, as an LZ
// window remembers bytes:
//
//   - The vertices so far. A block says which of them it uses, and spells only new
//     names. How many blocks have used each, and how lately, predicts that choice (subset.go).
//   - The arcs whose reverse is still due. In a file that is grouped by source, u→v
//     predicts v→u in the row of v. The block with that row says which came true.
//     Those are the returned arcs, and the codec is given only the others (due.go).
//   - The values of those arcs, such as weights. A returned arc that has the same
//     is an echo, and the columns are given only the others (values.go).
//
// Blocks that share a history are a chain. They take turns with it, in order,
// and do all else side by side (turn.go). docs/spec/history.md specifies the bytes.
package history

import (
	"errors"

	"github.com/gcz/gcz/internal/document/word"
)

// ErrCorrupt says that a block does not fit the history of those before it.
var ErrCorrupt = errors.New("the block does not fit the history of the blocks before it")

// A History is what a chain of blocks has left. It is for one goroutine at a time.
type History struct {
	naming naming
	limit  int // on its size between blocks, in bytes
	blocks int // so far
	forgot bool

	// A vertex has the same handle in every block. The pages hold what is known
	// of each, and are nil where there is no vertex.
	pages     []*page
	pageCount int
	names     *word.Set // by handle; nil if ids are their own handles

	due      [][]dueArc // by the page of their target, in the order in which they came
	dueCount int

	slots  slots
	values relay[valueStore]

	// The models go on learning from block to block.
	rowsModel, usedModel subsetModel
	windowModel          windowModel
	returnsModel         flagModel

	plan plan // only an encoder has one
}

// A naming says how handles stand for ids, and how a block numbers its vertices.
type naming int

const (
	byNumber  naming = iota // each id is a natural number, and its own handle; blocks go by handle
	byArrival               // each new name gets the next handle; blocks go by handle
	byName                  // the same, but blocks go by the natural order of the names
	byBytes                 // the same, but by the order of their bytes
	namings
)

func newHistory(naming naming, limit int) *History {
	h := &History{naming: naming, limit: limit}
	if naming != byNumber {
		h.names = word.NewSet(nil)
	}
	return h
}

const (
	pageBits = 10
	pageSize = 1 << pageBits

	mostHandles  = 1 << 31
	mostNameText = 1 << 30
)

// A page has a range of handles.
type page struct {
	known    bitmap // some block has used the vertex
	passed   bitmap // its row has come, so no arc to it is due any more
	states   [pageSize]state
	lastUsed int // block
}

// A state is what is known of one vertex.
type state uint16

const (
	usesMask  = 0xf // how many blocks have used it, up to 15
	lastShift = 4   // four bits: the last of them, mod 16
	flagShift = 8   // the recentFlags of the arcs from it that were offered
)

// age returns how many blocks have passed since the last that used a vertex, mod 16.
func (h *History) age(st state) int { return int((state(h.blocks) - 1 - st>>lastShift) % 16) }

func (h *History) state(handle uint32) *state {
	return &h.pages[handle>>pageBits].states[handle%pageSize]
}

// page returns nil if there is no such page.
func (h *History) page(number uint32) *page {
	if int(number) < len(h.pages) {
		return h.pages[number]
	}
	return nil
}

// handleLimit is above every handle.
func (h *History) handleLimit() uint32 {
	if h.names == nil {
		return mostHandles
	}
	return uint32(h.names.Len())
}

// What each thing counts for in the size of a History. The figures are part of
// the format, since they decide what is forgotten.
const (
	pageBytes       = 3 << 10
	pageNumberBytes = 64 // for each number up to the highest, whether or not it has a page
	dueBytes        = 10
	nameBytes       = 32 // besides its text
	slotBytes       = 4  // besides its values
)

// size returns about how many bytes of memory the History takes.
func (h *History) size() int64 {
	return h.vertexBytes() + dueBytes*int64(h.dueCount) + int64(slotBytes+h.slots.width)*int64(h.slots.made)
}

func (h *History) vertexBytes() int64 {
	size := pageBytes*int64(h.pageCount) + pageNumberBytes*int64(len(h.pages))
	if h.names != nil {
		size += nameBytes*int64(h.names.Len()) + int64(len(h.names.Text))
	}
	return size
}
