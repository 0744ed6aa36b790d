package syntax

import "github.com/gcz/gcz/internal/syntax/tar"

// Lookahead is the least of a file that its reading is settled on, however small its blocks.
const Lookahead = 256 << 10

// An Ending says why a block is cut.
type Ending int

// The endings.
const (
	Full    Ending = iota // it may end sooner, between records
	Flushed               // it must take all the data
	Last                  // it takes all the data, and ends the file
)

// A Stream cuts its input into pieces. The zero Stream is at the start of an
// input of which the user has said nothing.
type Stream struct {
	Options Options
	Budget  Budget

	file *fileStream // one of these is set by the first call of Next
	tar  *tarStream
}

// Next returns the piece for the next block, which is the first size bytes of
// data, and at most limit. Data is all that has arrived. If the ending is Full, a
// size of 0 says that more must arrive first, which is never so if there are Wanted
// bytes. An error says that the input is not as the user said.
func (s *Stream) Next(data []byte, limit int, ending Ending) (_ Piece, size int, _ error) {
	switch {
	case s.file != nil || s.tar != nil:
	case !s.Options.SaysFormat() && tar.Starts(data):
		s.tar = &tarStream{budget: s.Budget}
	default:
		s.file = &fileStream{options: s.Options, budget: s.Budget}
	}
	if s.tar != nil {
		return s.tar.next(data, limit, ending)
	}
	return s.file.next(data, limit, ending)
}

// Wanted returns how many bytes to gather before a block is cut. The one beyond
// the limit shows that more follows, so that input which just fits is not cut.
func (s *Stream) Wanted(limit int) int {
	if s.file != nil && s.file.settled {
		return limit + 1
	}
	return max(limit, Lookahead) + 1
}

// Waiting reports whether the end of the input needs a piece even if it has no
// bytes, because the last record was left to it.
func (s *Stream) Waiting() bool {
	file := s.file
	if s.tar != nil {
		file = s.tar.file
	}
	return file != nil && (len(file.rest.Before) > 0 || file.lost)
}
