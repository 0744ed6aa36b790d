package document

import (
	"errors"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/parallel"
)

// ErrLength says that the records do not add up to the text's known length.
var ErrLength = errors.New("the records do not fill the block")

// MaxMissing is how many bytes of line end the last record of a block may lack.
const MaxMissing = 2

// pieceBytes is about how much is printed in one piece, which then stays in the
// processor's cache until it is copied out.
const pieceBytes = 192 << 10

// Print fills block with the document's bytes, in its encoding. The sequences
// must all have the lengths that the runs call for.
//
// Unless see is nil, it is shown all of the block in order, each part while that is still in the cache.
func (d *Document) Print(block []byte, threads int, see func([]byte)) error {
	if see == nil {
		see = func([]byte) {}
	}
	if d.Encoding == AsIs {
		return d.printText(block, threads, see)
	}
	text := make([]byte, d.Size)
	if err := d.printText(text, threads, func([]byte) {}); err != nil {
		return err
	}
	if !d.Encoding.Encode(block, text) {
		return ErrLength
	}
	see(block)
	return nil
}

// printText fills text, in pieces that are printed side by side.
func (d *Document) printText(text []byte, threads int, see func([]byte)) error {
	size := len(text)
	if d.HasPackedGraphs() {
		plain, err := d.withGraphsAsValues(size)
		if err != nil {
			return err
		}
		d = plain
	}
	plans := d.plans()
	pieces := d.pieces(plans)
	limit := size + MaxMissing
	joined := newJoiner(size, threads, func(part []byte) {
		text = text[copy(text, part):]
		see(part)
	})
	err := parallel.EachWith(threads, len(pieces), func(i int, p *printer) (err error) {
		var printed []byte
		defer func() { err = joined.add(i, printed) }() // even after a panic, or later pieces would wait for ever
		p.Document, p.plans, p.limit = d, plans, limit
		printed = p.print(joined.buffer(min(limit, pieceBytes*3/2)), &pieces[i])
		return nil
	})
	if err == nil && joined.length < size {
		return ErrLength
	}
	return err
}

// A piece is a stretch of records that can be printed on its own.
type piece struct {
	start Position
	used  []int32 // by column: the values before it
	runs  []Run
}

func (d *Document) pieces(plans []plan) []piece {
	var (
		pieces []piece
		at     Position
		room   int
	)
	end := d.End()
	pieceRecords := 1 + int(int64(end.Edge+end.Vertex+end.List+end.Other)*pieceBytes/int64(max(d.Size, 1)))
	used := make([]int32, len(d.Columns))
	for _, run := range d.Runs {
		for left := int(run.Count); left > 0; {
			if room <= 0 {
				pieces, room = append(pieces, piece{start: at, used: slices.Clone(used)}), pieceRecords
			}
			records := min(left, room)
			if d.Templates[run.Template].IsList() {
				for records = 0; records < left && room > records; records++ {
					room -= int(d.Lengths[at.List+records])
				}
			}
			part, last := Run{run.Template, uint32(records)}, &pieces[len(pieces)-1]
			last.runs = append(last.runs, part)
			edges := at.Edge
			at.Advance(d, part)
			countValues(used, plans[run.Template].head, records)
			countValues(used, plans[run.Template].item, at.Edge-edges)
			left, room = left-records, room-records
		}
	}
	return pieces
}

func countValues(used []int32, steps []step, times int) {
	for i := 0; i < len(steps) && times > 0; i++ {
		if steps[i].isValue {
			used[steps[i].column] += int32(times)
		}
	}
}

// A plan is a template made ready for printing.
type plan struct {
	head, item, nextItem []step
	tail, emptyTail      word.Word
	literals             []byte // what the long literals refer to
}

// A step prints one field and the text before it.
type step struct {
	before  word.Word
	values  *word.List // for a Value field its column, and for any other the ids
	ids     []uint32   // the sequence that the field draws from, unless it is a Value
	isValue bool
	column  int
	pad     Pad
	width   int
}

func (d *Document) plans() []plan {
	plans := make([]plan, len(d.Templates))
	for i := range plans {
		template := &d.Templates[i]
		var literals word.List
		literal := func(text string) word.Word {
			literals.Append([]byte(text))
			return literals.Words[literals.Len()-1]
		}
		sequences := [Roles][]uint32{Source: d.Sources, Target: d.Targets, Vertex: d.Vertices}
		if template.IsList() {
			sequences[Vertex] = d.Heads
		}
		var steps []step
		for _, field := range template.Fields() {
			s := step{literal(field.Before), &d.IDs, sequences[field.Role], field.Role == Value, field.Column, field.Pad, field.Width}
			if field.Role == Value {
				s.values = &d.Columns[field.Column].List
			}
			steps = append(steps, s)
		}
		p := plan{head: steps[:len(template.Head)], item: steps[len(template.Head):]}
		p.nextItem = append(p.nextItem, p.item...)
		if template.IsList() {
			p.nextItem[0].before = literal(template.Separator)
		}
		p.tail, p.emptyTail = literal(template.Tail), literal(template.EmptyTail)
		p.literals = literals.Text
		plans[i] = p
	}
	return plans
}

type printer struct {
	*Document
	plans []plan
	limit int     // printing stops soon after this many bytes
	used  []int32 // by column: the values that have been printed

	gathered []word.Word // scratch for quickRecords
	warmth   byte        // so that the compiler keeps its reads ahead
}

