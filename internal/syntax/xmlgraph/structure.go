package xmlgraph

import (
	"bytes"
	"cmp"

	"github.com/gcz/gcz/internal/syntax/nested"
	"github.com/gcz/gcz/internal/syntax/record"
)

// This file reads what lies between records.
//
// The text is read in steps: a run of text, an aside, a tag or a whole record. A
// step that is cut short changes no state, so the next call can take it again. A
// broken one stops at the fault and never goes back, so the time stays linear.
// In Closed text the fault itself may be out of sight, so there a step that is
// cut short counts as broken.

// A pass is one call of Read.
type pass struct {
	*reader
	text   []byte
	ending record.Ending
	out    *record.Output

	tag   tag // the last one scanned
	path  nested.Path
	sides nested.Sides
	open  []child // within the record that is being read
}

func (r *reader) Read(in record.Input, out *record.Output) (at int) {
	p := pass{reader: r, text: in.Text, ending: in.Ending, out: out, path: nested.NewPath()}
	p.sides.Except = r.dialect.direction
	for at < len(in.Text) {
		next, status := p.step(at)
		if status == cutShort && in.Ending == record.Open {
			out.Fields = out.Fields[:0]
			return at
		}
		if status != complete {
			p.fail(at, next)
		}
		at = next
	}
	if in.Ending == record.Final && len(r.levels) > 0 && !r.recovering {
		out.Unread(at, at)
	}
	return at
}

// fail reports broken text, and starts to look for a tag of the structure.
func (p *pass) fail(start, end int) {
	p.out.Unread(start, end)
	p.recovering = true
	for !p.top().kind.isStructure() {
		p.pop()
	}
}

func (p *pass) step(at int) (int, status) {
	switch {
	case p.text[at] != '<':
		return p.readText(at)
	case startsAside(p.text, at):
		return p.readAside(at)
	}
	end, status := p.tag.scan(p.text, at)
	if status != complete {
		return end, status
	}
	kind := p.kindOfTag()
	switch {
	case p.recovering && (!kind.isStructure() || p.tag.isEnd && kind.isRecord()):
		p.out.UnreadBytes += end - at
		p.recovering = !kind.isStructure()
	case p.top().kind == data && !p.tag.isEnd:
		return end, p.push(level{kind: data})
	case p.tag.isEnd:
		p.recovering = false
		p.closeElement(kind, at, end)
	case kind.isStructure() && !p.top().kind.isStructure():
		return end, broken // it may hold edges, but the grammar has no place for it here
	case kind.isRecord():
		return p.readRecord(kind, at, end)
	case kind.isContainer():
		return end, p.openContainer(kind)
	case string(localName(p.tag.name.In(p.text))) == "default":
		return p.readDefault(end)
	default:
		p.readOther(at, end)
		return end, p.push(level{kind: kind})
	}
	return end, complete
}

func (p *pass) kindOfTag() kind { return kindOf(localName(p.tag.name.In(p.text))) }

// readText allows only white space in a container. Anything else may be a tag
// that has lost its '<', or an entity that stands for records.
func (p *pass) readText(at int) (int, status) {
	end := spaces.Skip(p.text, at)
	if end > at && !p.recovering {
		return end, complete
	}
	end = skipText(p.text, end)
	if p.recovering {
		p.out.UnreadBytes += end - at
	} else if p.top().kind.isContainer() {
		return end, broken
	}
	return end, complete
}

func (p *pass) readAside(at int) (int, status) {
	end, status := skipAside(p.text, at)
	if aside := p.text[at:end]; bytes.HasPrefix(aside, []byte(doctype)) && bytes.Contains(aside, []byte("<!ATTLIST")) {
		p.out.NoSwapping = "its DOCTYPE may give edges a direction that they do not spell"
	}
	return end, status
}

