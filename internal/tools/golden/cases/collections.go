package cases

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

// molecule is a small tree with a ring or two. Its neighbours in a collection often start alike.
func molecule(i int) rows {
	n := 6 + noise(i/3, 0, 14)
	return grow(i/4, n, func(r *random, _ rows, u int) []int {
		if u == n-1 {
			return []int{u - 1, noise(i, 0, u)}
		}
		return []int{u - 1 - r.skewed(max(u, 1))}
	}).upward()
}

// enumerated is one of many dense graphs that differ in their last vertices.
func enumerated(i, n int) rows {
	return grow(1, n, func(_ *random, _ rows, v int) (row []int) {
		for u := range v {
			if noise(u, 100*(v+i>>min(2*(n-1-v), 30)*n), 2) == 1 {
				row = append(row, u)
			}
		}
		return row
	}).upward()
}

// union puts graphs side by side.
func union(count int, part func(i int) rows) (g rows) {
	for i := range count {
		first := len(g)
		for _, row := range part(i) {
			row = slices.Clone(row)
			for j := range row {
				row[j] += first
			}
			g = append(g, row)
		}
	}
	return g
}

// collections has the texts of docs/spec/collections.md.
func collections() map[string]string {
	each := func(count int, text func(i int) string) string { return joined(count, "", text) }
	return map[string]string{
		"tve": each(30, func(i int) string {
			g := molecule(i)
			return fmt.Sprintf("t # %d\n", i) + g.eachVertex(func(u int) string { return fmt.Sprintf("v %d %d\n", u, noise(u, i/4, 3)) }) +
				g.each(func(u, v int) string { return fmt.Sprintf("e %d %d %d\n", u, v, noise(u, v, 2)) })
		}),
		"tve-counted": each(90, func(i int) string {
			g := molecule(3 * i)
			return fmt.Sprintf("t %d %d\n", len(g), len(g.arcs())) + g.labels("v %[1]d C\n") + g.pairs("e %d %d\n", 1)
		}),
		"gin": "30\n" + each(30, func(i int) string {
			g := molecule(i).bothWays()
			return fmt.Sprintln(len(g), i%2) + g.eachVertex(func(u int) string {
				return fmt.Sprintln(noise(u, i/4, 3), len(g[u]), g.list(u, " ", func(v int) string { return fmt.Sprint(v) }))
			})
		}),
		"graph6":   ">>graph6<<" + each(250, func(i int) string { return graph6(enumerated(i, 9)) }) + graph6(dense(70).upward()),
		"digraph6": each(100, func(i int) string { return digraph6(enumerated(i, 8).withSomeReversed()) }),
		"sparse6": each(100, func(i int) string { return sparse6(molecule(i)) }) + sparse6(rows{{2}, {2}, nil, nil}) +
			sparse6(sparse(70).upward()),
		"graph6-mixed": ">>graph6<<" + each(60, func(i int) string {
			return graph6(enumerated(i, 9)) + sparse6(molecule(i)) + pick(i%20/19, "", "Bx\n")
		}),
	}
}

// withSomeReversed turns some edges round, returns others, and adds a few loops.
func (g rows) withSomeReversed() rows {
	h := make(rows, len(g))
	for _, a := range g.arcs() {
		kind := noise(a.u, a.v, 9)
		if kind < 6 {
			h[a.u] = append(h[a.u], a.v)
		}
		if kind > 3 {
			h[a.v] = append(h[a.v], a.u)
		}
		if kind == 0 {
			h[a.v] = append(h[a.v], a.v)
		}
	}
	return h.tidy()
}

// sixes writes the size of a graph and then its bits, which are digits, six to a byte.
func sixes(n int, digits, padding string) string {
	size := fmt.Sprintf("%06b", n)
	if n >= 63 {
		size = fmt.Sprintf("111111%018b", n)
	}
	var line []byte
	for six := range slices.Chunk([]byte(size+digits+padding[:(6-len(digits)%6)%6]), 6) {
		var value byte
		for _, digit := range six {
			value = 2*value + digit - '0'
		}
		line = append(line, 63+value)
	}
	return string(line) + "\n"
}

func (g rows) cell(u, v int) string {
	if slices.Contains(g[u], v) {
		return "1"
	}
	return "0"
}

func graph6(g rows) string {
	return sixes(len(g), g.eachVertex(func(v int) string { return joined(v, "", func(u int) string { return g.cell(u, v) }) }), "00000")
}

func digraph6(g rows) string {
	row := func(u int) string { return joined(len(g), "", func(v int) string { return g.cell(u, v) }) }
	return "&" + sixes(len(g), g.eachVertex(row), "00000")
}

func sparse6(g rows) string {
	var digits strings.Builder
	width, present := bits.Len(uint(len(g)-1)), 0
	for _, a := range sortBy(g.arcs(), func(a arc) int { return a.v }) {
		if a.v > present+1 {
			fmt.Fprintf(&digits, "1%0*b", width, a.v)
			present = a.v
		}
		fmt.Fprintf(&digits, "%d%0*b", a.v-present, width, a.u)
		present = a.v
	}
	padding := "11111"
	if len(g) == 1<<width && present == len(g)-2 && (6-digits.Len()%6)%6 > width {
		padding = "01111"
	}
	return ":" + sixes(len(g), digits.String(), padding)
}
