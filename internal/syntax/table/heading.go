package table

import (
	"bytes"
	"slices"

	"github.com/gcz/gcz/internal/syntax/record"
)

// This file tells the rows before the data from the data.

// looksLikeData reports whether a row has the length of the others, and cells like theirs.
func (t *trial) looksLikeData(r *row) bool {
	filled, hasEnds := 0, t.startsWithIDs(r)
	for i, c := range t.columns {
		value := t.cell(r, i)
		if !hasEnds && !c.couldHold(value) {
			return false
		}
		if len(value) > 0 {
			filled++
		}
	}
	return filled >= 2 && len(r.cells) >= t.fewest && (r.width() <= t.most || t.isLongerEdge(r))
}

// startsWithIDs reports whether a row starts so much like the others that an odd
// cell does not make it a heading, as in "1,2,unknown", or in "root,n1" above "n1,n2".
func (t *trial) startsWithIDs(r *row) bool {
	first, second := t.columns[0], t.columns[1]
	a, b := t.cell(r, 0), t.cell(r, 1)
	if first.isNumeric() || second.isNumeric() {
		return first.isWhole() && second.isWhole() && (classOf(a) == whole && classOf(b) == whole || t.joinsNameAndNumber(r))
	}
	isID := func(value []byte) bool {
		isKnown := first.distinct[string(value)] || second.distinct[string(value)]
		return classOf(value) == code && (isKnown || first.stem != "" && first.stem == second.stem && first.stem == string(stemOf(value)))
	}
	return isID(a) || isID(b)
}

// joinsNameAndNumber reports whether a row such as "root,1" has a name at one end, and at the other
// a number that later rows have too. With blanks between them it may as well be a title, as "Graph 1"
// is. And a wide row may be the heading of a matrix.
func (t *trial) joinsNameAndNumber(r *row) bool {
	const widest = 4
	isKnown := func(value []byte) bool {
		return classOf(value) == whole && (t.columns[0].distinct[string(value)] || t.columns[1].distinct[string(value)])
	}
	a, b := t.cell(r, 0), t.cell(r, 1)
	return t.separator != blanks && t.separator != ':' && t.most <= widest && r.width() >= t.fewest &&
		len(a) > 0 && len(b) > 0 && (isKnown(a) || isKnown(b))
}

// joinsKnownNames reports whether a row starts with names that later rows have too, as
// "Ann,Bob,unknown" may above a column of numbers. A heading may have one such name by
// chance, so one is enough only below a row that could be the heading.
func (t *trial) joinsKnownNames(place int) bool {
	r := &t.rows[place]
	names := t.plainNames(r)
	isCommon := func(name string) bool { return slices.Contains(commonNames, name) }
	if len(r.cells) < t.fewest || r.width() > t.most || hasKnownNames(names) || slices.ContainsFunc(names, isCommon) {
		return false
	}
	known := 0
	for column := range 2 {
		value := t.cell(r, column)
		hasValue := func(later row) bool {
			isCopy := bytes.Equal(t.in.Trimmed(later.Line), t.in.Trimmed(r.Line)) // as a repeated heading is
			return !isCopy && (bytes.Equal(t.cell(&later, 0), value) || bytes.Equal(t.cell(&later, 1), value))
		}
		if len(value) == 0 || t.columns[column].isNumeric() {
			return false
		}
		if slices.ContainsFunc(t.rows[place+1:], hasValue) {
			known++
		}
	}
	return known == 2 || known == 1 && place > 0 && t.rows[place-1].width() >= t.fewest
}

// isLongerEdge tells an edge with a further column from a line of sizes.
func (t *trial) isLongerEdge(r *row) bool {
	return t.columns[0].isWhole() && classOf(t.cell(r, 0)) == whole && naturals(t.in.Text[r.Start:r.End]) == nil
}

