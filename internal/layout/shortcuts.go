package layout

import (
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/order"
)

// Model 1 of the Order section is model 0 with three shortcuts, each for a habit of the programs
// that write graphs. Package order has the third. An encoder takes it only if one of them may pay.
const orderWithShortcuts = int(order.WithShortcuts)

// shortcuts has what an encoder has coded by each, or nil.
type shortcuts struct {
	cliques []byte // the edge records go clique by clique
	ends    []byte // the vertex records echo the ends of the edge records
}

func (l *coder) findShortcuts() {
	l.shortcuts.cliques = order.EncodeCliques(l.ctx, l.arcs, l.sequence, l.ids, l.effort)
	if !l.doc.HasPackedGraphs() {
		l.shortcuts.ends = l.ends().Encode(l.ctx, l.doc.Vertices)
	}
	if l.shortcuts.cliques != nil || l.shortcuts.ends != nil || l.sequence.MayHaveShuffledRows() {
		l.models.Order = orderWithShortcuts
	}
}

func (l *coder) ends() *order.Ends {
	return &order.Ends{Vertices: l.arcs.Vertices(), Sources: l.doc.Sources, Targets: l.doc.Targets}
}

// codeShortcut codes whether a shortcut is taken for so many records, and if so its bytes.
func (l *coder) codeShortcut(data []byte, records int) (_ []byte, taken bool, _ error) {
	const mostPerRecord = 16
	if l.models.Order != orderWithShortcuts || !l.order.Choice(data != nil) {
		return nil, false, nil
	}
	size := l.order.Number(new(entropy.Number), uint64(len(data)))
	if size > mostPerRecord*uint64(records) {
		return nil, true, errCorrupt
	}
	return l.order.Bytes(data, int(size)), true, nil
}

// codeSequence codes which arc each of so many edge records is.
func (l *coder) codeSequence(records int) error {
	data, taken, err := l.codeShortcut(l.shortcuts.cliques, records)
	switch {
	case err != nil || taken && !l.decoding():
	case taken:
		l.sequence, err = order.DecodeCliques(l.ctx, data, l.arcs, records)
	case l.decoding():
		l.sequence, err = order.Model(l.models.Order).Decode(l.ctx, l.order, l.arcs, records, l.ids, l.threads)
	default:
		err = order.Model(l.models.Order).Encode(l.ctx, l.order, l.arcs, l.sequence, l.ids, l.effort, l.threads)
	}
	return err
}
