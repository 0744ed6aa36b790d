package load_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/gcz/gcz/internal/load"
	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/gcz"
)

// show returns a line for each edge, then one for each vertex record that has a value.
func show(t testing.TB, batches tabular.Batches) string {
	t.Helper()
	var edges, vertices []string
	for b, err := range batches {
		if err != nil {
			t.Fatal(err)
		}
		ids := load.Strings(&b.IDs)
		for i := range ids {
			if graph := b.GraphOf(uint32(i)); graph > 0 {
				ids[i] = fmt.Sprintf("%d:%s", graph, ids[i])
			}
		}
		for edge, source := range b.Sources {
			arrow := map[bool]string{false: ">", true: "-"}[b.IsUndirected(edge)]
			edges = append(edges, ids[source]+arrow+ids[b.Targets[edge]]+showValues(b.EdgeColumns, edge))
		}
		for row, id := range b.Vertices {
			if values := showValues(b.VertexColumns, row); values != "" {
				vertices = append(vertices, ids[id]+values)
			}
		}
	}
	return strings.Join(append(edges, vertices...), " | ")
}

func showValues(columns []tabular.Column, row int) string {
	var values []string
	for i := range columns {
		if c := &columns[i]; c.Has(row) {
			values = append(values, fmt.Sprintf(" %s=%s", c.Name, c.Bytes(row, new([8]byte))))
		}
	}
	slices.Sort(values)
	return strings.Join(values, "")
}

