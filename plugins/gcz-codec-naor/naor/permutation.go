package naor

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/plugins/internal/refuse"
)

// A group is the vertices of a second half that have one neighbourhood in the first.
type group struct {
	neighbourhood []byte   // the paper's Y: a bit for each vertex of the first half
	vertices      []uint32 // known to the encoder only
}

func compareGroups(a, b group) int { return bytes.Compare(a.neighbourhood, b.neighbourhood) }

// blockBits returns how many bits a choice among so many groups carries.
func blockBits(choices int) int { return bits.Len(uint(choices)) - 1 }

// hide moves the next bits of code into the order of distinct, sorted groups
// (section 2 of the paper). If the code runs out, it hides zeros.
func hide(groups []group, code *coding.BitReader) {
	for i := range groups {
		j := i + int(code.ReadBits(blockBits(len(groups)-i)))
		groups[i], groups[j] = groups[j], groups[i]
	}
}

// reveal writes to code the bits that hide put into the order of groups.
func reveal(groups []group, code *coding.BitWriter) error {
	// Replay the swaps from the sorted order: at[i] is the group now at place i.
	at, place := make([]int, len(groups)), make([]int, len(groups))
	for i := range at {
		at[i] = i
	}
	slices.SortFunc(at, func(a, b int) int { return compareGroups(groups[a], groups[b]) })
	for i, g := range at {
		if i > 0 && compareGroups(groups[at[i-1]], groups[g]) == 0 {
			return refuse.Corrupt("a neighbourhood is given twice")
		}
		place[g] = i
	}
	for i := range groups {
		j := place[i]
		width := blockBits(len(groups) - i)
		if j-i >= 1<<width {
			return refuse.Corrupt("the neighbourhoods are in an order that stands for no bits")
		}
		code.WriteBits(uint64(j-i), width)
		moved := at[i]
		at[j] = moved
		place[moved] = j
	}
	return nil
}
