// Package order codes the order in which a file has the arcs of a known graph,
// and how often it repeats each.
//
// The codec stores a graph as a set. To restore the text, a decoder must also learn
// which arc each record is. A sorted file needs one bit for that. A shuffled one
// needs log₂(m!) bits for m arcs, which can be more than the graph itself. Most
// files lie between, since a program wrote them by looping over something.
//
// Each record is coded as a choice among the arcs that are not yet used up, so the
// cost is never much above that of a shuffle. The encoder picks a scheme (scheme.go,
// choose.go), which selects one of three coders:
//
//	the walk   a source and then one of its arcs, for each record   walk.go
//	by runs    the same but quicker, if sources stay together       runs.go
//	shuffled   a plain permutation, if nothing is predictable       shuffled.go
//
// A sequence that goes clique by clique has a coder apart, in cliques.go, and
// so have vertex records that echo the edge records, in ends.go.
//
// docs/spec/row-order.md specifies the bytes.
package order

import (
	"context"
	"errors"
	"slices"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/pkg/graph"
)

// ErrCorrupt says that the coded order does not fit the graph.
var ErrCorrupt = errors.New("the row order does not fit the graph")

// A Sequence is a graph's arcs in the order of a file's records, each at least once.
type Sequence struct {
	Sources []uint32 // by record
	Arcs    []uint32 // by record: the number of its arc; nil if record i is arc i
}

// A Model is the id of a model of the Order section.
type Model int

// The models.
const (
	First         Model = iota // of the first release
	WithShortcuts              // rows may be plain permutations, besides what package layout adds
)

// MayHaveShuffledRows reports whether a sequence is one that WithShortcuts may code much more quickly.
func (seq Sequence) MayHaveShuffledRows() bool { return len(seq.Arcs) >= manyRecords }

// manyRecords is how many it takes for the time of the walk to matter.
const manyRecords = 1 << 15

// A job is what stays the same throughout one call of Encode or Decode.
type job struct {
	ctx     context.Context
	poller  *poll.Poller // for the calling goroutine; once it has ended, all results are dropped
	ids     IDs
	threads int
	model   Model

	hashed   []uint32 // by vertex
	hashedBy sortKey
}

func newJob(ctx context.Context, ids IDs, threads int) *job {
	return &job{ctx: ctx, poller: poll.New(ctx), ids: ids, threads: threads}
}

// asArcs returns g with each edge as an arc, in the direction that it is stored in.
// A file whose arcs all go upward has an undirected graph, but no reverse arcs.
func asArcs(g *graph.Graph) *graph.Graph {
	return &graph.Graph{Directed: true, Offsets: g.Offsets, Targets: g.Targets}
}

// Encode codes a sequence of the arcs of g. It fails only if ctx ends.
func (m Model) Encode(ctx context.Context, c *entropy.Coder, g *graph.Graph, seq Sequence, ids IDs, e effort.Effort, threads int) error {
	g = asArcs(g)
	j := newJob(ctx, ids, threads)
	j.model = m
	choose := func(counts []uint32) scheme {
		s := chooseScheme(g, seq, counts, j, e)
		if e.Mixes() {
			return chooseMixing(g, seq, counts, s, j, e)
		}
		s.byRuns = s.grouped && !s.mirrored && counts == nil && len(seq.Sources) >= manyRecords && suitsRuns(g)
		return s
	}
	_, err := codeSequence(c, g, seq, len(seq.Sources), choose, j)
	return err
}

// Decode returns the sequence of the arcs of g in the given number of records.
func (m Model) Decode(ctx context.Context, c *entropy.Coder, g *graph.Graph, records int, ids IDs, threads int) (Sequence, error) {
	j := newJob(ctx, ids, threads)
	j.model = m
	return codeSequence(c, asArcs(g), Sequence{}, records, nil, j)
}

// A chooser picks an encoder's scheme, given the number of records of each arc, or nil if none repeats.
type chooser func(counts []uint32) scheme

