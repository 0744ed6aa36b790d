package ids

import (
	"context"
	"math/bits"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/poll"
)

// Reorder numbers the vertices anew if the records follow some other order than
// that of the ids. That happens when a sorted file had its ids replaced by names
// or hashes. The old order makes the rows sorted again, and brings back the
// locality that the graph had. Sources and targets are the records' own, in
// either order. If ctx ends, Reorder changes nothing and returns its error.
func (t *Table) Reorder(ctx context.Context, records *document.Document, sources, targets []uint32) error {
	rows := rowsOf{sources, targets, poll.New(ctx)}
	numbers := t.betterNumbering(records, rows)
	if err := rows.poller.Err(); err != nil {
		return err
	}
	if numbers != nil {
		records.Renumber(numbers)
		*t = Table{names: t.Spellings().Select(inverse(numbers))}
	}
	return nil
}

// betterNumbering returns a new number for each vertex, or nil to keep them. It
// tries other orders of the spellings, the order of first mention, and a hidden order.
func (t *Table) betterNumbering(records *document.Document, rows rowsOf) []uint32 {
	n, sources, targets := t.Len(), rows.sources, rows.targets
	if isSorted(sources, targets) {
		return nil
	}
	asIs := rows.disorder(nil, n)
	if asIs.cost() <= int64(len(sources))/16 || rows.poller.Err() != nil {
		return nil
	}
	spellings, i := t.Spellings(), -1
	if asIs.targetBits > 0 {
		i = rows.sortOrder(spellings)
	}
	if i == 0 {
		return nil // the model of the row order makes text order free
	}
	if i > 0 {
		sorted := inverse(spellings.SortedPlaces(func(a, b []byte) int {
			if rows.poller.Ended(1) {
				return 0 // a sort cannot be left, but it can be hurried
			}
			return sortOrders[i](a, b)
		}))
		if rows.disorder(sorted, n).cost() < asIs.cost()/4 {
			return sorted
		}
	}

	// Stating an order costs the bits that sorted ids save.
	var best []uint32
	least := asIs.cost() - int64(n*bits.Len(uint(n)))
	grouped := asIs.sourceChanges <= n+n/8
	named := t.names.Len() > 0 && t.reals == nil
	switch {
	case named && len(records.Vertices) > n/2:
		best = firstMentions(n, records.Vertices, records.Heads, nil)
		least = rows.disorder(best, n).cost()
	case named && grouped:
		best = firstMentions(n, nil, sources, targets)
		least = rows.disorder(best, n).cost()
	}
	if grouped && least > 0 && asIs.targetBits > int64(len(sources))/4 && rows.consistent() {
		mentioned := firstMentions(n, nil, sources, targets)
		for _, withSources := range []bool{true, false} {
			hidden := rows.hiddenOrder(mentioned, withSources)
			d := rows.disorder(hidden, n)
			if d.cost() < least && d.targetBits < asIs.targetBits/4 {
				best, least = hidden, d.cost()
			}
			if d.cost() < asIs.cost()/16 {
				break
			}
		}
	}
	return best
}

// isSorted is a quick way out for the commonest file. It takes no branch on where the rows end.
func isSorted(sources, targets []uint32) bool {
	var last uint64
	for i, u := range sources {
		record := uint64(u)<<32 | uint64(targets[i])
		if record < last {
			return false
		}
		last = record
	}
	return true
}

func inverse(permutation []uint32) []uint32 {
	inverted := make([]uint32, len(permutation))
	for i, x := range permutation {
		inverted[x] = uint32(i)
	}
	return inverted
}

// firstMentions numbers n vertices as they first come in lead, then in a and b
// side by side, and then any that are left.
func firstMentions(n int, lead, a, b []uint32) []uint32 {
	numbers := make([]uint32, n)
	seen := make([]bool, n)
	var next uint32
	mention := func(v uint32) {
		if !seen[v] {
			seen[v] = true
			numbers[v] = next
			next++
		}
	}
	for _, v := range lead {
		mention(v)
	}
	for i, v := range a {
		mention(v)
		if b != nil {
			mention(b[i])
		}
	}
	for v := range uint32(n) {
		mention(v)
	}
	return numbers
}

// rowsOf is the edge records. A row is consecutive records with one source.
type rowsOf struct {
	sources, targets []uint32
	poller           *poll.Poller // once it has ended, the methods' results mean nothing
}

// disorder estimates what the order of the records costs under a numbering.
type disorder struct {
	sourceBits, targetBits int64
	sourceChanges          int
}

func (d disorder) cost() int64 { return d.sourceBits + d.targetBits }

// disorder takes nil for the numbering as it is. In a random order half the
// steps go down, so each such step is charged for two.
func (r rowsOf) disorder(numbers []uint32, n int) (d disorder) {
	number := func(v uint32) uint32 {
		if numbers == nil {
			return v
		}
		return numbers[v]
	}
	start := 0
	for i := 1; i < len(r.sources); i++ {
		if i%poll.Interval == 1 && r.poller.Ended(poll.Interval) { // a step is too quick to count each
			break
		}
		if r.sources[i] != r.sources[i-1] {
			start = i
			if number(r.sources[i]) < number(r.sources[i-1]) {
				d.sourceBits += 2 * int64(bits.Len(uint(n)))
			}
			d.sourceChanges++
		} else if number(r.targets[i]) < number(r.targets[i-1]) {
			d.targetBits += 2 * int64(bits.Len(uint(i-start)))
		}
	}
	return d
}

// FirstMentions returns the place of each of a document's n vertices, in the order in which its records first have them.
func FirstMentions(d *document.Document, n int) []uint32 {
	return firstMentions(n, d.Vertices, d.Sources, d.Targets)
}
