package order

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
)

// ownNumbers spells each vertex as its number.
type ownNumbers int

func (n ownNumbers) Numbers() []int64 {
	numbers := make([]int64, n)
	for v := range numbers {
		numbers[v] = int64(v)
	}
	return numbers
}

func (n ownNumbers) TextRanks() []uint32 {
	ranks := make([]uint32, n)
	for rank, v := range slices.SortedFunc(slices.Values(n.Numbers()), compareAsText) {
		ranks[v] = uint32(rank)
	}
	return ranks
}

func (ownNumbers) SpelledBefore(u, v uint32) bool { return compareAsText(u, v) < 0 }

func compareAsText[T int64 | uint32](a, b T) int { return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b)) }

type pair struct{ u, v uint32 }

// cost returns the bits that the order of the records takes, once it has come back.
func cost(t *testing.T, vertices int, records []pair, level int) float64 {
	t.Helper()
	g, sequence := collect(vertices, records)
	c := entropy.NewEncoder()
	if err := WithShortcuts.Encode(t.Context(), c, g, sequence, ownNumbers(vertices), effort.Of(level), 2); err != nil {
		t.Fatal(err)
	}
	coded := c.Finish()
	back, err := WithShortcuts.Decode(t.Context(), entropy.NewDecoder(coded), g, len(records), ownNumbers(vertices), 2)
	if err != nil || !slices.Equal(back.Sources, sequence.Sources) || !slices.Equal(back.Targets(g, 2), sequence.Targets(g, 2)) {
		t.Fatalf("%d records did not come back: %v", len(records), err)
	}
	return 8 * float64(len(coded))
}

func TestEveryShortSequenceComesBack(t *testing.T) {
	for length, sequences := 1, 9; length <= 3; length, sequences = length+1, sequences*9 {
		for code := range uint32(sequences) {
			records := make([]pair, length)
			for i := range records {
				records[i] = pair{code % 3, code / 3 % 3}
				code /= 9
			}
			cost(t, 3, records, 6)
		}
	}
}

func TestNthLargestWithBadPivots(t *testing.T) {
	var keys []uint64
	for key := range uint64(100) { // the highest key so far goes in the middle
		keys = append(keys, key)
		keys[key/2], keys[key] = keys[key], keys[key/2]
	}
	for n := range keys {
		if got := nthLargest(slices.Clone(keys), n); got != uint64(99-n) {
			t.Fatalf("key %d from the top is %d", n, got)
		}
	}
}

func TestCostOfEachArrangement(t *testing.T) {
	const vertices, degree = 1000, 20
	rng := rand.New(rand.NewPCG(1, 1))
	var sorted []pair
	for u := range uint32(vertices) {
		for _, v := range slices.Sorted(slices.Values(rng.Perm(vertices)[:degree])) {
			sorted = append(sorted, pair{u, uint32(v)})
		}
	}
	permutation := func(n int) float64 {
		nats, _ := math.Lgamma(float64(n + 1))
		return nats / math.Ln2
	}
	shuffle := func(r []pair) { rng.Shuffle(len(r), func(i, j int) { r[i], r[j] = r[j], r[i] }) }
	for _, c := range []struct {
		name    string
		arrange func(r []pair)
		most    float64
	}{
		{"sorted", func([]pair) {}, 8},
		{"sorted as text", func(r []pair) {
			slices.SortFunc(r, func(a, b pair) int { return cmp.Or(compareAsText(a.u, b.u), compareAsText(a.v, b.v)) })
		}, 200},
		{"backwards", slices.Reverse[[]pair], 800},
		{"three records astray", func(r []pair) { r[5], r[9000], r[15000] = r[9000], r[15000], r[5] }, 600},
		{"hash sets", func(r []pair) {
			slices.SortStableFunc(r, func(a, b pair) int { return cmp.Or(cmp.Compare(a.u, b.u), cmp.Compare(a.v%64, b.v%64)) })
		}, 500},
		{"rows shuffled", func(r []pair) {
			for row := range slices.Chunk(r, degree) {
				shuffle(row)
			}
		}, 1.03 * vertices * permutation(degree)},
		{"shuffled", shuffle, 1.01 * permutation(len(sorted))},
	} {
		records := slices.Clone(sorted)
		c.arrange(records)
		if bits := cost(t, vertices, records, 6); bits > c.most {
			t.Errorf("%s: %.0f bits, want at most %.0f", c.name, bits, c.most)
		}
	}
	records := sorted[:10_000]
	shuffle(records)
	if bits := cost(t, vertices, records, 9); bits > 1.01*permutation(len(records)) {
		t.Errorf("shuffled, with mixing: %.3f of a permutation", bits/permutation(len(records)))
	}
}

