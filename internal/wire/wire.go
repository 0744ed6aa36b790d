// Package wire lays out the numbers and sections of a payload.
package wire

import "encoding/binary"

// AppendNumber appends x as a varint.
func AppendNumber(out []byte, x int) []byte { return binary.AppendUvarint(out, uint64(x)) }

// AppendSection appends the length of section, and then section.
func AppendSection(out, section []byte) []byte {
	return append(AppendNumber(out, len(section)), section...)
}

// A Reader takes fields off the front of Rest. A field that is cut short or out
// of range reads as zero or empty, and sets Damaged.
type Reader struct {
	Rest    []byte
	Damaged bool
}

// Number reads a varint from 0 to most.
func (r *Reader) Number(most int) int {
	x, size := binary.Uvarint(r.Rest)
	if size <= 0 || most < 0 || x > uint64(most) {
		r.Damaged = true
		return 0
	}
	r.Rest = r.Rest[size:]
	return int(x)
}

// Section reads what AppendSection wrote.
func (r *Reader) Section() []byte {
	size := r.Number(len(r.Rest))
	if size > len(r.Rest) {
		r.Damaged = true
		return nil
	}
	section := r.Rest[:size]
	r.Rest = r.Rest[size:]
	return section
}
