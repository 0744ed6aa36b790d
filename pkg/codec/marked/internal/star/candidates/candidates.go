// Package candidates decodes the slow model of star edges that the first release
// wrote at levels 7 to 9. It is frozen: nothing here may change what it computes.
//
// Package neural has taken its place, and explains the idea. This model has the
// same three steps, but predicts each by mixing hashed counters. The earlier rows
// that contain a vertex are called its sources. docs/spec/candidates.md specifies the bytes.
package candidates

import (
	"context"
	"fmt"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// params trade time for size. They are stored with the edges.
type params struct {
	scored    uint32 // how many of a neighbour's latest sources add their entries as candidates
	compared  uint32 // how many of a candidate's latest sources are compared with this row
	logRarity uint32 // candidates are asked about while about one in 2^logRarity is a neighbour
	logBudget uint32 // a row may score 2^logBudget candidates for each of its edges
	breadth   uint32 // breadth+2 fifths of the contexts and mixers are used
}

// maxParams bounds the time that a header can ask a decoder to spend on an edge.
var maxParams = params{scored: 12, compared: 16, logRarity: 8, logBudget: 8}

// allowed reports whether a decoder accepts p.
func (p *params) allowed() bool {
	return p.scored <= maxParams.scored && p.compared <= maxParams.compared &&
		p.logRarity <= maxParams.logRarity && p.logBudget <= maxParams.logBudget
}

// code writes or reads p.
func (p *params) code(c *entropy.Coder) {
	p.scored = c.Uniform(p.scored, 32)
	p.compared = c.Uniform(p.compared, 32)
	p.logRarity = c.Uniform(p.logRarity, 10)
	p.logBudget = c.Uniform(p.logBudget, 10)
	p.breadth = c.Uniform(p.breadth, 4)
}

// used returns how many of a model's contexts or mixers are used, from the first on.
func (p *params) used(all int) int { return (all*int(p.breadth+2) + 2) / 5 }

var errDamaged = fmt.Errorf("%w: star edges of the candidate model", codec.ErrCorrupt)

// Decode rebuilds the edges of a graph of the given size, which is a possible one.
func Decode(ctx context.Context, data []byte, vertices, edges int) (*graph.Graph, error) {
	c := entropy.NewDecoder(data)
	directed := c.Uniform(0, 2) == 1
	var p params
	p.code(c)
	if !p.allowed() {
		return nil, fmt.Errorf("%w: the candidate model's header demands more effort than any level", codec.ErrUnsupported)
	}
	g := &graph.Graph{Directed: directed, Offsets: make([]uint32, vertices+1), Targets: make([]uint32, edges)}
	if err := newModel(c, g, p).codeRows(ctx); err != nil {
		return nil, err
	}
	return g, nil
}
