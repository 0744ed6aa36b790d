package layout

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/gcz/gcz/internal/document"
)

// This file finds how large a document is before it is decoded. The head of a frame has its
// vertices and edges. All else follows from the templates and the runs, which start the Text section.

// A survey has the most that is decoded for the sake of counting.
type survey struct{ fields, runs int }

var (
	errSurveyed = errors.New("the survey is complete")
	errTooMany  = fmt.Errorf("%w: it has too many runs or fields", errCorrupt)
)

// Count returns the counts of the document of a block, which has so many vertices and edge records. It takes no
// more memory than room, at the given prices. If that is too little, it returns some counts that cost more.
// Of a damaged section, which a Decoder would get no further with, it returns none.
func (s Sections) Count(ctx context.Context, blockSize, vertices, edges int, prices *document.Prices, room int64) document.Counts {
	c, err := s.newCoder(ctx, blockSize, vertices)
	if err != nil {
		return document.Counts{}
	}
	fields, runs := min(room/prices.TemplateFields, math.MaxInt32), min(room/prices.Runs, math.MaxInt32)
	c.survey = &survey{int(fields), int(runs)}
	switch err := c.codeText(c); {
	case errors.Is(err, errSurveyed):
		return c.doc.Count(vertices, edges)
	case errors.Is(err, errTooMany):
		return document.Counts{TemplateFields: min(fields, int64(mostFields(2*blockSize))) + 1, Runs: min(runs, 2*int64(blockSize)) + 1}
	}
	return document.Counts{}
}
