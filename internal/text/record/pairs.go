package record

import (
	"encoding/binary"

	"github.com/gcz/gcz/internal/text/word"
)

// A pairSyntax is a template of just two plain integers, the source and then
// the target. Most large files are nothing else, so it gets a loop of its own
// that compares and converts eight bytes at a time.
type pairSyntax struct {
	lead, middle, tail shortLiteral
}

type shortLiteral struct {
	bytes, mask uint64
	length      int
}

func (l *shortLiteral) starts(text []byte) bool {
	return binary.LittleEndian.Uint64(text)&l.mask == l.bytes
}

// newPairSyntax returns nil if t is not that simple.
func newPairSyntax(t *Template) *pairSyntax {
	plain := func(f *Field, role Role) bool { return f.Role == role && f.Syntax == Integer && f.Pad == NoPad }
	if len(t.Head) != 2 || !plain(&t.Head[0], Source) || !plain(&t.Head[1], Target) {
		return nil
	}
	var literals [3]shortLiteral
	for i, text := range []string{t.Head[0].Before, t.Head[1].Before, t.Tail} {
		var padded [8]byte
		if copy(padded[:], text) < len(text) || i > 0 && (text == "" || word.IsDigit(text[0])) {
			return nil
		}
		literals[i] = shortLiteral{binary.LittleEndian.Uint64(padded[:]), 1<<(8*len(text)) - 1, len(text)}
	}
	return &pairSyntax{literals[0], literals[1], literals[2]}
}

// pairs adds the records from at on that are pairs of up to eight digits each,
// and returns their end. It leaves all else, and the end of the text, to record.
func (s *scanner) pairs(at int) int {
	const longest = 5 * 8
	text, p, sources, targets := s.text, *s.pair, s.Sources, s.Targets
	for at+longest <= len(text) {
		line := text[at : at+longest]
		i := p.lead.length
		source, sourceLength := word.LeadingDigits(line[i:])
		if !p.lead.starts(line) || !usual(line[i], sourceLength) || !p.middle.starts(line[i+sourceLength:]) {
			break
		}
		i += sourceLength + p.middle.length
		target, targetLength := word.LeadingDigits(line[i:])
		if !usual(line[i], targetLength) || !p.tail.starts(line[i+targetLength:]) {
			break
		}
		sources, targets = append(sources, source), append(targets, target)
		at += i + targetLength + p.tail.length
	}
	if added := len(targets) - len(s.Targets); added > 0 {
		s.addRun(s.tried[0], uint32(added))
		s.Sources, s.Targets = sources, targets
	}
	return at
}

// usual reports whether a run of digits is how its value is usually spelled.
func usual(first byte, length int) bool { return length == 1 || length > 1 && first != '0' }
