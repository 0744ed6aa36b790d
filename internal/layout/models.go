package layout

import (
	"context"
	"fmt"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/layout/column"
	"github.com/gcz/gcz/internal/layout/remainder"
	"github.com/gcz/gcz/pkg/codec"
)

// Models has the id of the model that codes each section of a frame. The zero
// value names the models of the first release.
type Models struct {
	Text, IDs, Order, Columns, Remainder, History int
}

// Latest is the models that encoders use, unless a block suits orderWithShortcuts.
var Latest = Models{Text: 1, IDs: 1, Columns: 1}

// A sectionModel codes one section, in either direction.
type sectionModel func(*coder) error

// A RemainderModel codes what a codec does not hold of a graph.
type RemainderModel struct {
	Encode func(r *remainder.Reduction, ctx context.Context, order []uint32, e effort.Effort) ([]byte, error)
	Parse  func(data []byte, edges int) (*remainder.Remainder, error)
}

// models is every model there is, by section and then by id. A released model is
// decoded for ever, so a new one goes at the end of its row and none is removed.
var models = struct {
	text, ids, order, columns []sectionModel
	remainder                 []RemainderModel
}{
	text:      []sectionModel{0: withFirstColumns(textModel(decodeOwnedTemplates)), 1: withDescription(textModel(codeTemplates))},
	ids:       []sectionModel{0: withFirstColumns((*coder).codeIDs), 1: orCollection((*coder).codeIDs)},
	order:     []sectionModel{0: (*coder).codeOrder, orderWithShortcuts: (*coder).codeOrder},
	columns:   []sectionModel{0: withFirstColumns((*coder).codeColumns), 1: (*coder).codeColumns},
	remainder: []RemainderModel{0: {(*remainder.Reduction).Encode, remainder.Parse}},
}

// withFirstColumns returns a model that codes its columns of values as the first release did.
func withFirstColumns(model sectionModel) sectionModel {
	return func(l *coder) error {
		setRevision := func(r column.Revision) { l.text.Revision, l.names.Revision, l.columns.Revision = r, r, r }
		setRevision(column.First)
		defer setRevision(column.Second)
		return model(l)
	}
}

// Check returns a codec.ErrUnsupported if m names a model from a later release.
func (m Models) Check() error {
	for _, section := range []struct {
		name      string
		id, known int
	}{
		{"text", m.Text, len(models.text)},
		{"ids", m.IDs, len(models.ids)},
		{"row order", m.Order, len(models.order)},
		{"columns", m.Columns, len(models.columns)},
		{"remainder", m.Remainder, len(models.remainder)},
		{"history", m.History, 1}, // package history is its only model
	} {
		if section.id >= section.known {
			return fmt.Errorf("%w model %d of the %s: it needs a later gcz", codec.ErrUnsupported, section.id, section.name)
		}
	}
	return nil
}

// OfRemainder returns the model of the remainder that m names. It must have passed Check.
func (m Models) OfRemainder() RemainderModel { return models.remainder[m.Remainder] }
