package webgraph

import (
	"cmp"
	"errors"

	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
)

// writePayload writes the header, and then drains the columns in the given order.
func writePayload(s scheme, columns *[fields]column, order []field) []byte {
	var w coding.BitWriter
	w.WriteBit(s.directed)
	coding.Gamma().Write(&w, uint32(s.window))
	coding.Gamma().Write(&w, uint32(s.minInterval))
	for f := range columns {
		columns[f].writeHeader(&w)
	}
	for _, f := range order {
		columns[f].write(&w)
	}
	return w.Bytes()
}

func (d *decoder) readHeader() error {
	directed := d.bits.ReadBit()
	window := coding.Gamma().Read(d.bits)
	minInterval := coding.Gamma().Read(d.bits)
	if max(window, minInterval) > graph.MaxSize {
		return errors.New("the window or the shortest interval is out of range")
	}
	d.scheme = scheme{directed, int(window), int(minInterval)}
	for f := range d.columns {
		if err := d.columns[f].readHeader(d.bits); err != nil {
			return cmp.Or(d.bits.Err(), err)
		}
	}
	return d.bits.Err()
}
