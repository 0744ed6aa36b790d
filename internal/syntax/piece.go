package syntax

import (
	"bytes"
	"errors"
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/wire"
)

// A Piece says how to read one block of a file.
type Piece struct {
	Format   FormatID
	Declared bool // and not merely assumed

	// Reason says why the Format is Guessed. Line is how many lines the file has
	// before the piece's text. Neither is stored.
	Reason string
	Line   int

	// Cost is how much of the Stream's Budget the piece's reading takes. Starved says that it is
	// Guessed only because a record was beyond that Budget. Neither is stored.
	Cost    int64
	Starved bool

	// InTar is set in all the pieces of a tar, and tar in those that are not of one file.
	InTar bool
	tar   *gathered

	// LaterFile is set in the first piece of a tar's graph file, if an earlier file had a reader too.
	LaterFile bool

	Encoding document.Encoding
	returns  bool // lines end in a carriage return alone
	first    bool // the text starts the file
	last     bool
	state    []byte // of the reader, at the start of the text

	// A record that is longer than a block, or that a flush cut in two, is read
	// with the block in which it ends. Before is the part of it in earlier
	// blocks, and After is how many bytes at the end are left to a later one.
	Before []byte
	After  int
}

// IsLast reports whether the piece ends its file.
func (p *Piece) IsLast() bool { return p.last }

// Certainty says how far the piece's reading may be trusted.
func (p *Piece) Certainty() record.Certainty {
	switch {
	case !p.Format.HasReader():
		return record.Guessed
	case p.Declared:
		return record.Declared
	}
	return record.Assumed
}

// A Text is the bytes of a piece, out of their encoding.
type Text struct {
	Lead  []byte // a byte-order mark
	All   []byte // the rest, with what came Before
	Whole int    // how much of that is whole records
}

const byteOrderMark = "\xef\xbb\xbf"

// Text returns the text of the piece whose block is given.
func (p *Piece) Text(block []byte) Text {
	if len(p.Before) > 0 {
		block = slices.Concat(p.Before, block)
	}
	t := Text{All: p.Encoding.Decode(block)}
	t.Whole = len(t.All) - len(p.Encoding.Decode(block[max(len(block)-p.After, 0):]))
	if p.first && bytes.HasPrefix(t.All[:max(t.Whole, 0)], []byte(byteOrderMark)) {
		t.Lead, t.All = t.All[:len(byteOrderMark)], t.All[len(byteOrderMark):]
		t.Whole -= len(byteOrderMark)
	}
	t.Whole = max(t.Whole, 0)
	return t
}

func (p *Piece) newline() byte {
	if p.returns {
		return '\r'
	}
	return '\n'
}

// Read reports the whole records of the piece's text, and returns the reader's state after them.
func (p *Piece) Read(t Text, out *record.Output) (state []byte, _ error) {
	reader, err := p.Format.format().Restore(p.state)
	if err != nil {
		return nil, err
	}
	in := record.Input{Text: slices.Clip(t.All[:t.Whole]), Ending: record.Closed, Newline: p.newline()}
	if p.last {
		in.Ending = record.Final
	}
	if end := reader.Read(in, out); end < t.Whole {
		out.Unread(end, t.Whole)
	}
	return record.Save(reader), nil
}

// LineOf returns the number, from 1, of the file's line that has a place in the piece's text.
func (p *Piece) LineOf(t Text, at int) int {
	return p.Line + 1 + bytes.Count(t.All[:min(at, len(t.All))], []byte{p.newline()})
}

// The flags of a stored piece. The encoding is in the two lowest bits.
const (
	flagReturns = 1 << (2 + iota)
	flagFirst
	flagLast
	flagStraddles // Before and After follow
	flagsEnd
)

// AppendPlace appends what Read needs besides the Format.
func (p *Piece) AppendPlace(dst []byte) []byte {
	flags, straddles := int(p.Encoding), len(p.Before) > 0 || p.After > 0
	for flag, isSet := range map[int]bool{flagReturns: p.returns, flagFirst: p.first, flagLast: p.last, flagStraddles: straddles} {
		if isSet {
			flags |= flag
		}
	}
	dst = wire.AppendNumber(dst, flags)
	if straddles {
		dst = wire.AppendNumber(wire.AppendSection(dst, p.Before), p.After)
	}
	return append(dst, p.state...)
}

var errPlace = errors.New("the place of the reading is damaged")

// ParsePlace reads what AppendPlace wrote. The piece then refers to data.
func (p *Piece) ParsePlace(data []byte) error {
	fields := wire.Reader{Rest: data}
	flags := fields.Number(flagsEnd - 1)
	p.Encoding = document.Encoding(flags % flagReturns)
	p.returns, p.first, p.last = flags&flagReturns != 0, flags&flagFirst != 0, flags&flagLast != 0
	if flags&flagStraddles != 0 {
		p.Before = fields.Section()
		p.After = fields.Number(document.MaxBlock + longestRecord)
	}
	p.state = fields.Rest
	if fields.Damaged || p.Encoding >= document.Encodings || len(p.Before) > longestRecord {
		return errPlace
	}
	return nil
}
