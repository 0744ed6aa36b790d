package forest

import (
	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/plugins/internal/parens"
	"github.com/gcz/gcz/plugins/internal/urn"
)

// A model codes the forests after the first, in either direction.
type model struct {
	coder   *coding.RangeCoder
	members []uint32 // the vertices with a parent in the current forest, rising
	parents *urn.Urn // makes a vertex with many children so far a likely parent
	pruner  pruner
}

func newModel(coder *coding.RangeCoder, first []uint32) *model {
	m := &model{coder: coder, parents: urn.New(len(first)), pruner: newPruner(len(first))}
	for v, parent := range first {
		if parent != parens.Root {
			m.members = append(m.members, uint32(v))
		}
	}
	return m
}

// nextForest codes which members stay for another forest, and reports whether
// any does. A root stays a root, so a forest costs time only for its edges.
func (m *model) nextForest(stays func(v uint32) bool) bool {
	// The context is whether the member before stayed. Vertices that are close
	// in the first forest tend to have alike numbers of parents.
	var afterLeaving, afterStaying coding.BitModel
	model := &afterLeaving
	kept := m.members[:0]
	for _, v := range m.members {
		if m.coder.Bit(model, stays(v)) {
			kept = append(kept, v)
			model = &afterStaying
		} else {
			model = &afterLeaving
		}
	}
	m.members = kept
	return len(kept) > 0
}

// codeSequence codes a Prüfer sequence. A decoder fills it.
func (m *model) codeSequence(sequence []uint32) {
	for i, parent := range sequence {
		sequence[i] = m.parents.Code(m.coder, parent, 0)
	}
}
