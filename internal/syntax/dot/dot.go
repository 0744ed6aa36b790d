// Package dot reads Graphviz files, after "The DOT Language".
//
//	digraph G {
//		a [color=red]     // a Vertex
//		a -> b [weight=2] // an Edge
//		b -> c -> d       // two Edges, of which the second does not spell its source
//		d -> {a b}        // three Vertex records, and then two Edges that spell nothing
//		root=a            // an Other, with a Mention
//	}
//
// A piece of a file ends between statements. The statements of a subgraph count
// as statements of the graph, so a subgraph may be of any size, unless it is an
// operand: one side of an edge operator.
package dot

import (
	"errors"

	"github.com/gcz/gcz/internal/syntax/escape"
	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is DOT.
var Format = record.Format{Name: "dot", Detect: detect, New: func() record.Reader { return new(reader) }, Escapes: escape.DOT, Chains: true}

var errNoHeader = errors.New("it does not start with \"graph {\" or \"digraph {\"")

// firstBytes are those that a header, a comment or a blank can start with.
var firstBytes = record.NewByteSet("sSgGdD/# \t\r\n")

func detect(in record.Input, _ record.Options) (record.Reader, record.Certainty, error) {
	if len(in.Text) == 0 || !firstBytes[in.Text[0]] {
		return nil, 0, errNoHeader
	}
	l := lexer{in: in}
	l.next()
	if _, ok := l.header(); !ok {
		return nil, 0, errNoHeader
	}
	return new(reader), record.Declared, nil
}

// header reads up to the brace that opens a graph, and leaves that as the token.
func (l *lexer) header() (undirected, ok bool) {
	if l.kind == strictWord {
		l.next()
	}
	if l.kind != graphWord && l.kind != digraphWord {
		return false, false
	}
	undirected = l.kind == graphWord
	l.next()
	if l.kind == identifier {
		l.next()
	}
	return undirected, l.kind == openBrace
}

type reader struct {
	depth      int  // how many braces are open
	started    bool // a graph has begun
	undirected bool
	sided      bool // a default for edges tells their ends apart
	subgraphs  nameFilter
}

func (r *reader) State(s *record.State) {
	s.Count(&r.depth)
	s.Bools(&r.started, &r.undirected, &r.sided)
	for i := range r.subgraphs {
		s.Int(&r.subgraphs[i], 1<<filterWordBits-1)
	}
}

func (r *reader) Read(in record.Input, out *record.Output) int {
	p := parser{lexer: lexer{in: in}, reader: *r, out: out}
	p.next()
	at := 0
	for p.kind != endOfText {
		if end := p.plainEdges(); end > 0 {
			at = end
			continue
		}
		p.step()
		if p.starved {
			return at
		}
		p.commit()
		*r = p.reader
		at = p.previousEnd
	}
	if in.Ending == record.Open {
		return at
	}
	if in.Ending == record.Final && r.depth > 0 {
		out.Unread(len(in.Text), len(in.Text))
	}
	return len(in.Text)
}

// A nameFilter is a Bloom filter of the names of a graph's subgraphs. A subgraph
// that is opened again still holds its earlier vertices. They are too many to
// remember, so an operand that may be such a subgraph cannot be read in full.
type nameFilter [4]int

const filterWordBits = 28

// add adds a name, and reports whether it may have been there.
func (f *nameFilter) add(name []byte) bool {
	hash := uint32(2166136261) // FNV-1a
	for _, b := range name {
		hash = (hash ^ uint32(b)) * 16777619
	}
	place := int(hash % uint32(len(f)*filterWordBits))
	word, bit := &f[place/filterWordBits], 1<<(place%filterWordBits)
	known := *word&bit != 0
	*word |= bit
	return known
}
