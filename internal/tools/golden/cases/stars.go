package cases

import (
	"fmt"
	"slices"

	"github.com/gcz/gcz/pkg/gcz"
	"github.com/gcz/gcz/pkg/graph"
)

// cliques joins all the members of each of many small groups, as authors are by their papers.
func cliques(n, count, largest int) (arcs []arc) {
	r := seeded(1)
	for range count {
		first := r.below(n)
		members := []int{first}
		for range 1 + r.below(largest) {
			members = append(members, (first+r.skewed(n))%n)
		}
		slices.Sort(members)
		members = slices.Compact(members)
		for i, u := range members {
			for _, v := range members[i+1:] {
				arcs = append(arcs, arc{u, v})
			}
		}
	}
	return arcs
}

func rowsOf(n int, arcs []arc) rows {
	g := make(rows, n)
	for _, a := range arcs {
		g[a.u] = append(g[a.u], a.v)
	}
	return g.tidy()
}

func inMemory(name string, level int, directed bool, g func() rows) Case {
	return Case{
		Name: fmt.Sprint(name, "-", level), graph: func() *graph.Graph { return g().inMemory(directed) },
		options: gcz.WriterOptions{Level: level, CodecOptions: keepGraph},
	}
}

// starModels has the matrix model, and what the first release's graphs leave out of the neural and row-copy models.
func starModels() (all []Case) {
	for _, level := range []int{5, 7} {
		all = append(all,
			inMemory("matrix/molecules", level, false, func() rows { return union(60, molecule) }),
			inMemory("matrix/enumerated", level, false, func() rows { return union(100, func(i int) rows { return enumerated(i, 8) }) }),
			inMemory("matrix/directed", level, true, func() rows {
				return union(60, func(i int) rows { return enumerated(i, 7+i/40).withSomeReversed() })
			}),
		)
	}
	return append(all,
		inMemory("matrix/cliques", 5, false, func() rows { return rowsOf(300, cliques(300, 18, 80)) }),
		inMemory("matrix/cliques", 7, false, func() rows { return rowsOf(110, cliques(110, 12, 110)) }),
		inMemory("matrix/sparse-directed", 5, true, func() rows { return union(60, func(i int) rows { return molecule(i).withSomeReversed() }) }),
		inMemory("neural/long-rows", 7, true, func() rows { return slices.Concat(social(300), banded(40, 20), dense(300)[:4]) }),
		inMemory("neural/cliques", 8, false, func() rows { return rowsOf(500, cliques(500, 200, 7)) }),
		inMemory("rowcopy/far-residuals", 3, true, func() rows {
			return grow(1, 3000, func(r *random, _ rows, u int) []int {
				return []int{noise(u/40, r.skewed(9), 3000) + r.below(4), noise(u/90, 99+r.skewed(9), 3000) + r.below(3)}[:u%3]
			})
		}),
	)
}

// shortcuts has the orders that model 1 of the Order section adds.
func shortcuts() []Case {
	return eachAtLevels("order", []input{
		{"cliques", func() string { return arcList(cliques(300, 130, 8)) }},
		{"cliques-both-ways", func() string {
			return joined(80, "", func(i int) string {
				members := []int{noise(i, 1, 50), 50 + noise(i, 2, 50), 100 + noise(i, 3, 9), 110 + i}
				return joined(16, "", func(j int) string {
					if j/4 == j%4 {
						return ""
					}
					return fmt.Sprintln(members[j/4], members[j%4])
				})
			})
		}},
		{"vertices-by-ends", func() string {
			return "digraph {\n" + social(100).each(func(u, v int) string {
				alone := pick(noise(u, v, 99)/98, "", fmt.Sprintf("n%d [shape=box];\n", 100+u))
				return fmt.Sprintf("n%d [shape=box];\nn%d [shape=box];\n%sn%[1]d -> n%[2]d;\n", u, v, alone)
			}) + "}\n"
		}},
	}, 6)
}
