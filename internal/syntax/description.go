package syntax

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/wire"
)

// A description is what a reader found that a document does not need in order to print
// itself: the names of its columns, and its record.Meaning. It is stored with the document, so that
// the graph can be loaded without its text. docs/spec/reading.md specifies the bytes.

// The flags of a description. The mirror is in the two lowest bits.
const (
	flagCountsFromOne = 1 << (2 + iota)
	flagDeclaresVertices
	flagTwoSided
	flagDeclaresColumns
	flagDeclaresEdges
	flagSkipsLines
	flagAssumesEnds
	flagLooseValue
	descriptionFlagsEnd
)

// The flags of a declaration.
const (
	declaresForEdges = 1 << iota
	declaresForVertices
	declaresDefault
	declarationFlagsEnd
)

// A name is one number if it is a place or a usual one. Any other is its length plus spelledNames, and then its bytes.
const (
	placeNames   = 32
	spelledNames = 64
	placePrefix  = "column"
)

var usualNames = [spelledNames - placeNames]string{
	"", document.GapName, "weight", "imaginary", "label", "time", "value", "id", "name", "x", "y", "z", "type", "predicate", "degree", "mark",
	"source mark", "target mark", "edge mark", "vertex weight", "size", "shape", "relation", "color", "key", "mention",
	"from_orient", "to_orient", "overlap", "sequence", "capacity", "length",
}

// Describe gives the document its Description.
func (p *Parsed) Describe() {
	m := &p.Meaning
	flags := int(m.Mirror) | flagIf(m.FirstID == 1, flagCountsFromOne) | flagIf(m.Vertices > 0, flagDeclaresVertices) |
		flagIf(m.TwoSided, flagTwoSided) | flagIf(len(m.Declarations) > 0, flagDeclaresColumns) | flagIf(m.Edges > 0, flagDeclaresEdges) |
		flagIf(m.SkippedLines > 0, flagSkipsLines) | flagIf(m.AssumedEnds[0] > 0, flagAssumesEnds) | flagIf(m.HasLooseValue, flagLooseValue)
	if flags == 0 && len(p.Columns) == 1 {
		return
	}
	data := wire.AppendNumber(nil, flags)
	for _, number := range numbersOf(m, flags) {
		data = wire.AppendNumber(data, *number)
	}
	if len(m.Declarations) > 0 {
		data = wire.AppendNumber(data, len(m.Declarations))
	}
	for _, d := range m.Declarations {
		flags := flagIf(d.ForEdges, declaresForEdges) | flagIf(d.ForVertices, declaresForVertices) | flagIf(d.IsDefault, declaresDefault)
		data = appendName(appendName(wire.AppendNumber(data, flags), d.Column), d.Text)
	}
	for _, column := range p.Columns[1:] {
		data = appendName(data, column.Name)
	}
	p.Description = data
}

// numbersOf returns the numbers that follow the flags, in their order.
func numbersOf(m *record.Meaning, flags int) (numbers []*int) {
	for _, field := range []struct {
		flag   int
		number *int
	}{
		{flagDeclaresVertices, &m.Vertices}, {flagTwoSided, &m.Targets}, {flagDeclaresEdges, &m.Edges}, {flagSkipsLines, &m.SkippedLines},
		{flagAssumesEnds, &m.AssumedEnds[0]}, {flagAssumesEnds, &m.AssumedEnds[1]},
	} {
		if flags&field.flag != 0 {
			numbers = append(numbers, field.number)
		}
	}
	return numbers
}

func flagIf(isSet bool, flag int) int {
	if isSet {
		return flag
	}
	return 0
}

func appendName(dst []byte, name string) []byte {
	if place, err := strconv.Atoi(strings.TrimPrefix(name, placePrefix)); err == nil && uint(place) < placeNames && name == placeName(place) {
		return wire.AppendNumber(dst, place)
	}
	if i := slices.Index(usualNames[:], name); i >= 0 {
		return wire.AppendNumber(dst, placeNames+i)
	}
	return append(wire.AppendNumber(dst, spelledNames+len(name)), name...)
}

func placeName(place int) string { return fmt.Sprint(placePrefix, place) }

var errDescription = errors.New("the description of the records is damaged")

// Described names the columns of a document that was decoded, and returns it as if it had been parsed.
func Described(d *document.Document) (*Parsed, error) {
	p := &Parsed{Document: d}
	if len(d.Description) == 0 && len(d.Columns) == 1 {
		return p, nil
	}
	fields := wire.Reader{Rest: d.Description}
	flags, m := fields.Number(descriptionFlagsEnd-1), &p.Meaning
	m.Mirror, m.FirstID, m.TwoSided = record.Mirror(flags%flagCountsFromOne), flags/flagCountsFromOne%2, flags&flagTwoSided != 0
	m.HasLooseValue = flags&flagLooseValue != 0
	for _, number := range numbersOf(m, flags) {
		*number = fields.Number(record.MaxCount)
	}
	if flags&flagDeclaresColumns != 0 {
		m.Declarations = make([]record.Declaration, fields.Number(len(fields.Rest)/3))
	}
	for i := range m.Declarations {
		flags := fields.Number(declarationFlagsEnd - 1)
		m.Declarations[i] = record.Declaration{
			ForEdges: flags&declaresForEdges != 0, ForVertices: flags&declaresForVertices != 0, IsDefault: flags&declaresDefault != 0,
			Column: readName(&fields), Text: readName(&fields),
		}
	}
	for i := range d.Columns[1:] {
		d.Columns[1+i].Name = readName(&fields)
	}
	if fields.Damaged || len(fields.Rest) > 0 || m.Mirror >= record.Mirrors {
		return nil, errDescription
	}
	return p, nil
}

func readName(fields *wire.Reader) string {
	switch number := fields.Number(math.MaxInt32); {
	case number < placeNames:
		return placeName(number)
	case number < spelledNames:
		return usualNames[number-placeNames]
	case number-spelledNames <= len(fields.Rest):
		name := fields.Rest[:number-spelledNames]
		fields.Rest = fields.Rest[len(name):]
		return string(name)
	}
	fields.Damaged = true
	return ""
}
