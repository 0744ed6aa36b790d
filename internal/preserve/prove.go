package preserve

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"reflect"

	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/internal/syntax/record"
)

// This file checks that the new text says what the old one did.
//
// Each thing that a text says is hashed: an edge with its ends, direction, values
// and section, a vertex with its values, and so on. The old text's ids go through
// the map first. Sums of the hashes do not depend on the order of the records, so
// equal sums mean the same facts. The seed is random, so no text can make two
// sums of 64 bits agree except by chance.

// A digest sums up what a text says.
type digest struct {
	edges, vertices, otherRecords, otherText uint64
}

func mix(hash uint64, more ...uint64) uint64 {
	for _, x := range more {
		high, low := bits.Mul64(hash^0x9e3779b97f4a7c15, x^0xd1b54a32d192ed03)
		hash = bits.RotateLeft64(hash, 23) + (high ^ low)
	}
	return hash
}

// digest takes the hash of each vertex's id, and says of which entries the ends may have been swapped.
func (o *outline) digest(ids []uint64, eitherWay func(flags record.Flags) bool) digest {
	d := digest{otherText: o.otherText}
	for _, id := range ids {
		d.vertices += id
	}
	for e := range uint32(len(o.entries)) {
		entry := &o.entries[e]
		firstTerm, endTerm := o.termsOf(e)
		firstItem, endItem := o.itemsOf(e)
		if firstItem < endItem {
			endTerm = o.items[firstItem].firstTerm
		}
		source, target, rest := o.hashTerms(ids, firstTerm, endTerm)
		place := mix(uint64(entry.section), uint64(entry.flags))
		addEdge := func(source, target, values uint64) {
			if eitherWay(entry.flags) && source > target {
				source, target = target, source
			}
			d.edges += mix(place, source, target, values)
		}
		switch entry.kind {
		case record.Edge:
			addEdge(source, target, mix(rest, entry.values))
		case record.Other:
			d.otherRecords += mix(place, rest, entry.values)
		default:
			if o.isCounted(e) {
				place = 0 // it may move past a comment
			}
			if entry.kind == record.Vertex || rest != 0 || entry.values != 0 {
				d.vertices += mix(place, source, rest, entry.values)
			}
			for _, it := range o.items[firstItem:endItem] {
				_, target, rest := o.hashTerms(ids, it.firstTerm, it.endTerm)
				addEdge(source, target, mix(rest, it.values))
			}
		}
	}
	return d
}

// hashTerms hashes each end of an edge with the values that belong to it, and apart from those the mentions.
func (o *outline) hashTerms(ids []uint64, first, end uint32) (source, target, mentions uint64) {
	var sourceValues, targetValues uint64
	for i := first; i < end; i++ {
		switch t := o.terms[i]; {
		case t.role == record.Source || t.role == record.Subject:
			source = ids[o.vertices[i]]
		case t.role == record.Target:
			target = ids[o.vertices[i]]
		case t.role == record.Mention:
			mentions = mix(mentions, ids[o.vertices[i]])
		case t.is(record.OfSource):
			sourceValues = mix(sourceValues, o.hash(t))
		default:
			targetValues = mix(targetValues, o.hash(t))
		}
	}
	return mix(source, sourceValues), mix(target, targetValues), mentions
}

// prove reads a rewritten block, and returns a refusal unless it holds what the old one did.
func (p *plan) prove(rewritten []byte, piece *syntax.Piece) error {
	again, err := readOutline(rewritten, piece, p.out.Facts)
	if err != nil {
		return err
	}
	var scratch [8]byte
	mapped, spelled := make([]uint64, p.ids.Len()), make([]uint64, again.ids.Len())
	for v := range mapped {
		mapped[v] = maphash.Bytes(seed, p.spellings.Bytes(int(p.rank[v]), &scratch))
	}
	for v := range spelled {
		spelled[v] = maphash.Bytes(seed, again.ids.Spellings().Bytes(v, &scratch))
	}
	eitherWay := func(flags record.Flags) bool {
		return flags&record.OneWay == 0 && (p.askedToSwap || p.renumbers && flags&record.Undirected != 0)
	}
	was, is := p.digest(mapped, eitherWay), again.digest(spelled, eitherWay)

	// The next block is read from the old state. A renumbered text has no next block,
	// and its state may well differ, since a reader can remember something of the ids.
	stateFits := p.renumbers || bytes.Equal(again.state, p.state)

	var difference string
	switch {
	case again.out.UnreadRecords > 0 || !stateFits:
		difference = "no longer parse"
	case was.edges != is.edges:
		difference = "have other edges"
	case was.vertices != is.vertices || len(mapped) != len(spelled):
		difference = "have other vertices"
	case was != is || !reflect.DeepEqual(again.out.Facts, p.out.Facts):
		difference = "differ outside its edges and vertices"
	default:
		return nil
	}
	return refuse("the text from line %d on would %s once it is rewritten; --preserve bytes keeps it as it is", piece.Line+1, difference)
}