func compress(t testing.TB, text string, options gcz.WriterOptions) []byte {
	t.Helper()
	var archive bytes.Buffer
	w, err := gcz.NewWriter(&archive, &options)
	if err == nil {
		_, err = w.Write([]byte(text))
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return archive.Bytes()
}

// ways has options that store a block as its graph, as bytes, in a chain and alone.
var ways = map[string]gcz.WriterOptions{
	"default":  {},
	"graph":    {Codec: marked.Codec{}},
	"chain":    {Codec: marked.Codec{}, BlockSize: gcz.MinBlockSize},
	"quick":    {Level: 1, BlockSize: gcz.MinBlockSize},
	"seekable": {Seekable: true, BlockSize: gcz.MinBlockSize},
}

func checkEveryWay(t *testing.T, text, want string) {
	t.Helper()
	options := &load.Options{Warn: func(err error) { t.Error(err) }}
	if got := show(t, load.Text(t.Context(), strings.NewReader(text), options)); got != want {
		t.Errorf("the text gives\n%.600q, want\n%.600q", got, want)
	}
	for way, writerOptions := range ways {
		archive := compress(t, text, writerOptions)
		if got := show(t, load.Archive(t.Context(), bytes.NewReader(archive), options)); got != want {
			t.Errorf("the %s archive gives\n%.600q, want\n%.600q", way, got, want)
		}
		var parts []*tabular.Batch
		for i := 1; i <= 3; i++ {
			for b, err := range load.Part(t.Context(), bytes.NewReader(archive), int64(len(archive)), i, 3, options) {
				if err != nil {
					t.Fatal(err)
				}
				parts = append(parts, b)
			}
		}
		if got := show(t, tabular.Of(parts...)); got != want {
			t.Errorf("the parts of the %s archive give\n%.600q, want\n%.600q", way, got, want)
		}
	}
}

func inUTF16(text string) string {
	data := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

const graphMLKeys = `<graphml><key id="a" for="edge" attr.name="weight"><default>1.5</default></key>
<key id="b" for="edge" attr.name="weight"/><key id="c" for="node" attr.name="R&amp;D"/><key id="d" for="graph"><default>x</default></key>`

var cases = []struct{ name, text, want string }{
	{"no heading", "1 2 0.50\n2 3 007\n1 2 1\n", "1>2 column3=0.50 | 2>3 column3=007 | 1>2 column3=1"},
	{"CSV", "kind,source,target,\"a \"\"b\"\"\"\nx,\"p,\"\"q\"\"\",r,\"1\n2\"\n,r,s,5\"\"\n\"say \\\"no\\\"\",s,r,\n",
		"p,\"q\">r a \"b\"=1\n2 kind=x | r>s a \"b\"=5\"\" | s>r kind=say \"no\""},
	{"CRLF among CR", "source,target\ra,b\rb,c\rc,d\r\nd,e\re,f\r", "a>b | b>c | c>d | d>e | e>f"},
	{"empty and missing", "source,target,a\nx,y,\ny,z,\"\"\nz,x,1\n", "x>y | y>z a= | z>x a=1"},
	{"a vertex called source", "source,target\nsource,a\na,target\n\"source\",target\n", "source>a | a>target | source>target"},
	{"joined tables", "\"source\",\"target\"\na,b\n\"source\",\"target\"\nb,c\n", "a>b | b>c"},
	{"tab in a cell of TSV", "source\ttarget\tnote\na\tb\t\"x\ny\tz\"\nb\tc\td\n", "a>b note=x\ny\tz | b>c note=d"},
	{"stray quotes in TSV", "source\ttarget\tnote\na\tb\t\"x\nb\tc\tz\"\n", "a>b note=\"x | b>c note=z\""},
	{"NetworkX", "1 2 {'weight': 2.5, \"it's\": 'a, \\xe9\\n'}\n2 3 {}\n3 1 {'weight': None, 'p': (1, {'q': 2})}\n1 3 {1: 2}\n",
		"1>2 it's=a, é\n weight=2.5 | 2>3 | 3>1 p=(1, {'q': 2}) | 1>3 column3={1: 2}"},
	{"Pajek matrix", "*Vertices 3\n*Matrix\n0 2.5 0\n1 0 -3\n0 0 0\n", "1>2 weight=2.5 | 2>1 weight=1 | 2>3 weight=-3"},
	{"DOT chains", "digraph { x -> y; a:n -> b -> c:s -> \"l\" + \"m\" [w=1]; y -> z -> x }",
		"x>y | a>b source.port=:n target.port= w=1 | b>c target.port=:s w=1 | c>lm target.port= w=1 | y>z | z>x"},
	{"UTF-16", inUTF16("source,target,note\n😀,b,😀!\nb,c,é\n"), "😀>b note=😀! | b>c note=é"},
	{"symmetric", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1e3\n3 3 2\n", "2-1 weight=1e3 | 3-3 weight=2"},
	{"skew", "%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 3\n2 1 -1\n3 1 2.5\n3 2 0\n",
		"2>1 weight=-1 | 1>2 weight=1 | 3>1 weight=2.5 | 1>3 weight=-2.5 | 3>2 weight=0 | 2>3 weight=0"},
	{"Hermitian", "%%MatrixMarket matrix coordinate complex hermitian\n2 2 2\n1 1 4 0\n2 1 1 2\n",
		"1>1 imaginary=0 weight=4 | 2>1 imaginary=2 weight=1 | 1>2 imaginary=-2 weight=1"},
	{"METIS", "3 2 11\n7 2 5\n8 1 5 3 6\n9 2 6\n",
		"1>2 weight=5 | 2>1 weight=5 | 2>3 weight=6 | 3>2 weight=6 | 1 vertex weight=7 | 2 vertex weight=8 | 3 vertex weight=9"},
	{"GraphML", graphMLKeys + `<graph edgedefault="undirected"><node id="a&amp;b"><data key="c"><![CDATA[<&>]]>&#233;<!-- c --></data></node>
<edge source="a&#38;b" target="c"/><edge source="c" target="c" directed="true"><data key="b">2</data></edge></graph></graphml>`,
		"a&b-c weight=1.5 | c>c directed=true weight=2 | a&b R&D=<&>é"},
	{"GEXF", `<gexf><graph defaultedgetype="directed"><attributes class="node"><attribute id="0" title="age"><default>9</default></attribute>
</attributes><nodes><node id="a"><attvalues><attvalue for="0" value="3"/></attvalues></node><node id="b"/></nodes>
<edges><edge source="a" target="b" weight="2"/></edges></graph></gexf>`, "a>b weight=2 | a age=3 | b age=9"},
	{"JSON", `{"directed":true,"nodes":[{"id":"\u00e9\ud83d\ude00","p":[1,"\"",null]},{"id":2,"q":{"r":"null"}}],
"links":[{"source":"é😀","target":2,"w":null},{"source":2,"target":2,"w":"a\nb\ud800"}]}`,
		"é😀>2 | 2>2 w=a\nb\\ud800 | é😀 p=[\"1\",\"\\\"\",null] | 2 q.r=null"},
	{"GML", "graph [ directed 1 node [ id 1 # c\n label \"&quot;&eacute;&copy=1&copyleft;\" ] edge [ source 1 target 1 value 2 ] ]",
		"1>1 value=2 | 1 label=\"é&copy=1&copyleft;"},
	{"DOT", "graph { a [label=\"x\\\"\\n\\\ny\"]; \"b\\\"\" -- a -- c [w=1] }", "b\"-a w=1 | a-c w=1 | a label=x\"\\ny"},
	{"collection", "t # 0\nv 0 C\nv 1 O\ne 0 1 2\nt # 1\nv 0 N\nv 1 N\ne 1 0 3\n",
		"0>1 edge mark=2 | 1:1>1:0 edge mark=3 | 0 mark=C | 1 mark=O | 1:0 mark=N | 1:1 mark=N"},
	{"graph6", ">>graph6<<Bw\nA_\n", "0-1 | 0-2 | 1-2 | 1:0-1:1"},
}

func TestEachFormatMeansTheSameInTextAndArchive(t *testing.T) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) { checkEveryWay(t, c.text, c.want) })
	}
}