// findData sets t.first to the first row of data, and t.headingRow to the heading if there is one.
func (t *trial) findData(header record.Answer) {
	if header != record.No && len(t.rows) > 1 && t.isNumberedHeading(&t.rows[0]) {
		t.headingRow, t.first = 0, 1
		return
	}
	for t.first < min(mostTitles, len(t.rows)-1) && !t.looksLikeData(&t.rows[t.first]) && !t.joinsKnownNames(t.first) {
		if header == record.No && len(t.rows[t.first].cells) >= t.fewest && t.rows[t.first].width() >= 2 {
			return
		}
		t.first++
	}
	if header == record.No {
		return
	}
	for i := range t.first {
		if t.couldHead(&t.rows[i]) && (t.headingRow < 0 || !t.knownHeading && hasKnownNames(t.plainNames(&t.rows[i]))) {
			t.headingRow, t.knownHeading = i, hasKnownNames(t.plainNames(&t.rows[i]))
		}
	}

	// Below a sure heading, a whole row with a number in its place is data, however odd its other cells.
	for i := t.headingRow + 1; t.knownHeading && i < t.first; i++ {
		if r := &t.rows[i]; len(r.cells) >= t.fewest && r.width() <= t.most && t.hasMeasure(r) {
			t.first = i
		}
	}

	// Among names a heading looks like any row, and with blanks between the cells so does a title.
	for i := t.first; i < min(t.first+2, len(t.rows)) && !t.knownHeading; i++ {
		if names := t.plainNames(&t.rows[i]); t.hasOnlyNewWords(i) && hasKnownNames(names) || i == 0 && isPlainestHeading(names) {
			t.headingRow, t.first, t.knownHeading = i, i+1, true
		}
	}
	switch {
	case t.headingRow >= 0:
		if t.first < len(t.rows) && t.isUnits(&t.rows[t.first]) {
			t.first++
		}
	case header == record.Yes && !t.hasCommentHeading() || t.neverRecurs(t.first):
		t.headingRow = t.first
		t.first++
	case t.first == 0 && t.isSizes(&t.rows[0]):
		t.first++
	}
}

// isPlainestHeading is true of "source,target". That is a heading even in a flow network with a vertex called source.
func isPlainestHeading(names []string) bool {
	return len(names) >= 2 && names[0] == "source" && names[1] == "target"
}

// isNumberedHeading is true of ",0,1", which pandas writes above an index and columns that have no names.
func (t *trial) isNumberedHeading(r *row) bool {
	for i := 1; i < len(r.cells); i++ {
		if number, ok := record.Natural(t.cell(r, i)); !ok || number != i-1 {
			return false
		}
	}
	return len(r.cells) > 2 && r.cells[0].isEmpty() && t.columns[0].filled() == t.columns[0].rows
}

func (t *trial) hasCommentHeading() bool {
	_, line := t.heading()
	return line >= 0
}

// couldHead allows for the index column that pandas leaves unnamed, and that R leaves out.
func (t *trial) couldHead(r *row) bool {
	return r.width() >= max(2, t.fewest-1) && (r.width() <= t.most || t.separator != blanks) && naturals(t.in.Text[r.Start:r.End]) == nil
}

// hasOnlyNewWords reports whether the first two cells of a row come in no later row.
func (t *trial) hasOnlyNewWords(row int) bool {
	a, b := t.cell(&t.rows[row], 0), t.cell(&t.rows[row], 1)
	for i := row + 1; i < len(t.rows); i++ {
		c, d := t.cell(&t.rows[i], 0), t.cell(&t.rows[i], 1)
		if bytes.Equal(a, c) != bytes.Equal(b, d) && len(a) > 0 || bytes.Equal(a, d) || bytes.Equal(b, c) {
			return false
		}
	}
	return true
}

var unitWords = []string{"", "-", "id", "name", "text", "string", "str", "int", "integer", "unit", "units"}

