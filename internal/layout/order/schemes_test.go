package order

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/graph"
)

const someVertices = 400

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, seed)) }

// randomRows returns sorted records, in which each arc goes upwards.
func randomRows(rng *rand.Rand) (records []pair) {
	for u := range uint32(someVertices) {
		for v := u + 1; v < someVertices; v++ {
			if rng.IntN(25) == 0 {
				records = append(records, pair{u, v})
			}
		}
	}
	return records
}

func collect(vertices int, records []pair) (*graph.Graph, Sequence) {
	var sources, targets []uint32
	for _, r := range records {
		sources = append(sources, r.u)
		targets = append(targets, r.v)
	}
	return Collect(vertices, sources, targets)
}

func sortedBy(records []pair, source, target func(v uint32) uint32) []pair {
	return slices.SortedStableFunc(slices.Values(records), func(a, b pair) int {
		return cmp.Or(cmp.Compare(source(a.u), source(b.u)), cmp.Compare(a.u, b.u), cmp.Compare(target(a.v), target(b.v)))
	})
}

func TestPythonSets(t *testing.T) {
	ids := []uint32{0, 8, 9, 16, 32, 33, 64, 95, 96, 127, 128}
	g := &graph.Graph{Offsets: []uint32{0, uint32(len(ids))}, Targets: ids}
	for three, want := range map[bool][]uint32{
		false: {0, 32, 96, 33, 8, 9, 128, 64, 16, 127, 95},
		true:  {0, 32, 33, 64, 96, 128, 8, 9, 16, 127, 95},
	} {
		set := pythonSet{three: three, numbers: ownNumbers(129).Numbers()}
		if got := (Sequence{Arcs: set.appendArcs(nil, g, 0, nil)}).Targets(g, 2); !slices.Equal(got, want) {
			t.Errorf("Python 3 %v: got %v, want %v", three, got, want)
		}
	}
}

func TestIDsThatAllCollideKeepTheirSlots(t *testing.T) {
	g := &graph.Graph{Offsets: []uint32{0, 2000}}
	for v := range uint32(2000) {
		g.Targets = append(g.Targets, v)
	}
	for _, three := range []bool{false, true} {
		set := pythonSet{three: three, numbers: make([]int64, 2000)}
		if got := slices.Sorted(slices.Values(set.appendArcs(nil, g, 0, nil))); !slices.Equal(got, g.Targets) {
			t.Errorf("Python 3 %v: %d slots, or some twice", three, len(got))
		}
	}
}

func TestRegularOrdersAreCheap(t *testing.T) {
	rng := seeded(3)
	sorted := randomRows(rng)
	g, sequence := collect(someVertices, sorted)
	bySet := func(s scheme) (records []pair) {
		for _, arc := range slotsOf(g, s, newJob(t.Context(), ownNumbers(someVertices), 1)) {
			records = append(records, pair{sequence.Sources[arc], g.Targets[arc]})
		}
		return records
	}
	itself := func(v uint32) uint32 { return v }
	byHash := func(k sortKey, mask uint32) func(uint32) uint32 {
		return func(v uint32) uint32 { return k.hashOf(int64(v)) & mask }
	}
	secret := rng.Perm(someVertices)
	shuffled := slices.Clone(sorted)
	rng.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	replayed := slices.Clone(shuffled)
	var answered []pair
	for i, r := range shuffled {
		replayed = append(replayed, pair{r.v, r.u})
		answered = append(answered, r)
		if i > 3 {
			earlier := shuffled[i-rng.IntN(4)]
			answered = append(answered, pair{earlier.v, earlier.u})
		}
	}
	nats, _ := math.Lgamma(float64(len(sorted) + 1))
	permutation := nats / math.Ln2

	for _, c := range []struct {
		name    string
		records []pair
		level   int
		most    float64 // as a fraction of a permutation of the arcs
	}{
		{"Python 2 sets", bySet(scheme{targets: byPython2}), 6, 0.01},
		{"Python 3 sets of both ends", bySet(scheme{targets: byPython3, bothWays: true}), 7, 0.01},
		{"Perl hashes", sortedBy(sorted, byHash(byPerlHash, 511), byHash(byPerlHash, 15)), 6, 0.04},
		{"Python strings", sortedBy(sorted, byHash(byPythonHash, 1023), byHash(byPythonHash, 31)), 6, 0.04},
		{"a hidden order of targets", sortedBy(sorted, itself, func(v uint32) uint32 { return uint32(secret[v]) }), 9, 0.13},
		{"all again in reverse", replayed, 9, 1.15},
		{"answers", answered, 9, 1.45},
	} {
		if fraction := cost(t, someVertices, c.records, c.level) / permutation; fraction > c.most {
			t.Errorf("%s: %.3f of a permutation, want at most %.2f", c.name, fraction, c.most)
		}
	}
}

