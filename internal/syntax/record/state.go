package record

import (
	"bytes"
	"errors"
	"math"

	"github.com/gcz/gcz/internal/wire"
)

// A State either saves a Reader's memory or restores it. Each method takes a
// pointer, which it reads or sets, so a Reader lists its memory only once.
//
// The saved form is varints. Zeros at its end are left out, so a Reader that
// starts from its zero value costs nothing to save.
type State struct {
	restoring bool
	saved     []byte
	fields    wire.Reader
}

// Save returns the state of a Reader.
func Save(r Reader) []byte {
	var s State
	r.State(&s)
	return bytes.TrimRight(s.saved, "\x00")
}

// ErrState marks a saved state that no Reader can have had.
var ErrState = errors.New("the state of the reading is damaged")

// Restore returns a Reader in a saved state, which is not trusted.
func (f *Format) Restore(saved []byte) (Reader, error) {
	r, s := f.New(), State{restoring: true, fields: wire.Reader{Rest: saved}}
	r.State(&s)
	if s.fields.Damaged || len(s.fields.Rest) > 0 {
		return nil, ErrState
	}
	return r, nil
}

// Restoring reports whether the pointers are being set.
func (s *State) Restoring() bool { return s.restoring }

// Int saves or restores a number from 0 to most.
func (s *State) Int(x *int, most int) {
	switch {
	case !s.restoring:
		s.saved = wire.AppendNumber(s.saved, *x)
	case len(s.fields.Rest) == 0:
		*x = 0
	default:
		*x = s.fields.Number(most)
	}
}

// Count saves or restores any natural number that can still be added to.
func (s *State) Count(x *int) { s.Int(x, MaxCount) }

// MaxCount is the largest number that Count and Natural take.
const MaxCount = math.MaxInt >> 1

// Enum saves or restores one of count values.
func Enum[T ~uint8](s *State, x *T, count T) {
	number := int(*x)
	s.Int(&number, int(count)-1)
	*x = T(number)
}

// Length saves or restores the length of a slice, from 0 to most. The caller then does the same for each element.
func Length[S ~[]E, E any](s *State, slice *S, most int) {
	length := len(*slice)
	s.Int(&length, most)
	if s.Restoring() {
		*slice = make(S, length)
	}
}

// Bools saves or restores up to 30 truth values, as the bits of one number from the lowest.
func (s *State) Bools(values ...*bool) {
	bits := 0
	for i, value := range values {
		if *value {
			bits |= 1 << i
		}
	}
	s.Int(&bits, 1<<len(values)-1)
	for i, value := range values {
		*value = bits>>i&1 == 1
	}
}

// String saves or restores a string: its length, and each byte as a number.
func (s *State) String(x *string, longest int) {
	length := len(*x)
	s.Int(&length, longest)
	text := make([]byte, length)
	copy(text, *x)
	for i := range text {
		b := int(text[i])
		s.Int(&b, math.MaxUint8)
		text[i] = byte(b)
	}
	*x = string(text)
}
