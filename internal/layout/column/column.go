// Package column codes a sequence of strings exactly as they are spelled:
// weights, times, labels, names or stray lines.
//
// A column has no declared type, and "1.50" must not come back as "1.5". So
// nothing is parsed for good. The values pass through stages instead, each of
// which codes what it can and hands the rest on to the next:
//
//	walks        whole columns of paths through the graph             walks.go
//	derived      what another field of the record already says        derived.go
//	predictions  values that follow from the graph, such as degrees   predictions.go
//	signs        the leading minus, where values repeat negated       signs.go
//	clusters     integers near others of the same source              clusters.go
//	repeats      values that came earlier in the column               repeats.go
//	keyed        the same, where they go with an end or a column      keyed.go
//	lists        the parts of cells such as a|b|c                     lists.go
//	literals     all others, as digits or as text                     digits.go, text.go
//
// Most stages have a quick model, and a slower one that mixes the predictions of
// many contexts (mix*.go). The encoder chooses by trial: it codes the first values
// both ways and compares the sizes. Every choice is recorded, so a decoder only follows.
//
// Each stage is written once for both directions. An encoder is given the values.
// A decoder is given an empty list and the count, and returns the values.
// docs/spec/columns.md specifies the bytes.
package column

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/poll"
)

// ErrCorrupt says that the coded values make no sense or are too large.
var ErrCorrupt = errors.New("a column of values is damaged")

// A Coder codes columns one after another, in either direction.
type Coder struct {
	*entropy.Coder

	// Revision says which stages there are. NewCoder sets the latest, and a decoder
	// of an older section lowers it before it starts.
	Revision Revision

	// Text is the model of text, which learns from all the columns.
	Text *Text

	poller *poll.Poller // also serves the trials, so that all stop together
	effort effort.Effort
	size   int // what the values may take in all

	mixing bool // the current column may mix its numbers and repeats
	trying bool // the output is only measured, so a choice within need not be tried too

	// room is how many more bytes of values there may be. It bounds a decoder's
	// memory, and an encoder keeps to it so as never to write what would be refused.
	room int
	err  error // once set, every stage returns early, and its result means nothing
}

// A Revision is a set of stages. A choice within a range coder has no spare
// values, so a stage is added by a new revision, which the section's model id names.
type Revision int

// The revisions.
const (
	First  Revision = iota // of the first release
	Second                 // of the models with id 1
)

// NewCoder returns a Coder for columns whose values take up to size bytes in
// all. A decoder needs no effort.
func NewCoder(ctx context.Context, c *entropy.Coder, size int, e effort.Effort) *Coder {
	// A value's bytes may count twice: for its skeleton and for itself.
	return &Coder{Coder: c, Revision: Second, Text: new(Text), poller: poll.New(ctx), effort: e, size: size, room: 2 * size}
}

// Err returns the context's error if the work was cancelled, and otherwise the first fault, or nil.
func (c *Coder) Err() error { return cmp.Or(c.poller.Err(), c.err) }

// Cancelled counts some work, in values or bytes, and reports whether the context
// has ended. Every long loop calls it, and returns if it has.
func (c *Coder) Cancelled(work int) bool {
	if c.poller.Ended(work) {
		c.err = c.poller.Err()
		return true
	}
	return false
}

// Trial returns an encoder whose output is only measured, for a choice between two models.
func (c *Coder) Trial() *Coder { return c.trial(effort.Of(effort.LowestLevel)) }

// trial is Trial with an effort for the stages within.
func (c *Coder) trial(e effort.Effort) *Coder {
	return &Coder{
		Coder: entropy.NewEncoder(), Revision: c.Revision, poller: c.poller, effort: e, size: c.size, room: c.room,
		Text: new(Text), mixing: c.mixing && e.Mixes(), trying: true,
	}
}

// Code codes count values. A decoder ignores those given and returns its own.
func (c *Coder) Code(values word.List, count int, context Context) (word.List, error) {
	c.mixing = false
	style, isWalks := walkStyle(0), false
	if context.Map != nil && !c.Decoding() && c.effort.ColumnSearch {
		style, isWalks = findWalkStyle(&values)
	}
	switch {
	case count == 0:
		return word.List{}, nil
	case context.Map != nil && c.Choice(isWalks):
		values = c.walks(values, count, style, context.Map())
	case count == 1:
		values = c.literals(values, 1, Context{})
	case c.Choice(!c.Decoding() && values.IsConstant()):
		values = c.constant(values, count)
	default:
		c.mixing = c.Choice(c.Affords(count) && count >= fewestMixed)
		values = c.derived(values, count, context)
	}
	return values, c.Err()
}

// CodeShort is Code for values that will be copied or sorted. It bounds their
// whole length, whereas Code lets a long value repeat for nothing.
func (c *Coder) CodeShort(values word.List, count int) (word.List, error) {
	values, err := c.Code(values, count, Context{})
	if err == nil && values.Size() > 2*c.size {
		return c.fail(), ErrCorrupt
	}
	return values, err
}

// constant codes values that are all the same.
func (c *Coder) constant(values word.List, count int) word.List {
	first := c.literals(head(values, 1), 1, Context{})
	if c.Decoding() && c.err == nil {
		return word.List{Words: slices.Repeat(first.Words, count), Text: first.Text}
	}
	return values
}

// literals codes values that repeat no earlier one, as digits or as text.
func (c *Coder) literals(values word.List, count int, context Context) word.List {
	if c.Choice(!c.Decoding() && mostlyDigits(&values) && !c.textBeatsDigits(values, context)) {
		return c.digits(values, count, context)
	}
	return c.text(values, count, context)
}

// textBeatsDigits tries both on the first values. Text wins where digits are
// copied from within the value, or where the words around them vary.
func (c *Coder) textBeatsDigits(values word.List, context Context) bool {
	if !c.mixing || c.trying {
		return false
	}
	size, sampled := 0, 0
	for _, w := range values.Words {
		size += w.Len() + 1
		if size <= trialBytes {
			sampled++
		}
	}
	if c.Text.fullWork+size > c.effort.FullText {
		return false
	}
	asText, asDigits := c.trial(c.effort), c.trial(c.effort)
	sample := head(values, sampled)
	asText.textBy(fullText, surveyText(&sample), sample, sampled)
	asDigits.digits(sample, sampled, context)
	return asText.Len() < asDigits.Len()-asDigits.Len()/32
}

// spend takes bytes from the room, and reports whether all is still well.
func (c *Coder) spend(bytes uint64) bool {
	if bytes > uint64(c.room) {
		c.fail()
		return false
	}
	c.room -= int(bytes)
	return c.err == nil
}

// fail records that the column is corrupt, and returns no values.
func (c *Coder) fail() word.List {
	c.err = ErrCorrupt
	return word.List{}
}

// head returns the first count values, or all if there are fewer.
func head(values word.List, count int) word.List {
	values.Words = values.Words[:min(count, values.Len())]
	return values
}

// headOfSize returns the first values, up to a count, and up to the one that reaches a size in bytes.
func headOfSize(values word.List, count, size int) word.List {
	values = head(values, count)
	for i, w := range values.Words {
		size -= w.Len()
		if size <= 0 {
			return head(values, i+1)
		}
	}
	return values
}
