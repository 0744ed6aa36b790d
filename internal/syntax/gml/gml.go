// Package gml reads the Graph Modelling Language, after "GML: A portable Graph File Format".
//
//	Creator "a program"
//	graph [
//	  directed 1
//	  node [ id 1 label "one" ]
//	  edge [ source 1 target 1 graphics [ width 2 ] ]
//	]
//
// A file is a list of pairs, each a key and a value. A value is a number, a
// string, or a further list in square brackets. Each node list is a Vertex record
// and each edge list an Edge record. As other readers do, this one also takes a
// string for an id, a bare word such as NaN for a value, and a comment after a pair.
package gml

import (
	"bytes"
	"errors"

	"github.com/gcz/gcz/internal/syntax/escape"
	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is GML.
var Format = record.Format{Name: "gml", Detect: detect, New: func() record.Reader { return new(reader) }, Escapes: escape.GML}

var errNoGraph = errors.New(`it does not start with "graph [", or with a few keys and values and then that`)

// longestPreamble is how many pairs may come before the graph. Without a limit,
// a table of names and numbers would be read to its end.
const longestPreamble = 64

func detect(in record.Input, o record.Options) (record.Reader, record.Certainty, error) {
	s := scanner{Input: in}
	var p pair
	at := 0
	for range longestPreamble {
		var status status
		if at, status = s.scanPair(at, &p); status != complete {
			break
		}
		if p.form == word && !record.IsNumber(p.value.In(in.Text)) {
			break
		}
		if p.form != opening || kindOf(p.key.In(in.Text)) == other {
			continue
		}
		// DOT has "graph [" and "node [" too, but no pair follows them.
		if _, status = s.scanPair(at, new(pair)); status == broken {
			break
		}
		if kindOf(p.key.In(in.Text)) == graph {
			return &reader{firstIsDirected: s.findDirected(at)}, record.Declared, nil
		}
		if !o.Forced {
			return new(reader), record.Assumed, nil // records with no graph around them
		}
	}
	if o.Forced && bytes.IndexByte(in.Text, '[') >= 0 {
		return new(reader), record.Declared, nil
	}
	return nil, 0, errNoGraph
}

// findDirected reports whether the graph whose list starts at a place says that it
// is directed. It may say so after its edges, when it is too late for the reader.
func (s *scanner) findDirected(at int) bool {
	if !bytes.Contains(s.Text[at:], []byte(directedKey)) {
		return false
	}
	var p pair
	for depth := 1; depth > 0; {
		var status status
		at, status = s.scanPair(at, &p)
		switch {
		case status != complete:
			return false
		case p.form == opening:
			depth++
		case p.form == closing:
			depth--
		case depth == 1 && string(p.key.In(s.Text)) == directedKey:
			return isTrue(p.value.In(s.Text))
		}
	}
	return false
}

const directedKey = "directed"

func isTrue(value []byte) bool {
	return len(bytes.Trim(value, "+-.0")) > 0 && !bytes.EqualFold(value, []byte("false"))
}
