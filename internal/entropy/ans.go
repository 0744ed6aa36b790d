package entropy

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// This file is static range ANS, with a 64-bit state and 32-bit words.
//
// The state is one large number, used as a stack. A table gives each symbol a share
// of the slots in proportion to its probability. Pushing a symbol multiplies the
// state by about slots/size and leaves one of the symbol's slots in the low bits,
// where the decoder finds it with one look-up. Since the last symbol in is the
// first out, the encoder takes the tokens backwards.
//
// A token's extra bits go through the state too, so that most tokens take one check
// for a refill.
const (
	slotBits = 11
	slots    = 1 << slotBits

	// maxJoinedBits is how many extra bits are coded in one step with their
	// symbol. Any more take a step of their own.
	maxJoinedBits = 16
)

// Encode codes tokens for NewReader. They must be among those that t was built from.
func (t *Tables) Encode(tokens *Tokens) []byte {
	// The state starts at zero, below its usual range, so that a short stream
	// pays for no more of it than it fills.
	s := &stack{tables: t, wide: tokens.wide}
	out := make([]byte, 0, tokens.Len()+16)
	for end := tokens.Len(); end > 0; end -= batchTokens {
		words := s.push(tokens.packed[max(end-batchTokens, 0):end])
		out = append(out, s.words[:words]...)
	}
	return binary.LittleEndian.AppendUint64(out, s.state)[:len(out)+(bits.Len64(s.state)+7)/8]
}

const (
	batchTokens = 256
	batchBytes  = 16 * batchTokens // above the two words that a token may shed
)

// A stack takes tokens a batch at a time, so that its loop need not make room, and keeps all it needs in registers.
type stack struct {
	state  uint64
	tables *Tables
	wide   []uint32 // of the tokens still to be pushed
	words  [batchBytes + 4]byte
}

// push takes a batch of tokens backwards, and returns how many bytes of words the state has shed.
func (s *stack) push(batch []uint32) (length uint) {
	state := s.state
	for _, packed := range slices.Backward(batch) {
		context, symbol := unpack(packed)
		share, width := s.tables.byContext[context].shares[symbol], valueRanges[symbol].extra
		extra := uint64(packed)
		if width > packedBits {
			extra, s.wide = uint64(s.wide[len(s.wide)-1]), s.wide[:len(s.wide)-1]
			if width > maxJoinedBits {
				high := (width - maxJoinedBits) & 63
				if state>>(-high&63) != 0 {
					binary.LittleEndian.PutUint32(s.words[length%batchBytes:][:4], uint32(state))
					state, length = state>>32, length+4
				}
				state, width = state<<high|extra>>maxJoinedBits&(1<<high-1), maxJoinedBits
			}
		}

		// A word is always written, and kept only if the state is full. A branch on that could not be predicted.
		size := uint64(share.size)
		binary.LittleEndian.PutUint32(s.words[length%batchBytes:][:4], uint32(state))
		if state>>((64-slotBits-width)&63) >= size {
			state, length = state>>32, length+4
		}
		state = state<<(width&63) | extra&(1<<(width&63)-1)
		state += state/size*(slots-size) + uint64(share.start)
	}
	s.state = state
	return length
}

// A TokenReader decodes a stream of tokens. It never fails: damaged input
// turns into wrong values, which the model must bound.
type TokenReader struct {
	state    uint64
	unread   int // how many bytes of words are left; they are read from the end
	words    []byte
	tables   *Tables
	adaptive *adaptiveTokens // replaces all the above if set
}

// NewReader returns a reader of what Encode wrote.
func (t *Tables) NewReader(data []byte) *TokenReader {
	unread := max(len(data)-5, 0) &^ 3
	var state [8]byte
	copy(state[:], data[unread:])
	return &TokenReader{state: binary.LittleEndian.Uint64(state[:]), unread: unread, words: data, tables: t}
}

// Read returns the value of the next token, which has the given context.
func (r *TokenReader) Read(context int) uint32 {
	if r.adaptive != nil {
		return r.adaptive.code(context, 0)
	}
	t := r.tables.byContext[uint(context)%MaxContexts]
	slot := r.state & (slots - 1)
	symbol := t.symbolAt[slot]
	share, values := t.shares[symbol], valueRanges[symbol]
	state := uint64(share.size)*(r.state>>slotBits) + slot - uint64(share.start)
	if values.extra > maxJoinedBits {
		low := r.take(state, maxJoinedBits)
		return values.base + low + r.take(r.state, values.extra-maxJoinedBits)<<maxJoinedBits
	}
	value := values.base + uint32(state)&(1<<(values.extra&31)-1)
	state >>= values.extra & 63
	if unread := r.unread; unread >= 4 {
		// As take, but with no branch on the state, which cannot be predicted.
		refill := uint64(int64(state>>32-1) >> 63)
		state = state<<(refill&32) | uint64(binary.LittleEndian.Uint32(r.words[unread-4:unread]))&refill
		r.unread = unread - int(refill&4)
	}
	r.state = state
	return value
}

// take returns the low bits of state, and keeps the rest, refilled.
func (r *TokenReader) take(state uint64, width uint8) uint32 {
	r.state = state >> (width & 63)
	if r.state < 1<<32 && r.unread > 0 {
		r.unread -= 4
		r.state = r.state<<32 | uint64(binary.LittleEndian.Uint32(r.words[r.unread:]))
	}
	return uint32(state) & (1<<(width&31) - 1)
}

// Drained reports whether nothing is left to read. After the last token of an
// undamaged stream it is true.
func (r *TokenReader) Drained() bool { return r.state == 0 && r.unread == 0 }
