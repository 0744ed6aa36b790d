package cases

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gcz/gcz/pkg/gcz"
	"github.com/gcz/gcz/plugins/gcz-codec-szip/szip"
	"github.com/gcz/gcz/plugins/gcz-codec-webgraph/webgraph"
)

// chains has the namings, windows, sets, echoes and forgetting of docs/spec/history.md.
func chains() (all []Case) {
	add := func(name string, blockSize int, text func() string) *Case {
		all = append(all, Case{Name: "history/" + name, text: text, options: gcz.WriterOptions{BlockSize: blockSize, CodecOptions: keepGraph}})
		return &all[len(all)-1]
	}
	spelled := func(g rows, spell func(v int) string) string {
		return g.each(func(u, v int) string { return spell(u) + "\t" + spell(v) + "\n" })
	}
	weighted := func(g rows, spell func(v int) string) string {
		return g.each(func(u, v int) string {
			weight := strconv.Itoa(noise(u, v, 90_000) + noise(u, v+1, 20)/19)
			if u > 100 && noise(u, v, 50) == 0 {
				weight += ".123456789" // too long to be remembered
			}
			return fmt.Sprintf("%s\t%s\t%s\t%d\n", spell(u), spell(v), weight, noise(u, v+7, 1000))
		})
	}
	spread := func(step int) func(v int) string { return func(v int) string { return strconv.Itoa(v * step) } }
	natural := func(v int) string { return fmt.Sprint("user", v) }
	sorted := func(text string) string { return strings.Join(slices.Sorted(strings.Lines(text)), "") }
	friends := func() string { return social(300).edgeList() }

	add("numbers", 3<<10, friends)
	add("numbers-1", 3<<10, friends).options.Level = 1
	add("numbers-9", 6<<10, friends).options.Level = 9
	add("numbers-one-way", 4<<10, func() string { return web(400).edgeList() })
	add("numbers-both-ways", 4<<10, func() string { return road(1200).bothWays().edgeList() })
	add("numbers-sparse", 4<<10, func() string { return spelled(social(250), spread(97)) })
	add("numbers-whole-pages", 24<<10, func() string {
		return joined(3*2200, "", func(i int) string { return fmt.Sprintf("%d %d\n", i%2200, (i+1+i/2200)%2200) })
	})
	add("numbers-then-names", 2<<10, func() string { return road(300).edgeList() + spelled(road(200), natural) })
	add("many-blocks", 1<<10, func() string { return social(450).edgeList() })
	add("rows-scattered", 3<<10, func() string {
		return arcList(bySource(social(300).arcs(), func(u int) int { return noise(u, 0, 1<<20) }))
	})
	add("rows-shuffled", 3<<10, func() string { return arcList(shuffle(seeded(1), social(200).arcs())) })
	add("repeats", 6<<10, func() string { return arcList(bySource(messages(), func(u int) int { return u })) })
	add("names-natural", 6<<10, func() string { return spelled(social(250), natural) })
	add("names-as-bytes", 6<<10, func() string {
		return sorted(spelled(road(600).bothWays(), func(v int) string { return fmt.Sprintf("id%03x", 3*v) }))
	})
	add("names-by-arrival", 12<<10, func() string { return spelled(crawl(300), word) })
	add("names-shuffled", 6<<10, func() string {
		return strings.Join(shuffle(seeded(1), strings.SplitAfter(spelled(social(150), natural), "\n")), "")
	})
	add("names-negative", 3<<10, func() string { return spelled(social(200), func(v int) string { return strconv.Itoa(v - 99) }) })
	add("echoes", 6<<10, func() string { return weighted(social(200), strconv.Itoa) })
	add("echoes-of-words", 10<<10, func() string {
		return social(100).bothWays().each(func(u, v int) string { return fmt.Sprintf("%d\t%d\t%s\n", u, v, word(noise(u, v, 9000))) })
	})
	add("echoes-7", 8<<10, func() string { return weighted(social(150), natural) }).options.Level = 7
	add("echoes-of-repeats", 6<<10, func() string {
		return sorted(weighted(social(120), spread(1)) + weighted(social(60), spread(1)))
	})
	add("echoes-of-marks", 3<<10, func() string { return social(200).bothWays().weighted("%d %d %d\n") })
	add("lists", 2<<10, func() string {
		g := social(300).bothWays()
		return fmt.Sprintln(len(g), len(g.upward().arcs())) + g.eachVertex(func(u int) string { return g.list(u, " ", fromOne) + "\n" })
	})
	add("broken", 2<<10, func() string {
		return road(400).edgeList() + randomBytes(1, 2500) + "\n" + road(700).edgeList()
	}).options.CodecOptions = nil
	add("members", 3<<10, friends).members = 2
	add("plugin", 3<<10, friends).options = gcz.WriterOptions{BlockSize: 3 << 10, Codec: webgraph.Codec{}}
	add("plugin-of-structure", 6<<10, func() string { return spelled(social(200), natural) }).options =
		gcz.WriterOptions{BlockSize: 6 << 10, Codec: szip.Codec{}}

	add("forgets-pages", 2<<10, func() string { return weighted(road(500).bothWays(), spread(40)) }).params = remembering(40 << 10)
	add("forgets-pages-with-due-arcs", 3<<10, func() string {
		g := grow(1, 800, func(_ *random, _ rows, u int) []int { return []int{u + 1, u + 400} })
		return spelled(g.bothWays(), spread(30))
	}).params = remembering(56 << 10)
	add("forgets-names", 4<<10, func() string { return weighted(social(250), natural) }).params = remembering(12 << 10)
	add("forgets-arcs", 4<<10, func() string { return spelled(dense(90), spread(20)) }).params = remembering(13 << 10)
	add("forgets-values", 6<<10, func() string { return weighted(dense(50), strconv.Itoa) }).params = remembering(7 << 10)
	return all
}
