// Package tntp reads the network files of "Transportation Networks for Research".
//
//	<NUMBER OF NODES> 24
//	<NUMBER OF LINKS> 76
//	<END OF METADATA>
//	~ a comment
//	FROM TO CAPACITY LENGTH TIME B POWER SPEED TOLL TYPE ;
//
// Each link is an edge. A file of trips has like metadata, but is a matrix of demand.
package tntp

import (
	"bytes"
	"errors"
	"math"

	"github.com/gcz/gcz/internal/syntax/linewise"
	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is TNTP.
var Format = record.Format{Name: "tntp", HasIndices: true, Detect: detect, New: func() record.Reader { return reader{} }}

const (
	zonesKey   = "<number of zones>"
	nodesKey   = "<number of nodes>"
	linksKey   = "<number of links>"
	throughKey = "<first thru node>"
	tripsKey   = "<total od flow>"

	maxMetadata = 32 // lines that detect looks at
)

var errNoMetadata = errors.New("it does not start with metadata such as <NUMBER OF LINKS>")

func detect(in record.Input, o record.Options) (record.Reader, record.Certainty, error) {
	var network, zones, trips bool
	lines := 0
	for line := range linewise.Content(in, "~") {
		text := in.Text[line.Start:line.End]
		lines++
		if text[0] != '<' || lines > maxMetadata {
			trips = trips || zones && linewise.HasPrefix(text, "origin")
			break
		}
		network = network || linewise.HasPrefix(text, linksKey) || linewise.HasPrefix(text, nodesKey)
		zones = zones || linewise.HasPrefix(text, zonesKey)
		trips = trips || linewise.HasPrefix(text, tripsKey)
	}
	switch {
	case trips:
		return nil, 0, record.NoGraph("it is a TNTP file of trips, and not of a network")
	case !network && !o.Forced:
		return nil, 0, errNoMetadata
	}
	return reader{}, record.Declared, nil
}

type reader struct{}

// State has nothing to save: each line stands alone.
func (reader) State(*record.State) {}

var columnNames = []string{2: "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"}

func (reader) Read(in record.Input, out *record.Output) (at int) {
	if out.Skimming() {
		return in.EndOfLines(0)
	}
	out.Numbered, out.FirstID = true, 1
	columns := linewise.Columns{Names: columnNames}
	var words []record.Span
	for line, ok := in.Line(0); ok; line, ok = in.Line(at) {
		at = line.Next
		text := in.Text[linewise.SkipBlanks(in.Text[:line.End], line.Start):line.End]
		if len(text) == 0 || text[0] == '~' {
			continue
		}
		if text[0] == '<' {
			readMetadata(text, out)
			continue
		}
		link, rest, _ := bytes.Cut(in.Text[line.Start:line.End], []byte(";"))
		rest = bytes.TrimLeft(rest, " \t")
		words = in.Words(words[:0], record.Line{Start: line.Start, End: line.Start + len(link)})
		if len(words) < 2 || !linewise.AreNatural(in.Text, words[:2]) || len(rest) > 0 && rest[0] != '~' {
			out.Unread(line.Start, line.End)
			continue
		}
		out.ID(record.Source, words[0].Start, words[0].End, 0)
		out.ID(record.Target, words[1].Start, words[1].End, 0)
		columns.Add(out, words, 2)
		out.Emit(record.Edge, line.Start, line.End-len(rest), 0)
		if len(rest) == 0 {
			at, _ = out.Repeat(at, math.MaxInt, record.NumberBytes)
		}
	}
	return at
}

func readMetadata(line []byte, out *record.Output) {
	_, value, _ := bytes.Cut(line, []byte(">"))
	number, _ := record.Natural(bytes.TrimSpace(value))
	switch {
	case linewise.HasPrefix(line, nodesKey):
		out.Vertices = number
	case linewise.HasPrefix(line, zonesKey) && number > 0, linewise.HasPrefix(line, throughKey) && number > 1:
		out.NoRenumbering = "its zones are the vertices with the lowest numbers"
	}
}
