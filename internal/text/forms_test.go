package text

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf16"
)

// A sampleGraph is what the forms below write out.
type sampleGraph struct {
	vertices int
	edges    [][2]int // sorted, each with its lower end first
}

func newSampleGraph(seed uint64, vertices int) sampleGraph {
	rng := rand.New(rand.NewPCG(seed, 1))
	g := sampleGraph{vertices: vertices}
	for u := range vertices - 1 {
		row := []int{u + 1}
		for range rng.IntN(9) {
			row = append(row, u+1+rng.IntN(1+rng.IntN(vertices-u-1)))
		}
		slices.Sort(row)
		for _, v := range slices.Compact(row) {
			g.edges = append(g.edges, [2]int{u, v})
		}
	}
	return g
}

func (g sampleGraph) neighbours() [][]int {
	lists := make([][]int, g.vertices)
	for _, e := range g.edges {
		lists[e[0]], lists[e[1]] = append(lists[e[0]], e[1]), append(lists[e[1]], e[0])
	}
	return lists
}

func noise(u, v, limit int) int {
	return int(uint32(min(u, v)*40503+max(u, v)*2654435761) >> 8 % uint32(limit))
}

// each writes a record for each edge.
func (g sampleGraph) each(record func(u, v int) string) string {
	var b strings.Builder
	for _, e := range g.edges {
		b.WriteString(record(e[0], e[1]))
	}
	return b.String()
}

// pairs writes each edge by a format that takes its two ends, numbered from base.
func (g sampleGraph) pairs(format string, base int) string {
	return g.each(func(u, v int) string { return fmt.Sprintf(format, u+base, v+base) })
}

func (g sampleGraph) eachVertex(record func(u int, neighbours []int) string) string {
	var b strings.Builder
	for u, list := range g.neighbours() {
		b.WriteString(record(u, list))
	}
	return b.String()
}

func joined(list []int, separator string, item func(v int) string) string {
	items := make([]string, len(list))
	for i, v := range list {
		items[i] = item(v)
	}
	return strings.Join(items, separator)
}

func fromOne(v int) string { return fmt.Sprint(v + 1) }

func name(v int) string {
	syllables := []string{"ka", "Ло", "mi", "東", "ré", "su", "ν", "to"}
	var b strings.Builder
	for x := v*37%4096 + 4096; x > 1; x /= 8 {
		b.WriteString(syllables[x%8])
	}
	return b.String()
}

func inUTF16(text string, high int) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		var pair [2]byte
		pair[high], pair[1-high] = byte(unit>>8), byte(unit)
		out = append(out, pair[:]...)
	}
	return string(out)
}

type form struct {
	name string
	text string

	// plain is set if the text holds nothing but the graph, so that its layout must be tiny.
	plain bool
}