// Random bytes choose every scheme, also those that no encoder would.
func TestAnyBytesGiveASequenceOrAnError(t *testing.T) {
	rng, sequences := seeded(4), 0
	for range 2000 {
		vertices := 1 + rng.IntN(30)
		records := make([]pair, 1+rng.IntN(80))
		for i := range records {
			records[i] = pair{uint32(rng.IntN(vertices)), uint32(rng.IntN(vertices))}
		}
		g, _ := collect(vertices, records)
		data := make([]byte, 100)
		for i := range data {
			data[i] = byte(rng.Uint32())
		}
		seq, err := WithShortcuts.Decode(t.Context(), entropy.NewDecoder(data), g, g.Edges(), ownNumbers(vertices), 1)
		if err != nil {
			continue
		}
		sequences++
		if back, _ := Collect(vertices, seq.Sources, seq.Targets(g, 2)); !back.Equal(g) {
			t.Fatal("a sequence is not of its graph")
		}
	}
	if sequences < 1000 {
		t.Errorf("only %d sequences were checked", sequences)
	}
}

func TestEverySchemeComesBack(t *testing.T) {
	rng := seeded(5)
	for round := range 400 {
		vertices := 1 + rng.IntN(40)
		records := make([]pair, 2+rng.IntN(200))
		for i := range records {
			records[i] = pair{uint32(rng.IntN(1 + rng.IntN(vertices))), uint32(rng.IntN(vertices))}
		}
		records[1] = records[0]
		g, seq := collect(vertices, records)
		s := scheme{
			mirrored: round&1 != 0, scattered: round&2 != 0, timed: round&4 != 0, mixed: round&8 != 0, bothWays: round&16 != 0,
			nearBits: uint32(rng.IntN(4)), sources: sortKey(rng.IntN(int(byPython2))), sourceBits: 5, targets: sortKey(rng.IntN(int(keyCount))),
			extraBits: make([]uint8, vertices), firstRecord: make([]uint32, g.Edges()),
		}
		counts := make([]uint32, g.Edges())
		for i, arc := range seq.Arcs {
			counts[arc]++
			s.firstRecord[arc] = uint32(i)
		}
		c := entropy.NewEncoder()
		j := newJob(t.Context(), ownNumbers(vertices), 1)
		err := codeCounts(c, counts, len(records), j)
		c.Uniform(0, 2)
		s.code(c, g, j)
		err = cmp.Or(err, newWalk(c, g, counts, s, j).code(seq))
		back, decodeErr := WithShortcuts.Decode(t.Context(), entropy.NewDecoder(c.Finish()), g, len(records), ownNumbers(vertices), 1)
		err = cmp.Or(err, decodeErr)
		if err != nil || !slices.Equal(back.Arcs, seq.Arcs) {
			t.Fatalf("round %d did not come back: %v", round, err)
		}
	}
}

// A decoder's graph is undirected if all the arcs go upward. Its edges must not pass for their own reverses.
func TestUndirectedGraphHasNoReverseArcs(t *testing.T) {
	rng := seeded(6)
	records := randomRows(rng)
	rng.Shuffle(len(records), func(i, j int) { records[i], records[j] = records[j], records[i] })
	g, seq := collect(someVertices, records)
	c := entropy.NewEncoder()
	choose := func([]uint32) scheme { return scheme{mirrored: true, mixed: true} }
	if _, err := codeSequence(c, g, seq, len(records), choose, newJob(t.Context(), ownNumbers(someVertices), 1)); err != nil {
		t.Fatal(err)
	}
	g.Directed = false
	back, err := WithShortcuts.Decode(t.Context(), entropy.NewDecoder(c.Finish()), g, len(records), ownNumbers(someVertices), 1)
	if err != nil || !slices.Equal(back.Arcs, seq.Arcs) {
		t.Fatalf("the records did not come back: %v", err)
	}
}
