package matrix

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/tabular"
)

// writeMatrixMarket writes the coordinate form of "The Matrix Market Exchange Formats: Initial Design".
//
//	%%MatrixMarket matrix coordinate FIELD SYMMETRY
//	ROWS COLUMNS ENTRIES
//	ROW COLUMN [VALUE [IMAGINARY]]
//
// Indices count from 1. A symmetric matrix lists only its lower triangle.
func writeMatrixMarket(ctx context.Context, w io.Writer, g *tabular.Graph, o *convert.Options) error {
	c, err := begin(ctx, g, o)
	if err != nil {
		return err
	}
	p, symmetry := usualPlacement(g), "general"
	if p == mirrored && g.UndirectedEdges == g.Edges {
		p, symmetry = lowerTriangle, "symmetric"
	}
	m, err := c.build(p, true)
	if err != nil {
		return err
	}
	c.noteLosses(m)

	_, err = fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate %s %s\n%d %d %d\n", m.values.field, symmetry, m.rows, m.columns, m.size())
	if err != nil {
		return err
	}
	var (
		text, rowText []byte
		row, written  int // the row counts from 1, so it ends at m.starts[row]
	)
	err = c.eachChunk(m, func(chunk []entry) error {
		text = text[:0]
		for _, e := range chunk {
			if written == m.starts[row] {
				for written == m.starts[row] {
					row++
				}
				rowText = append(strconv.AppendInt(rowText[:0], int64(row), 10), ' ')
			}
			text = strconv.AppendUint(append(text, rowText...), uint64(columnOf(e))+1, 10)
			text = append(m.values.appendText(text, uint32(e)), '\n')
			written++
		}
		_, err := w.Write(text)
		return err
	})
	if err != nil {
		return err
	}
	return c.writeMap(1)
}
