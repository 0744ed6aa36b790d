package cases

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gcz/gcz/pkg/gcz"
)

// relatedColumns has the stages of docs/spec/related-columns.md.
func relatedColumns() []Case {
	table := func(n int, values func(r *random, u, v int) string) func() string {
		return func() string {
			r := seeded(1)
			return social(n).each(func(u, v int) string { return fmt.Sprintf("%d\t%d\t%s\n", u, v, values(r, u, v)) })
		}
	}
	keyed := table(200, func(r *random, u, v int) string {
		kind := r.skewed(400)
		return fmt.Sprintf("%d\tc%d\t%d\t%d",
			1000+kind, noise(kind, r.below(20)/19, 900), noise(u, r.skewed(16), 5000), noise(u, v, 5000)*r.below(9)/8)
	})
	lists := func(separator string) func() string {
		return table(100, func(r *random, u, _ int) string {
			return joined(1+r.skewed(6), separator, func(int) string { return word(u/20 + r.skewed(40)) })
		})
	}
	return slices.Concat(eachAtLevels("related", []input{
		{"keyed", keyed},
		{"keyed-by-two", table(250, func(r *random, u, _ int) string {
			a, b := r.below(12), r.below(12)
			return fmt.Sprintf("%d\t%d\t%d\t%d", a, b, noise(a, 100+b, 9000), noise(u, r.below(2), 9000))
		})},
		{"keyed-by-the-value-before", func() string {
			state := 0
			return table(250, func(r *random, _, _ int) string {
				state = noise(state, 1000+r.skewed(5), 400)
				return fmt.Sprint(state * 7919 % 10_007)
			})()
		}},
		{"lists", lists("|")},
	}, 6, 9), eachAtLevels("related", []input{
		{"keyed-by-few", table(500, func(r *random, u, _ int) string {
			kind := r.below(3)
			return fmt.Sprintf("%d\t%d\t%d\t%d", u%2, u%3, kind, noise(kind, 9+r.skewed(30)*r.below(2)*r.below(2), 1<<20))
		})},
		{"lists-with-semicolons", lists(";")},
		{"lists-with-commas", lists(",")},
		{"pattern-of-ends", table(100, func(_ *random, u, v int) string { return fmt.Sprintf("link-%d-%d", u, v) })},
		{"pattern-of-a-column", table(60, func(r *random, _, _ int) string {
			host := word(r.below(9000))
			return fmt.Sprintf("https://%s/x\t%[1]s\t%[1]s.%s", host, pick(r.below(3), "png", "txt", "html"))
		})},
		{"difference", table(100, func(r *random, _, _ int) string {
			start := r.below(1 << 28)
			return fmt.Sprintf("%d\t%d\t%d", start, start+r.skewed(60), start+7)
		})},
		{"difference-from-nothing", table(100, func(r *random, _, _ int) string {
			if r.oneIn(90) {
				return "none\t5"
			}
			start := r.below(1 << 28)
			return fmt.Sprintf("%d\t%d", start, start+r.skewed(60))
		})},
		{"keyed-with-full-slots", table(600, func(r *random, _, v int) string { return fmt.Sprint(7919 * noise(v, r.skewed(40), 3000)) })},
		{"clusters", func() string {
			r := seeded(1)
			ratings := func(u, count, spread int) string {
				return joined(count, "", func(v int) string {
					return fmt.Sprintf("%d %d %d\n", u, v+1, 1_000_000_000+2*(noise(u, 100+r.skewed(5), 1<<25)+r.skewed(spread)))
				})
			}
			return "% bip\n" + joined(60, "", func(u int) string { return ratings(u+1, 70, 900) }) + ratings(61, 4300, 30_000)
		}},
		{"walks", func() string { return pangenome(false) }},
		{"walks-with-arrows", func() string { return pangenome(true) }},
		{"wide", func() string {
			return road(40).each(func(u, v int) string {
				return fmt.Sprintf("%d,%d,%s\n", u, v, joined(40, ",", func(i int) string { return fmt.Sprint(noise(u, i, 3+i*i)) }))
			})
		}},
		{"many-templates", func() string {
			return "graph [\n" + road(300).each(func(u, v int) string {
				attributes := joined(8, "", func(i int) string { return pick(noise(u, v+999*i, 2), "", fmt.Sprintf(" a%d %d", i, v%5)) })
				return fmt.Sprintf("edge [ source %d target %d%s ]\n", u, v, attributes)
			}) + "]\n"
		}},
	}, 6))
}

