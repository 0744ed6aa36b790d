package tabular

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/pkg/graph"
)

// A Numbering gives the vertices of a Graph the numbers 0 to Len()-1.
//
// In a file of several graphs it calls the vertex 7 of graph 2 "2:7".
type Numbering struct {
	// If ids is nil, vertex v has the id first + v.
	ids          *word.Set
	first, count int64

	manyGraphs bool
}

// ErrChanged says that a later pass over an input did not find what the first one did.
var ErrChanged = errors.New("the input changed while it was read")

// Number gives each id a number, with none left out: integers in rising order, and any other ids
// in their natural order, in which "n9" comes before "n10". It includes the vertices that only a header declares.
func (g *Graph) Number() (*Numbering, error) {
	const bytesForID = 48 // besides its text
	n := &Numbering{ids: word.NewSet(nil), manyGraphs: g.Graphs > 1}
	declared := max(g.Shape.Vertices, g.Shape.Columns)
	if declared > graph.MaxSize {
		return nil, fmt.Errorf("it declares %d vertices, and at most %d can be numbered", declared, graph.MaxSize)
	}
	if declared > 0 && (g.IDs == Empty || g.HighestID-g.Shape.FirstID < declared) {
		return &Numbering{first: g.Shape.FirstID, count: declared}, nil
	}
	g.numbered = 0 // an earlier one is dropped
	if err := g.Afford(declared * bytesForID); err != nil {
		return nil, err
	}
	for v := range declared {
		n.ids.AppendInteger(g.Shape.FirstID + v)
	}
	for b, err := range g.Batches {
		if err != nil {
			return nil, err
		}
		ids := n.idsOf(b)
		if len(n.ids.Text)+ids.Size() > word.MaxText || n.ids.Len()+ids.Len() > graph.MaxSize {
			return nil, errors.New("it has too many ids to number")
		}
		var scratch [8]byte
		for i, number := range n.ids.FindAll(ids) {
			if number == word.Absent {
				n.ids.Add(n.ids.Keep(ids.Bytes(i, &scratch)))
			}
		}
		if err := g.Afford(bytesForID*int64(n.ids.Len()) + 2*int64(len(n.ids.Text))); err != nil {
			return nil, err
		}
	}
	n.sort(g.IDs == Integer && !n.manyGraphs)
	g.numbered = bytesForID/2*int64(n.ids.Len()) + int64(len(n.ids.Text)) // the rest was for sorting
	return n, nil
}

func (n *Numbering) sort(asIntegers bool) {
	sorted := word.NewSet(n.ids.Text)
	if asIntegers {
		var scratch [8]byte
		values := make([]int64, n.ids.Len())
		for i := range values {
			values[i], _ = ParseInteger(n.ids.Bytes(i, &scratch))
		}
		slices.Sort(values)
		sorted.Text = nil
		sorted.AppendIntegers(values)
	} else {
		sorted.List = n.ids.Select(n.ids.NaturalPlaces())
	}
	n.ids, n.count = sorted, int64(sorted.Len())
}

// Index is Number for a matrix. Natural numbers are their own indices, less one if their
// format counts from 1, unless they are so sparse that nearly all rows would be empty.
func (g *Graph) Index() (*Numbering, error) {
	const smallRange, sparsest = 1 << 20, 64
	count := max(g.Shape.Vertices, g.Shape.Columns)
	if g.IDs != Integer || g.Graphs > 1 || g.LowestID < 0 || g.HighestID >= graph.MaxSize || count > graph.MaxSize {
		return g.Number()
	}
	n := &Numbering{first: g.Shape.FirstID, count: max(count, g.HighestID-g.Shape.FirstID+1)}
	if n.count <= max(smallRange, sparsest*count) {
		return n, nil
	}
	if n.count > sparsest*(2*g.Edges+g.VertexRecords) {
		return g.Number()
	}
	used, distinct := make([]uint64, n.count/64+1), int64(0)
	for b, err := range g.Batches {
		vertices, err := n.Of(b, err)
		if err != nil {
			return nil, err
		}
		for _, v := range vertices {
			used[v/64] |= 1 << (v % 64)
		}
	}
	for _, members := range used {
		distinct += int64(bits.OnesCount64(members))
	}
	if n.count > sparsest*distinct {
		return g.Number()
	}
	return n, nil
}

