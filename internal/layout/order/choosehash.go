package order

import (
	"math/bits"
	"slices"

	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/pkg/graph"
)

// hashSample is about how many records show which hash table wrote a sequence.
const hashSample = 2048

// chooseSourceHash looks for a hash table behind sources that are far from sorted.
func (s *scheme) chooseSourceHash(seq Sequence, stats *statistics, j *job) {
	numbers := j.ids.Numbers()
	if s.sources != byVertex || numbers == nil || stats.sourceFalls <= stats.sourceChanges/8 || stats.sourceChanges < 32 {
		return
	}
	var sample []int64
	for i := 0; i < len(seq.Sources) && len(sample) < hashSample/4; i++ {
		if i == 0 || seq.Sources[i] != seq.Sources[i-1] {
			sample = append(sample, numbers[seq.Sources[i]])
		}
	}
	// In a table's order most steps go a few buckets on. With too few bits they do too, so the most bits win.
	fewestBits := bits.Len(uint(stats.sourceChanges)) - 1
	for width := fewestBits; width < min(fewestBits+extraChoices, 32); width++ {
		for k := byPerlHash; k <= byPythonHash; k++ {
			short := 0
			for i, id := range sample[1:] {
				short += int(entropy.BitOf((k.hashOf(id)-k.hashOf(sample[i]))&(1<<width-1) < min(uint32(1)<<width/8, 64)))
			}
			if short > len(sample)*2/3 && steadier(sample, k, width) {
				s.sources = k
				s.sourceBits = uint32(width)
				s.nearBits = 4 // entries that collided are a few places off
			}
		}
	}
}

// steadier says whether the ids fall less often by so many bits of a hash than by value.
func steadier(ids []int64, k sortKey, width int) bool {
	gain, mask := 0, uint32(1)<<width-1
	for i, id := range ids[1:] {
		gain += int(entropy.BitOf(id < ids[i])) - int(entropy.BitOf(k.hashOf(id)&mask < k.hashOf(ids[i])&mask))
	}
	return gain > len(ids)/16
}

// chooseTargetHash looks for a hash table behind rows that seem shuffled.
func (s *scheme) chooseTargetHash(g *graph.Graph, seq Sequence, stats *statistics, j *job, e effort.Effort) {
	numbers := j.ids.Numbers()
	sample, wanted := sampleRows(g, seq, 5)
	_, fewest := fitBuckets(g, sample, byLowBits, j)
	best := byLowBits
	for k := byPerlHash; k <= byPythonHash; k++ {
		if _, falls := fitBuckets(g, sample, k, j); falls < fewest*3/4 {
			best, fewest = k, falls
		}
	}
	// Python's tables go by the low bits too, so they need a try only if those explain much.
	if best == byLowBits && fewest > 0 && fewest < len(sample.Arcs)/3 {
		fillings := []*graph.Graph{nil}
		if e.Mixes() { // sets that are filled both ways take twice the time
			fillings = append(fillings, sourcesOf(g, wanted))
		}
		for _, python := range []sortKey{byPython2, byPython3} {
			for _, others := range fillings {
				falls := setFalls(g, sample, pythonSet{three: python == byPython3, numbers: numbers}, others)
				if falls < fewest*3/4 {
					s.targets = python
					s.bothWays = others != nil
					fewest = falls
				}
			}
		}
	}
	if s.targets.isPython() {
		return
	}
	if len(sample.Arcs) < hashSample/2 { // the rows are short, as in a mesh
		sample, _ = sampleRows(g, seq, 2)
		_, fewest = fitBuckets(g, sample, best, j)
	}
	if plain := measure(g, sample).targetFalls; len(sample.Arcs) >= hashSample/2 && fewest+sampledRows(sample) > plain {
		return // far from the gain that is wanted below, so the whole sequence need not be fitted
	}
	// The best of several tries gains by luck in short rows, so the gain must be large.
	extraBits, falls := fitBuckets(g, seq, best, j)
	if falls+stats.sourceChanges < stats.targetFalls*3/4 || falls < stats.targetFalls/8 {
		s.targets, s.extraBits = best, extraBits
	}
}

func sampledRows(sample Sequence) int { return len(slices.Compact(slices.Clone(sample.Sources))) }

// sampleRows returns the records of some whole rows from all over a sequence, and which rows they are.
func sampleRows(g *graph.Graph, seq Sequence, shortest int) (sample Sequence, wanted []bool) {
	const longest = 128
	wanted = make([]bool, g.Vertices())
	for i := 0; i < len(seq.Sources); i++ {
		u := seq.Sources[i]
		end := i + len(g.Row(int(u)))
		if end-i < shortest || end-i > longest || end > len(seq.Sources) || seq.Sources[end-1] != u || wanted[u] {
			continue
		}
		wanted[u] = true
		sample.Sources = append(sample.Sources, seq.Sources[i:end]...)
		sample.Arcs = append(sample.Arcs, seq.Arcs[i:end]...)
		i += (end - i) * (len(seq.Sources) / hashSample)
	}
	return sample, wanted
}

// setFalls counts the times that the sample goes against the order of a set.
func setFalls(g *graph.Graph, sample Sequence, set pythonSet, in *graph.Graph) (falls int) {
	var arcs, slots []uint32
	for i, u := range sample.Sources {
		start := g.Offsets[u]
		if i > 0 && u == sample.Sources[i-1] {
			falls += int(entropy.BitOf(slots[sample.Arcs[i]-start] < slots[sample.Arcs[i-1]-start]))
			continue
		}
		var others []uint32
		if in != nil {
			others = in.Row(int(u))
		}
		arcs = set.appendArcs(arcs[:0], g, int(u), others)
		slots = append(slots[:0], arcs...)
		for slot, arc := range arcs {
			slots[arc-start] = uint32(slot)
		}
	}
	return falls
}
