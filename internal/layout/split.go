package layout

import (
	"context"
	"errors"
	"strings"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/layout/history"
	"github.com/gcz/gcz/internal/layout/ids"
	"github.com/gcz/gcz/internal/layout/order"
	"github.com/gcz/gcz/pkg/graph"
)

// Params steer Split.
type Params struct {
	Effort effort.Effort

	// OwnRows makes each row of the graph the edges that the text has out of one id.
	OwnRows bool

	// Turn, if set, lets the block use a history of at most HistoryLimit bytes.
	// It starts one only if MoreFollows. Split ends the turn, unless it fails.
	Turn         *history.Turn
	HistoryLimit int
	MoreFollows  bool
}

// A Layout is a document taken apart into a graph and all the rest.
type Layout struct {
	Graph   *graph.Graph
	Records int // edge records in the text, repeats and both directions counted

	history   *history.Encoder // nil if the block stands alone
	effort    effort.Effort
	blockSize int
	parts
}

// parts are what Split makes of a document and a Decoder rebuilds, besides the graph.
type parts struct {
	doc *document.Document
	ids *ids.Table

	// The arcs are the distinct edge records, as a directed graph.
	arcs       *graph.Graph
	sequence   order.Sequence
	transposed bool // an arc goes from a record's target to its source
	folded     bool // every arc has its reverse, and the graph has one edge for both

	hasReturned bool // the history has some of the arcs, and the codec only the others
	echoes      echoes

	marks []markColumn
}

// Split finds the graph of a freshly parsed document, which it takes over. The
// document's block has the given size. It fails only if ctx ends.
func Split(ctx context.Context, d *document.Document, blockSize int, p Params) (*Layout, error) {
	l := &Layout{Records: len(d.Targets), effort: p.Effort, blockSize: blockSize}
	l.doc = d
	if err := l.number(ctx, p); err != nil {
		return nil, err
	}
	if p.Effort.ColumnSearch {
		d.FoldQuotes(l.ids.Spellings)
	}
	sources, targets := l.ends()
	l.arcs, l.sequence = order.Collect(l.ids.Len(), sources, targets)
	l.folded = !p.OwnRows && l.arcs.IsSymmetric()
	if l.history != nil {
		records, columns := l.records()
		if err := l.history.Take(ctx, records, p.Effort.PairedArcs && !l.folded, !p.MoreFollows); err != nil {
			return nil, err
		}
		l.hasReturned, l.echoes = l.history.Returned != nil, echoes{history.Chosen(columns, l.history.Head().Columns), l.history.Echoes}
		l.dropEchoes()
	}
	l.chooseMarks(p.Effort)
	l.Graph = l.arcs
	if l.history != nil {
		l.Graph = l.history.Rest(l.arcs)
	}
	if l.folded {
		l.Graph = fold(l.Graph)
	} else if pointsUpward(l.Graph) {
		undirected := *l.Graph
		undirected.Directed = false
		l.Graph = &undirected
	}
	return l, nil
}

// ends returns the source and the target of each record's arc.
func (p *parts) ends() (sources, targets []uint32) {
	if p.transposed {
		return p.doc.Targets, p.doc.Sources
	}
	return p.doc.Sources, p.doc.Targets
}

// number numbers the vertices: as the history has them, or else in the order that suits this block.
func (l *Layout) number(ctx context.Context, p Params) error {
	d, turn := l.doc, p.Turn
	if !suitsHistory(d, l.blockSize) {
		turn.End()
		turn = nil
	}
	// Numbers need not wait for the turn. Names do, since a history spares them their sort.
	if d.IDs.Len() == 0 {
		l.ids = ids.Number(d)
	}
	h, err := turn.Wait(ctx)
	switch {
	case err != nil:
		return err
	case l.ids == nil && h != nil && h.HasNames():
		l.ids = ids.NumberUnsorted(d)
	case l.ids == nil:
		l.ids = ids.Number(d)
	}
	transpose := func() { l.transposed = !p.OwnRows && len(d.Heads) == 0 && goesByTarget(d.Sources, d.Targets) }
	if h != nil && h.Takes(l.ids) {
		l.history = h.Continue(ctx, turn, d, l.ids)
		l.ids = l.history.IDs
		transpose()
		return nil
	}

	transpose()
	if len(d.GraphStarts) == 0 && !d.HasPackedGraphs() && (!p.Effort.Hurried || l.ids.Numbers() == nil) {
		sources, targets := l.ends()
		if err := l.ids.Reorder(ctx, d, sources, targets); err != nil {
			return err
		}
	}
	if turn == nil || !p.MoreFollows {
		turn.End()
		return nil
	}
	l.history = history.Start(ctx, turn, d, l.ids, p.HistoryLimit)
	l.ids = l.history.IDs
	return nil
}

// Edges returns how many distinct edges the block has. If all are listed both ways, each pair is one.
func (l *Layout) Edges() int {
	if l.folded {
		return l.Graph.Edges()
	}
	return l.arcs.Edges()
}

// UsesHistory reports whether the block is in a chain, so that later blocks may depend on its being stored as a graph.
func (l *Layout) UsesHistory() bool { return l.history != nil }

// Fits returns an error if the graph is too large for its block, as that of a bit matrix may be.
func (l *Layout) Fits() error {
	most := l.blockSize
	if l.doc.HasPackedGraphs() {
		most = mostPacked(most)
	}
	if max(l.Records, l.ids.Len()) > most {
		return errors.New("it has too many vertices or edges for its bytes")
	}
	return nil
}

// Notes says in words what Split made use of.
func (l *Layout) Notes() string {
	notes := []string{"a record for each edge"}
	if len(l.doc.Heads) > 0 {
		notes[0] = "adjacency lists"
	}
	if l.doc.HasPackedGraphs() {
		notes[0] = "a record for each graph"
	}
	if l.folded && l.Records > 0 {
		notes = append(notes, "both directions")
	}
	if len(l.marks) > 0 {
		notes = append(notes, "marks")
	}
	return strings.Join(notes, ", ")
}

// goesByTarget reports whether records are grouped or sorted by target rather
// than by source, as those of a column-major matrix are.
func goesByTarget(sources, targets []uint32) bool {
	const windows, window = 256, 256
	var sameSource, sameTarget, sourceFalls, targetFalls int
	for start := 1; start < len(sources); start += max(window, len(sources)/windows) {
		for i := start; i < min(start+window, len(sources)); i++ {
			if sources[i] == sources[i-1] {
				sameSource++
			} else if sources[i] < sources[i-1] {
				sourceFalls++
			}
			if targets[i] == targets[i-1] {
				sameTarget++
			} else if targets[i] < targets[i-1] {
				targetFalls++
			}
		}
	}
	if min(sourceFalls, targetFalls) < max(sourceFalls, targetFalls)/8 || sourceFalls == 0 {
		return targetFalls < sourceFalls
	}
	return sameTarget > 2*sameSource
}
