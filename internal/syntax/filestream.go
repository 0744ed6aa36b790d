package syntax

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax/record"
)

// longestRecord is the most of one record that is carried from block to block.
// After a longer one, the rest of the file is only guessed at.
const longestRecord = 32 << 20

// A block of packed graphs ends with the line that passes packedBlock bytes. It
// then has about as many edges as a full block of any other format.
const packedBlock = 512 << 10

// A fileStream cuts one file that is not a tar.
type fileStream struct {
	options Options
	budget  Budget

	rest    Piece // how the text after the last whole record is to be read
	settled bool
	started bool
	lost    bool // a record was too long, and no piece has said so yet

	// tried is the length of next.Before when it was last read. Reading a long
	// record again for each small block would take quadratic time.
	tried int
}

func (s *fileStream) next(data []byte, limit int, ending Ending) (_ Piece, size int, _ error) {
	if ending == Full && (len(data) <= limit || !s.settled && len(data) <= Lookahead) {
		return Piece{}, 0, nil
	}
	if !s.started {
		s.rest, s.started = Piece{Format: Pending, first: true}, true
	}
	size, s.lost = min(len(data), limit), false
	if !s.settled {
		if err := s.settle(data, ending); err != nil {
			return Piece{}, 0, err
		}
	}
	if s.rest.Format.Packs() && size > packedBlock {
		if end := bytes.IndexByte(data[packedBlock:size], s.rest.newline()); end >= 0 {
			size = packedBlock + end + 1
		}
	}
	size, err := s.afford(data[:size], size == len(data) && ending == Last)
	if err != nil {
		return Piece{}, 0, err
	}
	if size < len(data) {
		ending = Full
	}
	switch {
	case s.rest.Format == Guessed && ending == Full:
		return s.rest, cutAtLine(data[:size]), nil
	case s.rest.Format == Guessed:
		return s.rest, size, nil
	case ending == Last:
		piece := s.rest
		piece.last, s.rest.Before = true, nil
		return piece, size, nil
	case s.rest.Format == Pending || !s.worthTrying(size):
		return s.carry(data[:size]), size, nil
	}
	return s.skim(data[:size], ending)
}

// afford returns how much of a block is within the Budget. After a record
// that is beyond it by itself, the rest of the file is only guessed at.
func (s *fileStream) afford(block []byte, last bool) (size int, err error) {
	switch {
	case s.budget.Memory+s.budget.Ceiling == 0 || s.rest.Format == Pending:
		return len(block), nil
	case s.rest.Format == Guessed:
		return s.budget.reach(block), nil
	case !last && !s.worthTrying(len(block)):
		return len(block), nil
	case s.budget.Memory == 0:
		if size, s.rest.Cost, err = s.budget.ofCeiling().fit(&s.rest, block, last); err == nil && size < len(block) {
			err = s.budget.errCeiling()
		}
		return size, err
	}
	size, s.rest.Cost, err = s.budget.fit(&s.rest, block, last)
	if err != nil || size > 0 || s.rest.Cost > 0 || len(s.rest.Before)+len(block) == 0 {
		return size, err
	}
	s.giveUp("needs more memory than the limit leaves for a block")
	s.rest.Starved = true
	return s.budget.reach(block), nil
}

// giveUp has the rest of the file guessed at, because of its next record.
func (s *fileStream) giveUp(why string) {
	s.rest, s.settled = Piece{Format: Guessed, Reason: fmt.Sprintf("the record at line %d %s", s.rest.Line+1, why)}, true
}

func (s *fileStream) worthTrying(more int) bool {
	const short = 4 << 10
	return len(s.rest.Before) <= short || len(s.rest.Before)+more >= s.tried+s.tried/2
}

// carry returns the piece of a block in which no record ends.
func (s *fileStream) carry(block []byte) Piece {
	if len(s.rest.Before)+len(block) > longestRecord {
		s.giveUp(fmt.Sprintf("is longer than %d MiB", longestRecord>>20))
		return s.rest
	}
	s.rest.Before = append(s.rest.Before, block...)
	return Piece{Format: Pending}
}

// skim finds where the last whole record of a block ends, and the reader's state there.
func (s *fileStream) skim(block []byte, ending Ending) (_ Piece, size int, _ error) {
	piece := s.rest
	total := len(piece.Before) + len(block)
	s.tried = total
	if piece.Encoding != document.AsIs {
		piece.After = total % 2 // half a code unit
	}
	reader, err := piece.Format.format().Restore(piece.state)
	if err != nil {
		return Piece{}, 0, err
	}
	text := piece.Text(block)
	end := reader.Read(record.Input{Text: slices.Clip(text.All[:text.Whole]), Newline: piece.newline()}, record.NewOutput(nil))
	whole := piece.Encoding.Size(text.Lead) + piece.Encoding.Size(text.All[:end])
	if end == 0 {
		return s.carry(block), len(block), nil
	}

	size, piece.After = len(block), total-whole
	s.rest.Before, s.tried = nil, 0
	switch {
	case ending == Full && whole > len(piece.Before):
		size, piece.After = whole-len(piece.Before), 0
	case whole >= len(piece.Before):
		s.rest.Before = slices.Clone(block[whole-len(piece.Before):])
	default:
		s.rest.Before = slices.Concat(piece.Before[whole:], block)
	}
	if len(s.rest.Before) > longestRecord {
		s.carry(nil)
		s.lost = true
		return piece, size, nil
	}
	s.rest.first, s.rest.state = false, record.Save(reader)
	s.rest.Line += bytes.Count(text.All[:end], []byte{piece.newline()})
	return piece, size, nil
}

// settle tries to find the reading of the file.
func (s *fileStream) settle(data []byte, ending Ending) error {
	early := ending == Flushed && len(s.rest.Before)+len(data) < Lookahead
	if early && !s.worthTrying(len(data)) {
		return nil
	}
	if len(s.rest.Before) > 0 {
		data = slices.Concat(s.rest.Before, data)
	}
	s.tried = len(data)
	sample := s.budget.sample(data)
	piece, records, err := detect(sample, ending == Last && len(sample) == len(data), s.options)

	// A few lines that were flushed early may be the header of anything.
	const convincing = 8
	if early && (err != nil || records < convincing) {
		return nil //nolint:nilerr // it is tried again when more has arrived
	}
	if err != nil && s.options.SaysFormat() {
		return err
	}
	piece.Before = s.rest.Before
	if err != nil {
		piece = Piece{Format: Guessed, Reason: err.Error()}
	}
	s.rest, s.settled, s.tried = piece, true, 0
	return nil
}
