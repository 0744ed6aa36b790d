// Package xmlgraph reads GraphML and GEXF, after the GraphML and GEXF schemas and
// "Extensible Markup Language (XML) 1.0".
//
//	<graphml>                             <gexf>
//	  <graph edgedefault="undirected">      <graph defaultedgetype="directed">
//	    <node id="a"/>                        <nodes><node id="a"/></nodes>
//	    <edge source="a" target="a">          <edges><edge source="a" target="a">
//	      <data key="d0">7</data>               <attvalues><attvalue for="0" value="7"/></attvalues>
//	    </edge>                               </edge></edges>
//	  </graph>                              </graph>
//	</graphml>                            </gexf>
//
// Each node element is a Vertex record and each edge element an Edge record.
// Outside them the reader goes tag by tag, and remembers only which elements are
// open. Elements are known by their local names, whatever their prefix. Entities
// are never expanded, so ids and values are as the file spells them.
package xmlgraph

import (
	"bytes"
	"errors"

	"github.com/gcz/gcz/internal/syntax/escape"
	"github.com/gcz/gcz/internal/syntax/record"
)

// The two formats.
var (
	GraphML = record.Format{Name: "graphml", Detect: graphML.detect, New: graphML.newReader, Escapes: escape.XML, Declares: true}
	GEXF    = record.Format{Name: "gexf", Detect: gexf.detect, New: gexf.newReader, Escapes: escape.XML, Declares: true}
)

// A dialect is what sets one format apart from the other.
type dialect struct {
	root             string // the outermost element
	defaultDirection string // the attribute of a graph that gives its edges' direction
	direction        string // the attribute of an edge that overrides it
	errOther         error
}

var (
	graphML = &dialect{"graphml", "edgedefault", "directed", errors.New("it does not start with a <graphml> element")}
	gexf    = &dialect{"gexf", "defaultedgetype", "type", errors.New("it does not start with a <gexf> element")}
)

func (d *dialect) newReader() record.Reader { return &reader{dialect: d} }

func (d *dialect) detect(in record.Input, o record.Options) (record.Reader, record.Certainty, error) {
	at := spaces.Skip(in.Text, 0)
	if at == len(in.Text) || in.Text[at] != '<' {
		return nil, 0, d.errOther
	}
	first := firstElement(in.Text, at)
	switch kind := kindOf(first); {
	case string(first) == d.root, o.Forced && kind != root:
		return d.newReader(), record.Declared, nil
	case kind.isStructure() && kind != root && d.fitsFragment(in):
		return d.newReader(), record.Assumed, nil
	}
	return nil, 0, d.errOther
}

// firstElement returns the local name of the first element, or nil if other text comes before it.
func firstElement(text []byte, at int) []byte {
	for at+1 < len(text) && text[at] == '<' {
		if !startsAside(text, at) {
			return localName(text[at+1 : skipName(text, at+1)])
		}
		end, status := skipAside(text, at)
		if status != complete {
			break
		}
		at = spaces.Skip(text, end)
	}
	return nil
}

// fragmentSample is how much of a text with no root element is tried.
const fragmentSample = 64 << 10

// fitsFragment reports whether a text with no root element starts with records
// of this dialect. Many other kinds of XML have elements named graph or node.
func (d *dialect) fitsFragment(in record.Input) bool {
	sample := in.Text[:min(len(in.Text), fragmentSample)]
	has := func(word string) bool { return bytes.Contains(sample, []byte(word)) }
	isGEXF := has(gexf.defaultDirection) || !has(graphML.defaultDirection) && (has("<nodes") || has("<edges"))
	if isGEXF != (d == gexf) {
		return false
	}
	var records counter
	out := record.NewOutput(&records)
	d.newReader().Read(record.Input{Text: sample, Newline: in.Newline}, out)
	return records > 0 && out.UnreadRecords == 0
}

// A counter is a Sink that counts records.
type counter int

func (c *counter) Record(*record.Record) { *c++ }
func (c *counter) NextGraph()            {}
