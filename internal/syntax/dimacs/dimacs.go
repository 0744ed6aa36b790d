// Package dimacs reads the graph formats of the DIMACS Implementation Challenges,
// and those that the PACE challenges derive from them.
//
//	c a comment
//	p KIND VERTICES EDGES
//	n ID VALUE            a vertex, also with v; in "p max", the source or the sink
//	e SOURCE TARGET       an edge
//	a SOURCE TARGET VALUE an arc
//	SOURCE TARGET         an edge in PACE
//
// The kind of problem says whether edges have a direction, and what their values
// mean. Formulas and hypergraphs have the same first line, but hold no edges.
package dimacs

import (
	"math"

	"github.com/gcz/gcz/internal/syntax/linewise"
	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is DIMACS and PACE.
var Format = record.Format{Name: "dimacs", HasIndices: true, Detect: detect, New: func() record.Reader { return new(reader) }}

// comments are the bytes that start a comment. Only c is standard.
const comments = "c%#"

// A place is the part of the file that the next line belongs to.
type place uint8

const (
	atProblem     place = iota
	inDescriptors       // after the problem line, and before any edge
	inEdges
	inOtherProblem // after a later problem line that is not of a graph
	places
)

type reader struct {
	place place
	kind  kind

	// geometric is set by a d line. Each v line is then a point, without an id.
	geometric bool
}

func (r *reader) State(s *record.State) {
	record.Enum(s, &r.place, places)
	record.Enum(s, &r.kind, kinds)
	s.Bools(&r.geometric)
}

// A pass is one call of Read.
type pass struct {
	*reader
	text                   []byte
	out                    *record.Output
	edges, vertices, other linewise.Columns
}

func (r *reader) Read(in record.Input, out *record.Output) (at int) {
	out.Numbered, out.FirstID = true, 1
	p := pass{reader: r, text: in.Text, out: out}
	p.nameColumns()
	var words []record.Span
	for {
		if r.place >= inEdges && out.Skimming() {
			at = linewise.SkipTo(&in, at, 'p')
		}
		line, ok := in.Line(at)
		if !ok {
			return at
		}
		at = line.Next
		words = in.Words(words[:0], line)
		switch {
		case len(words) == 0:
		case p.readEdge(line, words):
			at, _ = out.Repeat(at, math.MaxInt, record.NumberBytes)
		case !p.readOther(line, words):
			out.Unread(line.Start, line.End)
		}
	}
}

func (p *pass) nameColumns() {
	p.edges = linewise.Columns{Names: p.kind.edgeColumns()}
	p.vertices = linewise.Columns{Names: p.kind.vertexColumns()}
}

func (p *pass) readEdge(line record.Line, words []record.Span) bool {
	letter := p.letter(words[0])
	if letter == 'a' || letter == 'e' {
		words = words[1:]
	} else if p.kind == unknown && len(words) > 2 {
		return false // it could as well be a clause or a hyperedge
	}
	if p.place == atProblem || p.place == inOtherProblem || len(words) < 2 || !linewise.AreNatural(p.text, words[:2]) {
		return false
	}
	var flags record.Flags
	if letter != 'a' && (p.kind == undirected || p.kind == crossings) {
		flags = record.Undirected
	}
	p.place = inEdges
	p.out.ID(record.Source, words[0].Start, words[0].End, 0)
	p.out.ID(record.Target, words[1].Start, words[1].End, 0)
	p.edges.Add(p.out, words, 2)
	p.out.Emit(record.Edge, line.Start, line.End, flags)
	return true
}

// letter returns the only byte of a word, or 0.
func (p *pass) letter(word record.Span) byte {
	if word.End-word.Start != 1 {
		return 0
	}
	return p.text[word.Start]
}

// readOther reads a line that is no edge, and reports whether it fits the grammar.
func (p *pass) readOther(line record.Line, words []record.Span) bool {
	first, letter := words[0].In(p.text), p.letter(words[0])
	switch {
	case first[0] == 'c' || first[0] == '%' || first[0] == '#':
	case letter == 'p' && withoutGraph(p.text, words) != "":
		p.place = inOtherProblem
		return false
	case isProblem(p.text, words):
		p.readProblem(words)
	case p.place == atProblem: // a title, unless it looks like a record
		return letter == 0 && !linewise.AreNatural(p.text, words[:1])
	case p.place == inOtherProblem:
		return false
	case letter == 'd' && p.place == inDescriptors:
		p.geometric = true
	case letter == 'x': // a parameter of the graph's generator
	case letter == 'v' && p.geometric:
		p.out.NoRenumbering = "its coordinates go by the order of their lines"
		p.other.Add(p.out, words, 1)
		p.out.Emit(record.Other, line.Start, line.End, record.Pinned)
	case letter == 'n' && p.kind == maxFlow, (letter == 's' || letter == 't') && len(words) == 2:
		return p.readVertex(record.Other, record.Mention, line, words[1:])
	case letter == 'n' || letter == 'v':
		return p.readVertex(record.Vertex, record.Subject, line, words[1:])
	case p.kind == crossings && len(words) == 1: // a step of the order that has the stated cutwidth
		return p.readVertex(record.Other, record.Mention, line, words)
	default:
		return len(words) == 1 && (linewise.Equal(first, "eof") || linewise.Equal(first, "end"))
	}
	return true
}

func (p *pass) readVertex(what record.Kind, role record.Role, line record.Line, words []record.Span) bool {
	if len(words) == 0 || !linewise.AreNatural(p.text, words[:1]) {
		return false
	}
	var flags record.Flags
	if what == record.Other {
		flags = record.Pinned
	}
	p.out.ID(role, words[0].Start, words[0].End, 0)
	p.vertices.Add(p.out, words, 1)
	p.out.Emit(what, line.Start, line.End, flags)
	return true
}

func (p *pass) readProblem(words []record.Span) {
	if p.place != atProblem {
		p.out.NextGraph()
		p.out.NoRenumbering = "it holds several graphs"
	}
	*p.reader = reader{place: inDescriptors, kind: kindOf(words[1].In(p.text))}
	p.nameColumns()
	p.out.Vertices, _ = record.Natural(words[2].In(p.text))
	edges, _ := record.Natural(words[len(words)-1].In(p.text))
	if p.kind == crossings && len(words) > 4 {
		edges, _ = record.Natural(words[4].In(p.text)) // a cutwidth may follow
	} else if len(words) != 4 {
		edges = 0
	}
	p.out.Edges = min(p.out.Edges+edges, record.MaxCount)
	if p.kind == crossings && len(words) > 3 {
		const reason = "the numbers of its vertices say which side they are on, and in what order"
		free, _ := record.Natural(words[3].In(p.text))
		p.out.Vertices = min(p.out.Vertices+free, record.MaxCount)
		p.out.NoRenumbering, p.out.NoSwapping = reason, reason
	}
}