func TestConversationsCostLessThanChance(t *testing.T) {
	const vertices, messages = 2000, 10_000
	rng := rand.New(rand.NewPCG(2, 2))
	var records []pair
	for len(records) < messages {
		// The same few people write to each other for a while.
		awake := func() uint32 { return uint32(len(records)/50*37+rng.IntN(8)*101) % vertices }
		records = append(records, pair{awake(), awake()})
	}
	timed := cost(t, vertices, records, 6)
	rng.Shuffle(messages, func(i, j int) { records[i], records[j] = records[j], records[i] })
	if shuffled := cost(t, vertices, records, 6); timed > 0.7*shuffled {
		t.Errorf("%.0f bits in time order, and %.0f shuffled", timed, shuffled)
	}
}

func TestLargeGroupedSequencesGoByRuns(t *testing.T) {
	const vertices = 9000 // enough arcs for two pieces
	rng := rand.New(rand.NewPCG(4, 4))
	var rows [][]pair
	var ideal float64
	for u := range uint32(vertices) {
		row := make([]pair, rng.IntN(1+rng.IntN(70)))
		for i := range row {
			row[i] = pair{u, (u + uint32(i)*97) % vertices}
		}
		rng.Shuffle(len(row), func(i, j int) { row[i], row[j] = row[j], row[i] })
		bits, _ := math.Lgamma(float64(len(row) + 1))
		rows = append(rows, row)
		ideal += bits / math.Ln2
	}
	rows[10], rows[500] = rows[500], rows[10]
	rows = append(rows, rows[77][len(rows[77])/2:]) // a source that comes back
	rows[77] = rows[77][:len(rows[77])/2]
	if bits := cost(t, vertices, slices.Concat(rows...), 6); bits > 1.02*ideal {
		t.Errorf("%.0f bits, where the rows' permutations take %.0f", bits, ideal)
	}
	for _, row := range rows {
		slices.SortFunc(row, func(a, b pair) int { return cmp.Or(cmp.Compare(a.v%256, b.v%256), cmp.Compare(a.v, b.v)) })
	}
	if bits := cost(t, vertices, slices.Concat(rows...), 6); bits > ideal/3 {
		t.Errorf("%.0f bits for rows in the order of a hash set, and %.0f for shuffled ones", bits, ideal)
	}
}

func TestLargeShuffledSequencesCostAPermutation(t *testing.T) {
	const vertices = 3000
	rng := rand.New(rand.NewPCG(5, 5))
	records := make([]pair, manyRecords)
	for i := range records {
		records[i] = pair{rng.Uint32N(vertices), rng.Uint32N(vertices)} // a few repeat
	}
	ideal, _ := math.Lgamma(float64(len(records) + 1))
	if bits := cost(t, vertices, records, 6); bits > 1.005*ideal/math.Ln2 {
		t.Errorf("%.0f bits, where a permutation takes %.0f", bits, ideal/math.Ln2)
	}
}

func TestThreadsFindTheSameSources(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var sources, targets []uint32
	for u := range uint32(20_000) {
		for v := range []uint32{0, 0, 1, 3, 50}[rng.IntN(5)] {
			sources, targets = append(sources, u), append(targets, v)
		}
	}
	g, _ := Collect(20_000, sources, targets)
	for threads := 1; threads <= 3; threads++ {
		if got := sortedSequence(g, nil, g.Edges(), threads); !slices.Equal(got.Sources, sources) {
			t.Errorf("%d threads find other sources", threads)
		}
	}
}