// codeSequence codes seq, which a decoder leaves empty. Only an encoder needs choose.
func codeSequence(c *entropy.Coder, g *graph.Graph, seq Sequence, records int, choose chooser, j *job) (Sequence, error) {
	if records < g.Edges() {
		return seq, ErrCorrupt
	}
	var counts []uint32 // by arc: its records; nil if no arc repeats
	if records > g.Edges() {
		counts = make([]uint32, g.Edges())
		for _, arc := range seq.Arcs {
			counts[arc]++
		}
		if err := codeCounts(c, counts, records, j); err != nil {
			return seq, err
		}
	}
	sorted := c.Choice(slices.IsSorted(seq.Arcs))
	if sorted || records == 0 {
		if c.Decoding() {
			seq = sortedSequence(g, counts, records, j.threads)
		}
		return seq, nil
	}

	var s scheme
	if c.Decoding() {
		seq = Sequence{memory.Make[uint32](records), memory.Make[uint32](records)}
	} else {
		s = choose(counts)
	}
	s.code(c, g, j)
	switch {
	case j.poller.Ended(1):
		return seq, j.poller.Err()
	case s.needsNumbers() && j.ids.Numbers() == nil:
		return seq, ErrCorrupt
	case s.shuffled:
		return seq, codeShuffled(c, g, counts, seq, j)
	case !s.byRuns:
		return seq, newWalk(c, g, counts, s, j).code(seq)
	case counts != nil || !suitsRuns(g):
		return seq, ErrCorrupt
	}
	return seq, codeByRuns(c, g, seq, s, j)
}

// codeCounts codes how many records each arc has. It stops once all the repeats are placed.
func codeCounts(c *entropy.Coder, counts []uint32, records int, j *job) error {
	var (
		models  [8]entropy.Number
		history uint32 // whether each of the last arcs repeats
	)
	left := uint64(records - len(counts))
	for arc := range counts {
		if j.poller.Ended(1) {
			return j.poller.Err()
		}
		var repeats uint64
		if left > 0 {
			repeats = c.Number(&models[history%8], uint64(counts[arc]-1))
			if repeats > left {
				return ErrCorrupt
			}
		}
		counts[arc] = uint32(repeats) + 1
		left -= repeats
		history = history<<1 | entropy.BitOf(repeats > 0)
	}
	if left > 0 {
		return ErrCorrupt
	}
	return nil
}

// sortedSequence returns the records in the order of their arcs.
func sortedSequence(g *graph.Graph, counts []uint32, records, threads int) Sequence {
	seq := Sequence{Sources: memory.Make[uint32](records)}
	if counts == nil {
		fillSources(seq.Sources, g, threads)
		return seq
	}
	seq.Arcs = make([]uint32, 0, records)
	for u := range g.Vertices() {
		for arc := g.Offsets[u]; arc < g.Offsets[u+1]; arc++ {
			for range counts[arc] {
				seq.Sources[len(seq.Arcs)] = uint32(u)
				seq.Arcs = append(seq.Arcs, arc)
			}
		}
	}
	return seq
}

// fillSources sets the source of each arc, where there are zeros. Each row writes itself
// at its start, and is carried on from there, so that no branch waits on a degree.
func fillSources(sources []uint32, g *graph.Graph, threads int) {
	parallel.Stretches(threads, len(sources), func(start, end int) {
		later, _ := slices.BinarySearch(g.Offsets, uint32(start+1))
		for u := later; u < len(g.Offsets) && int(g.Offsets[u]) < end; u++ {
			sources[g.Offsets[u]] = uint32(u)
		}
		source := uint32(later - 1)
		for arc := start; arc < end; arc++ {
			source = max(source, sources[arc])
			sources[arc] = source
		}
	})
}

// Targets returns the target of each record. It may be part of g.
func (seq Sequence) Targets(g *graph.Graph, threads int) []uint32 {
	if seq.Arcs == nil {
		return g.Targets
	}
	targets := memory.Make[uint32](len(seq.Arcs))
	parallel.Stretches(threads, len(targets), func(start, end int) {
		for i, arc := range seq.Arcs[start:end] {
			targets[start+i] = g.Targets[arc]
		}
	})
	return targets
}

// Arc returns the arc of a record.
func (seq Sequence) Arc(record int) uint32 {
	if seq.Arcs == nil {
		return uint32(record)
	}
	return seq.Arcs[record]
}
