package ids

import (
	"bytes"
	"cmp"
	"container/heap"
	"math"
	"math/bits"
	"strconv"

	"github.com/gcz/gcz/internal/text/record"
	"github.com/gcz/gcz/internal/text/word"
)

// Reorder numbers the vertices anew if the records follow some other order than
// that of the ids. That happens when a sorted file had its ids replaced by names
// or hashes. The old order makes the rows sorted again, and brings back the
// locality that the graph had. Sources and targets are the records' own, in
// either order.
func (t *Table) Reorder(records *record.Table, sources, targets []uint32) {
	n := t.Len()
	rows := rowsOf{sources, targets}
	asIs := rows.disorder(nil, n)
	if asIs.cost() <= int64(len(sources))/16 {
		return
	}
	spellings, i := t.Spellings(), -1
	if asIs.targetBits > 0 {
		i = rows.sortOrder(spellings)
	}
	if i == 0 {
		return // the order's own model makes text order free
	}
	if i > 0 {
		if sorted := inverse(spellings.SortedPlaces(sortOrders[i])); rows.disorder(sorted, n).cost() < asIs.cost()/4 {
			t.renumber(records, spellings, sorted)
			return
		}
	}

	// Stating an order costs the bits that sorted ids save.
	best, least := []uint32(nil), asIs.cost()-int64(n*bits.Len(uint(n)))
	grouped := asIs.sourceChanges <= n+n/8
	switch named := t.names.Len() > 0 && t.reals == nil; {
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
	if best != nil {
		t.renumber(records, spellings, best)
	}
}

// sortOrders are those of text, of falling ids, of hexadecimal ones, and of reals.
var sortOrders = []func(a, b []byte) int{
	bytes.Compare,
	func(a, b []byte) int { return -compareValues(a, b) },
	func(a, b []byte) int { return cmp.Or(cmp.Compare(len(a), len(b)), bytes.Compare(a, b)) },
	compareValues,
}

// compareValues goes by the value of numbers, and puts all else after them.
func compareValues(a, b []byte) int {
	value := func(s []byte) float64 {
		if len(s) > 0 && s[0] <= '9' {
			if x, err := strconv.ParseFloat(string(s), 64); err == nil {
				return x
			}
		}
		return math.Inf(1)
	}
	return cmp.Or(cmp.Compare(value(a), value(b)), word.CompareNaturally(a, b))
}

func (t *Table) renumber(records *record.Table, spellings *word.List, numbers []uint32) {
	for _, sequence := range [][]uint32{records.Sources, records.Targets, records.Vertices, records.Heads} {
		for i, v := range sequence {
			sequence[i] = numbers[v]
		}
	}
	*t = Table{names: spellings.Select(inverse(numbers))}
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
	numbers, seen, next := make([]uint32, n), make([]bool, n), uint32(0)
	mention := func(v uint32) {
		if !seen[v] {
			seen[v], numbers[v] = true, next
			next++
		}
	}
	for _, v := range lead {
		mention(v)
	}
	for i, v := range a {
		if mention(v); b != nil {
			mention(b[i])
		}
	}
	for v := range uint32(n) {
		mention(v)
	}
	return numbers
}

// rowsOf is the edge records. A row is those in a row that share a source.
type rowsOf struct{ sources, targets []uint32 }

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
		if r.sources[i] != r.sources[i-1] {
			if start = i; number(r.sources[i]) < number(r.sources[i-1]) {
				d.sourceBits += 2 * int64(bits.Len(uint(n)))
			}
			d.sourceChanges++
		} else if number(r.targets[i]) < number(r.targets[i-1]) {
			d.targetBits += 2 * int64(bits.Len(uint(i-start)))
		}
	}
	return d
}

// surveyRecords is how many records the quick tests look at.
const surveyRecords = 1 << 15