func TestTitlesAndSpacingHoldAcrossBlocks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var xml, json strings.Builder
	var xmlEdges, jsonEdges []string
	for i := range 300 {
		u, v, blanks := rng.IntN(40), rng.IntN(40), strings.Repeat(" ", rng.IntN(30))
		weight, data, value, spelled := "1.5", "", "", "null"
		if i%3 > 0 {
			weight, value, spelled = fmt.Sprint(i), " w=null", `"null"`
			data = `<data key="a">` + weight + "</data>"
		}
		fmt.Fprintf(&xml, "<edge source=\"n%d\" target=\"n%d\">%s</edge>\n", u, v, data)
		fmt.Fprintf(&json, "{\"source\":%s\"\\u00e9%d\",\"target\":%d,%s\"w\":%s}\n", blanks[len(blanks)/2:], u, v, blanks, spelled)
		xmlEdges = append(xmlEdges, fmt.Sprintf("n%d>n%d weight=%s", u, v, weight))
		jsonEdges = append(jsonEdges, fmt.Sprintf("é%d>%d%s", u, v, value))
	}
	checkEveryWay(t, graphMLKeys+"<graph>"+xml.String()+"</graph></graphml>", strings.Join(xmlEdges, " | "))
	checkEveryWay(t, json.String(), strings.Join(jsonEdges, " | "))
}

func TestGraphsAreNumberedAcrossBlocks(t *testing.T) {
	var edges []string
	for graph := range 700 {
		edges = append(edges, strings.ReplaceAll(fmt.Sprintf(" %d:0-%[1]d:1", graph), " 0:0-0:", " 0-")[1:])
	}
	checkEveryWay(t, ">>graph6<<"+strings.Repeat("A_\n", 700), strings.Join(edges, " | "))
}

func TestZerosBeforeAnIndexMeanNothingButThoseOfANameDo(t *testing.T) {
	checkEveryWay(t, "%%MatrixMarket matrix coordinate pattern general\n10 10 2\n03 05\n5 010\n", "3>5 | 5>10")
	checkEveryWay(t, "p sp 3 2\na 01 02 007\na 2 3 1\n", "1>2 weight=007 | 2>3 weight=1")
	checkEveryWay(t, "source,target\n03,05\n5,010\n", "03>05 | 5>010")
}

func TestShapeSurvivesCompression(t *testing.T) {
	for text, want := range map[string]tabular.Shape{
		"%%MatrixMarket matrix coordinate pattern general\n5 9 1\n1 2\n": {FirstID: 1, Vertices: 5, TwoSided: true, Columns: 9},
		"*Vertices 7\n*Arcs\n1 2\n":                                      {FirstID: 1, Vertices: 7},
		"p edge 4 1\ne 0 1\n":                                            {Vertices: 4},
		"% bip unweighted\n1 1\n":                                        {FirstID: 1, TwoSided: true},
		"1 2\n2 3\n":                                                     {},
	} {
		for way, options := range ways {
			g, err := tabular.Read(load.Archive(t.Context(), bytes.NewReader(compress(t, text, options)), &load.Options{}), 0)
			if err != nil || g.Shape != want {
				t.Errorf("the %s archive of %q has the shape %+v (error %v), want %+v", way, text, g.Shape, err, want)
			}
		}
	}
}

