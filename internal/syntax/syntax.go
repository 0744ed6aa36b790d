// Package syntax turns text into documents. It knows file formats, and nothing
// of how a document is coded.
//
// A file is read in one of three ways, and the archive records which:
//
//	declared  it names its format or has that format's exact shape, or the user says so
//	assumed   it is a table or a list that follows the usual conventions
//	guessed   it is anything else in which templates are found
//
// The first two have a reader, in the package named after the format, and may be
// used to answer questions and to rewrite the file. A guess serves compression
// only, where being wrong costs bytes and nothing else.
//
// A Stream settles the reading once, from the start of a file, and then cuts the
// file into Pieces between records. A Piece holds all that it takes to read its
// text, so pieces are parsed side by side, and a query can parse one again.
package syntax

import (
	"errors"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/syntax/build"
	"github.com/gcz/gcz/internal/syntax/infer"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/syntax/scan"
)

// A Parsed is the document of a piece, and what else its reader found.
type Parsed struct {
	*document.Document

	Meaning   record.Meaning
	GraphEnds []document.Position // of each graph but the last; only Expand sets it

	// Printable says that the document gives back the piece's bytes, and no others.
	Printable bool

	// Unread counts the records that break the format's grammar.
	Unread          int
	FirstUnreadLine int
	unreadBytes     int

	// The document lacks so many records, which its text implies and does not spell.
	DroppedEdges, DroppedVertices int
}

// Parse makes the document of a piece whose reading is known. It refers to block.
func (p *Piece) Parse(block []byte) (*Parsed, error) { return p.parse(block, false) }

// Expand is Parse for those who want each edge as a record, even where the text packs them, and each graph apart.
func (p *Piece) Expand(block []byte) (*Parsed, error) { return p.parse(block, true) }

func (p *Piece) parse(block []byte, expands bool) (*Parsed, error) {
	text := p.Text(block)
	builder := build.New(text.Lead, text.All)
	builder.Expands = expands
	out := builder.Output
	if _, err := p.Read(text, out); err != nil {
		return nil, err
	}
	parsed := &Parsed{
		Document: builder.Finish(),
		Meaning:  out.Meaning, GraphEnds: builder.GraphEnds,
		Printable: len(p.Before) == 0 && !builder.Unprintable,
		Unread:    out.UnreadRecords, FirstUnreadLine: p.LineOf(text, out.FirstUnread), unreadBytes: out.UnreadBytes,
		DroppedEdges: builder.DroppedEdges, DroppedVertices: builder.DroppedVertices,
	}
	parsed.Encoding, parsed.Size = p.Encoding, len(text.Lead)+len(text.All)
	return parsed, nil
}

// LeavesMuchUnread reports whether a guess might compress the piece better.
func (p *Parsed) LeavesMuchUnread() bool { return p.unreadBytes > p.Size/16 }

var (
	errNoEdges = errors.New("too little of it is edges")
	errBudget  = errors.New("a guess needs more memory than is left")
)

// Guess makes a document of any piece in which it can infer templates of edges.
// What it takes for an edge need not be one. The error says why it found none,
// unless it is a memory.ErrTooLittle: then there may be some, beyond the Budget's Ceiling.
func (p *Piece) Guess(block []byte, budget Budget) (*document.Document, error) {
	if budget.reach(block) < len(block) {
		return nil, errBudget
	}
	if p.tar != nil {
		if d, err := p.tar.guess(block, &budget); err == nil || errors.Is(err, memory.ErrTooLittle) {
			return d, err
		}
	}
	encoding := detectEncoding(block)
	text := encoding.Decode(block)
	grammar, err := infer.Grammar(text, nil)
	if err != nil {
		return nil, err
	}
	if budget.ofCeiling().reach(block) < len(block) {
		return nil, budget.errCeiling()
	}
	d := scan.Scan(text, grammar)

	// If much is missed, the sample was unlucky. Infer again, with what was missed.
	if d.StrayBytes()-grammar.Header > max(4<<10, len(text)/1024) {
		second, err := infer.Grammar(text, infer.Missed(d, grammar.Framing))
		if err == nil && !second.SameAs(grammar) {
			if retried := scan.Scan(text, second); retried.StrayBytes() < d.StrayBytes() && len(retried.Targets) >= len(d.Targets) {
				d = retried
			}
		}
	}
	if len(d.Targets) == 0 {
		return nil, errNoEdges
	}
	d.Encoding, d.Size = encoding, len(text)
	if !budget.affords(d) {
		return nil, errBudget
	}
	if !budget.ofCeiling().affords(d) {
		return nil, budget.errCeiling()
	}
	return d, nil
}
