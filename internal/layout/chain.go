package layout

import (
	"context"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/layout/history"
	"github.com/gcz/gcz/internal/layout/ids"
	"github.com/gcz/gcz/pkg/graph"
)

// This file has what a block does otherwise if it is in a chain.

// suitsHistory reports whether a document has one graph, which later blocks may go on with.
func suitsHistory(d *document.Document, blockSize int) bool {
	mentions := len(d.Targets) + len(d.Vertices) + len(d.Heads)
	return mentions > 0 && mentions <= blockSize && len(d.GraphStarts) == 0 && !d.HasPackedGraphs()
}

// HistoryHead returns the head of the History section, if the block has one.
func (s Sections) HistoryHead() (_ history.Head, ok bool) {
	head, _, err := history.ParseHead(s.History)
	return head, err == nil
}

// restore makes the whole graph and the ids of a block from what the codec decoded. It takes the block's first turn.
func (l *coder) restore(g *graph.Graph, turn *history.Turn) (_ *graph.Graph, err error) {
	if g.Vertices() != l.vertices {
		return nil, errCorrupt
	}
	if l.history == nil {
		turn.End()
		return g, nil
	}
	g, l.ids, err = l.history.Graph(l.ctx, turn, l.ids.Spellings(), g, l.threads)
	return g, err
}

// ReplayGraph takes the first turn of a block in a chain, and returns its whole
// graph and its ids. That is enough for the graphs of the blocks after it.
func (s Sections) ReplayGraph(ctx context.Context, g *graph.Graph, turn *history.Turn, blockSize int) (*graph.Graph, *ids.Table, error) {
	c, err := s.newCoder(ctx, blockSize, g.Vertices())
	if err == nil {
		err = c.codeSpellings()
	}
	if err != nil {
		return nil, nil, err
	}
	g, err = c.restore(g, turn)
	return g, c.ids, err
}

// codeSpellings codes the IDs section, which in a chain has only the names that are new.
func (l *coder) codeSpellings() error {
	if l.newNames == nil {
		return models.ids[l.models.IDs](l)
	}
	all, vertices := l.ids, l.vertices
	l.ids, l.vertices = l.newNames, l.spelled
	err := models.ids[l.models.IDs](l)
	l.vertices = vertices
	if !l.decoding() {
		l.ids = all
	}
	return err
}
