package table

import (
	"bytes"
	"errors"
	"slices"

	"github.com/gcz/gcz/internal/syntax/record"
)

// This file turns down rows that can be cut into columns, but whose columns are not those of edges.

var errSections = errors.New("its first rows name vertices, and its later rows join them")

func (t *trial) checkLikeEdges() error {
	switch {
	case t.hasWrongSeparator():
		return errNoRows
	case t.hasSections():
		return errSections
	case t.areMeasurements(), t.hasAttributesForTargets():
		return errNoEnds
	}
	return nil
}

// hasWrongSeparator reports whether one of the first two cells is a number and
// the other is numbers with their punctuation, as when "1 2 5,6,7" is cut at its commas.
func (t *trial) hasWrongSeparator() bool {
	for place := range 2 {
		if !t.columns[1-place].isWhole() || place == 1 && t.target != 1 {
			continue
		}
		joined := 0
		for i := t.first; i < len(t.rows); i++ {
			if value := t.cell(&t.rows[i], place); areJoinedNumbers(value) && !t.rows[i].cells[place].quoted {
				joined++
			}
		}
		if t.columns[place].nearlyAll(joined) {
			return true
		}
	}
	return false
}

func areJoinedNumbers(value []byte) bool {
	const marks = " \t,;"
	return bytes.ContainsAny(value, marks) && len(bytes.Trim(value, marks+"0123456789.")) == 0
}

// hasAttributesForTargets is true of NetworkX's multiline adjacency lists, which have a line such as "b {}" for each neighbour.
func (t *trial) hasAttributesForTargets() bool {
	return t.separator == blanks && slices.ContainsFunc(t.rows[t.first:], func(r row) bool {
		target := t.cell(&r, t.target)
		return string(target) == "{}" || bytes.HasPrefix(target, []byte("{'"))
	})
}

// hasSections reports whether rows of a number and a name are followed by rows of two numbers.
func (t *trial) hasSections() bool {
	const fewestRows = 3
	if t.source != 0 || t.target != 1 || !t.columns[0].isWhole() {
		return false
	}
	isEdge := func(r row) bool {
		_, ok := record.Natural(t.cell(&r, 1))
		return ok
	}
	data := t.rows[t.first:]
	names := slices.IndexFunc(data, isEdge)
	if names < fewestRows || len(data)-names < fewestRows || classOf(t.cell(&data[0], 0)) != whole {
		return false
	}
	return !slices.ContainsFunc(data[names:], func(r row) bool { return !isEdge(r) })
}

// areMeasurements reports whether the ends have fractions, and are not just ids
// that look so, as arXiv's do. Those would be the only two such columns, and have no whole numbers among them.
func (t *trial) areMeasurements() bool {
	source, target := t.columns[t.source], t.columns[t.target]
	if source.isReal() && target.isReal() {
		return slices.ContainsFunc(t.columns, func(c *column) bool { return c != source && c != target && c.isReal() })
	}
	isMixed := func(c *column) bool { return c.isNumeric() && !c.isWhole() && !c.isReal() }
	return isMixed(source) && isMixed(target)
}
