package record

import (
	"errors"
	"fmt"

	"github.com/gcz/gcz/internal/syntax/escape"
)

// A Format is a way of writing a graph.
type Format struct {
	// Name is a lower-case word, as --from takes it and -l shows it.
	Name string

	// Detect returns a Reader for a file that starts with in.Text, or says why
	// the file is not of this format. The text is all of a small file, and at
	// least 256 KiB of a large one unless the writer flushed sooner. It has no
	// byte-order mark. Every file is offered to every format, so Detect must turn
	// most down at a glance, and should look at no more text than it needs.
	Detect func(in Input, o Options) (Reader, Certainty, error)

	// New returns a Reader for a saved state to be restored into.
	New func() Reader

	// Packs is set if a byte of the text may hold several edges.
	Packs bool

	// Escapes says what the ids and values stand for.
	Escapes escape.Style

	// Declares is set if the Reader makes Declarations.
	Declares bool

	// Chains is set if an edge that spells only its target continues the one before it, which shares its values.
	Chains bool

	// HasIndices is set if the ids are numbers and not names, so that 03 means what 3 does.
	HasIndices bool
}

// Options are what the user says of a file.
type Options struct {
	// Forced is set if the user named this format. Detect then asks only whether
	// the file can be read as it, and not whether that is likely.
	Forced bool

	// Ends names the source and target columns of a table, by heading or by number from 1.
	Ends [2]string

	// Header says whether the first row of a table is a heading.
	Header Answer
}

// An Answer is yes, no or not given.
type Answer uint8

// The answers.
const (
	NotGiven Answer = iota
	Yes
	No
)

// A Certainty says how sure it is that a file means what its Reader takes it to.
type Certainty uint8

// The certainties, from the least.
const (
	Guessed  Certainty = iota // good for compression only
	Assumed                   // it follows the usual conventions
	Declared                  // the file or the user says so
)

// ErrNoGraph marks the verdict that a file is of a known kind that holds no
// edge records. No other format is then tried, since it could only be mistaken.
var ErrNoGraph = errors.New("no graph")

type noGraphError string

func (e noGraphError) Error() string { return string(e) }
func (noGraphError) Unwrap() error   { return ErrNoGraph }

// NoGraph returns an ErrNoGraph with the given words, such as "it is a dense matrix".
func NoGraph(format string, args ...any) error { return noGraphError(fmt.Sprintf(format, args...)) }

// MaxDepth is how deeply a Reader lets anything nest. Deeper text is unread.
const MaxDepth = 256

// A Reader reads one file, a piece at a time.
//
// Archives store its state, and queries read blocks again from there. So what a
// Reader makes of a state and a text is part of the format once it is released.
type Reader interface {
	// Read reports the records in the text, and returns how far it got: to a
	// place between records, where the next call's text will start. It gets to
	// the end unless in.Ending is Open. Where the pieces are cut makes no
	// difference to the records. It takes time in proportion to the text, keeps
	// no reference to it, and reports as unread whatever breaks the grammar.
	Read(in Input, out *Output) int

	// State saves or restores all that the Reader remembers between calls. That
	// is stored with a block, so it is a few bytes and does not grow with the file.
	State(s *State)
}

// An Input is a piece of a file.
type Input struct {
	Text   []byte
	Ending Ending

	// Newline is the last byte of a line end: '\r' in a file that has few or no '\n'.
	Newline byte
}

// An Ending says what follows a piece of a file.
type Ending uint8

// The endings.
const (
	// Open text may stop anywhere. A record that may go on is left for the next call.
	Open Ending = iota

	// Closed text stops where an Open call from the same state did. It gives the
	// same records and the same state as that call, without the text that followed.
	Closed

	// Final text ends the file. A record that is cut short is unread.
	Final
)
