package szip

import "github.com/gcz/gcz/internal/entropy"

// A sequence is one of the paper's two streams of neighbour counts.
type sequence int

const (
	b1 sequence = iota // of the subsets with several vertices
	b2                 // of the singletons
	sequences
)

// A hit says how many neighbours of the removed vertex lie in one subset.
// Subsets with none have no hit.
type hit struct{ subset, count uint32 }

// A partition is the paper's ordered partition without the vertices: it cuts a
// range of positions into subsets, and is all that a decoder needs.
//
// A subset is named by its last position. Vertices leave a subset only at its
// front, so those that stay keep their name.
type partition struct {
	first uint32   // the first position not yet removed
	tail  uint32   // the last subset, which is in neither sequence
	size  []uint32 // by subset; zero at other positions

	// members counts a 1 at each subset of a sequence, so that a run of
	// subsets without a hit is measured or skipped without being visited.
	members [sequences]*entropy.Fenwick
}

func newPartition(vertices int) *partition {
	p := &partition{size: make([]uint32, vertices)}
	for s := range sequences {
		p.members[s] = entropy.NewFenwick(p.size)
	}
	if vertices > 0 {
		p.tail = uint32(vertices - 1)
		p.size[p.tail] = uint32(vertices)
	}
	return p
}

func (p *partition) start(subset uint32) uint32 { return subset + 1 - p.size[subset] }

// sequenceOf returns the sequence that holds a subset's count, if one does.
func (p *partition) sequenceOf(subset uint32) (s sequence, ok bool) {
	if p.size[subset] == 1 {
		s = b2
	}
	return s, p.size[subset] > 0 && subset != p.tail
}

func (p *partition) resize(subset, size uint32) {
	if s, ok := p.sequenceOf(subset); ok {
		p.members[s].Add(int(subset), -1)
	}
	p.size[subset] = size
	if s, ok := p.sequenceOf(subset); ok {
		p.members[s].Add(int(subset), 1)
	}
}

// removeFirst takes the first position out of its subset.
func (p *partition) removeFirst() {
	subset := p.tail
	for _, members := range p.members {
		if members.Total() > 0 {
			earliest, _ := members.Find(0)
			subset = min(subset, uint32(earliest))
		}
	}
	p.resize(subset, p.size[subset]-1)
	p.first++
}

// refine cuts each subset that was hit into the neighbours and then the rest.
func (p *partition) refine(hits []hit) {
	for _, h := range hits {
		if rest := p.size[h.subset] - h.count; rest > 0 {
			p.resize(h.subset-rest, h.count)
			p.resize(h.subset, rest)
		}
	}
}