// push opens the element of the last tag, unless it is empty.
func (p *pass) push(l level) status {
	if p.tag.isEmpty {
		return complete
	}
	if len(p.levels) == record.MaxDepth {
		return broken
	}
	p.levels = append(p.levels, l)
	return complete
}

func (p *pass) openContainer(k kind) status {
	undirected := p.top().undirected
	if k == root {
		// GEXF's edges are undirected by default. GraphML has no default, so they stay as written.
		undirected = p.dialect == gexf
	}
	if word := p.tag.value(p.text, p.dialect.defaultDirection); word != nil {
		undirected, _ = isUndirected(word)
	}
	if k == graph && p.top().kind == root {
		if p.seenGraph {
			p.out.NextGraph()
		}
		p.seenGraph = true
	}
	p.recovering = false
	return p.push(level{k, undirected})
}

// closeElement takes an end tag. If it is not that of the innermost element, the
// elements whose end tags are missing are closed too.
func (p *pass) closeElement(k kind, start, end int) {
	if len(p.levels) > 0 && (p.top().kind == k || p.top().kind == data) {
		p.pop()
		return
	}
	p.out.Unread(start, end)
	if i := p.innermost(k); i >= 0 {
		p.levels = p.levels[:i]
	}
}

// readOther takes a start tag that is no part of the structure. Few of these matter.
func (p *pass) readOther(start, end int) {
	value := func(name string) []byte { return p.tag.value(p.text, name) }
	switch string(localName(p.tag.name.In(p.text))) {
	case "key":
		domain := cmp.Or(string(value("for")), "all")
		d := record.Declaration{ForEdges: domain == "edge" || domain == "all", ForVertices: domain == "node" || domain == "all"}
		p.sidedKeys = p.sidedKeys || d.ForEdges && nested.TellsEndsApart(value("attr.name"))
		p.declare(d, nested.Path("data").With(value("id")), value("attr.name"))
	case "data":
		p.out.HasLooseValue = true
	case "attributes":
		p.inEdgeAttributes = string(value("class")) == "edge"
	case "attribute":
		p.sidedKeys = p.sidedKeys || p.inEdgeAttributes && nested.TellsEndsApart(value("title"))
		d := record.Declaration{ForEdges: p.inEdgeAttributes, ForVertices: !p.inEdgeAttributes}
		p.declare(d, nested.Path("attvalue").With(value("id")).With([]byte("value")), value("title"))
	case "parent":
		// It comes after the nested part of its node, and so after that node's record.
		if parent := p.tag.find(p.text, "for"); parent != nil && p.dialect == gexf {
			p.addID(record.Mention, parent.value)
			p.out.Emit(record.Other, start, end, record.Pinned)
		}
	}
}

func (p *pass) declare(d record.Declaration, column nested.Path, title []byte) {
	d.Column, d.Text = string(column), string(title)
	p.out.Declarations = append(p.out.Declarations, d)
}

// readDefault takes the start tag of a key's default value, which ends at a place, and looks ahead to the value.
func (p *pass) readDefault(end int) (int, status) {
	valueEnd, status := p.skipToTag(end)
	switch {
	case p.tag.isEmpty:
		valueEnd = end
	case p.ending == record.Open && (status == cutShort || valueEnd == len(p.text)):
		return end, cutShort
	}
	if status == complete {
		p.out.Declarations = append(p.out.Declarations, record.Declaration{IsDefault: true, Text: string(p.text[end:valueEnd])})
	}
	return end, p.push(level{kind: p.kindOfTag()})
}

// isUndirected takes the value of an attribute that gives a direction. A mutual
// edge of GEXF goes both ways, so it is the same with its ends swapped.
func isUndirected(word []byte) (undirected, known bool) {
	word = bytes.TrimSpace(word)
	is := func(spelling string) bool { return bytes.EqualFold(word, []byte(spelling)) }
	undirected = is("undirected") || is("false") || is("0") || is("mutual")
	return undirected, undirected || is("directed") || is("true") || is("1")
}
