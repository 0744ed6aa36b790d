// Package ask is the slow, strong model of star edges. The decoder can guess
// most of a row from the rows before it, so nothing like a reference is sent:
// it asks whether each likely vertex is a neighbour, the likeliest first, and
// every yes brings in more. Only when it runs out of guesses is a neighbour
// spelled out. docs/ask.md specifies the bytes.
//
// The model is written once for both directions. An encoder knows the answers,
// and a decoder reads them.
package ask

import (
	"context"
	"fmt"
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// FirstLevel is the lowest level that uses this model.
const FirstLevel = 7

// An effort trades time for size. It is stored with the edges.
type effort struct {
	holders   uint32 // how many of the last rows that held a neighbour are brought in
	witnesses uint32 // how many of the last rows that held a candidate are heard before asking
	patience  uint32 // candidates are asked while about one in 2^patience is a neighbour
	reach     uint32 // a row may score 2^reach candidates for each of its edges
	breadth   uint32 // how many quarters of the contexts and mixers are used, less one
}

var effortByLevel = [...]effort{
	{holders: 2, witnesses: 1, patience: 4, reach: 4, breadth: 0},
	{holders: 3, witnesses: 4, patience: 5, reach: 6, breadth: 1},
	{holders: 8, witnesses: 12, patience: 7, reach: 8, breadth: 3},
}

func (e *effort) code(c *entropy.Coder) {
	e.holders, e.witnesses = c.Uniform(e.holders, 32), c.Uniform(e.witnesses, maxWitnesses)
	e.patience, e.reach, e.breadth = c.Uniform(e.patience, 10), c.Uniform(e.reach, 10), c.Uniform(e.breadth, 4)
}

// share returns how many of the given number of contexts or mixers are used.
func (e *effort) share(all int) int { return (all*int(e.breadth+2) + 2) / 5 }

// All three mixing models learn alike.
const learningRate, counterMemory = 8, 1023

var errDamaged = fmt.Errorf("%w: star edges of the ask model", codec.ErrCorrupt)

// Encode codes the edges of a valid graph, at a level from FirstLevel on.
func Encode(ctx context.Context, g *graph.Graph, level int) ([]byte, error) {
	c := entropy.NewEncoder()
	e := effortByLevel[min(level-FirstLevel, len(effortByLevel)-1)]
	c.Uniform(entropy.BitOf(g.Directed), 2)
	e.code(c)
	if err := newModel(c, g, e).codeRows(ctx); err != nil {
		return nil, err
	}
	return c.Finish(), nil
}

// Decode rebuilds the edges of a graph of the given size. Each row depends on
// all before it, so there is no work for further threads.
func Decode(ctx context.Context, data []byte, vertices, edges, _ int) (*graph.Graph, error) {
	c := entropy.NewDecoder(data)
	g := &graph.Graph{Directed: c.Uniform(0, 2) == 1, Offsets: make([]uint32, vertices+1), Targets: make([]uint32, edges)}
	var e effort
	e.code(c)
	if err := newModel(c, g, e).codeRows(ctx); err != nil {
		return nil, err
	}
	return g, nil
}

// A model is all that both directions know of the rows so far.
type model struct {
	c      *entropy.Coder
	g      *graph.Graph // a decoder's is filled in row by row
	n      uint32
	effort effort

	columns []column // by vertex
	links   []link   // by edge, from 1
	front   uint32   // the first vertex after this row that no row has held

	row
	guesses
	degrees   degreeModel
	questions questionModel
	residuals residualModel
}

// A column is what earlier rows have shown of a vertex as a target.
type column struct {
	holders  uint32 // how many rows held it
	lastLink uint32 // the latest of their edges, or 0
	lastRow  uint32 // one more than the latest of them
	history  uint16 // whether that row held it, and each of those before
	answers  uint8  // the last answers about it, newest lowest
	esteem   uint8  // a running mean of those answers
}

// A link chains the edges that have one target, the latest first.
type link struct{ row, next uint32 }

// A row is the state of the row that is being coded.
type row struct {
	u, stamp uint32   // stamp is u+1, and marks the scratch state that belongs to this row
	wanted   []uint32 // an encoder's targets, less some of those found
	found    []uint32
	degree   uint32
	floor    uint32 // every neighbour below it has been found

	asked, refused uint32
	recent         uint32 // the last answers, newest lowest
	spelled        uint32 // neighbours that were residuals
}

func (r *row) missing() uint32 { return r.degree - uint32(len(r.found)) }

func newModel(c *entropy.Coder, g *graph.Graph, e effort) *model {
	n := g.Vertices()
	m := &model{c: c, g: g, n: uint32(n), effort: e}
	if g.Edges() == 0 {
		return m
	}
	m.columns, m.links = memory.Make[column](n), memory.Make[link](g.Edges() + 1)[:1]
	m.startGuesses()
	m.startDegrees()
	m.startQuestions()
	m.startResiduals()
	return m
}

func (m *model) codeRows(ctx context.Context) error {
	edges, done := uint32(m.g.Edges()), uint32(0)
	for u := range m.n {
		if done < edges {
			if err := m.codeRow(ctx, u, edges-done); err != nil {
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

func (m *model) codeRow(ctx context.Context, u, edgesLeft uint32) error {
	m.row = row{u: u, stamp: u + 1, found: m.found[:0]}
	if !m.c.Decoding() {
		m.wanted = m.g.Row(int(u))
	}
	if !m.g.Directed {
		m.floor = u
	}
	m.front = max(m.front, u+1)
	m.advanceFront()
	if m.degree = m.codeDegree(uint32(len(m.wanted))); m.degree > min(edgesLeft, m.n-m.floor) {
		return errDamaged
	}
	if m.degree == 0 {
		return nil
	}

	m.openGuesses()
	for m.missing() > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		if v, ok := m.bestGuess(); ok {
			m.ask(v)
		} else if !m.codeResidual() {
			return errDamaged
		}
	}
	slices.Sort(m.found)
	m.closeResiduals()
	for _, v := range m.found {
		col := &m.columns[v]
		m.links = append(m.links, link{u, col.lastLink})
		col.history = col.history<<min(m.stamp-col.lastRow, 16) | 1
		col.holders, col.lastLink, col.lastRow = col.holders+1, uint32(len(m.links)-1), m.stamp
	}
	return nil
}

func (m *model) advanceFront() {
	for m.front < m.n && (m.columns[m.front].holders > 0 || m.stateOf(m.front) == accepted) {
		m.front++
	}
}
