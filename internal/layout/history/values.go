package history

import (
	"bytes"
	"context"
	"slices"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/graph"
)

// This file keeps the values of the due arcs, for the reverses that echo them.
//
// A due arc has the number of a slot, which it is given in the block's first turn.
// The slots are filled and read in the second, once a decoder has the columns.

const (
	// MostColumns is how many of a block's edge columns the history can choose among.
	MostColumns = 8

	widestValues = 64
	mostSlots    = 1<<(64-slotShift) - 1
)

// A slot holds the values of one arc: each as a byte for its length and then its bytes, and zeros to fill it.
type slot uint32

// noSlot is that of an arc whose values are not kept. It holds zeros.
const noSlot slot = 0

// slots deals out the slots.
type slots struct {
	width      int // of each, in bytes; 0 until a block has Columns
	made, most int
	spare      []slot
}

func (s *slots) take() slot {
	if last := len(s.spare) - 1; last >= 0 {
		taken := s.spare[last]
		s.spare = s.spare[:last]
		return taken
	}
	if s.made == s.most {
		return noSlot
	}
	s.made++
	return slot(s.made)
}

func (s *slots) free(freed slot) {
	if freed != noSlot {
		s.spare = append(s.spare, freed)
	}
}

// joinValues gives a block with Columns its place in the relay of the values. It
// reports whether the block's width is the chain's.
func (s *step) joinValues() bool {
	h, width := s.history, s.head.width
	if s.head.Columns == 0 {
		return true
	}
	s.turn.values = h.values.next()
	if h.slots.width == 0 {
		h.slots.width, h.slots.most = width, min(h.limit/2/(slotBytes+width), mostSlots)
		s.newValues = &valueStore{width: width}
	}
	return h.slots.width == width
}

// A valueStore has the contents of the slots, in chunks so that growing copies nothing.
type valueStore struct {
	width  int
	chunks [][]byte
}

func (v *valueStore) at(s slot) []byte {
	const chunkSlots = 1 << 10
	for int(s/chunkSlots) >= len(v.chunks) {
		v.chunks = append(v.chunks, make([]byte, chunkSlots*v.width))
	}
	return v.chunks[s/chunkSlots][int(s%chunkSlots)*v.width:][:v.width]
}

// waitForValues takes the block's second turn.
func (s *step) waitForValues(ctx context.Context) (*valueStore, error) {
	if s.newValues != nil {
		return s.newValues, nil
	}
	store, err := s.turn.values.wait(ctx)
	if err == nil && store == nil {
		err = ErrCorrupt
	}
	return store, err
}

// Records are a block's edge records.
type Records struct {
	Graph   *graph.Graph // of their distinct arcs
	Sources []uint32     // by record
	Arcs    []uint32     // by record; nil if record i is arc i

	// Columns are the first that have one value for each record, at most MostColumns.
	Columns []*word.List

	first []uint32 // by arc: its first record; made when needed
}

// recordOf returns the first record of an arc that the block has. Its values count as the arc's.
func (r *Records) recordOf(source, target uint32) int {
	edge, _ := r.Graph.FindEdge(source, target)
	if r.Arcs == nil {
		return int(edge)
	}
	if r.first == nil {
		r.first = make([]uint32, r.Graph.Edges())
		for record, edge := range slices.Backward(r.Arcs) {
			r.first[edge] = uint32(record)
		}
	}
	return int(r.first[edge])
}

// Chosen returns those of some columns that have their bit set.
func Chosen[Column any](columns []Column, set uint8) (chosen []Column) {
	for i, column := range columns {
		if set>>i&1 == 1 {
			chosen = append(chosen, column)
		}
	}
	return chosen
}

// pack fills a slot with the values of a record. If they do not fit, it leaves zeros and reports false.
func pack(into []byte, columns []*word.List, record int) bool {
	var scratch [8]byte
	clear(into)
	rest := into
	for _, column := range columns {
		value := column.Bytes(record, &scratch)
		if len(value) >= len(rest) {
			clear(into)
			return false
		}
		rest[0] = byte(len(value))
		rest = rest[1+copy(rest[1:], value):]
	}
	return true
}

// unpack gives a record the values in a slot, and reports whether that has enough. The columns must own their Text.
func unpack(from []byte, columns []*word.List, record int) bool {
	for _, column := range columns {
		if len(from) == 0 || int(from[0]) >= len(from) {
			return false
		}
		column.Words[record] = column.Keep(from[1:][:from[0]])
		from = from[1+from[0]:]
	}
	return true
}

// findEchoes returns, for each arc that was offered and returned, whether it has the
// values of its reverse. It returns nil if too few have for that to pay.
func (s *step) findEchoes(store *valueStore, r *Records) []bool {
	columns, echoes := Chosen(r.Columns, s.head.Columns), make([]bool, len(s.returned))
	own, last := make([]byte, store.width), make([]byte, store.width)
	misses, changes := 0, 0
	for i, a := range s.returned {
		echoes[i] = pack(own, columns, r.recordOf(a.source, a.target)) && bytes.Equal(own, store.at(a.slot))
		misses += int(entropy.BitOf(!echoes[i]))
		changes += int(entropy.BitOf(!bytes.Equal(own, last)))
		own, last = last, own
	}
	if !echoesPay(misses, changes) {
		return nil
	}
	return echoes
}

// codeEchoes codes what findEchoes has returned. It returns whether each record is an echo, or nil if none is.
func (s *step) codeEchoes(r *Records) (byRecord []bool) {
	if s.head.Columns == 0 || len(s.returned) == 0 || !s.coder.Choice(s.echoes != nil) {
		return nil
	}
	if s.coder.Decoding() {
		s.echoes = make([]bool, len(s.returned))
	}
	var (
		models [32]entropy.Bit
		recent recentFlags
	)
	byRecord = make([]bool, len(r.Sources))
	for i, a := range s.returned {
		flag := s.coder.Bit(&models[recent], entropy.BitOf(s.echoes[i]))
		s.echoes[i], recent = flag == 1, recent.then(flag)
		byRecord[r.recordOf(a.source, a.target)] = s.echoes[i]
	}
	return byRecord
}

// keepValues fills the slots of the arcs that have become due, and ends the block's second turn.
func (s *step) keepValues(store *valueStore, r *Records) {
	columns := Chosen(r.Columns, s.head.Columns)
	for _, a := range s.added {
		if a.slot != noSlot {
			pack(store.at(a.slot), columns, r.recordOf(a.source, a.target))
		}
	}
	s.turn.values.pass(store)
}
