// Package nodelink reads graphs in JSON (RFC 8259) that list their edges as objects.
//
//	{"directed": false,
//	 "nodes": [{"id": "a"}, {"id": "b", "data": {"size": 3}}],
//	 "links": [{"source": "a", "target": "b"}]}
//
// That covers the node-link form of NetworkX and D3, graphology, vis.js,
// Cytoscape, OBO Graphs and the JSON Graph Format. It also reads a bare array of
// such objects, and JSON lines of them.
//
// The reader walks into the containers around the graph, and keeps a stack of
// them. Each element of an array of nodes or edges is one record, in which every
// scalar is a field. Its column is its path, such as "data.size".
//
// No dialect says how a link names a node: by "id", by "name" or by position.
// Detect settles that by comparing the two, if it can see both.
package nodelink

import (
	"github.com/gcz/gcz/internal/syntax/escape"
	"github.com/gcz/gcz/internal/syntax/record"
)

// Format is node-link JSON.
var Format = record.Format{Name: "json", Detect: detect, New: func() record.Reader { return new(reader) }, Escapes: escape.JSON}

// A role is what a container holds.
type role uint8

const (
	// Objects that are walked a member at a time.
	plainObject   role = iota
	graphObject        // "graph" or "data": a graph, or attributes of one
	aboutObject        // such as "metadata", in which no graph is looked for
	optionsObject      // the same, but it may give the direction

	// Objects in which each member is a record.
	nodeMap
	edgeMap

	// Arrays.
	plainArray
	nodeArray
	edgeArray
	mixedArray // of nodes and edges
	roles
)

func (r role) isArray() bool { return r >= plainArray }

// A frame is a container that is open.
type frame struct {
	role                 role
	directed, undirected bool // it says so
	holdsGraph           bool // at any depth
	hasNodes, hasEdges   bool // as its own members
}

// maxKey is the length of the longest key that the state holds.
const maxKey = 64

type reader struct {
	stack []frame

	flat       bool // nodes and edges are mixed at the top: as JSON lines, or in one array
	needsComma bool
	metGraph   bool
	metEdges   bool
	undirected bool // Detect saw the first graph say so after its edges
	byPosition bool // links give the positions of nodes
	tuples     bool // an id may be an array, as a tuple is in NetworkX

	ends     int    // 1 + the index in endKeys of those that the edges use, or 0 before the first
	idKey    string // the path of a node's id, or empty before the first
	arrayKey string // that of the latest plain array, which names its columns
	match    match
}

func (r *reader) State(s *record.State) {
	s.Bools(&r.flat, &r.needsComma, &r.metGraph, &r.metEdges, &r.undirected, &r.byPosition, &r.tuples)
	record.Enum(s, &r.match.trust, trusts)
	s.String(&r.idKey, maxKey)
	s.Int(&r.ends, len(endKeys))
	record.Length(s, &r.stack, record.MaxDepth)
	for i := range r.stack {
		f := &r.stack[i]
		record.Enum(s, &f.role, roles)
		s.Bools(&f.directed, &f.undirected, &f.holdsGraph, &f.hasNodes, &f.hasEdges)
	}
	s.String(&r.arrayKey, maxKey)
	r.match.state(s)
}

func (r *reader) Read(in record.Input, out *record.Output) int {
	return newWalker(r, in, out).walk()
}