// Len returns the number of vertices.
func (n *Numbering) Len() int { return int(n.count) }

// KeepsIDs reports whether each vertex is its own id, less the number that the format counts from.
func (n *Numbering) KeepsIDs() bool { return n.ids == nil }

// AppendID appends the id of a vertex.
func (n *Numbering) AppendID(dst []byte, vertex uint32) []byte {
	if n.ids == nil {
		return strconv.AppendInt(dst, n.first+int64(vertex), 10)
	}
	return n.ids.Words[vertex].AppendTo(dst, n.ids.Text)
}

// Of returns the vertex of each of a batch's IDs. It takes what Batches yields, and passes an error on.
func (n *Numbering) Of(b *Batch, err error) ([]uint32, error) {
	if err != nil {
		return nil, err
	}
	if n.ids != nil {
		vertices := n.ids.FindAll(n.idsOf(b))
		if slices.Contains(vertices, word.Absent) {
			return nil, ErrChanged
		}
		return vertices, nil
	}
	var scratch [8]byte
	vertices := make([]uint32, b.IDs.Len())
	for i := range vertices {
		id, ok := word.Integer(b.IDs.Bytes(i, &scratch))
		if !ok || id < n.first || id-n.first >= n.count {
			return nil, ErrChanged
		}
		vertices[i] = uint32(id - n.first)
	}
	return vertices, nil
}

func (n *Numbering) idsOf(b *Batch) *word.List {
	if !n.manyGraphs {
		return &b.IDs
	}
	var (
		ids word.List
		id  []byte
	)
	for i, w := range b.IDs.Words {
		id = append(strconv.AppendUint(id[:0], uint64(b.GraphOf(uint32(i))), 10), ':')
		id = w.AppendTo(id, b.IDs.Text)
		ids.Append(id)
	}
	return &ids
}

// ByVertex returns the vertex columns with a row for each vertex. If several records give a vertex
// a value in one column the last counts, and replaced says in which columns that loses a value.
func (g *Graph) ByVertex(n *Numbering) (columns []Column, replaced []string, _ error) {
	if len(g.VertexColumns) == 0 {
		return nil, nil, nil
	}
	size := 9 * n.count * int64(len(g.VertexColumns))
	if err := g.Afford(size); err != nil {
		return nil, nil, err
	}
	for _, s := range g.VertexColumns {
		columns = append(columns, Column{s.Name, word.List{Words: make([]word.Word, n.count)}, slices.Repeat([]bool{true}, n.Len())})
	}
	for b, err := range g.Batches {
		vertices, err := n.Of(b, err)
		if err != nil {
			return nil, nil, err
		}
		for i := range b.VertexColumns {
			from := &b.VertexColumns[i]
			to := Find(columns, from.Name)
			if to == nil {
				return nil, nil, ErrChanged
			}
			size += int64(from.Size())
			if len(to.Text)+from.Size() > word.MaxText {
				return nil, nil, fmt.Errorf("the column %q of its vertices is too large to hold", from.Name)
			}
			if to.take(from, b.Vertices, vertices) && !slices.Contains(replaced, from.Name) {
				replaced = append(replaced, from.Name)
			}
		}
		if err := g.Afford(size); err != nil {
			return nil, nil, err
		}
	}
	return columns, replaced, nil
}

// take copies the values of some vertex records, and reports whether one took the place of another.
func (c *Column) take(from *Column, ids, vertices []uint32) (replaced bool) {
	var scratch [8]byte
	for record, id := range ids {
		if from.Has(record) {
			v, w := vertices[id], c.Keep(from.Bytes(record, &scratch))
			replaced = replaced || !c.Missing[v] && !c.Same(c.Words[v], w)
			c.Words[v], c.Missing[v] = w, false
		}
	}
	return replaced
}
