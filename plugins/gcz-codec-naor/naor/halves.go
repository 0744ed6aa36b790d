package naor

import (
	"context"
	"slices"

	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/plugins/internal/refuse"
)

// firstHalf returns how many of n vertices are coded by recursion.
func firstHalf(n int) int { return n - n/2 }

type encoder struct {
	adjacent matrix
	order    []uint32 // the vertices coded so far, as the decoder will number them
}

// encode is the paper's CODE for the graph on the first n vertices.
func (e *encoder) encode(ctx context.Context, n int) (*coding.BitWriter, error) {
	code := new(coding.BitWriter)
	if n < 2 {
		e.order = make([]uint32, n)
		return code, nil
	}
	half := firstHalf(n)
	inner, err := e.encode(ctx, half)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	groups := e.groups(half, n)
	rest := coding.NewBitReader(inner.Bytes())
	hide(groups, rest)

	repeats := len(groups) < n-half
	code.WriteBit(repeats)
	for _, g := range groups {
		copyBits(code, coding.NewBitReader(g.neighbourhood), half)
		if repeats {
			coding.Unary().Write(code, uint32(len(g.vertices)-1))
		}
		e.order = append(e.order, g.vertices...)
	}
	for i, v := range e.order[half:] {
		for _, u := range e.order[half : half+i] {
			code.WriteBit(e.adjacent.has(u, v))
		}
	}
	copyBits(code, rest, inner.Len()-rest.Pos())
	return code, nil
}

// groups sorts the vertices from half to n-1 by their neighbours among those already coded.
func (e *encoder) groups(half, n int) []group {
	singles := make([]group, 0, n-half)
	for v := uint32(half); v < uint32(n); v++ {
		var y coding.BitWriter
		for _, u := range e.order {
			y.WriteBit(e.adjacent.has(u, v))
		}
		singles = append(singles, group{y.Bytes(), []uint32{v}})
	}
	slices.SortStableFunc(singles, compareGroups)
	groups := singles[:1]
	for _, g := range singles[1:] {
		if last := &groups[len(groups)-1]; compareGroups(*last, g) == 0 {
			last.vertices = append(last.vertices, g.vertices...)
		} else {
			groups = append(groups, g)
		}
	}
	return groups
}

// decode is the paper's DECODE: it fills in the graph on the first n vertices.
func decode(ctx context.Context, code *coding.BitReader, adjacent matrix, n int) error {
	end := code.Left() // in bits, since a BitReader also counts the padding of each inner code
	for ; n >= 2; n = firstHalf(n) {
		if err := ctx.Err(); err != nil {
			return err
		}
		groups, err := readSecondHalf(code, adjacent, uint32(firstHalf(n)), uint32(n))
		if err != nil {
			return err
		}
		if code.Pos() > end {
			return refuse.Corrupt("%v", coding.ErrShort)
		}
		var inner coding.BitWriter
		if err := reveal(groups, &inner); err != nil {
			return err
		}
		copyBits(&inner, code, end-code.Pos())
		code = coding.NewBitReader(inner.Bytes())
		end = inner.Len()
	}
	for code.Left() > 0 {
		if code.ReadBit() {
			return refuse.Corrupt("bits are left after the last vertex")
		}
	}
	return nil
}

// readSecondHalf reads the edges that have an end from half to n-1, and
// returns those vertices' groups in their stored order.
func readSecondHalf(code *coding.BitReader, adjacent matrix, half, n uint32) ([]group, error) {
	var groups []group
	repeats := code.ReadBit()
	for v := half; v < n; {
		var y coding.BitWriter
		copyBits(&y, code, int(half))
		groups = append(groups, group{neighbourhood: y.Bytes()})
		var twins uint32
		if repeats {
			twins = coding.Unary().Read(code)
		}
		if twins >= n-v {
			return nil, refuse.Corrupt("a neighbourhood is shared by more vertices than there are")
		}
		for range twins + 1 {
			readNeighbours(coding.NewBitReader(y.Bytes()), adjacent, v, 0, half)
			v++
		}
	}
	for v := half; v < n; v++ {
		readNeighbours(code, adjacent, v, half, v)
	}
	if err := code.Err(); err != nil {
		return nil, refuse.Corrupt("%v", err)
	}
	return groups, nil
}

// readNeighbours reads whether v is joined to each vertex from start to end-1.
func readNeighbours(code *coding.BitReader, adjacent matrix, v, start, end uint32) {
	for u := start; u < end; u++ {
		if code.ReadBit() {
			adjacent.join(u, v)
		}
	}
}

// copyBits copies count bits, or none if count is negative.
func copyBits(to *coding.BitWriter, from *coding.BitReader, count int) {
	for ; count > 0; count -= 64 {
		width := min(count, 64)
		to.WriteBits(from.ReadBits(width), width)
	}
}
