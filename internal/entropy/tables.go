package entropy

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"sync"

	"github.com/gcz/gcz/internal/memory"
)

// Tables hold a fixed distribution of symbols for each context. Once made they
// may be used from several goroutines.
type Tables struct {
	byContext [MaxContexts]*table
}

// A table divides the ANS slots among the symbols.
type table struct {
	shares   [256]share
	symbolAt [slots + 8]uint8
}

// A share is a symbol's interval of the slots.
type share struct{ start, size uint16 }

// A shape is a distribution as it is stored: each symbol's weight is the square
// of its entry. Square roots spend precision where a count's noise allows it.
type shape [Symbols]uint32

const (
	maxRoot     = 1 << 10
	maxClusters = 64 // in a family
)

var errTables = errors.New("bad ANS tables")

// fill gives each symbol of s a slot, divides the rest by weight, and gives
// what rounding leaves to the heaviest symbol.
func (t *table) fill(s *shape) {
	var total uint64
	spare := uint64(slots)
	heaviest := 0
	for symbol, root := range s {
		total += uint64(root * root)
		spare -= uint64(BitOf(root > 0))
		if root > s[heaviest] {
			heaviest = symbol
		}
	}
	left := uint16(slots)
	for symbol, root := range s {
		if root > 0 {
			t.shares[symbol].size = uint16(1 + uint64(root*root)*spare/total)
			left -= t.shares[symbol].size
		}
	}
	t.shares[heaviest].size += left

	var start uint16
	for symbol := range s {
		share := &t.shares[symbol]
		share.start = start
		// Eight at a time. The next symbol, or the padding, takes the excess.
		for at := start; at < start+share.size; at += 8 {
			binary.LittleEndian.PutUint64(t.symbolAt[at:], uint64(symbol)*0x0101010101010101)
		}
		start += share.size
	}
}

// histograms keeps the counts, which take a megabyte for the row-copy model, from one call to the next.
var histograms = sync.Pool{New: func() any { return new([]Histogram) }}

// BuildTables fits tables to streams of tokens. It returns them, and their
// stored form for ReadTables.
func BuildTables(families Families, streams ...*Tokens) (*Tables, []byte) {
	room, _ := histograms.Get().(*[]Histogram)
	defer histograms.Put(room)
	counts := memory.Reuse(room, families.contexts())
	for _, tokens := range streams {
		for _, packed := range tokens.packed {
			context, symbol := unpack(packed)
			counts[context][symbol]++
		}
	}
	m := tablesModel{coder: NewEncoder()}
	for _, size := range families {
		m.family(cluster(counts[:size]))
		counts = counts[size:]
	}
	return m.tables(), m.coder.Finish()
}

// ReadTables decodes the tables that BuildTables stored.
func ReadTables(families Families, data []byte) (*Tables, error) {
	m := tablesModel{coder: NewDecoder(data)}
	for _, size := range families {
		m.family(nil, make([]uint8, size))
		if m.damaged {
			return nil, errTables
		}
	}
	return m.tables(), nil
}

// tablesModel codes the stored form of Tables, in either direction.
type tablesModel struct {
	coder     *Coder
	shapes    []*shape
	byContext []uint16
	damaged   bool

	clusters, length, choice Number
	repeated                 [2]Bit
	roots                    [12]Number
}

func (m *tablesModel) tables() *Tables {
	t, all := new(Tables), make([]table, len(m.shapes))
	for i, s := range m.shapes {
		all[i].fill(s)
	}
	for context, i := range m.byContext {
		t.byContext[context] = &all[i]
	}
	return t
}

// number codes x, and notes damage if it is above most.
func (m *tablesModel) number(model *Number, x, most int) int {
	coded := m.coder.Number(model, uint64(x))
	if coded > uint64(most) {
		m.damaged = true
		return 0
	}
	return int(coded)
}

// family codes the shapes of one family, and which of them each context uses.
func (m *tablesModel) family(shapes []shape, choices []uint8) {
	first, count := len(m.shapes), 1+m.number(&m.clusters, len(shapes)-1, maxClusters-1)
	if m.coder.Decoding() {
		shapes = make([]shape, count)
	}
	for i := range shapes {
		m.shape(&shapes[i])
		m.shapes = append(m.shapes, &shapes[i])
	}
	previous, repeated := 0, false
	for _, choice := range choices {
		if count > 1 {
			repeated = m.coder.Flag(&m.repeated[BitOf(repeated)], int(choice) == previous)
			if !repeated {
				previous = m.number(&m.choice, int(choice), count-1)
			}
		}
		m.byContext = append(m.byContext, uint16(first+previous))
	}
}

// shape codes the roots of a shape, as far as its last symbol. Neighbouring symbols
// have like counts, so each root is predicted by the two before it.
func (m *tablesModel) shape(s *shape) {
	length := Symbols
	for length > 0 && s[length-1] == 0 {
		length--
	}
	var last, beforeLast uint32
	for symbol := range m.number(&m.length, length, Symbols) {
		context := bits.Len32((3*last + beforeLast + 1) / 2)
		s[symbol] = uint32(m.number(&m.roots[min(context, len(m.roots)-1)], int(s[symbol]), maxRoot))
		last, beforeLast = s[symbol], last
	}
}
