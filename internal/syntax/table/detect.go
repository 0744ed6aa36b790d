package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/gcz/gcz/internal/syntax/record"
)

// separators are tried in this order, and the earlier wins a tie. The comma is
// late because it is also a decimal point.
var separators = []byte{'\t', 1, ';', '|', ',', blanks, ':'}

var (
	errNoRows  = errors.New("its lines are not rows of equal length")
	errNoEnds  = errors.New("no two of its columns look like the ends of edges")
	errOneEnd  = errors.New("the two ends must be two columns")
	errControl = errors.New("it is not text")
)

// A trial is the reading of a table with one separator.
type trial struct {
	*sample
	fewest, most int
	columns      []*column // of the rows that are surely data

	first        int // row of the data
	headingRow   int // or -1
	knownHeading bool
	sureHeading  bool

	source, target int
	evidence       evidence
	misfits        int // in a thousand rows
}

// An evidence is why two columns were taken for the ends.
type evidence int

const (
	byPlace evidence = iota
	byValues
	byName
)

func detect(in record.Input, o record.Options) (record.Reader, record.Certainty, error) {
	if bytes.IndexByte(in.Text[:min(len(in.Text), 4<<10)], 0) >= 0 {
		return nil, 0, errControl
	}
	vertexLines, start := findVertexLines(&in)
	in.Text = in.Text[start:]
	best, err := bestTrial(&in, o)
	if err != nil {
		return nil, 0, err
	}
	r := best.reader()
	r.preamble += vertexLines
	if o.Ends[0] != "" {
		return r, record.Declared, nil
	}
	return r, record.Assumed, nil
}

func bestTrial(in *record.Input, o record.Options) (*trial, error) {
	var (
		best   *trial
		reason = errNoRows
	)
	for _, separator := range separators {
		if !occurs(in, separator) {
			continue
		}
		t, err := try(takeSample(in, separator, windowRows), o)
		switch {
		case errors.Is(err, errNoRows):
		case err != nil && errors.Is(reason, errNoRows):
			reason = err
		case err == nil && (best == nil || t.beats(best)):
			best = t
		}
		if best != nil && best.misfits == 0 && (best.evidence == byName || best.hasWholeEnds()) {
			break
		}
	}
	if best == nil {
		return nil, reason
	}

	// In a large graph of names, a small sample may have no name twice.
	if best.evidence == byPlace && best.most > 2 && !best.whole && !best.hasWholeEnds() {
		if t, err := try(takeSample(in, best.separator, longWindowRows), o); err == nil && t.evidence == byValues {
			return t, nil
		}
	}
	return best, nil
}

// occurs is a quick test for a separator, at the end of the text, where there is no title.
func occurs(in *record.Input, separator byte) bool {
	text := in.Text[:in.EndOfLines(0)]
	text = text[max(len(text)-64<<10, 0):]
	return separator == blanks || bytes.Count(text, []byte{separator}) > bytes.Count(text, []byte{in.Newline})/16
}

func (t *trial) hasWholeEnds() bool {
	return max(t.source, t.target) < len(t.columns) && t.columns[t.source].isWhole() && t.columns[t.target].isWhole()
}

// beats reports whether t is better than a trial with an earlier separator.
func (t *trial) beats(earlier *trial) bool {
	switch {
	case (t.evidence == byName) != (earlier.evidence == byName):
		return t.evidence == byName
	case t.separator == ':':
		return false // it stands in too many ids
	case (t.fewest == t.most) != (earlier.fewest == earlier.most) && t.misfits <= earlier.misfits:
		return t.fewest == t.most
	case t.misfits != earlier.misfits:
		return t.misfits < earlier.misfits
	case t.separator == blanks:
		return t.hasWholeEnds() && !earlier.hasWholeEnds() || t.evidence > earlier.evidence && earlier.most == 2 && t.most > 2
	}
	return t.evidence > earlier.evidence || t.evidence == earlier.evidence && t.most > earlier.most
}

