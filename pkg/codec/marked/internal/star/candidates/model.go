package candidates

import (
	"context"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/pkg/graph"
)

// All three mixing models learn alike.
const learningRate, counterMemory = 8, 1023

// stepWork is what a question or a residual counts for between polls of the context.
// It takes many times as long as an edge does in the other models.
const stepWork = 16

// A model is all that is known of the rows so far.
type model struct {
	c      *entropy.Coder
	g      *graph.Graph // filled in row by row
	n      uint32
	params params

	asTarget []targetInfo // by vertex
	inEdges  []inEdge     // by edge, from 1
	front    uint32       // the first vertex after this row that no row has contained

	row
	scores
	degrees   degreeModel
	questions questionModel
	residuals residualModel
}

// A targetInfo is what earlier rows have shown of a vertex as a target.
type targetInfo struct {
	inDegree uint32 // how many sources it has
	lastEdge uint32 // the edge from the latest of them, or 0
	lastRow  uint32 // one more than the latest of them
	history  uint16 // whether that row contains it, and each of the rows before
	answers  uint8  // the last answers about it, newest lowest
	yesRate  uint8  // a running mean of those answers, out of 255
}

// An inEdge is a step in the list of a vertex's sources, which has the latest first.
type inEdge struct{ row, next uint32 }

// A row is the state of the row that is being coded.
type row struct {
	u, stamp uint32   // stamp is u+1, and marks the scratch state that belongs to this row
	found    []uint32 // the neighbours so far, in the order of their coding
	degree   uint32
	floor    uint32 // every neighbour below it has been found

	asked, refused uint32 // questions, and those answered no
	recent         uint32 // the last answers, newest lowest
	residualCount  uint32 // neighbours that were residuals
}

// missing returns how many neighbours are still to be found.
func (r *row) missing() uint32 { return r.degree - uint32(len(r.found)) }

func newModel(c *entropy.Coder, g *graph.Graph, p params) *model {
	n := g.Vertices()
	m := &model{c: c, g: g, n: uint32(n), params: p}
	if g.Edges() == 0 {
		return m
	}
	m.asTarget = memory.Make[targetInfo](n)
	m.inEdges = memory.Make[inEdge](g.Edges() + 1)[:1]
	m.startScores()
	m.startDegrees()
	m.startQuestions()
	m.startResiduals()
	return m
}

// codeRows codes rows until all the edges are accounted for.
func (m *model) codeRows(ctx context.Context) error {
	poller := poll.New(ctx)
	edges, done := uint32(m.g.Edges()), uint32(0)
	for u := range m.n {
		if poller.Ended(1) {
			return poller.Err()
		}
		if done < edges {
			if err := m.codeRow(poller, u, edges-done); err != nil {
				return err
			}
			copy(m.g.Targets[done:], m.found)
			done += m.degree
		}
		m.g.Offsets[u+1] = done
	}
	if done < edges {
		return errDamaged
	}
	return nil
}

// codeRow codes row u, and leaves its targets in m.found.
func (m *model) codeRow(poller *poll.Poller, u, edgesLeft uint32) error {
	m.row = row{u: u, stamp: u + 1, found: m.found[:0]}
	if !m.g.Directed {
		m.floor = u
	}
	m.front = max(m.front, u+1)
	m.advanceFront()
	m.degree = m.codeDegree()
	if m.degree > min(edgesLeft, m.n-m.floor) {
		return errDamaged
	}
	if m.degree == 0 {
		return nil
	}

	m.scoreOpening()
	for m.missing() > 0 {
		if poller.Ended(stepWork) {
			return poller.Err()
		}
		if v, ok := m.bestCandidate(); ok {
			m.ask(v)
		} else if !m.codeResidual() {
			return errDamaged
		}
	}
	m.finishRow()
	return nil
}

// finishRow sorts the row, and adds it to the sources of its targets.
func (m *model) finishRow() {
	slices.Sort(m.found)
	m.closeResiduals()
	for _, v := range m.found {
		info := &m.asTarget[v]
		m.inEdges = append(m.inEdges, inEdge{m.u, info.lastEdge})
		info.history = info.history<<min(m.stamp-info.lastRow, 16) | 1
		info.inDegree++
		info.lastEdge = uint32(len(m.inEdges) - 1)
		info.lastRow = m.stamp
	}
}

// advanceFront moves the front to the next vertex that no row contains. Where ids
// were given out in order of first appearance, that is the next new neighbour.
func (m *model) advanceFront() {
	for m.front < m.n && (m.asTarget[m.front].inDegree > 0 || m.stateOf(m.front) == accepted) {
		m.front++
	}
}
