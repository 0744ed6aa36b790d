package layout

import (
	"slices"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/order"
	"github.com/gcz/gcz/pkg/graph"
)

// This file codes the Order section: how the edge records, the lists and the
// vertex records follow from the graph.

func (l *coder) codeOrder() error {
	if err := l.codeEdges(); err != nil {
		return err
	}
	if l.doc.HasPackedGraphs() {
		if !packsAlone(l.doc) {
			return errCorrupt
		}
		return nil
	}
	if err := l.codeLists(); err != nil {
		return err
	}
	return l.codeVertices()
}

// codeEdges codes how the edge records follow from the graph.
func (l *coder) codeEdges() error {
	c, t, g := l.order, l.doc, l.graph
	transposed, folded := c.Choice(l.transposed), c.Choice(l.folded)
	if !l.decoding() {
		if len(t.Targets) > mostEdges(t) {
			return errLimits
		}
		c.Number(new(entropy.Number), uint64(len(t.Targets)-l.arcs.Edges()))
		return l.codeSequence(len(t.Targets))
	}

	// Arcs that all point upward come as an undirected graph. They are directed
	// again here, as the encoder had them, or each would be found as its own reverse.
	arcs := *g
	arcs.Directed = true
	l.arcs, l.transposed, l.folded = &arcs, transposed, folded
	if folded {
		if g.Directed {
			return errCorrupt
		}
		var err error
		if l.arcs, err = unfold(l.ctx, g, l.threads); err != nil {
			return err
		}
	}
	repeats := c.Number(new(entropy.Number), 0)
	if most := mostEdges(t); repeats > uint64(most) || l.arcs.Edges() > most-int(repeats) {
		return errCorrupt
	}
	if err := l.codeSequence(l.arcs.Edges() + int(repeats)); err != nil {
		return err
	}
	t.Sources, t.Targets = l.sequence.Sources, l.sequence.Targets(l.arcs, l.threads)
	if transposed {
		t.Sources, t.Targets = t.Targets, t.Sources
	}
	return nil
}

// codeLists codes where each list ends, which is nearly always where its source
// does, and the vertices of the empty ones.
func (l *coder) codeLists() error {
	var (
		c, t                     = l.order, l.doc
		isEmpty                  [2][2]entropy.Bit
		isNext, isWhole          entropy.Bit
		lengths                  entropy.Number
		list, edge, sameUntil    int
		expected, previousLength uint32
	)
	for _, run := range t.Runs {
		template := &t.Templates[run.Template]
		if template.IsList() && l.decoding() {
			t.Heads, t.Lengths = append(t.Heads, make([]uint32, run.Count)...), append(t.Lengths, make([]uint32, run.Count)...)
		}
		if template.IsEdge() {
			edge += int(run.Count)
		}
		for i := uint32(0); i < run.Count && template.IsList(); i++ {
			head, length := t.Heads[list], t.Lengths[list]
			if edge >= len(t.Sources) || c.Flag(&isEmpty[entropy.BitOf(t.Sources[edge] == expected)][min(previousLength, 1)], length == 0) {
				vertices := uint32(l.arcs.Vertices())
				if vertices == 0 {
					return errCorrupt
				}
				if expected < vertices && c.Flag(&isNext, head == expected) {
					head = expected
				} else {
					head = c.Uniform(head, vertices)
				}
			} else {
				head = t.Sources[edge]
				for sameUntil = max(sameUntil, edge); sameUntil < len(t.Sources) && t.Sources[sameUntil] == head; {
					sameUntil++
				}
				if whole := uint32(sameUntil - edge); whole == 1 || c.Flag(&isWhole, length == whole) {
					length = whole
				} else {
					length = 1 + uint32(min(c.Number(&lengths, uint64(length-1)), uint64(whole-1)))
				}
			}
			if l.decoding() {
				t.Heads[list], t.Lengths[list] = head, length
			}
			list++
			edge += int(length)
			expected, previousLength = head+1, length
		}
	}
	if edge != len(t.Sources) {
		return errCorrupt
	}
	return nil
}

// codeVertices codes the vertex records: which vertices have one, and then
// their order, as that of the arcs of a star.
func (l *coder) codeVertices() error {
	c, t, vertices := l.order, l.doc, l.arcs.Vertices()
	records := t.End().Vertex
	if records == 0 {
		return nil
	}
	if vertices == 0 {
		return errCorrupt
	}
	if data, taken, err := l.codeShortcut(l.shortcuts.ends, records); taken {
		if err == nil && l.decoding() {
			t.Vertices, err = l.ends().Decode(l.ctx, data, records)
		}
		return err
	}
	star := &graph.Graph{Directed: true}
	var sequence order.Sequence
	if !l.decoding() {
		star, sequence = order.Collect(vertices, make([]uint32, records), t.Vertices)
	}

	var (
		listed  []uint32
		models  [4]entropy.Bit
		history uint32
	)
	all := c.Choice(star.Edges() == vertices)
	for v := range uint32(vertices) {
		has := all || c.Flag(&models[history%4], len(listed) < star.Edges() && star.Targets[len(listed)] == v)
		history = history<<1 | entropy.BitOf(has)
		if has {
			listed = append(listed, v)
		}
	}
	if !l.decoding() {
		return order.Model(l.models.Order).Encode(l.ctx, c, star, sequence, l.ids, l.effort, l.threads)
	}
	star.Targets, star.Offsets = listed, slices.Repeat([]uint32{uint32(len(listed))}, vertices+1)
	star.Offsets[0] = 0
	sequence, err := order.Model(l.models.Order).Decode(l.ctx, c, star, records, l.ids, l.threads)
	if err == nil {
		t.Vertices = sequence.Targets(star, l.threads)
	}
	return err
}
