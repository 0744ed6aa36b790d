package cases

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/gcz"
)

// keepGraph are options of the codec that change nothing, but keep Zstandard from taking a small block.
var keepGraph = codec.Options{"delta": "0"}

// readings has a text of each format, in blocks so small that most start in the middle of it. Each is stored
// once as a chain of graphs with their descriptions, and once as bytes with the state of the format's reader.
func readings() (all []Case) {
	g := grow(11, 70, func(r *random, _ rows, u int) []int {
		return []int{u + 1, u + 1 + r.skewed(60), u + 1 + r.skewed(60), u + 1 + r.below(9)}
	})
	for _, family := range []map[string]string{tables(g), lineFormats(g), nestedFormats(g), collections()} {
		for _, name := range slices.Sorted(maps.Keys(family)) {
			text := family[name]
			size := max(gcz.MinBlockSize, len(text)*2/5)
			all = append(all,
				Case{Name: "readings/" + name, text: fixed(text), options: gcz.WriterOptions{BlockSize: size, CodecOptions: keepGraph}},
				Case{
					Name: "readings/" + name + "-as-bytes", text: fixed(text), options: gcz.WriterOptions{BlockSize: size},
					params: asBytes, noGraph: true, ArchiveOnly: true,
				},
			)
		}
	}
	longRecord := "graph [\n  comment \"" + prose(seeded(1), 300) + "\"\n" + g.pairs("  edge [ source %d target %d ]\n", 0) + "]\n"
	longList := "1:" + joined(900, "", func(v int) string { return fmt.Sprint(" ", 2+3*v) }) + "\n" +
		g.eachVertex(func(u int) string { return fmt.Sprintf("%d: %s\n", u+2, g.list(u, " ", fromOne)) })
	small := gcz.WriterOptions{BlockSize: gcz.MinBlockSize}
	return append(all,
		Case{Name: "readings/record-longer-than-a-block", text: fixed(longRecord), options: small},
		Case{Name: "readings/list-longer-than-a-block", text: fixed(longList), options: small},
		Case{
			Name: "readings/chosen-ends", text: fixed("when,a,b\n" + g.weighted("%[3]d,%[1]d,%[2]d\n")),
			options: gcz.WriterOptions{Ends: [2]string{"b", "a"}, Heading: gcz.HasHeading},
		},
		Case{Name: "readings/guessed", text: fixed("@prefix : <http://example.org/> .\n" + g.pairs(":n%d :knows :n%d ;\n  :since 1999 .\n", 0))},
		Case{
			Name: "readings/seekable-utf16", text: fixed(inUTF16(g.named("%s𝄞\t%s𝄞\r\n"), false)),
			options: gcz.WriterOptions{Seekable: true, BlockSize: 4 << 10},
		},
	)
}

func tables(g rows) map[string]string {
	n, m := len(g), len(g.arcs())
	matrix := func(kind string, columns int, entry string) string {
		return fmt.Sprintf("%%%%MatrixMarket matrix coordinate %s\n%% made up\n%d %d %d\n", kind, n+2, columns, m) + g.weighted(entry)
	}
	return map[string]string{
		"table": "kind,source,target,note\n" + g.each(func(u, v int) string {
			note := pick(noise(u, v, 5), "plain", `"a, b"`, `"say ""so"""`, "", "\"two\nlines\"")
			return fmt.Sprintf("%s,p%d,p%d,%s\n", pick(u+v, "road", "rail"), u, v, note)
		}),
		"table-cr":      "\ufeff# roads\r" + g.weighted("%d\t%d\t%d.5\r"),
		"table-utf16le": inUTF16("from;to\r\n"+g.pairs("é%d𝄞;é%d𝄞\r\n", 0), false),
		"table-utf16be": inUTF16(g.pairs("%d %d\n", 0), true),
		"table-unread":  g[:n/2].weighted("%d %d %d\n") + "?\n" + g.weighted("%[2]d %[1]d %[3]d\n") + "7",
		"konect":        fmt.Sprintf("%% bip posweighted\n%% %d %d %[2]d\n", m, n) + g.weighted("%d %d %d 1200000000\n"),
		"konect-sym":    "% sym unweighted\n" + g.pairs("%d\t%d\n", 1),
		"mtx-rectangle": matrix("real general", n+9, "%d %d %d.25\n"),
		"mtx-skew":      matrix("integer skew-symmetric", n+2, "%[2]d %[1]d %[3]d\n"),
		"mtx-hermitian": matrix("complex hermitian", n+2, "%[2]d %[1]d %[3]d.0 -%[3]d.5\n"),
		"pattern":       g.pairs("edge(n%d, n%d).\n", 0),
		"adjacency":     g.eachVertex(func(u int) string { return word(u) + ": " + g.bothWays().list(u, ", ", word) + "\n" }),
		"adjacency-json": "{\n" + joined(n, ",\n", func(u int) string {
			return fmt.Sprintf(`  "%d": [%s]`, u+1, g.list(u, ", ", fromOne))
		}) + "\n}\n",
	}
}

