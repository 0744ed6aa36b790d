package layout

import (
	"slices"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/layout/history"
	"github.com/gcz/gcz/internal/memory"
)

// An echo is an edge record that has, in some columns, the values of its reverse in
// an earlier block. The history knows those values, so this file keeps them out
// of the Columns section: to that, an echo is a record without those columns.

// echoes are those of one block.
type echoes struct {
	columns  []int  // of the document
	byRecord []bool // nil if there is no echo
}

// records returns what the history needs of the edge records, and the numbers of its columns.
func (p *parts) records() (_ *history.Records, columns []int) {
	r := &history.Records{Graph: p.arcs, Sources: p.sequence.Sources, Arcs: p.sequence.Arcs}
	for _, g := range groups(p.doc) {
		isWhole := g.about == edges && g.count == len(p.doc.Targets) && len(g.spans) == 1 && g.spans[0].each == 1
		if isWhole && len(columns) < history.MostColumns {
			r.Columns, columns = append(r.Columns, &p.doc.Columns[g.column].List), append(columns, g.column)
		}
	}
	return r, columns
}

// leaveOut returns the groups without the echoes.
func (e *echoes) leaveOut(all []*group) []*group {
	if e.byRecord == nil {
		return all
	}
	var others group
	for record, isEcho := range e.byRecord {
		if !isEcho {
			others.add(edges, record, 1, 1)
		}
	}
	for _, g := range all {
		if slices.Contains(e.columns, g.column) {
			g.count, g.spans = others.count, others.spans
		}
	}
	return slices.DeleteFunc(all, func(g *group) bool { return g.count == 0 })
}

// dropEchoes takes the values of the echoes out of the document.
func (p *parts) dropEchoes() {
	for i := 0; i < len(p.echoes.columns) && p.echoes.byRecord != nil; i++ {
		values := &p.doc.Columns[p.echoes.columns[i]]
		kept := values.Words[:0]
		for record, w := range values.Words {
			if !p.echoes.byRecord[record] {
				kept = append(kept, w)
			}
		}
		values.Words = kept
	}
}

// makeRoomForEchoes is the inverse of dropEchoes, but leaves their values empty.
func (p *parts) makeRoomForEchoes() {
	for i := 0; i < len(p.echoes.columns) && p.echoes.byRecord != nil; i++ {
		values := &p.doc.Columns[p.echoes.columns[i]]
		all, rest := memory.Make[word.Word](len(p.echoes.byRecord)), values.Words
		for record, isEcho := range p.echoes.byRecord {
			if !isEcho {
				all[record], rest = rest[0], rest[1:]
			}
		}
		values.List = word.List{Words: all, Text: slices.Clip(values.Text)}
	}
}

// decodeChainedColumns decodes the Columns section of a block in a chain, and takes its second turn.
func (l *coder) decodeChainedColumns() (err error) {
	records, columns := l.records()
	l.echoes.columns = history.Chosen(columns, l.history.Head().Columns)
	if l.echoes.byRecord, err = l.history.Echoes(records); err != nil {
		return err
	}
	if err := models.columns[l.models.Columns](l); err != nil {
		return err
	}
	l.makeRoomForEchoes()
	return l.history.Values(l.ctx, records, valueBytes(l.doc.Size))
}