func TestGuessesAreRefusedUnlessTheUserSaysHowToRead(t *testing.T) {
	const prose = "It was the best of graphs.\nOf course, nobody knew; or, if they did, they kept it quiet.\n\nThe end\n"
	for name, batches := range map[string]tabular.Batches{
		"text":    load.Text(t.Context(), strings.NewReader(prose), &load.Options{}),
		"archive": load.Archive(t.Context(), bytes.NewReader(compress(t, prose, gcz.WriterOptions{})), &load.Options{}),
	} {
		if _, err := tabular.Read(batches, 0); !errors.Is(err, gcz.ErrUnknownGraph) {
			t.Errorf("the %s of prose gives %v", name, err)
		}
	}
	const multiline = "a 2\nb {}\nc {}\nb 1\nc {}\nc 0\n"
	if _, err := tabular.Read(load.Text(t.Context(), strings.NewReader(multiline), &load.Options{}), 0); !errors.Is(err, gcz.ErrUnknownGraph) {
		t.Errorf("NetworkX's multiline lists give %v", err)
	}
	archive := compress(t, "source,target,via\na,b,c\n", gcz.WriterOptions{})
	got := show(t, load.Archive(t.Context(), bytes.NewReader(archive), &load.Options{Ends: [2]string{"via", "1"}}))
	if got != "c>a target=b" {
		t.Errorf("other ends give %q", got)
	}
}

func TestWhatIsLeftOutIsTold(t *testing.T) {
	const pattern = "%%MatrixMarket matrix coordinate pattern general\n"
	var told []string
	options := &load.Options{Warn: func(err error) { told = append(told, err.Error()) }, Note: func(s string) { told = append(told, s) }}
	for text, want := range map[string]string{
		pattern + "2 2 2\n1 2\nx\n2 1\n":       "the record at line 4 does not parse",
		pattern + "3 3 3\n1 2\n2 1\n":          "lists 3 edges, but it has 2",
		pattern + "3 3 1\n1 4\n":               "the vertices 1 to 3, but a record has 4",
		pattern + "3 3 1\n0 1\n":               "the vertices 1 to 3, but a record has 0",
		pattern + "2 5 2\n1 5\n3 1\n":          "the rows 1 to 2, but a record has 3",
		"p edge 3 3\ne 1 2\ne 2 3\n":           "lists 3 edges, but it has 2",
		"digraph { edge [color=red]; a -> b }": "neither edges nor vertices",
		"<graphml><graph><data key='n'>x</data><edge source='a' target='b'/></graph></graphml>": "attributes of the whole graph",
		"Eve,Zed\nAnn,Bob\nBob,Cy\nCy,Dan\nDan,Ann\nAnn,Cy\n":                                   "1 line above the edges",
		"root 1\n1 2\n2 3\n3 1\n":                       "1 line above the edges",
		"source,target\n(id),(id)\na,b\nb,c\n":          "1 line above the edges",
		"0.5,a,b\n1.5,b,c\n2.5,c,d\n3.5,d,a\n4.5,a,c\n": "columns 2 and 3 are taken for the ends",
	} {
		for _, batches := range []tabular.Batches{
			load.Text(t.Context(), strings.NewReader(text), options),
			load.Archive(t.Context(), bytes.NewReader(compress(t, text, ways["graph"])), options),
		} {
			told = nil
			if show(t, batches); len(told) != 1 || !strings.Contains(told[0], want) {
				t.Errorf("of %q the user is told %q, want %q", text, told, want)
			}
		}
	}
}

// FuzzTextAndArchiveAgree holds the two ways of loading together, whatever the text.
func FuzzTextAndArchiveAgree(f *testing.F) {
	for _, c := range cases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		fromText, textErr := tabular.Read(load.Text(t.Context(), strings.NewReader(text), &load.Options{}), 0)
		archive := compress(t, text, ways["graph"])
		fromArchive, archiveErr := tabular.Read(load.Archive(t.Context(), bytes.NewReader(archive), &load.Options{}), 0)
		for _, err := range []error{textErr, archiveErr} {
			if err != nil && !errors.Is(err, gcz.ErrUnknownGraph) || (textErr == nil) != (archiveErr == nil) {
				t.Fatalf("the text gives the error %v, and its archive %v", textErr, archiveErr)
			}
		}
		if textErr == nil {
			if a, b := show(t, fromText.Batches), show(t, fromArchive.Batches); a != b || fromText.Shape != fromArchive.Shape {
				t.Fatalf("the text gives\n%q, and its archive\n%q", a, b)
			}
		}
	})
}
