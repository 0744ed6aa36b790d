package gml

import (
	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax/record"
)

// This file reads the list of a node or an edge.

// readRecord reads the list whose key is at start, and whose opening bracket ends at a place.
func (p *pass) readRecord(k kind, start, at int) (int, status) {
	var roles [record.Mention + 1]int
	end, closed, status := p.readPairs(k, at, &roles)
	if status != complete {
		return end, status
	}
	var flags record.Flags
	if !closed {
		flags = record.Pinned
		p.out.NoRenumbering = "it has a nested graph, and GML does not say whether ids start again there"
	}
	switch {
	case k == node && roles[record.Subject] == 1:
		p.out.Emit(record.Vertex, start, end, flags)
	case k == edge && roles[record.Source] == 1 && roles[record.Target] == 1:
		if p.top().undirected {
			flags |= record.Undirected
			if !closed || p.sides.Any(p.out) {
				flags |= record.Sided
			}
		}
		p.out.Emit(record.Edge, start, end, flags)
		p.noteEdges()
	default:
		p.out.Unread(start, end)
	}
	p.recovering = false
	if p.top().kind == edge {
		p.out.Unread(end, end) // only a graph may nest in an edge, so its closing bracket is missing
		p.pop()
	}
	if !closed {
		p.push(k)
	}
	return end, complete
}

// readPairs adds the fields of a record, counts its ids by role, and returns its
// end. That is past its closing bracket, and the list is closed, or else it is
// before the first graph, node or edge in it, where the nested part starts.
func (p *pass) readPairs(k kind, at int, roles *[record.Mention + 1]int) (end int, closed bool, _ status) {
	p.path = p.path[:0]
	p.outerPaths = p.outerPaths[:0]
	for {
		depth := len(p.outerPaths)
		p.comments = record.Span{}
		next, status := p.scanPair(at, &p.pair)
		if status == cutShort && depth == 0 && p.Ending == record.Closed && p.skipSpace(at) == len(p.Text) {
			return at, false, complete // the cut is where the nested part starts
		}
		if status != complete {
			return next, false, status
		}
		key := p.pair.key.In(p.Text)
		if p.pair.form == opening && kindOf(key) != other {
			if depth > 0 {
				return at, false, broken
			}
			return at, false, complete
		}
		if p.comments.End > 0 && !p.out.Skimming() {
			p.addComments()
		}
		switch {
		case p.pair.form == closing && depth == 0:
			return next, true, complete
		case p.pair.form == closing:
			p.path = p.path[:p.outerPaths[depth-1]]
			p.outerPaths = p.outerPaths[:depth-1]
		case p.pair.form == opening && len(p.levels)+1+depth >= record.MaxDepth:
			return next, false, broken
		case p.pair.form == opening:
			p.outerPaths = append(p.outerPaths, len(p.path))
			p.path = p.path.With(key)
		default:
			role := record.Value
			if depth == 0 && p.pair.value.End > p.pair.value.Start {
				role = roleOf(k, key)
			}
			roles[role]++
			p.addField(role)
		}
		at = next
	}
}

func roleOf(k kind, key []byte) record.Role {
	switch {
	case k == edge && string(key) == "source":
		return record.Source
	case k == edge && string(key) == "target":
		return record.Target
	case k == node && string(key) == "id":
		return record.Subject
	case k == node && string(key) == "gid": // the group that the node is in, as yEd writes it
		return record.Mention
	}
	return record.Value
}

// addField adds the value of the last pair.
func (p *pass) addField(role record.Role) {
	value := p.pair.value
	var flags record.FieldFlags
	if p.pair.form == quoted {
		flags = record.Quoted
	}
	if role != record.Value {
		p.out.ID(role, value.Start, value.End, flags)
		if p.pair.form == word && isUnusualNumber(value.In(p.Text)) {
			p.out.NoRenumbering = "an id has a plus sign, a leading zero or a point, so one vertex may be spelled in two ways"
		}
	} else if !p.out.Skimming() {
		p.out.Value(p.out.Column(p.path.With(p.pair.key.In(p.Text))), value.Start, value.End, flags)
	}
}

// addComments adds the comments that came before the last pair's value, as one value.
func (p *pass) addComments() {
	p.out.Value(p.out.Column([]byte(document.CommentName)), p.comments.Start, p.comments.End, 0)
}

// isUnusualNumber reports whether a word is a number in any but the shortest spelling of an integer.
func isUnusualNumber(id []byte) bool {
	digits := id
	if id[0] == '-' {
		digits = id[1:]
	}
	for _, b := range digits {
		if b-'0' > 9 {
			return record.IsNumber(id)
		}
	}
	return len(id) > 1 && digits[0] == '0'
}