// sortOrder returns the one of sortOrders that the targets of a row follow
// best, or -1 if they do not nearly always follow any.
func (r rowsOf) sortOrder(spellings *word.List) (best int) {
	var steps []int
	for i := 1; i < len(r.sources); i += 1 + len(r.sources)/surveyRecords {
		if r.sources[i] == r.sources[i-1] {
			steps = append(steps, i)
		}
	}
	var a, b [8]byte
	best, fewest := -1, len(steps)/32
	for order, compare := range sortOrders {
		falls := 0
		for s := 0; s < len(steps) && falls < fewest; s++ {
			before, after := r.targets[steps[s]-1], r.targets[steps[s]]
			if compare(spellings.Bytes(int(after), &a), spellings.Bytes(int(before), &b)) < 0 {
				falls++
			}
		}
		if falls < fewest {
			best, fewest = order, falls
		}
	}
	return best
}

// consistent reports whether two targets that are neighbours in one row are
// hardly ever the other way round in another. It spares most files hiddenOrder.
func (r rowsOf) consistent() bool {
	seen := map[[2]uint32]bool{}
	agreeing, opposed := 0, 0
	for i := 1; i < min(len(r.sources), 2*surveyRecords); i++ {
		if a, b := r.targets[i-1], r.targets[i]; r.sources[i] == r.sources[i-1] && a != b {
			if seen[[2]uint32{a, b}] {
				agreeing++
			} else if seen[[2]uint32{b, a}] {
				opposed++
			}
			if seen[[2]uint32{a, b}] = true; opposed > 16+agreeing/16 {
				return false
			}
		}
	}
	return opposed <= agreeing/256
}

// hiddenOrder sorts the vertices topologically, so that every row rises, and if
// asked the sources too. Ties go by the numbering given, as does the way out of a cycle.
func (r rowsOf) hiddenOrder(ties []uint32, withSources bool) []uint32 {
	n := len(ties)
	eachStep := func(visit func(before, after uint32)) {
		for i := 1; i < len(r.sources); i++ {
			if r.sources[i] == r.sources[i-1] && r.targets[i] != r.targets[i-1] {
				visit(ties[r.targets[i-1]], ties[r.targets[i]])
			} else if r.sources[i] != r.sources[i-1] && withSources {
				visit(ties[r.sources[i-1]], ties[r.sources[i]])
			}
		}
	}
	starts, waiting := make([]uint32, n+2), make([]int32, n)
	eachStep(func(before, after uint32) { starts[before+2]++; waiting[after]++ })
	for v := range n {
		starts[v+2] += starts[v+1]
	}
	successors := make([]uint32, starts[n+1])
	eachStep(func(before, after uint32) { successors[starts[before+1]] = after; starts[before+1]++ })

	const placed = -1 << 31
	var ready lowestFirst
	for v := range uint32(n) {
		if waiting[v] == 0 {
			ready = append(ready, v)
		}
	}
	numbers, lowest := make([]uint32, n), uint32(0)
	for number := range uint32(n) {
		for waiting[lowest] == placed {
			lowest++
		}
		v := lowest
		if len(ready) > 0 {
			v, _ = heap.Pop(&ready).(uint32)
		}
		numbers[v], waiting[v] = number, placed
		for _, after := range successors[starts[v]:starts[v+1]] {
			if waiting[after] != placed {
				if waiting[after]--; waiting[after] == 0 {
					heap.Push(&ready, after)
				}
			}
		}
	}
	order := make([]uint32, n)
	for v, tie := range ties {
		order[v] = numbers[tie]
	}
	return order
}

type lowestFirst []uint32

func (h *lowestFirst) Len() int           { return len(*h) }
func (h *lowestFirst) Less(i, j int) bool { return (*h)[i] < (*h)[j] }
func (h *lowestFirst) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }

func (h *lowestFirst) Push(x any) {
	v, _ := x.(uint32)
	*h = append(*h, v)
}

func (h *lowestFirst) Pop() any {
	v := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return v
}
