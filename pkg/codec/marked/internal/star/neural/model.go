package neural

import (
	"context"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/entropy/mix"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/pkg/graph"
)

// stepWork is what a question or a residual counts for between polls of the context.
// It takes many times as long as an edge does in the other models.
const stepWork = 16

// A model is all that both directions know of the rows so far.
type model struct {
	c      *entropy.Coder
	g      *graph.Graph // a decoder's is filled in row by row
	n      uint32
	params params

	asTarget []targetInfo // by vertex
	inEdges  []inEdge     // the lists of sources
	isWanted []uint64     // a bit for each vertex, which an encoder sets for the targets of the row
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
	start    uint32 // of their list in inEdges
	lastRow  uint32 // one more than the latest of them
	history  uint16 // whether that row contains it, and each of the rows before
	answers  uint8  // the last answers about it, newest lowest
	yesRate  uint8  // a running mean of those answers, out of 255
}

// An inEdge is a source of a vertex, and the number of its edge to the vertex.
type inEdge struct{ row, edge uint32 }

// sources returns the latest sources of a vertex, up to so many, with the latest last.
func (m *model) sources(info *targetInfo, most uint32) []inEdge {
	end := info.start + info.inDegree
	return m.inEdges[end-min(most, info.inDegree) : end]
}

// addSource keeps each list in one piece, so that reading it takes one cache miss.
// A list that is full moves to a place of twice the size.
func (m *model) addSource(info *targetInfo, e inEdge) {
	if count := info.inDegree; count&(count-1) == 0 {
		old, start := m.sources(info, count), len(m.inEdges)
		m.inEdges = slices.Grow(m.inEdges, 2*int(count)+1)[:start+max(2*int(count), 1)]
		copy(m.inEdges[start:], old)
		info.start = uint32(start)
	}
	m.inEdges[info.start+info.inDegree] = e
	info.inDegree++
}

// A row is the state of the row that is being coded.
type row struct {
	u, stamp uint32   // stamp is u+1, and marks the scratch state that belongs to this row
	wanted   []uint32 // an encoder's targets, less some of those found
	found    []uint32 // the neighbours so far, in the order of their coding
	degree   uint32
	floor    uint32 // every neighbour below it has been found

	// Two earlier rows that this one may well resemble, each plus one, or 0 if there is none.
	elder uint32 // the entry before u in its latest source, such as the page before it in a menu
	twin  uint32 // the latest row of the same degree

	asked, refused uint32 // questions, and those answered no
	recent         uint32 // the last answers, newest lowest
	streak         uint32 // the noes since the last yes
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
	m.inEdges = memory.Make[inEdge](3 * g.Edges())[:0]
	m.isWanted = make([]uint64, n/64+1)
	m.startScores()
	m.degrees.net = m.newNetwork(&degreeShapes, n)
	m.questions.net = m.newNetwork(&questionShapes, g.Edges(), 0, 128, 128)
	m.questions.matches = memory.Make[match](n)
	m.residuals.net = m.newNetwork(&residualShapes, g.Edges(), 0, 256)
	m.residuals.tree = newMassTree(m.n, p.tier > light)
	return m
}

func (m *model) newNetwork(shapes *[tiers]mix.NetworkShape, decisions int, trust ...int32) *mix.Network {
	shape := shapes[m.params.tier]
	shape.Decisions, shape.Trust = decisions, trust
	net := mix.NewNetwork(shape)
	net.Inputs[0] = mix.One
	return net
}

// degreeOf returns the length of an earlier row.
func (m *model) degreeOf(w uint32) uint32 { return m.g.Offsets[w+1] - m.g.Offsets[w] }

// codeRows codes the rows of a lane, until all its edges are accounted for.
func (m *model) codeRows(ctx context.Context, l *lane) error {
	poller := poll.New(ctx)
	edges, done := uint32(m.g.Edges()), uint32(0)
	for u := uint32(l.firstRow); u < uint32(l.endRow); u++ {
		if poller.Ended(1) {
			return poller.Err()
		}
		if done < edges {
			if err := m.codeRow(poller, u, edges-done); err != nil {
				return err
			}
			if m.c.Decoding() {
				copy(m.g.Targets[done:], m.found)
			}
			done += m.degree
		}
		if m.c.Decoding() {
			m.g.Offsets[u+1] = done
		}
	}
	if done < edges {
		return errDamaged
	}
	return nil
}

// codeRow codes row u, and leaves its targets in m.found.
func (m *model) codeRow(poller *poll.Poller, u, edgesLeft uint32) error {
	m.degrees.lastResiduals = m.residualCount
	m.row = row{u: u, stamp: u + 1, found: m.found[:0]}
	if !m.c.Decoding() {
		m.wanted = m.g.Row(int(u))
		for _, v := range m.wanted {
			m.isWanted[v/64] |= 1 << (v % 64)
		}
	}
	if !m.g.Directed {
		m.floor = u
	}
	m.front = max(m.front, u+1)
	m.advanceFront()
	m.degree = m.codeDegree(uint32(len(m.wanted)))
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
	for i, v := range m.found {
		info := &m.asTarget[v]
		m.isWanted[v/64] = 0
		m.addSource(info, inEdge{m.u, m.g.Offsets[m.u] + uint32(i)})
		info.history = info.history<<min(m.stamp-info.lastRow, 16) | 1
		info.lastRow = m.stamp
	}
}

// advanceFront moves the front to the next vertex that no row contains. Where ids
// were given out in order of first appearance, that is the next new neighbour.
func (m *model) advanceFront() {
	for m.front < m.n && (m.asTarget[m.front].inDegree > 0 || m.stateOf(m.front) == uint32(accepted)) {
		m.front++
	}
}
