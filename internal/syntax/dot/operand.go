package dot

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/gcz/gcz/internal/syntax/record"
)

// This file reads compound statements: those with an operand that is a subgraph,
// or a list such as "a, b", which Graphviz takes though its grammar does not say
// so. Such a statement has an edge from each vertex of an operand to each of the
// next. No stretch of text belongs to one edge, so the vertices are reported
// where they stand, and the edges after them as empty records.

// maxEdgesPerByte keeps the work in proportion to the text: two sets of n
// vertices make n² edges. A statement that makes more is unread.
const maxEdgesPerByte = 32

// An operand is a range of parser.members.
type operand struct {
	first, end int
	isSubgraph bool
}

// compoundFrom reads a compound statement whose first vertex has been read.
func (p *parser) compoundFrom(first *vertex) bool {
	base := len(p.operands)
	return p.list(first) && p.compound(base)
}

// compound reads the rest of a statement whose operands start at an index of p.operands.
func (p *parser) compound(base int) bool {
	if len(p.operands) == base && !p.operand() {
		return false
	}
	for p.atOwnOperator() {
		p.next()
		if !p.operand() {
			return false
		}
	}
	if p.atOperator() {
		p.next() // the fault must be within the unread text, or a piece that ends there would have none
		return false
	}
	owner := nodeWord
	for i := base + 1; i < len(p.operands); i++ {
		owner = edgeWord
		if !p.join(p.operands[i-1], p.operands[i]) {
			return false
		}
	}
	p.operands = p.operands[:base]
	if p.kind != openBracket {
		return true
	}
	start := p.start
	_, ok := p.attributes(owner)
	p.add(record.Other, start, p.previousEnd, record.Pinned)
	return ok
}

func (p *parser) operand() bool {
	if p.kind != identifier {
		return p.subgraph()
	}
	var first vertex
	return p.vertex(&first) && p.list(&first)
}

// list reads the vertices that commas join to one that has been read.
func (p *parser) list(v *vertex) bool {
	first := len(p.members)
	for {
		p.addVertex(record.Subject, v, false)
		if p.nesting == 0 { // or else addVertex has done so
			p.members = append(p.members, v.id.inner())
		}
		p.add(record.Vertex, v.id.start, v.port.End, record.Pinned)
		if p.kind != comma {
			p.operands = append(p.operands, operand{first: first, end: len(p.members)})
			return true
		}
		p.next()
		if p.kind != identifier || !p.vertex(v) {
			return false
		}
	}
}

func (p *parser) subgraph() bool {
	name, ok := p.subgraphHeader()
	if !ok || p.depth+p.nesting >= record.MaxDepth {
		return false
	}
	if name != nil && p.subgraphs.add(name) {
		p.incomplete = true
	}
	first := len(p.members)
	p.nesting++
	p.next()
	for p.kind != closeBrace {
		if p.kind == semicolon {
			p.next()
		} else if !p.statement() {
			return false
		}
	}
	p.nesting--
	p.next()
	p.operands = append(p.operands, operand{first, len(p.members), true})
	return true
}

// join adds the edges between two operands, unless they are too many.
func (p *parser) join(from, to operand) bool {
	if !p.afford(from.end-from.first+to.end-to.first, 1) {
		return false
	}
	p.ends = p.appendVertices(p.ends[:0], from)
	count := len(p.ends)
	p.ends = p.appendVertices(p.ends, to)
	sources, targets := p.ends[:count], p.ends[count:]
	if !p.afford(len(sources), len(targets)) {
		return false
	}
	if p.out.Skimming() || !p.out.MayHold(p.work) {
		return true
	}
	for _, source := range sources {
		for _, target := range targets {
			p.addHidden(record.Source, source)
			p.addHidden(record.Target, target)
			p.add(record.Edge, p.previousEnd, p.previousEnd, p.edgeFlags()|record.Pinned|record.OneWay)
		}
	}
	return true
}

// afford charges the step for rows × columns units of work, if its length allows them.
func (p *parser) afford(rows, columns int) bool {
	work := int64(p.work) + int64(rows)*int64(columns)
	if work > min(int64(p.previousEnd-p.stepStart)*maxEdgesPerByte, maxEdges) {
		return false
	}
	p.work = int(work)
	return true
}

// maxEdges bounds the memory that the pending edges of one statement take.
const maxEdges = 1 << 21

// appendVertices appends the vertices of an operand. A subgraph has each only once, however often it names it.
func (p *parser) appendVertices(dst []record.Span, o operand) []record.Span {
	first := len(dst)
	dst = append(dst, p.members[o.first:o.end]...)
	if !o.isSubgraph {
		return dst
	}
	text, set := p.in.Text, dst[first:]
	slices.SortFunc(set, func(a, b record.Span) int {
		return cmp.Or(bytes.Compare(a.In(text), b.In(text)), a.Start-b.Start)
	})
	set = slices.CompactFunc(set, func(a, b record.Span) bool { return bytes.Equal(a.In(text), b.In(text)) })
	slices.SortFunc(set, func(a, b record.Span) int { return a.Start - b.Start })
	return dst[:first+len(set)]
}
