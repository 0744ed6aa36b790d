package block

import (
	"context"
	"errors"
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/layout"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/pkg/format"
)

// An analysis is what was found in a block: its meaning, and a graph to code it by.
// As a rule the one gives the other. But a block without a known reading may
// still hold a graph that is worth a guess.
type analysis struct {
	reading Reading
	summary *format.IDSummary
	note    string

	split     *layout.Layout // nil if there is no graph to code
	isReading bool           // split is of the reading, and not of a guess
	tookTurn  bool           // the reading was split as a block in a chain
}

func analyze(ctx context.Context, in Input, p *Params) (*analysis, error) {
	defer in.Turn.End()
	a := &analysis{reading: Reading{Piece: in.Piece}, note: in.Piece.Reason}
	plain, strayBytes := slices.Clip(in.Plain), len(in.Plain)
	if in.Piece.Format == syntax.Pending {
		a.summary = new(format.IDSummary)
	}
	if in.Piece.Format.HasReader() {
		parsed, err := in.Piece.Parse(plain)
		if err != nil {
			return nil, err
		}
		if err := a.takeReading(ctx, parsed, in, p); err != nil {
			return nil, err
		}
		if parsed.Printable && !parsed.LeavesMuchUnread() {
			return a, nil
		}
		if a.split != nil {
			strayBytes = parsed.StrayBytes()
		}
	}

	budget := p.Budget
	if a.split != nil {
		budget = budget.Less(in.Piece.Cost)
	}
	guess, reason := in.Piece.Guess(plain, budget)
	if errors.Is(reason, ErrMemory) {
		return nil, reason
	}
	if reason != nil || guess.StrayBytes() > strayBytes/2 && a.split != nil {
		return a, nil // any bytes compress
	}
	split, err := layout.Split(ctx, guess, len(plain), layout.Params{Effort: p.effort()})
	if err == nil && split.Fits() == nil {
		a.split, a.isReading = split, false
		a.note = joinNotes(a.note, "coded by a guess at its edges")
	}
	return a, err
}

// takeReading counts the graph of a known reading, and keeps it for coding if it will do.
func (a *analysis) takeReading(ctx context.Context, parsed *syntax.Parsed, in Input, p *Params) error {
	params := layout.Params{Effort: p.effort(), OwnRows: p.Seekable, HistoryLimit: p.HistoryLimit, MoreFollows: !in.Piece.IsLast()}
	whole := parsed.DroppedVertices+parsed.DroppedEdges == 0
	if p.HistoryLimit > 0 && whole && parsed.Printable && !parsed.LeavesMuchUnread() {
		params.Turn = in.Turn
	}
	if r := (Reading{Piece: in.Piece, ManyGraphs: len(parsed.GraphStarts) > 0}); !r.NeedsText() {
		parsed.Describe()
	}
	split, err := layout.Split(ctx, parsed.Document, len(in.Plain), params)
	if err != nil {
		return err
	}
	r := &a.reading
	a.tookTurn = split.UsesHistory()
	r.Vertices = split.Graph.Vertices() + parsed.DroppedVertices
	r.Edges = split.Edges() + parsed.DroppedEdges
	r.Records = split.Records + parsed.DroppedEdges
	r.ManyGraphs, r.Unread, r.FirstUnreadLine = len(parsed.GraphStarts) > 0, parsed.Unread, parsed.FirstUnreadLine

	// A query has to meet the blocks of which it must warn, and to learn that an empty graph is known.
	if p.Seekable && whole && r.Unread == 0 && !r.ManyGraphs && !r.LaterFile && r.Vertices > 0 {
		ids, err := split.Spellings()
		if err != nil {
			return err
		}
		if parsed.Encoding != document.AsIs {
			ids.JoinSurrogates()
		}
		a.summary = summarize(split.Graph, ids)
	}
	switch reason := split.Fits(); {
	case reason != nil:
		a.note = reason.Error()
	case parsed.Printable && whole && (r.Vertices > 0 || !p.Seekable && split.HasWalks()):
		a.split, a.isReading, a.note = split, true, split.Notes()
	}
	return nil
}