func lineFormats(g rows) map[string]string {
	n, m, both := len(g), len(g.arcs()), g.bothWays()
	return map[string]string{
		"dimacs": fmt.Sprintf("c flows\np max %d %d\nn 1 s\nn %[1]d t\n", n, m) + g.weighted("a %d %d %d\n"),
		"metis": fmt.Sprintf("%d %d 011\n", n, m) + both.eachVertex(func(u int) string {
			return fmt.Sprint(1+u%5, " ") + both.list(u, " ", func(v int) string { return fmt.Sprint(v+1, " ", 1+noise(u, v, 9)) }) + "\n"
		}),
		"pajek": fmt.Sprintf("*Network towns\n*Vertices %d\n", n) + g.labels("%d \"%s\" 0.1 0.2 box ic Red\n") +
			"*Arcs\n" + g[:n/2].weighted("%d %d %d\n") + "*Edges\n" + g.weighted("%[2]d %[1]d %[3]d c Blue\n"),
		"pajek-matrix": "*Vertices 30\n*Matrix\n" + joined(30, "", func(u int) string {
			return joined(30, " ", func(v int) string { return pick(noise(u, v+99, 7), "1", "2", "0", "0", "0", "0", "0") }) + "\n"
		}),
		"ntriples": g.pairs("<urn:n%d> <urn:p> <urn:n%d> .\n", 0) + g.labels("<urn:n%d> <urn:name> \"%s\\n\"@en .\n"),
		"gfa":      "H\tVN:Z:1.0\n" + g.eachVertex(segment) + g.pairs("L\t%d\t+\t%d\t-\t0M\n", 1),
		"gdf": "nodedef>name VARCHAR,label VARCHAR,size DOUBLE\n" + g.labels("n%d,'%s, jr''s',1.5\n") +
			"edgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE,directed BOOLEAN\n" + g.weighted("n%d,n%d,%d,true\n"),
		"tntp": fmt.Sprintf("<NUMBER OF ZONES> 4\n<NUMBER OF NODES> %d\n<NUMBER OF LINKS> %d\n<END OF METADATA>\n\n", n, m) +
			"~\tinit_node\tterm_node\tcapacity\tlength\t;\n" + g.weighted("\t%d\t%d\t%d00\t2\t;\n"),
		"leda": fmt.Sprintf("LEDA.GRAPH\nstring\nint\n-1\n%d\n", n) + g.labels("|{%[2]s}|\n") + fmt.Sprintln(m) + g.weighted("%d %d 0 |{%d}|\n"),
		"lgl": g[:n-1].eachVertex(func(u int) string {
			return "# " + word(u) + "\n" + g.list(u, "", func(v int) string { return fmt.Sprintf("%s %d.5\n", word(v), v%7) })
		}),
		"marked": fmt.Sprintf("%d\n%s\n%d\n", n, joined(n, " ", func(u int) string { return fromOne(noise(u, 0, 3)) }), m) +
			g.each(func(u, v int) string { return fmt.Sprintf("%d %d %d %d\n", u, v, noise(u, v, 2), noise(u, v, 3)) }),
	}
}

// segment is a vertex of GFA.
func segment(u int) string {
	r := seeded(u)
	bases := joined(1+r.skewed(30), "", func(int) string { return pick(r.below(4), "A", "C", "G", "T") })
	return fmt.Sprintf("S\t%d\t%s\tLN:i:%d\n", u+1, bases, len(bases))
}

func nestedFormats(g rows) map[string]string {
	trimmed := func(items string) string { return strings.TrimSuffix(items, ",\n") }
	sometimes := func(format, part string) string {
		return g.each(func(u, v int) string { return fmt.Sprintf(format, u+1, v+1, pick(noise(u, v, 3), part, "", "")) })
	}
	return map[string]string{
		"gml": "graph [\n  directed 1\n" + g.labels("  node [ id %d label \"%s &amp; co\" graphics [ x 1.5 y 2 ] ]\n") +
			sometimes("  edge [ source %d target %d%s ]\n", " value 3") + "]\n",
		"graphml": `<?xml version="1.0"?>` + "\n<graphml>\n" + `<key id="d0" for="node" attr.name="title" attr.type="string"/>` + "\n" +
			`<key id="d1" for="edge" attr.name="weight" attr.type="double"><default>1.0</default></key>` + "\n" +
			`<graph edgedefault="undirected">` + "\n" +
			g.labels(`<node id="n%d"><data key="d0">%s &lt;&#65;&#x42;<![CDATA[<]]></data></node>`+"\n") +
			sometimes(`<edge source="n%d" target="n%d">%s</edge>`+"\n", `<data key="d1">2.5</data>`) + "</graph>\n</graphml>\n",
		"gexf": `<gexf version="1.2"><graph defaultedgetype="directed">` + "\n" +
			`<attributes class="node"><attribute id="0" title="town" type="string"/></attributes>` + "\n<nodes>\n" +
			g.labels(`<node id="%d" label="%s"><attvalues><attvalue for="0" value="%[2]s"/></attvalues></node>`+"\n") + "</nodes>\n<edges>\n" +
			sometimes(`<edge source="%d" target="%d"%s/>`+"\n", ` weight="2.0"`) + "</edges>\n</graph></gexf>\n",
		"json": `{"directed": false, "nodes": [` + "\n" +
			trimmed(g.labels(`{"id": %d, "name": "%s\u00e9\t\ud834\udd1e", "at": {"x": 1}},`+"\n")) +
			`], "links": [` + "\n" + trimmed(sometimes(`{"source": %d, "target": %d%s},`+"\n", `, "weight": null`)) + "]}\n",
		"json-lines": g.weighted(`{"from": "p%d", "to": "p%d", "cost": %d}` + "\n"),
		"dot": "strict digraph \"a b\" {\n  node [shape=box];\n" + g.labels("  n%d [label=\"%s \\\"a\\\"\"];\n") + "  subgraph cluster0 {\n" +
			sometimes("    n%d -> n%d%s;\n", " [color=red]") + "  }\n  n1 -> n5 -> {n7 \"n 9\"};\n}\n",
		"dot-quotes": "graph {\n" + g.each(func(u, v int) string {
			name := func(v int) string { return fmt.Sprintf(pick(v, "n%d", `"n %d"`, "%d", "-%d.5", `"%dn"`), v) }
			return "  " + name(u) + " -- " + name(v) + ";\n"
		}) + "}\n",
	}
}
