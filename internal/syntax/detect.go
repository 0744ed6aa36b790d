package syntax

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax/infer"
	"github.com/gcz/gcz/internal/syntax/record"
)

// Options are what the user says of a file.
type Options struct {
	// From is the format, or Guessed to have it found.
	From FormatID

	// Ends and Header are as in record.Options. Either makes the file a table.
	Ends   [2]string
	Header record.Answer
}

// NewOptions checks what the user says of a text. From is the name of a format, or empty.
func NewOptions(from string, ends [2]string, header record.Answer) (Options, error) {
	o := Options{Ends: ends, Header: header}
	if from != "" {
		var known bool
		if o.From, known = FormatNamed(from); !known {
			return o, fmt.Errorf("unknown format %q; the formats are %s", from, strings.Join(FormatNames(), ", "))
		}
	}
	switch {
	case header > record.No:
		return o, fmt.Errorf("unknown setting %d for the heading", header)
	case (ends[0] == "") != (ends[1] == ""):
		return o, errors.New("the ends must name two columns")
	case (ends[0] != "" || header != record.NotGiven) && from != "" && o.From != Table:
		return o, fmt.Errorf("ends and a heading are those of a table, and not of %s", from)
	}
	return o, nil
}

// SaysFormat reports whether the user has said anything.
func (o *Options) SaysFormat() bool {
	return o.From != Guessed || o.Ends[0] != "" || o.Header != record.NotGiven
}

var (
	errBinary   = errors.New("it is not text")
	errNoFormat = errors.New("it is in no format that gcz reads")
)

// detect finds the reading of a file from its start. It also returns how many
// records the reader made of the first few lines.
func detect(start []byte, whole bool, o Options) (_ Piece, records int, _ error) {
	piece := Piece{Encoding: detectEncoding(start), first: true}
	if piece.Encoding != document.AsIs && !whole {
		piece.After = len(start) % 2
	}
	text := piece.Text(start)
	piece.After = 0
	in := record.Input{Text: slices.Clip(text.All[:text.Whole])}
	if whole {
		in.Ending = record.Final
	}
	first := in.Text[:min(len(in.Text), Lookahead)]
	piece.returns = bytes.IndexByte(first, '\n') < 0 && bytes.IndexByte(first, '\r') >= 0 || mostlyReturns(first)
	in.Newline = piece.newline()

	candidates, reason := detectionOrder, errNoFormat
	switch {
	case o.SaysFormat():
		candidates = []FormatID{cmp.Or(o.From, Table)}
	case infer.IsBinary(first):
		return Piece{}, 0, errBinary
	}
	options := record.Options{Forced: o.SaysFormat(), Ends: o.Ends, Header: o.Header}
	for _, id := range candidates {
		reader, certainty, err := id.format().Detect(in, options)
		if err == nil && certainty == record.Guessed && !options.Forced {
			return Piece{}, 0, fmt.Errorf("it may be %v, but that is a guess", id)
		}
		if err == nil {
			piece.Format, piece.state = id, record.Save(reader)
			piece.Declared = certainty == record.Declared || o.From != Guessed && id != Table
			records, err = try(reader, in)
		}
		switch {
		case err == nil:
			return piece, records, nil
		case options.Forced:
			return Piece{}, 0, fmt.Errorf("%w as %v: %w", ErrFormat, id, err)
		case errors.Is(err, record.ErrNoGraph):
			return Piece{}, 0, err
		case certainty == record.Declared && reader != nil:
			// Any later format would make something else of a file that has named its own.
			return Piece{}, 0, fmt.Errorf("it starts as %v, but %w", id, err)
		}
	}
	return Piece{}, 0, reason
}

// ErrFormat marks a file that is not as the user said.
var ErrFormat = errors.New("cannot be read")

// mostlyReturns allows for line feeds within the quoted cells of a file whose lines end in a carriage return.
func mostlyReturns(text []byte) bool {
	text = text[:min(len(text), 8<<10)]
	return bytes.Count(text, []byte("\r")) > 4*bytes.Count(text, []byte("\n"))
}

// A counter is the record.Sink that only counts.
type counter struct{ records int }

func (c *counter) Record(*record.Record) { c.records++ }
func (c *counter) NextGraph()            {}

// try reads the first lines, and returns an error if more records break the grammar than follow it.
func try(reader record.Reader, in record.Input) (records int, _ error) {
	records, out := readStart(reader, in, 8<<10)
	if out.UnreadRecords > records {
		return 0, fmt.Errorf("line %d does not parse", 1+bytes.Count(in.Text[:out.FirstUnread], []byte{in.Newline}))
	}
	return records, nil
}

// readStart counts the records in up to so many bytes.
func readStart(reader record.Reader, in record.Input, most int) (records int, _ *record.Output) {
	if len(in.Text) > most {
		in.Text, in.Ending = in.Text[:most:most], record.Open
	}
	var c counter
	out := record.NewOutput(&c)
	out.MostPending = 16 << 10
	reader.Read(in, out)
	if out.Pending > out.MostPending {
		c.records += out.Pending
	}
	return c.records, out
}
