package query

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/syntax"
)

var (
	// ErrUnknownGraph marks an archive of which it is not known what its edges are.
	ErrUnknownGraph = errors.New("no graph is known")

	// ErrDoubtful marks the warning that an answer is in doubt.
	ErrDoubtful = errors.New("the result is in doubt")
)

// Caveats are what stands between the blocks that a query has met and a sure answer.
type Caveats struct {
	known           bool // some block has a reading that may be used
	guessedBlocks   int
	laterFiles      int // of a tar
	unread          int
	firstUnreadLine int // 0 if it is not known
}

// CaveatsOf returns those of one block.
func CaveatsOf(r *block.Reading) Caveats {
	c := Caveats{known: r.Format >= syntax.Table, unread: r.Unread, firstUnreadLine: r.FirstUnreadLine}
	if r.LaterFile {
		c.laterFiles++
	}
	if r.Format == syntax.Guessed {
		c.guessedBlocks++
	}
	return c
}

// note takes in the reading of the one block that c is about. It fails if no query can be answered.
func (c *Caveats) note(r *block.Reading) error {
	if r.ManyGraphs {
		return fmt.Errorf("%w: it holds several graphs, and ids start again in each", ErrUnknownGraph)
	}
	*c = CaveatsOf(r)
	return nil
}

// Add takes in those of later blocks.
func (c *Caveats) Add(later Caveats) {
	c.known = c.known || later.known
	c.guessedBlocks += later.guessedBlocks
	c.laterFiles += later.laterFiles
	c.unread += later.unread
	c.firstUnreadLine = cmp.Or(c.firstUnreadLine, later.firstUnreadLine)
}

// HasSeveralFiles reports whether the blocks are of several graph files of a tar.
func (c *Caveats) HasSeveralFiles() bool { return c.laterFiles > 0 }

// Conclude returns an error if there is no answer, and otherwise passes on any warning.
func (c *Caveats) Conclude(warn func(error)) error {
	const advice = "compress it again with --from or --ends"
	if c.guessedBlocks > 0 && !c.known {
		return fmt.Errorf("%w: the text is in no format that gcz can be sure of; %s", ErrUnknownGraph, advice)
	}
	if warn == nil {
		return nil
	}
	if c.guessedBlocks > 0 {
		warn(fmt.Errorf("%w: no graph is known in %d of the blocks", ErrDoubtful, c.guessedBlocks))
	}
	if c.laterFiles > 0 {
		warn(fmt.Errorf("%w: the %d graph files of the tar are taken as one graph", ErrDoubtful, c.laterFiles+1))
	}
	switch {
	case c.unread == 1 && c.firstUnreadLine > 0:
		warn(fmt.Errorf("%w: the record at line %d does not parse", ErrDoubtful, c.firstUnreadLine))
	case c.unread > 1 && c.firstUnreadLine > 0:
		warn(fmt.Errorf("%w: %d records do not parse, the first at line %d", ErrDoubtful, c.unread, c.firstUnreadLine))
	case c.unread > 0:
		warn(fmt.Errorf("%w: some records do not parse", ErrDoubtful))
	}
	return nil
}