func (g sampleGraph) forms() []form {
	n, m := g.vertices, len(g.edges)
	clean := g.pairs("%d %d\n", 0)
	lines := strings.SplitAfter(clean, "\n")
	metis := g.eachVertex(func(_ int, list []int) string { return joined(list, " ", fromOne) + " \n" })
	lists := g.eachVertex(func(u int, list []int) string { return fromOne(u) + " " + joined(list, " ", fromOne) + "\n" })
	vertexMarks := g.eachVertex(func(u int, _ []int) string { return fmt.Sprint(noise(u, 0, 3), " ") })
	weighted := func(format string) string {
		return g.each(func(u, v int) string { return fmt.Sprintf(format, u+1, v+1, noise(u, v, 900)) })
	}
	named := func(format string) string {
		return g.each(func(u, v int) string { return fmt.Sprintf(format, name(u), name(v)) })
	}
	vertexRecords := func(format string, base int) string {
		return g.eachVertex(func(u int, _ []int) string { return fmt.Sprintf(format, u+base, name(u)) })
	}
	// upward writes each vertex that has higher neighbours, with those.
	upward := func(record func(u int, higher []int) string) string {
		return g.eachVertex(func(u int, list []int) string {
			if list = slices.DeleteFunc(list, func(v int) bool { return v < u }); len(list) == 0 {
				return ""
			}
			return record(u, list)
		})
	}
	quotedIfOdd := func(v int) string { return []string{name(v), `"` + name(v) + `"`}[v%2] }
	address := func(v int) string { return fmt.Sprintf("10.%d.%d.%d", v%3, v/200, v%200) }
	flows := g.each(func(u, v int) string {
		return fmt.Sprintf("%d.%03d,tcp,%s,%d,%s,%d,%d\n",
			1600000000+u, v, address(u), 1024+noise(u, v, 60000), address(v), noise(u, v+1, 60000), noise(u, v, 99))
	})
	shuffled := slices.Clone(lines)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })

	return []form{
		{"pairs", clean, true},
		{"SNAP", "# Directed graph\n# FromNodeId\tToNodeId\n" + g.pairs("%d\t%d\r\n", 0), true},
		{"CR", g.pairs("%d %d\r", 0), true},
		{"no last newline", strings.TrimSpace(clean), true},
		{"byte-order mark", "\ufeff" + clean, true},
		{"UTF-16LE", inUTF16(g.pairs("%d\t%d\r\n", 0), 1), true},
		{"UTF-16BE", inUTF16(clean, 0), true},
		{"CSV", "My graph\nsource,target\n" + g.pairs("%d,%d\n", 0), true},
		{"quoted", g.pairs("\"%d\";\"%d\"\n", 0), true},
		{"tuples", g.pairs("(%d, %d),\n", 0), true},
		{"right-aligned", g.pairs("%6d%7d\n", 0), true},
		{"left-aligned", g.pairs("%-6d%-6d\n", 0), true},
		{"trailing blanks", g.pairs("%d %d \t\n", 0), true},
		{"blank lines", g.pairs("%d %d\n\n", 0), true},
		{"zero-padded", g.pairs("%05d|%05d\n", 0), true},
		{"prefixed", g.pairs("node_%d\tnode_%d\n", 0), true},
		{"URIs", g.pairs("<http://example.org/Q%d> <http://example.org/p> <http://example.org/Q%d> .\n", 0), true},
		{"negative", g.pairs("%d %d\n", -n/2), true},
		{"reals as ids", g.pairs("%d.0 %d.0\n", 0), true},
		{"sparse", g.each(func(u, v int) string { return fmt.Sprintf("%d %d\n", u*1000003, v*1000003) }), true},
		{"beyond 2^63", g.each(func(u, v int) string {
			return fmt.Sprintf("%d %d\n", 1<<63+uint64(u)*977, 1<<63+uint64(v)*977)
		}), true},
		{"21 digits", g.pairs("1%020d 1%020d\n", 0), true},
		{"both directions", g.eachVertex(func(u int, list []int) string {
			return joined(list, "", func(v int) string { return fmt.Sprintf("%d, %d\n", u, v) })
		}), true},
		{"sorted as text", strings.Join(slices.Sorted(slices.Values(lines)), ""), true},
		{"stray lines", strings.Join(slices.Concat(lines[:m/3], []string{"# more\n", "?!\n"}, lines[m/3:]), ""), true},
		{"row numbers", func() string {
			row := 0
			return ",a,b\n" + g.each(func(u, v int) string { row++; return fmt.Sprintf("%d,%d,%d\n", row, u, v) })
		}(), true},
		{"JSON lines", g.pairs(`{"source": %d, "target": %d, "kind": "link"}`+"\n", 0), true},
		{"NetworkX", g.pairs("%d %d {}\n", 0), true},
		{"pattern matrix", fmt.Sprintf("%%%%MatrixMarket matrix coordinate pattern symmetric\n%%\n%d %d %d\n", n, n, m) +
			g.pairs("%[2]d %[1]d\n", 1), true},
		{"DIMACS colouring", fmt.Sprintf("c a graph\np edge %d %d\n", n, m) + g.pairs("e %d %d\n", 1), true},
		{"PACE", fmt.Sprintf("p tw %d %d\n", n, m) + g.pairs("%d %d\n", 1), true},
		{"counted", fmt.Sprintf("%d %d\n", n, m) + clean, true},
		{"METIS", fmt.Sprintf("%% a graph\n%d %d\n", n, m) + metis, true},
		{"METIS, false header", fmt.Sprintf("%d %d\n", 3*n, 7) + metis, true},
		{"METIS, no header", metis, true},
		{"adjacency lists", lists, true},
		{"lists in brackets", g.eachVertex(func(u int, list []int) string {
			return fromOne(u) + ": [" + joined(list, ", ", fromOne) + "]\n"
		}), true},
		{"counted lists", g.eachVertex(func(u int, list []int) string {
			return fmt.Sprintf("%d\t%d\t%s\n", u+1, len(list), joined(list, "\t", fromOne))
		}), true},
		{"DOT", "digraph G {\n" + g.pairs("  n%d -> n%d;\n", 0) + "}\n", true},
		{"savetxt", g.each(func(u, v int) string { return fmt.Sprintf("%.18e %.18e\n", float64(u), float64(v)) }), false},
		{"aligned METIS", fmt.Sprintf("%d %d 0\n", n, m) + g.eachVertex(func(_ int, list []int) string {
			return joined(list, "", func(v int) string { return fmt.Sprintf("%7d", v+1) }) + "\n"
		}), true},
		{"JSON object of lists", "{" + strings.TrimSuffix(g.eachVertex(func(u int, list []int) string {
			return `"` + fromOne(u) + `": [` + joined(list, ", ", fromOne) + "], "
		}), ", ") + "}", true},
		{"JSON array of pairs", "[" + strings.TrimSuffix(g.pairs("[%d, %d], ", 0), ", ") + "]", true},
		{"GraphML, bare", "<graphml>\n <graph edgedefault=\"undirected\">\n" + vertexRecords("  <node id=\"%[1]d\" />\n", 0) +
			g.pairs("  <edge source=\"%d\" target=\"%d\" />\n", 0) + " </graph>\n</graphml>\n", false},

		{"shuffled", strings.Join(shuffled, ""), false},
		{"KONECT", "% asym positive\n" + g.each(func(u, v int) string {
			return fmt.Sprintf("%d %d 1 %d\n", u+1, v+1, 1200000000+60*(u*n+v))
		}), false},
		{"integer matrix", fmt.Sprintf("%%%%MatrixMarket matrix coordinate integer general\n%d %d %d\n", n, n, m) +
			weighted("%d %d %d\n"), false},
		{"real matrix", fmt.Sprintf("%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n", n, n, m) + g.each(func(u, v int) string {
			reals := []string{".98", "-0.0", "4E+02", "1.5e-07", fmt.Sprint(float64(float32(u) / float32(v))), fmt.Sprintf("%.3f", float64(u)/7)}
			return fmt.Sprintf("%d %d %s\n", u+1, v+1, reals[noise(u, v, len(reals))])
		}), false},
		{"DIMACS paths", fmt.Sprintf("p sp %d %d\n", n, m) + weighted("a %d %d %d\n"), false},
		{"optional weight", g.each(func(u, v int) string {
			return fmt.Sprintf("%d %d%s\n", u, v, []string{"", " 0.5"}[noise(u, v, 2)])
		}), false},
		{"mixed line ends", g.each(func(u, v int) string { return fmt.Sprintf("%d %d%s\n", u, v, []string{"", "\r"}[noise(u, v, 2)]) }), false},
		{"ragged spaces", g.each(func(u, v int) string { return fmt.Sprintf("%d %s%d\n", u, "   "[:noise(u, v, 4)], v) }), false},
		{"names", named("%s %s\n"), false},
		{"names with spaces", g.each(func(u, v int) string {
			long := func(v int) string { return name(v) + []string{"", " (a)", ", of the b", " c: d"}[v%4] }
			return long(u) + "\t" + long(v) + "\n"
		}), false},
		{"triples", g.each(func(u, v int) string {
			return name(u) + "," + []string{"knows", "likes", "owes"}[noise(u, v, 3)] + "," + name(v) + "\n"
		}), false},
		{"ends last", "when,kind,from,to\n" + g.each(func(u, v int) string {
			return fmt.Sprintf("2021-03-%02d 10:%02d:00,%s,%d,%d\n", 1+u*28/n, v%60, []string{"call", "text"}[noise(u, v, 2)], u, v)
		}), false},
		{"named lists", g.eachVertex(func(u int, list []int) string { return name(u) + " " + joined(list, " ", name) + "\n" }), false},
		{"weighted METIS", fmt.Sprintf("%d %d 011\n", n, m) + g.eachVertex(func(u int, list []int) string {
			return fmt.Sprint(1+u%5, " ") + joined(list, " ", func(v int) string { return fmt.Sprint(v+1, " ", 1+noise(u, v, 9)) }) + "\n"
		}), false},
		{"Pajek arcs", fmt.Sprintf("*Vertices %d\n", n) + vertexRecords("%5d \"%s\" 0.5 0.5\n", 1) + "*Arcs\n" + weighted("%5d %5d %d\n"), false},
		{"Pajek lists", fmt.Sprintf("*Vertices %d\n", n) + vertexRecords("%d \"%s\"\n", 1) + "*Arcslist\n" + lists, false},
		{"t v e", fmt.Sprintf("t %d %d\n", n, m) + g.eachVertex(func(u int, list []int) string {
			return fmt.Sprintf("v %d %d %d\n", u, noise(u, 0, 4), len(list))
		}) + g.each(func(u, v int) string { return fmt.Sprintf("e %d %d %d\n", u, v, noise(u, v, 2)) }), false},
		{"marked graph", fmt.Sprintf("%d\n%s\n%d\n", n, strings.TrimSpace(vertexMarks), m) +
			g.each(func(u, v int) string { return fmt.Sprintf("%d %d %d %d\n", u, v, noise(u, v, 2), noise(u, v, 3)) }), false},
		{"flows", flows, false},
		{"Neo4j", ":START_ID,role,:END_ID,:TYPE\n" + g.each(func(u, v int) string {
			return fmt.Sprintf("p%d,\"%s\",p%d,KNOWS\n", u, name(noise(u, v, 500)), v)
		}), false},
		{"fractions as weights", g.each(func(u, v int) string { return fmt.Sprintf("%d %d 0.%04d\n", u, v, 1+noise(u, v, 9999)) }), false},
		{"METIS, vertex weights and no header", g.eachVertex(func(u int, list []int) string {
			return fmt.Sprint(1+noise(u, 0, 3), " ", 1+noise(u, 1, 4), " ") + joined(list, " ", fromOne) + "\n"
		}), false},
		{"Pajek, numbers for labels", fmt.Sprintf("*vertices %d\n", n) + vertexRecords("%[1]d %[1]d 0.0 0.0 ellipse\n", 1) +
			"*edges\n" + g.pairs("%d %d 1.0\n", 1), false},
		{"Pajek, arcs and lists", "*Arcs\n" + upward(func(u int, higher []int) string {
			if u < n/3 {
				return joined(higher, "", func(v int) string { return fmt.Sprintf("%d %d 1.5\n", u+1, v+1) })
			}
			return fromOne(u) + " " + joined(higher, " ", fromOne) + "\n"
		}), false},
		{"LEDA", "LEDA.GRAPH\nstring\nvoid\n-2\n" + vertexRecords("|{%[2]s}|\n", 0) + g.pairs("%d %d 0 |{}|\n", 1), false},
		{"LGL", "\n" + upward(func(u int, higher []int) string {
			return "# " + name(u) + "\n" + joined(higher, "", func(v int) string { return fmt.Sprintf("%s %d.5\n", name(v), noise(u, v, 9)) })
		}), false},
		{"node-link JSON", `{"nodes": [` + vertexRecords(`{"age": %d, "id": "%s"}, `, 0) + `], "links": [` +
			named(`{"source": "%s", "target": "%s"}, `) + "{}]}", false},
		{"DOT, quoted where needed", "graph {\n" + g.eachVertex(func(u int, _ []int) string {
			return fmt.Sprintf("%s [age=%d, club=%s];\n", quotedIfOdd(u), noise(u, 0, 90), quotedIfOdd(noise(u, 0, 4)))
		}) + g.each(func(u, v int) string {
			return fmt.Sprintf("%s -- %s [kind=%s];\n", quotedIfOdd(u), quotedIfOdd(v), quotedIfOdd(noise(u, v, 4)))
		}) + "}\n", false},
		{"GML", "graph [\n" + vertexRecords("  node [\n    id %d\n    label \"%s\"\n  ]\n", 0) +
			g.pairs("  edge [\n    source %d\n    target %d\n  ]\n", 0) + "]\n", false},
		{"GraphML", "<graphml>\n <graph edgedefault=\"undirected\">\n" +
			vertexRecords("  <node id=\"n%d\">\n   <data key=\"d0\">%s</data>\n  </node>\n", 1) +
			weighted("  <edge source=\"n%d\" target=\"n%d\">\n   <data key=\"d1\">%d.0</data>\n  </edge>\n") +
			" </graph>\n</graphml>\n", false},
		{"GraphML on one line", "<graphml><graph>" + vertexRecords(`<node id="%d" name="%s"/>`, 0) +
			g.pairs(`<edge source="%d" target="%d"/>`, 0) + "</graph></graphml>", false},
		{"DOT with names", "graph {\n" + g.eachVertex(func(u int, _ []int) string {
			return fmt.Sprintf("\t\"%s\" [color=red];\n", name(u))
		}) +
			named("\t\"%s\" -- \"%s\" [weight=1];\n") + "}\n", false},
	}
}