func (p *printer) print(out []byte, piece *piece) []byte {
	at := piece.start
	p.used = piece.used
	for _, run := range piece.runs {
		template, plan := &p.Templates[run.Template], &p.plans[run.Template]
		count := int(run.Count)
		switch {
		case template.IsList():
			out = p.lists(out, plan, count, at.List, at.Edge)
		case template.IsEdge():
			out = p.records(out, plan, plan.head, plan.tail, count, at.Edge)
		default:
			out = p.records(out, plan, plan.head, plan.tail, count, at.Vertex)
		}
		at.Advance(p.Document, run)
	}
	return out
}

func (p *printer) lists(out []byte, plan *plan, count, list, edge int) []byte {
	for i, length := range p.Lengths[list:][:count] {
		if len(out) > p.limit {
			break
		}
		if length == 0 {
			out = p.records(out, plan, plan.head, plan.emptyTail, 1, list+i)
			continue
		}
		if len(plan.head) > 0 {
			out = p.records(out, plan, plan.head, 0, 1, list+i)
		}
		if len(plan.item) == 1 && plan.item[0].isPlainID() {
			out = p.bareItems(out, plan, p.Targets[edge:][:length])
		} else {
			out = p.records(out, plan, plan.item, 0, 1, edge)
			out = p.records(out, plan, plan.nextItem, 0, int(length)-1, edge+1)
		}
		out = plan.tail.AppendTo(out, plan.literals)
		edge += int(length)
	}
	return out
}

// records prints steps and a tail count times, drawing on the sequences of ids
// from firstID on.
func (p *printer) records(out []byte, plan *plan, steps []step, tail word.Word, count, firstID int) []byte {
	if len(steps) == 2 && steps[0].isPlainID() && steps[1].isPlainID() {
		return p.pairs(out, plan, steps, tail, count, firstID)
	}
	if count >= fewRecords && 0 < len(steps) && len(steps) <= mostQuickSteps {
		if quick, ok := p.quickRecords(out, plan, steps, tail, count, firstID); ok {
			return quick
		}
	}
	for i := 0; i < count && len(out) <= p.limit; i++ {
		for s := 0; s < len(steps) && len(out) <= p.limit; s++ {
			step := &steps[s]
			var place int
			if !step.isValue {
				place = int(step.ids[firstID+i])
			} else {
				place = int(p.used[step.column])
				p.used[step.column]++
			}
			out = step.before.AppendTo(out, plan.literals)
			if step.pad == NoPad {
				out = step.values.Words[place].AppendTo(out, step.values.Text)
			} else {
				out = step.appendPadded(out, step.values.Words[place])
			}
		}
		out = tail.AppendTo(out, plan.literals)
	}
	return out
}

func (s *step) isPlainID() bool { return !s.isValue && s.pad == NoPad }

// pairs is records for the commonest template, with all it needs in registers.
func (p *printer) pairs(out []byte, plan *plan, steps []step, tail word.Word, count, first int) []byte {
	lead, middle, ids, names := steps[0].before, steps[1].before, p.IDs.Words, p.IDs.Text
	if len(names) == 0 && (lead | middle | tail).Inline() && len(out) <= p.limit {
		return shortPairs(out, ids, steps[0].ids[first:][:count], steps[1].ids[first:][:count], lead, middle, tail)
	}
	if count >= fewRecords {
		if quick, ok := p.quickRecords(out, plan, steps, tail, count, first); ok {
			return quick
		}
	}
	seconds := steps[1].ids[first:][:count]
	for i, id := range steps[0].ids[first:][:count] {
		if len(out) > p.limit {
			break
		}
		out = lead.AppendTo(out, plan.literals)
		out = ids[id].AppendTo(out, names)
		out = middle.AppendTo(out, plan.literals)
		out = ids[seconds[i]].AppendTo(out, names)
		out = tail.AppendTo(out, plan.literals)
	}
	return out
}

// bareItems is records for items that are a target and nothing else.
func (p *printer) bareItems(out []byte, plan *plan, targets []uint32) []byte {
	before, separator, ids, names := plan.item[0].before, plan.nextItem[0].before, p.IDs.Words, p.IDs.Text
	if len(names) == 0 && (before | separator).Inline() {
		return shortItems(out, ids, targets, before, separator)
	}
	for i := 0; i < len(targets) && len(out) <= p.limit; i, before = i+1, separator {
		out = ids[targets[i]].AppendTo(before.AppendTo(out, plan.literals), names)
	}
	return out
}

var spaces, zeros = strings.Repeat(" ", MaxWidth), strings.Repeat("0", MaxWidth)

func (s *step) appendPadded(out []byte, value word.Word) []byte {
	padding := max(s.width-value.Len(), 0)
	switch s.pad {
	case Hidden:
		return out
	case QuotesUnlessName, QuotesIfComma:
		var scratch [8]byte
		one := word.List{Words: []word.Word{value}, Text: s.values.Text}
		if s.pad.quotes(one.Bytes(0, &scratch)) {
			return append(value.AppendTo(append(out, '"'), s.values.Text), '"')
		}
		return value.AppendTo(out, s.values.Text)
	case SpacesAfter:
		return append(value.AppendTo(out, s.values.Text), spaces[:padding]...)
	case ZerosBefore:
		return value.AppendTo(append(out, zeros[:padding]...), s.values.Text)
	default:
		return value.AppendTo(append(out, spaces[:padding]...), s.values.Text)
	}
}
