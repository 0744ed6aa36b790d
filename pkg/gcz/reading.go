package gcz

import (
	"fmt"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/query"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/pkg/format"
)

// A Certainty says how far gcz's reading of a text may be trusted.
type Certainty byte

// The certainties, from the least.
const (
	// Unrecorded is that of a block from the first release, which stored only a
	// guess. Counts and queries go by that guess, as they did then.
	Unrecorded Certainty = iota

	// Guessed text is in no format that gcz knows. Any graph found in it serves
	// compression only: it is not counted, queried or rewritten.
	Guessed

	// Assumed text is a table or a list, read by the usual conventions.
	Assumed

	// Declared text names its format or has that format's exact shape, or the
	// options said what it is.
	Declared
)

// String returns "unrecorded", "guessed", "assumed" or "declared".
func (c Certainty) String() string {
	if c > Declared {
		return fmt.Sprintf("certainty %d", byte(c))
	}
	return [...]string{"unrecorded", "guessed", "assumed", "declared"}[c]
}

// A Reading says what the text of a block means. It is recorded however the block is coded.
type Reading struct {
	// Format is one of Formats, "graph" for a graph in memory, or empty if none is known.
	Format    string
	Certainty Certainty

	// Pending is set if no record ends in the block, so that a later one has its reading.
	Pending bool

	// The counts are zero for Guessed text. Vertices are those that some record names.
	Vertices int
	Edges    int // distinct; an edge that is listed both ways counts once if all are
	Records  int // edges as the text lists them, with repeats and both directions

	// NewVertices are those that no earlier block is known to have. If Continues is
	// set they are just those that none has, since the last block without it.
	NewVertices int
	Continues   bool

	// Unread counts the records that break the format's grammar. They are kept as
	// text, but any edges in them are missed. Lines count from 1 at the start of the member.
	Unread          int
	FirstUnreadLine int
}

func readingOf(b *format.Block) (Reading, error) {
	stored, err := block.ReadingOf(b)
	switch {
	case err != nil:
		return Reading{Certainty: Guessed}, err
	case stored == nil:
		r := Reading{Vertices: b.Graph.Vertices, NewVertices: b.Graph.Vertices, Edges: b.Graph.Edges, Records: b.Graph.Records}
		if b.Type == format.Graph {
			r.Format, r.Certainty = "graph", Declared
		}
		return r, nil
	}
	r := Reading{
		Format: stored.Format.String(), Certainty: Assumed, Pending: stored.Format == syntax.Pending,
		Vertices: stored.Vertices, Edges: stored.Edges, Records: stored.Records,
		Unread: stored.Unread, FirstUnreadLine: stored.FirstUnreadLine,
	}
	r.NewVertices = r.Vertices
	if link, chained := block.LinkOf(b); chained {
		r.NewVertices, r.Continues = link.NewVertices, link.Place > 0 && !link.Forgotten
	}
	switch {
	case r.Format == "":
		r.Certainty = Guessed
	case stored.Declared:
		r.Certainty = Declared
	}
	return r, nil
}

// Formats returns the names that WriterOptions.From takes, sorted.
func Formats() []string { return syntax.FormatNames() }

// A Heading says whether the first row of a table names its columns.
type Heading byte

// The settings of WriterOptions.Heading.
const (
	DetectHeading = Heading(record.NotGiven)
	HasHeading    = Heading(record.Yes)
	NoHeading     = Heading(record.No)
)

var (
	// ErrFormat marks an input that is not what From, Ends or Heading says.
	ErrFormat = syntax.ErrFormat

	// ErrUnknownGraph is what a query returns if the archive's text is all Guessed,
	// or holds several graphs whose ids start again.
	ErrUnknownGraph = query.ErrUnknownGraph

	// ErrDoubtful marks what a query passes to ReaderOptions.Warn.
	ErrDoubtful = query.ErrDoubtful
)