func try(s *sample, o record.Options) (*trial, error) {
	t := &trial{sample: s, headingRow: -1}
	t.fewest, t.most = s.usualLengths()
	if t.fewest < 2 || t.most > mostCells || s.cutsBrackets() {
		return nil, errNoRows
	}
	t.summarizeFrom(min(mostTitles, (len(s.rows)+1)/3))
	t.findData(headerAnswer(o))
	t.sureHeading = headerAnswer(o) == record.Yes || t.knownHeading && t.hasOnlyNewWords(t.headingRow)
	t.summarizeFrom(t.first)
	t.widenToHeading()
	if err := t.chooseEnds(o); err != nil {
		return nil, err
	}

	if !o.Forced && t.evidence != byName {
		if err := t.checkLikeEdges(); err != nil {
			return nil, err
		}
	}

	// Colons stand in times and messages far more often than between columns.
	if t.separator == ':' && !o.Forced && t.evidence != byName && !t.hasWholeEnds() && (t.evidence == byPlace || t.most > 2) {
		return nil, errNoRows
	}

	r, data, misfits := t.reader(), s.rows[t.first:], 0
	for i := range data {
		if !r.fits(&data[i]) {
			misfits++
		}
	}
	t.misfits = 1000 * misfits / max(len(data), 1)
	tolerated := len(data) / 10
	if o.Forced || t.evidence == byName || t.hasWholeEnds() {
		tolerated = len(data) / 3
	}
	if misfits > tolerated {
		return nil, errNoRows
	}
	return t, nil
}

// headerAnswer is yes also if the user names a column by its heading.
func headerAnswer(o record.Options) record.Answer {
	for _, end := range o.Ends {
		if _, isNumber := record.Natural([]byte(end)); end != "" && !isNumber && o.Header == record.NotGiven {
			return record.Yes
		}
	}
	return o.Header
}

func (t *trial) summarizeFrom(row int) {
	t.columns = t.columns[:0]
	for place := range min(t.most, widestSearch) {
		t.columns = append(t.columns, t.summarize(t.rows[row:], place))
	}
}

// widenToHeading lets rows leave out any cells at their end, as some programs do if those are empty.
func (t *trial) widenToHeading() {
	if t.headingRow >= 0 && t.separator != blanks {
		t.most = min(max(t.most, t.rows[t.headingRow].width()), mostCells)
	}
}

// heading returns the cells of the heading, or of a comment that stands for one, and its line.
func (t *trial) heading() (_ *row, line int) {
	if t.headingRow >= 0 {
		return &t.rows[t.headingRow], t.lines[t.headingRow]
	}
	r := new(row)
	if t.commentLine >= 0 {
		t.splitHeading(r, t.comment)
	}
	if len(r.cells) != t.most || !hasKnownNames(t.plainNames(r)) {
		return new(row), -1
	}
	return r, t.commentLine
}

// unnamedIndex is 1 if the rows start with a name of their own that the heading leaves out, as R writes them.
func (t *trial) unnamedIndex() int {
	if t.headingRow >= 0 && len(t.rows[t.headingRow].cells) == t.fewest-1 && t.columns[0].numbersRows() {
		return 1
	}
	return 0
}

func (t *trial) chooseEnds(o record.Options) (err error) {
	heading, _ := t.heading()
	shift := t.unnamedIndex()
	if o.Ends[0] != "" {
		t.evidence = byName
		if t.source, err = t.findColumn(o.Ends[0], heading); err != nil {
			return err
		}
		if t.target, err = t.findColumn(o.Ends[1], heading); err == nil && t.source == t.target {
			return errOneEnd
		}
		return err
	}
	names := t.plainNames(heading)
	if source, target, ok := namedEnds(names); ok {
		t.source, t.target, t.evidence = source+shift, target+shift, byName
		return nil
	}

	if !o.Forced && t.listsVertices() {
		return errNoEnds
	}
	index := t.indexColumns(names)
	source, target, sharing := sharingEnds(t.columns[index:])
	source, target = source+index, target+index
	start, end := findName(names, weakEndNames[0]), findName(names, weakEndNames[1])
	if start >= 0 && end >= 0 && !sharing && min(start, end) < 2 {
		t.source, t.target, t.evidence = start+shift, end+shift, byName
		return nil
	}
	if sharing && (min(start, end) < 2 || source != min(start, end)) {
		t.source, t.target, t.evidence = source, target, byValues
		if !o.Forced && t.isProse() {
			return errNoEnds
		}
		return nil
	}
	return t.chooseFirstColumns(index, o.Forced)
}

