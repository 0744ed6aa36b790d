// Package gdf reads the format of GUESS and Gephi, after "The GUESS .gdf format".
//
//	nodedef>name VARCHAR,label VARCHAR
//	a,'Ann, the first'
//	edgedef>node1 VARCHAR,node2 VARCHAR,directed BOOLEAN default false
//	a,b,true
//
// It is a table of vertices and one of edges, each under a heading that names its
// columns. Programs differ on whether edges have a direction when the file does
// not say, so an edge is taken to lack one only if its column "directed" says that.
package gdf

import (
	"bytes"
	"errors"
	"math"
	"strings"

	"github.com/gcz/gcz/internal/syntax/escape"
	"github.com/gcz/gcz/internal/syntax/linewise"
	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is GDF.
var Format = record.Format{Name: "gdf", Detect: detect, New: func() record.Reader { return new(reader) }, Escapes: escape.GDF}

var errNoHeading = errors.New("it does not start with a nodedef> or edgedef> heading")

func detect(in record.Input, o record.Options) (record.Reader, record.Certainty, error) {
	if !o.Forced && sectionOf(linewise.First(in, "#")) == noSection {
		return nil, 0, errNoHeading
	}
	return new(reader), record.Declared, nil
}

// A section is what the latest heading began.
type section uint8

const (
	noSection section = iota
	inVertices
	inEdges
	sections
)

// sectionOf returns the section that a line begins, if it is a heading.
func sectionOf(line []byte) section {
	switch {
	case linewise.HasPrefix(line, "nodedef>"):
		return inVertices
	case linewise.HasPrefix(line, "edgedef>"):
		return inEdges
	}
	return noSection
}

// maxNames limits the bytes of names in the state. Columns beyond it go by position.
const maxNames = 512

// A reader is what the latest heading said. Places count from 0.
type reader struct {
	section        section
	columns        int
	source, target int  // the places of an edge's ends; a vertex has its id first
	directed       int  // one more than the place of that column, or 0
	undirected     bool // the default of that column is false

	// names has a comma after each column's name. Ids have empty names.
	names string
}

func (r *reader) State(s *record.State) {
	record.Enum(s, &r.section, sections)
	s.Count(&r.columns)
	s.Count(&r.source)
	s.Count(&r.target)
	s.Count(&r.directed)
	s.Bools(&r.undirected)
	s.String(&r.names, maxNames)
}

func (r *reader) Read(in record.Input, out *record.Output) (at int) {
	columns := linewise.Columns{Names: strings.Split(r.names, ",")}
	var cells []cell
	for {
		if out.Skimming() {
			at = linewise.SkipTo(&in, at, '>')
		}
		line, ok := in.Line(at)
		if !ok {
			return at
		}
		at = line.Next
		text := in.Text[linewise.SkipBlanks(in.Text[:line.End], line.Start):line.End]
		if s := sectionOf(text); s != noSection {
			r.readHeading(s, text[len("nodedef>"):])
			columns = linewise.Columns{Names: strings.Split(r.names, ",")}
			continue
		}
		// Hashtags are common ids, so within a table a comment needs a blank after its sign.
		if len(text) > 0 && text[0] == '#' && (r.section == noSection || len(text) == 1 || record.IsBlank(text[1])) {
			if r.section != noSection && bytes.IndexByte(text, ',') >= 0 {
				out.Unread(line.Start, line.End) // it could as well be a row
			}
			continue
		}
		cells, ok = appendCells(cells[:0], in.Text[:line.End], line.Start)
		switch {
		case ok && areEmpty(cells):
		case !ok || !r.fits(cells):
			out.Unread(line.Start, line.End)
		case r.section == inVertices:
			r.addCells(out, &columns, cells)
			out.Emit(record.Vertex, line.Start, line.End, 0)
		default:
			r.addCells(out, &columns, cells)
			out.Emit(record.Edge, line.Start, line.End, r.direction(in.Text, cells))
			if r.directed == 0 && text[0]-'0' <= 9 {
				at, _ = out.Repeat(at, math.MaxInt, record.NumberBytes)
			}
		}
	}
}

func (r *reader) readHeading(s section, heading []byte) {
	*r = reader{section: s}
	var names []string
	source, target := -1, -1
	for place, definition := range splitDefinitions(string(heading)) {
		words := append(strings.Fields(definition), "")
		name := strings.Trim(words[0], `'"`)
		names = append(names, strings.ReplaceAll(name, ",", " "))
		switch strings.ToLower(name) {
		case "node1":
			source = place
		case "node2":
			target = place
		case "directed":
			r.directed = place + 1
			r.undirected = isFalse([]byte(strings.Trim(words[len(words)-2], `'"`)))
		}
	}
	switch {
	case s == inVertices:
	case source >= 0 && target >= 0:
		r.source, r.target = source, target
	default:
		r.target = 1
	}
	r.columns = len(names)
	for place, name := range names {
		if place == r.source || place == r.target {
			name = ""
		}
		if len(r.names)+len(name) >= maxNames {
			break
		}
		r.names += name + ","
	}
}

// splitDefinitions splits a heading at its commas, but not at those in a type
// such as DECIMAL(4,2) or in a quoted default.
func splitDefinitions(heading string) (definitions []string) {
	start, closer := 0, byte(0)
	for at, b := range []byte(heading) {
		switch {
		case closer != 0:
			if b == closer {
				closer = 0
			}
		case b == '(':
			closer = ')'
		case (b == '"' || b == '\'') && (at == start || record.IsBlank(heading[at-1])):
			closer = b
		case b == ',':
			definitions = append(definitions, heading[start:at])
			start = at + 1
		}
	}
	return append(definitions, heading[start:])
}

func areEmpty(cells []cell) bool {
	for _, c := range cells {
		if !c.isEmpty() {
			return false
		}
	}
	return true
}

// fits reports whether a row has its ids, and no more values than there are columns.
// With more, a comma lacks its quotes, and it may be one within an id.
func (r *reader) fits(cells []cell) bool {
	if r.section == noSection || r.section == inEdges && r.source == r.target {
		return false
	}
	return max(r.source, r.target) < min(len(cells), r.columns) && !cells[r.source].isEmpty() && !cells[r.target].isEmpty() &&
		areEmpty(cells[min(r.columns, len(cells)):])
}

func (r *reader) addCells(out *record.Output, columns *linewise.Columns, cells []cell) {
	for place, c := range cells[:min(r.columns, len(cells))] {
		switch {
		case place == r.source && r.section == inVertices:
			out.ID(record.Subject, c.Start, c.End, c.flags)
		case place == r.source:
			out.ID(record.Source, c.Start, c.End, c.flags)
		case place == r.target && r.section == inEdges:
			out.ID(record.Target, c.Start, c.End, c.flags)
		default:
			out.Value(columns.At(out, place), c.Start, c.End, c.flags)
		}
	}
}

func (r *reader) direction(text []byte, cells []cell) record.Flags {
	undirected := r.undirected
	if place := r.directed - 1; place >= 0 && place < len(cells) && !cells[place].isEmpty() {
		undirected = isFalse(cells[place].In(text))
	}
	if undirected {
		return record.Undirected
	}
	return 0
}

func isFalse(word []byte) bool { return linewise.Equal(word, "false") || string(word) == "0" }
