package matrix

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/tabular"
)

// writeNPZ writes the arrays that scipy.sparse.save_npz writes for a CSR matrix.
//
//	indices  the column of each entry, from 0
//	indptr   where each row starts among the entries, and where the last one ends
//	format   "csr"
//	shape    the numbers of rows and columns
//	data     the value of each entry
func writeNPZ(ctx context.Context, w io.Writer, g *tabular.Graph, o *convert.Options) error {
	c, err := begin(ctx, g, o)
	if err != nil {
		return err
	}
	m, err := c.build(usualPlacement(g), false)
	if err != nil {
		return err
	}
	c.noteLosses(m)
	if err := writeArrays(w, c.arraysOf(m, max(m.rows, m.columns, m.size()) > math.MaxInt32)); err != nil {
		return err
	}
	return c.writeMap(0)
}

// arraysOf returns the arrays of a matrix, whose indices have 64 bits if wide, and otherwise 32.
func (c *conversion) arraysOf(m *sparse, wide bool) []array {
	indexType := "<i4"
	if wide {
		indexType = "<i8"
	}
	buffer := make([]byte, 0, bufferSize)
	indices := func(w io.Writer) error {
		return c.eachChunk(m, func(chunk []entry) error {
			_, err := w.Write(appendIndices(buffer, chunk, columnShift, wide))
			return err
		})
	}
	starts := func(w io.Writer) error {
		for chunk := range slices.Chunk(m.starts, chunkSize) {
			if _, err := w.Write(appendIndices(buffer, chunk, 0, wide)); err != nil {
				return err
			}
		}
		return nil
	}
	return []array{
		{name: "indices", dataType: indexType, shape: vector(m.size()), write: indices},
		{name: "indptr", dataType: indexType, shape: vector(len(m.starts)), write: starts},
		{name: "format", dataType: "|S3", shape: "()", write: constant([]byte("csr"))},
		{name: "shape", dataType: "<i8", shape: vector(2), write: constant(appendIndices(nil, []int{m.rows, m.columns}, 0, true))},
		c.dataOf(m, buffer),
	}
}

func vector(length int) string { return fmt.Sprintf("(%d,)", length) }

func constant(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// appendIndices appends what is left of each number after a shift.
func appendIndices[T int | entry](dst []byte, numbers []T, shift uint, wide bool) []byte {
	if wide {
		for _, number := range numbers {
			dst = binary.LittleEndian.AppendUint64(dst, uint64(number)>>(shift%64))
		}
		return dst
	}
	for _, number := range numbers {
		dst = binary.LittleEndian.AppendUint32(dst, uint32(uint64(number)>>(shift%64)))
	}
	return dst
}

func (c *conversion) dataOf(m *sparse, buffer []byte) array {
	data, v := array{name: "data", shape: vector(m.size())}, m.values
	data.dataType = [...]string{patternField: "<f8", integerField: "<i8", realField: "<f8", complexField: "<c16"}[v.field]
	if v.field == patternField {
		// Ones of a narrower type would overflow in A @ A, which counts paths.
		data.repeats, data.write = true, func(w io.Writer) error { return writeOnes(c.ctx, w, m.size()) }
		return data
	}
	data.write = func(w io.Writer) error {
		return c.eachChunk(m, func(chunk []entry) error {
			buffer = buffer[:0]
			for _, e := range chunk {
				if v.field == integerField {
					buffer = binary.LittleEndian.AppendUint64(buffer, uint64(v.integers[uint32(e)]))
					continue
				}
				for _, part := range v.parts(uint32(e)) {
					buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(part))
				}
			}
			_, err := w.Write(buffer)
			return err
		})
	}
	return data
}

func writeOnes(ctx context.Context, w io.Writer, count int) error {
	ones := slices.Repeat(binary.LittleEndian.AppendUint64(nil, math.Float64bits(1)), min(count, chunkSize))
	for ; count > 0 && ctx.Err() == nil; count -= chunkSize {
		if _, err := w.Write(ones[:8*min(count, chunkSize)]); err != nil {
			return err
		}
	}
	return ctx.Err()
}
