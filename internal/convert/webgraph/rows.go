package webgraph

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/gcz/gcz/pkg/coding"
)

var (
	errDegree    = errors.New("the degree exceeds the vertices, or the arcs that are left")
	errReference = errors.New("the reference is outside the window")
	errBlock     = errors.New("a block runs past the end of the reference")
	errExcess    = errors.New("there are more targets than the degree")
	errTarget    = errors.New("a target is no vertex")
	errRepeat    = errors.New("a target is repeated")
)

// A rowReader reads the targets of each vertex in turn. After its degree, a row has three parts:
//
//   - Blocks say which stretches of a recent row, the reference, to copy.
//   - Intervals are runs of consecutive targets among the rest.
//   - Residuals are what is left, each as the gap from the one before.
type rowReader struct {
	*header
	in *stream

	vertex   int64 // whose row is next
	arcsRead int64

	// recent has the row of v at v % (window + 1). It grows with the rows that are read.
	recent [][]run

	missing                            int64 // targets of the row that are still to come
	copied, spanned, scattered, extras []run // its three parts, and the last two merged
}

// next returns the next row, which is valid until the next call.
func (r *rowReader) next() ([]run, error) {
	slot := r.vertex % (r.window + 1)
	if slot == int64(len(r.recent)) {
		r.recent = append(r.recent, nil)
	}
	row, err := r.readRow(r.recent[slot][:0])
	r.recent[slot] = row
	r.vertex++
	return row, cmp.Or(r.in.err(), err) // what follows a failed read means nothing
}

// finish checks that the file ends with its last row, and has all its arcs.
func (r *rowReader) finish() error {
	if r.arcsRead != r.arcs {
		return fmt.Errorf("it has %d arcs, want %d", r.arcsRead, r.arcs)
	}
	return r.in.finish()
}

func (r *rowReader) number(c component) int64 { return r.in.number(r.codes[c]) }

// firstTarget reads a target as its distance from the row's own vertex.
func (r *rowReader) firstTarget(c component) int64 {
	return r.vertex + coding.Unzigzag(uint64(r.number(c)))
}

func (r *rowReader) readRow(row []run) ([]run, error) {
	degree := r.number(outdegrees)
	if degree == 0 {
		return row, nil
	}
	if degree > min(r.nodes, r.arcs-r.arcsRead) {
		return nil, errDegree
	}
	r.arcsRead += degree
	r.missing = degree
	r.copied, r.spanned, r.scattered = r.copied[:0], r.spanned[:0], r.scattered[:0]
	if err := r.readBlocks(); err != nil {
		return nil, err
	}
	if err := r.readIntervals(); err != nil {
		return nil, err
	}
	err := r.readResiduals()
	if err != nil {
		return nil, err
	}
	if r.extras, err = merge(r.extras[:0], r.spanned, r.scattered); err != nil {
		return nil, err
	}
	return merge(row, r.copied, r.extras)
}

// readBlocks reads the reference and its blocks. They are in turn copied and skipped, and so is what follows the last.
func (r *rowReader) readBlocks() error {
	if r.window == 0 {
		return nil
	}
	back := r.number(references)
	if back == 0 {
		return nil
	}
	if back > min(r.window, r.vertex) {
		return errReference
	}
	reference := cursor{runs: r.recent[(r.vertex-back)%(r.window+1)]}
	count := r.number(blockCount)
	for i := range count {
		length := r.number(blocks) + min(i, 1) // only the first can be empty, so the others are stored less one
		for length > 0 {
			piece, ok := reference.take(length)
			if !ok {
				return errBlock
			}
			if i%2 == 0 {
				r.addCopied(piece)
			}
			length -= piece.length()
		}
		if err := r.in.err(); err != nil {
			return err
		}
	}
	for count%2 == 0 && len(reference.runs) > 0 {
		piece, _ := reference.take(r.nodes)
		r.addCopied(piece)
	}
	if r.missing < 0 {
		return errExcess
	}
	return nil
}

func (r *rowReader) addCopied(piece run) {
	r.copied = append(r.copied, piece)
	r.missing -= piece.length()
}

func (r *rowReader) readIntervals() error {
	if r.missing == 0 || r.minInterval == 0 {
		return nil
	}
	for i := range r.number(intervals) {
		var first int64
		if i == 0 {
			first = r.firstTarget(intervals)
		} else {
			first = int64(r.spanned[i-1].end) + 1 + r.number(intervals) // two intervals never touch
		}
		if err := r.add(&r.spanned, first, r.minInterval+r.number(intervals)); err != nil {
			return err
		}
	}
	return nil
}

func (r *rowReader) readResiduals() error {
	for i := range r.missing {
		var target int64
		if i == 0 {
			target = r.firstTarget(residuals)
		} else {
			target = int64(r.scattered[i-1].end) + r.number(residuals)
		}
		if err := r.add(&r.scattered, target, 1); err != nil {
			return err
		}
	}
	return nil
}

// add checks some targets that have just been read, and adds them to a part of the row.
func (r *rowReader) add(part *[]run, first, length int64) error {
	switch {
	case length > r.missing:
		return errExcess
	case first < 0 || first+length > r.nodes:
		return errTarget
	}
	*part = append(*part, run{uint32(first), uint32(first + length)})
	r.missing -= length
	return r.in.err()
}
