package document

import (
	"encoding/binary"
	"slices"

	"github.com/gcz/gcz/internal/document/word"
)

// This file prints long runs of plain records. It makes room once, and then stores
// eight bytes for each short word, whatever its length: the next word overwrites the excess.

const (
	fewRecords     = 8
	mostQuickSteps = 8
	batchRecords   = 256
)

// putShort writes an inline word, and returns where it ends.
func putShort(out []byte, at int, w word.Word) int {
	binary.LittleEndian.PutUint64(out[at:at+8], uint64(w))
	return at + int(w>>56)
}

// shortPairs prints records of two ids, when those and the fixed text are all inline.
func shortPairs(out []byte, ids []word.Word, firsts, seconds []uint32, lead, middle, tail word.Word) []byte {
	at, longest := len(out), 2*word.MaxInline+lead.Len()+middle.Len()+tail.Len()
	out = slices.Grow(out, len(firsts)*longest+16)
	out = out[:cap(out)]

	// The second ids lie anywhere, so they are fetched in a loop of their own, where the cache misses overlap.
	var fetched [batchRecords]word.Word
	for batch := range slices.Chunk(seconds, batchRecords) {
		for i, id := range batch {
			fetched[i%batchRecords] = ids[id]
		}
		if lead == 0 && middle.Len() == 1 && tail.Len() == 1 {
			at += putPlainPairs(out[at:], ids, firsts, fetched[:len(batch)], byte(middle), byte(tail))
		} else {
			for i, id := range firsts[:len(batch)] {
				at = putShort(out, at, lead)
				at = putShort(out, at, ids[id])
				at = putShort(out, at, middle)
				at = putShort(out, at, fetched[i%batchRecords])
				at = putShort(out, at, tail)
			}
		}
		firsts = firsts[len(batch):]
	}
	return out[:at]
}

// putPlainPairs writes records in which one byte follows each id, and returns their length.
func putPlainPairs(out []byte, ids []word.Word, firsts []uint32, seconds []word.Word, middle, tail byte) (at int) {
	firsts = firsts[:len(seconds)]
	for i, second := range seconds {
		first, line := ids[firsts[i]], (*[16]byte)(out[at:at+16])
		binary.LittleEndian.PutUint64(line[:], uint64(first))
		length := first >> 56 & 7
		line[length] = middle
		binary.LittleEndian.PutUint64(line[length+1:length+9], uint64(second))
		length += second>>56&7 + 1
		line[length] = tail
		at += int(length) + 1
	}
	return at
}

// shortItems prints the items of a list, when its ids and its fixed text are all inline.
func shortItems(out []byte, ids []word.Word, targets []uint32, before, separator word.Word) []byte {
	at := len(out)
	out = slices.Grow(out, len(targets)*(word.MaxInline+separator.Len())+16)
	out = out[:cap(out)]
	for _, id := range targets {
		at = putShort(out, putShort(out, at, before), ids[id])
		before = separator
	}
	return out[:at]
}

// quickRecords is records for steps whose fixed text is short, and that pad with spaces before, if at all.
// It reports false for any others, and has then done nothing.
func (p *printer) quickRecords(out []byte, plan *plan, steps []step, tail word.Word, count, firstID int) (_ []byte, ok bool) {
	fixed := tail.Len()
	for i, s := range steps {
		sharesColumn := s.isValue && slices.ContainsFunc(steps[:i], func(o step) bool { return o.isValue && o.column == s.column })
		if !s.before.Inline() || sharesColumn || s.pad != NoPad && (s.pad != SpacesBefore || s.width > 8) {
			return out, false
		}
		fixed += s.before.Len() + s.width
	}
	p.gathered = slices.Grow(p.gathered[:0], len(steps)*batchRecords)
	for done := 0; done < count && len(out) <= p.limit; done += batchRecords {
		size := min(count-done, batchRecords)
		words := p.gathered[:len(steps)*size]
		room := int64(size*fixed) + p.gather(words, steps, firstID+done)
		if room > int64(p.limit-len(out))+int64(size*fixed) {
			return append(out, make([]byte, p.limit+1-len(out))...), true // too long, which the caller reports
		}
		out = p.putRecords(slices.Grow(out, int(room)+16), plan, steps, tail, words)
	}
	return out, true
}

// gather fetches the words of some records, step by step, and returns their length.
func (p *printer) gather(words []word.Word, steps []step, firstID int) (length int64) {
	size := len(words) / len(steps)
	for s := range steps {
		step, values := &steps[s], steps[s].values.Words
		if step.isValue {
			for i, w := range values[p.used[step.column]:][:size] {
				words[i*len(steps)+s] = w
			}
			p.used[step.column] += int32(size)
		} else {
			for i, id := range step.ids[firstID:][:size] {
				words[i*len(steps)+s] = values[id]
			}
		}
		for i := s; i < len(words); i += len(steps) {
			length += int64(words[i].Len())
			if !words[i].Inline() {
				p.warmth += step.values.Text[words[i].Offset()]
			}
		}
	}
	return length
}

// putRecords appends the records whose words are given. Out has room for them.
func (p *printer) putRecords(out []byte, plan *plan, steps []step, tail word.Word, words []word.Word) []byte {
	const eightSpaces = 0x2020202020202020
	at := len(out)
	out = out[:cap(out)]
	for ; len(words) >= len(steps); words = words[len(steps):] {
		for s := range steps {
			step, w := &steps[s], words[s]
			at = putShort(out, at, step.before)
			if step.pad != NoPad {
				binary.LittleEndian.PutUint64(out[at:], eightSpaces)
				at += max(step.width-w.Len(), 0)
			}
			if w.Inline() {
				at = putShort(out, at, w)
			} else {
				at += copy(out[at:], step.values.Text[w.Offset():][:w.Len()])
			}
		}
		if tail.Inline() {
			at = putShort(out, at, tail)
		} else {
			at = len(tail.AppendTo(out[:at], plan.literals))
		}
	}
	return out[:at]
}
