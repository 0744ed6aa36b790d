package pajek

import (
	"github.com/gcz/gcz/internal/syntax/record"
)

// shape returns the size of the matrix. In a two-mode network its rows are the
// vertices of the first mode, and its columns are the rest.
func (r *reader) shape() (rows, columns int) {
	if r.firstMode > 0 {
		return r.firstMode, r.vertices - r.firstMode
	}
	return r.vertices, r.vertices
}

// readCells reads a row of the matrix, or a part of one that is spread over
// lines. Each cell that is not zero is the weight of an edge, whose ends are spelled nowhere.
func (p *pass) readCells(words []record.Span) bool {
	rows, columns := p.shape()
	if p.row >= rows {
		return false
	}
	fits := p.column+len(words) <= columns
	for _, word := range words {
		fits = fits && record.IsNumber(word.In(p.text))
	}
	weight := p.out.Column([]byte("weight"))
	for i, word := range words {
		if fits && !isZero(word.In(p.text)) {
			p.out.CountedID(record.Source, p.row+1)
			p.out.CountedID(record.Target, p.firstMode+p.column+i+1)
			p.out.Value(weight, word.Start, word.End, 0)
			p.out.Emit(record.Edge, word.Start, word.End, record.Pinned|record.OneWay)
		}
	}
	p.column += len(words)
	if !fits || p.column == columns {
		p.row, p.column = p.row+1, 0
	}
	return fits
}

// endMatrix reports a matrix that lacks cells. Its count of vertices may then be
// false, and the cells were put in the wrong rows.
func (p *pass) endMatrix(at int) {
	if rows, _ := p.shape(); p.section == inMatrix && p.row < rows && p.row+p.column > 0 {
		p.out.Unread(at, at)
	}
	p.row, p.column = 0, 0
}

func isZero(number []byte) bool {
	for _, b := range number {
		if b == 'e' || b == 'E' {
			break
		}
		if '1' <= b && b <= '9' {
			return false
		}
	}
	return true
}