// indexColumns is 1 if the first column is the index that pandas and R write without a name.
func (t *trial) indexColumns(names []string) int {
	first := t.columns[0]
	if len(t.columns) > 2 && (t.unnamedIndex() == 1 || len(names) > 0 && names[0] == "" && first.isWhole() && first.isUnique()) {
		return 1
	}
	return 0
}

// listsVertices is true of rows that all start with a word for a vertex, and then count up.
func (t *trial) listsVertices() bool {
	first := t.columns[0].distinct
	return len(first) == 1 && (first["v"] || first["n"] || first["node"] || first["vertex"]) && t.columns[1].numbersRows()
}

// isProse is true of lines of words, whose lengths vary and whose words recur as ids would.
func (t *trial) isProse() bool {
	const widestEdgeList = 5
	return t.separator == blanks && !t.columns[t.source].isNumeric() &&
		(t.most-t.fewest > 1 || t.fewest < t.most && t.fewest > 2 || t.most > widestEdgeList && t.source > 0 && t.headingRow < 0)
}

// chooseFirstColumns passes over empty columns, and over those of an index.
func (t *trial) chooseFirstColumns(index int, forced bool) error {
	var usable []int
	for i, c := range t.columns {
		if i >= index && (c.filled() > 0 || c.rows == 0) {
			usable = append(usable, i)
		}
	}
	if len(usable) < 2 {
		return errNoEnds
	}
	t.source, t.target = usable[0], usable[1]
	if !forced && !areLikeIDs(t.columns[t.source], t.columns[t.target], t.separator, t.most) {
		return errNoEnds
	}
	return nil
}

// findColumn returns the column that the user means by a heading or by a number from 1.
func (t *trial) findColumn(name string, heading *row) (int, error) {
	if number, ok := record.Natural([]byte(name)); ok && 1 <= number && number <= t.most {
		return number - 1, nil
	}
	exact := func(c cell) bool { return string(c.In(t.in.Text)) == name }
	if i := slices.IndexFunc(heading.cells, exact); i >= 0 {
		return i + t.unnamedIndex(), nil
	}
	if len(heading.cells) == 0 {
		return 0, fmt.Errorf("it has %d columns and no heading, so none is %q", t.most, name)
	}
	return 0, fmt.Errorf("none of its %d columns is %q", t.most, name)
}

func (t *trial) reader() *reader {
	r := &reader{
		separator: t.separator, source: t.source, target: t.target, fewest: t.fewest, most: t.most,
		named: t.evidence == byName, numbered: t.hasWholeEnds(),
	}
	r.sureHeading = t.sureHeading || r.numbered && (t.headingRow < 0 || !t.hasMeasure(&t.rows[t.headingRow]))
	if t.separator != blanks && t.headingRow >= 0 {
		r.fewest = 0
	}
	heading, headingLine := t.heading()
	switch {
	case t.first > 0:
		before := &t.rows[t.first-1]
		r.preamble = t.lines[t.first-1] + max(bytes.Count(t.in.Text[before.Start:before.Next], []byte{t.in.Newline}), 1)
	default:
		r.preamble = t.commentLine + 1
	}
	if headingLine >= 0 && t.unnamedIndex() == 0 {
		r.heading = r.preamble - headingLine
	} else if headingLine >= 0 {
		r.names = "\n" + joinNames(t.in.Text, heading.cells[:min(len(heading.cells), widestSearch)])
		r.names = r.names[:min(len(r.names), longestHeading)]
	}
	if first := t.columns[0]; !first.isNumeric() {
		r.marksInIDs = t.separator != blanks || t.hasMarkedIDs()
	}
	return r
}

func (t *trial) hasMarkedIDs() bool {
	return slices.ContainsFunc(t.rows[t.first:], func(r row) bool { return commentMark(t.cell(&r, 1)) > 0 })
}