// pangenome is GFA whose paths are much alike. Some go backwards, jump, or name a segment that is not there.
func pangenome(arrows bool) string {
	const n = 150
	g := grow(1, n, func(r *random, _ rows, u int) []int {
		if u == 20 {
			return []int{21, 22, 23, 24, 25, 26, 27, 28, 29, 30}
		}
		return []int{u + 1, u + 2, u + 3}[:1+r.skewed(3)]
	})
	r := seeded(1)
	return "H\tVN:Z:1.1\n" + g.eachVertex(segment) + g.pairs("L\t%d\t+\t%d\t+\t0M\n", 1) + joined(25, "", func(i int) string {
		var names []string
		for u := r.below(9); len(g[u]) > 0; u = g[u][(noise(u, i%3, 12)+r.below(20)/19)%len(g[u])] {
			names = append(names, fromOne(u))
			if r.oneIn(150) {
				names = append(names, fromOne(r.below(2*n)))
			}
		}
		way := i % 4 / 3
		if way == 1 {
			slices.Reverse(names)
		}
		if arrows {
			arrow := pick(way, ">", "<")
			return fmt.Sprintf("W\tsample%d\t1\tchr1\t0\t%d\t%s\n", i, len(names), arrow+strings.Join(names, arrow))
		}
		if i == 9 {
			return "P\tnone\t*\t*\n"
		}
		sign := pick(way, "+", "-")
		return fmt.Sprintf("P\tpath%d\t%s\t*\n", i, strings.Join(names, sign+",")+sign)
	})
}

// everyKindOfByte has each path of the text model, and stretches that repeat with small changes.
func everyKindOfByte() string {
	r := seeded(1)
	line := func(i int) string {
		return fmt.Sprintf("The QuickBrown fox_%d said: \"%s\" (see [%x] & {Z}, 50%% + 1/2); ", i, prose(seeded(i%5), 6), r.next()>>44)
	}
	return joined(30, "", line) + "\r\n" + joined(255, "", func(i int) string { return string([]byte{byte(i + 1)}) }) + joined(10, "\t", line)
}

// texts has the text model and packed text in columns, and the Bytes frame.
func texts() []Case {
	labelled := func(n int, label func(r *random, v int) string) func() string {
		return func() string {
			r := seeded(1)
			return fmt.Sprintf("*Vertices %d\n", n) + joined(n, "", func(v int) string { return fmt.Sprintf("%d \"%s\"\n", v+1, label(r, v)) }) +
				"*Edges\n" + road(n).pairs("%d %d\n", 1)
		}
	}
	binary := func() string { // too long for the light predictor
		r := seeded(1)
		return joined(1100, "", func(i int) string {
			return randomBytes(r.skewed(20), 50+r.below(2)) + strings.Repeat("\x00", 12) + word(i%50)
		})
	}
	return slices.Concat(
		eachAtLevels("text", []input{
			{"titles", labelled(150, func(r *random, v int) string {
				return pick(r.skewed(5), "On the ", "A Note on ", "ReadMe_", "(Re)visiting ", "§ ") +
					prose(seeded(v%9), 5) + fmt.Sprint(", Part ", r.below(9))
			})},
			{"sorted", labelled(300, func(r *random, v int) string { return fmt.Sprintf("%c%s/%s", 'A'+v/12, word(v/3), word(r.skewed(50))) })},
			{"aligned", labelled(300, func(r *random, v int) string {
				return pick(r.skewed(4), "AB", "CD", "XY", "QZ") + pick(v/7, "-ab-", "-cd-", "-ef-") +
					pick(r.skewed(3), "north", "south", "other") + fmt.Sprintf("%c", 'a'+r.skewed(26))
			})},
		}, 6, 7),
		eachAtLevels("text", []input{
			{"packed", labelled(300, func(r *random, _ int) string {
				return fmt.Sprintf("%08x-4%03x-%012x", r.next()>>32, r.below(4096), r.next()>>16)
			})},
			{"packed-sorted", func() string {
				id := func(v int) string { return fmt.Sprintf("%016x%08x", seeded(v).next(), noise(v, 0, 1<<32)) }
				return strings.Join(slices.Sorted(strings.Lines(sparse(330).each(func(u, v int) string { return id(u) + " " + id(v) + "\n" }))), "")
			}},
		}, 6),
		[]Case{
			{Name: "bytes/light", text: everyKindOfByte, noGraph: true},
			{Name: "bytes/full", text: everyKindOfByte, noGraph: true, options: gcz.WriterOptions{Level: 7}},
			{Name: "bytes/lz77", text: binary, noGraph: true},
		},
	)
}
