package cases

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gcz/gcz/pkg/gcz"
)

// large has the forms that an encoder takes only for a large input. The inputs are regular, so the archives are small.
func large() []Case {
	grid := func(n, width int) rows {
		return grow(1, n, func(r *random, _ rows, u int) []int { return []int{u + 1, u + width, u + width + 1 + r.below(400)/399} })
	}
	farFlung := func() rows {
		const n, size = 4600, 30
		r, g := seeded(1), make(rows, n)
		everyone := make([]int, n)
		for v := range everyone {
			everyone[v] = v
		}
		for group := range slices.Chunk(shuffle(r, everyone), size) {
			for _, u := range group {
				g[u] = slices.Clone(group)
				if r.oneIn(8) {
					g[u][r.below(len(group))] = r.below(n)
				}
			}
		}
		return g.tidy()
	}
	all := []Case{
		inMemory("neural-far-flung", 7, true, farFlung),
		inMemory("neural-lanes", 7, false, func() rows { return grid(175_000, 300) }),
		inMemory("rowcopy-segments", 3, true, func() rows { return banded(3000, 100).bothWays() }),
		inMemory("matrix-unmixed", 5, false, func() rows {
			return union(160, func(i int) rows { // nothing predicts the edges that are missing
				return grow(1000*i, 32, func(r *random, _ rows, u int) (row []int) {
					for v := range u {
						if !r.oneIn(8) {
							row = append(row, v)
						}
					}
					return row
				})
			})
		}),
		{Name: "rows-shuffled", options: gcz.WriterOptions{Level: 3}, text: func() string { return jumbled(banded(4200, 8), 1).edgeList() }},
		{Name: "text-halved", options: gcz.WriterOptions{CodecOptions: keepGraph}, text: func() string {
			return road(1000).each(func(u, v int) string {
				return fmt.Sprintf("%d\t%d\t%s %s\n", u, v, word(3*u+v), prose(seeded(u%7), 12))
			})
		}},
		{Name: "bytes-pieces", noGraph: true, text: func() string {
			r := seeded(1)
			return joined(2100, "", func(int) string { return strings.Repeat(randomBytes(r.skewed(20), 19)+"\x00", 100) + word(r.below(50)) })
		}},
	}
	for i := range all {
		all[i].Name = strings.TrimPrefix(Large, Release2) + all[i].Name
		all[i].ArchiveOnly = true
	}
	return all
}