// isUnits reports whether a row says what its columns hold, as "(id),(id),(km)" does.
func (t *trial) isUnits(r *row) bool {
	for i := range min(len(r.cells), 2) {
		value := t.cell(r, i)
		bracketed := len(value) > 0 && (value[0] == '(' || value[0] == '[') && !t.startsAlike(value[0], i)
		if !bracketed && !slices.Contains(unitWords, plainName(value)) {
			return false
		}
	}
	return true
}

func (t *trial) startsAlike(first byte, column int) bool {
	return bytes.HasPrefix(t.cell(&t.rows[len(t.rows)-1], column), []byte{first})
}

// neverRecurs reports whether a row's ends are words that come nowhere else,
// while nearly every other row has an end that does.
func (t *trial) neverRecurs(row int) bool {
	const fewestRows, tried, searched = 4, 48, 1 << 20
	source, target, _ := sharingEnds(t.columns)
	if len(t.rows)-row <= fewestRows || t.hasMeasure(&t.rows[row]) {
		return false
	}
	text := t.in.Text[:min(len(t.in.Text), searched)]
	recurs := func(r int) bool {
		return t.comesTwice(text, t.cell(&t.rows[r], source)) || t.comesTwice(text, t.cell(&t.rows[r], target))
	}
	for _, end := range []int{source, target} {
		if classOf(t.cell(&t.rows[row], end)) != word || t.comesTwice(t.in.Text, t.cell(&t.rows[row], end)) {
			return false
		}
	}
	others, alone := min(len(t.rows)-row-1, tried), 0
	for i := 0; i < others && alone <= others/16; i++ {
		if !recurs(row + 1 + i) {
			alone++
		}
	}
	return alone <= others/16
}

// hasMeasure reports whether a row has a number in a column of numbers, where a heading would have a name.
func (t *trial) hasMeasure(r *row) bool {
	for i, c := range t.columns {
		if c.isNumeric() && classOf(t.cell(r, i)).isNumber() {
			return true
		}
	}
	return false
}

// comesTwice reports whether a value stands twice in text as a whole word.
func (t *trial) comesTwice(text, value []byte) bool {
	isBorder := func(at int) bool {
		return at < 0 || at >= len(text) || text[at] == t.separator || text[at] <= ' ' || text[at] == '"'
	}
	found := 0
	for at := 0; found < 2 && len(value) > 0; at += len(value) {
		i := bytes.Index(text[at:], value)
		if i < 0 {
			break
		}
		at += i
		if isBorder(at-1) && isBorder(at+len(value)) {
			found++
		}
	}
	return found == 2
}

// isSizes reports whether the first row gives the numbers of vertices and of rows.
func (t *trial) isSizes(first *row) bool {
	sizes := naturals(t.in.Text[first.Start:first.End])
	if len(sizes) < 2 || len(t.rows) <= 3 || !t.columns[0].isWhole() || !t.columns[1].isWhole() {
		return false
	}
	vertices, edges := slices.Max(sizes[:len(sizes)-1]), sizes[len(sizes)-1]
	highest, highestLast := 0, 0
	for i := 1; i < len(t.rows); i++ {
		source, _ := record.Natural(t.cell(&t.rows[i], 0))
		target, _ := record.Natural(t.cell(&t.rows[i], 1))
		last, _ := record.Natural(t.cell(&t.rows[i], len(sizes)-1))
		highest, highestLast = max(highest, source, target), max(highestLast, last)
	}
	// A count of edges that no id or value could be leaves little doubt.
	standsOut := edges > highestLast && edges > highest
	if vertices < highest && !standsOut || vertices < len(t.columns[0].distinct) {
		return false
	}
	rest := bytes.TrimRight(t.in.Text[first.Next:], " \t\r\n")
	rows := bytes.Count(rest, []byte{t.in.Newline}) + 1
	if t.in.Ending != record.Final {
		return standsOut && vertices >= highest && edges > vertices+1 && 2*edges >= rows
	}
	if t.whole && !standsOut && vertices > highest+1 {
		return false
	}
	return edges == rows || 2*edges == rows && standsOut
}
