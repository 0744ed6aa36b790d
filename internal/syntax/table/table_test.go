package table

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/syntax/record/recordtest"
	"github.com/gcz/gcz/internal/tools/forms"
)

// ends keeps only the ends of the records, as "source>target".
func ends(r recordtest.Result) string {
	var all []string
	for _, line := range r.Records {
		_, source, _ := strings.Cut(line, " s=")
		_, target, _ := strings.Cut(line, " t=")
		all = append(all, strings.Fields(source)[0]+">"+strings.Fields(target)[0])
	}
	return strings.Join(all, " ")
}

func TestCellsFollowRFC4180(t *testing.T) {
	text := "source,target,note\r\n\"Lee, Jr\",b,\"two\r\nlines\"\r\n b , \"say \"\"hi\"\"\" ,\r\n" +
		",,\r\n\r\nc,d,5\" disk\r\nd,\"e \\\"f\\\"\",x"
	want := "edge s=Lee, Jr t=b note=two\r\nlines\nedge s=b t=say \"\"hi\"\" note=\n" +
		"edge s=c t=d note=5\" disk\nedge s=d t=e \\\"f\\\" note=x"
	if got := recordtest.Read(t, &Format, text, record.Options{}); got.String() != want || got.Unread > 0 {
		t.Errorf("%d unread and\n%v", got.Unread, got)
	}
}

func TestSmallTables(t *testing.T) {
	for text, want := range map[string]string{
		"1 2\n":                                 "1>2",
		"a b\nb c":                              "a>b b>c",
		"u v\nv w\nw u\n":                       "u>v v>w w>u",
		"0 1\n0 2\n0 3\n":                       "0>1 0>2 0>3",
		"1;2;0,5\n2;3;1,5\n":                    "1>2 2>3",
		"1 2 0,5\n2 3 1,5\n":                    "1>2 2>3",
		"root,1\n1,2\n2,3\n3,1\n":               "root>1 1>2 2>3 3>1",
		"2;x;5\n2;3;6\n3;1;7\n1;2;2\n":          "2>x 2>3 3>1 1>2",
		"Graph 1\n1 2\n2 3\n3 1\n":              "1>2 2>3 3>1",
		"1:2\n2:3\n":                            "1>2 2>3",
		"x:a x:b\nx:b x:c\n":                    "x:a>x:b x:b>x:c",
		"1 2 {}\n2 3 {'a': 1, 'b': 2}\n":        "1>2 2>3",
		"1 2 0.5\n2 3\n3 4\n4 1 # back\n":       "1>2 2>3 3>4 4>1",
		"source,target\n":                       "",
		"target,source\n1,2\n":                  "2>1",
		"head,tail\n1,2\n":                      "1>2",
		"tail,head\n1,2\n":                      "1>2",
		"w,:END_ID(P),:START_ID(P)\n3,a,b\n":    "b>a",
		"a,b,start,end\n1,9,5,6\n2,8,6,5\n":     "1>9 2>8",
		"# ToNodeId\tFromNodeId\n1\t2\n":        "2>1",
		"from,to\n1,2\nfrom,to\n2,3\n3,1\n":     "1>2 2>3 3>1",
		"#a,#b\n#b,c\n# note\nc,#a\n":           "#a>#b #b>c c>#a",
		"4 4\n0 1\n1 2\n2 3\n3 0\n":             "0>1 1>2 2>3 3>0",
		"3 2\n0 1\n1 2\n2 3\n3 0\n":             "3>2 0>1 1>2 2>3 3>0",
		"4\n0 1\n1 2\n2 3\n":                    "0>1 1>2 2>3",
		"who,whom\nA,B\nB,C\nC,A\nA,D\nD,B\n":   "A>B B>C C>A A>D D>B",
		",a,b\n0,7,8\n1,7,9\n2,6,9\n3,5,8\n":    "7>8 7>9 6>9 5>8",
		"a b\n1 p q\n2 q r\n3 r p\n4 r q\n":     "p>q q>r r>p r>q",
		"a\t\"b\nb\tc\nc\ta\nc\td\"\nd\te\tx\n": "a>\"b b>c c>a c>d\" d>e",
	} {
		got, err := recordtest.Try(t, &Format, text, record.Options{})
		if err != nil || ends(got) != want || got.Unread > 0 {
			t.Errorf("%q gives %q, %d unread and %v; want %q", text, ends(got), got.Unread, err, want)
		}
	}
}

func TestAnOddFirstRowBelowAHeadingIsAnEdge(t *testing.T) {
	var rest strings.Builder
	for i := range 60 {
		fmt.Fprintf(&rest, "%d,%d,%d,%d\n", 101+i, i%7, i%11, 3*i)
	}
	for first, want := range map[string]string{"100,root,3,5": "root>3 0>0", "n/a,2,3,5": "2>3 0>0", "no.,node,node,km": "0>0 1>1"} {
		got := recordtest.Read(t, &Format, "id,from,to,length\n"+first+"\n"+rest.String(), record.Options{})
		if !strings.HasPrefix(ends(got), want) || got.Unread > 0 {
			t.Errorf("%q gives %.20q and %d unread; want %q", first, ends(got), got.Unread, want)
		}
	}
}

func TestEveryWayToSaveATableHoldsTheSameEdges(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(300) {
		g := forms.NewGraph(seed, []int{6, 12, 40, 300}[seed%4])
		id := []func(int) string{forms.FromOne, forms.Name, func(v int) string { return fmt.Sprint("N", v) }}[random.IntN(3)]
		separator := []string{",", ", ", ";", "\t", "|"}[random.IntN(5)]
		quote, lineEnd := []string{"", `"`}[random.IntN(2)], []string{"\n", "\r\n"}[random.IntN(2)]
		var text, want []string
		row := func(cells ...string) { text = append(text, quote+strings.Join(cells, quote+separator+quote)+quote) }
		switch random.IntN(4) {
		case 0:
			text = append(text, "Links of the survey", "")
		case 1:
			row("Survey", "", "", "")
		}
		if random.IntN(3) > 0 {
			row([]string{"source", "person"}[seed%2], []string{"target", "friend"}[seed%2], "distance", "remark")
			if random.IntN(3) == 0 {
				row("", "", "km", "")
			}
		}
		for _, e := range g.Edges {
			remark := []string{"", "fine", "good"}[random.IntN(3)]
			if quote != "" && random.IntN(9) == 0 {
				remark = "one" + separator + lineEnd + "two"
			}
			row(id(e[0]), id(e[1]), fmt.Sprint(1+random.IntN(9)), remark)
			want = append(want, id(e[0])+">"+id(e[1]))
			if random.IntN(30) == 0 {
				text = append(text, []string{"", strings.Repeat(separator, 3)}[random.IntN(2)])
			}
		}
		file := strings.Join(text, lineEnd)
		got, err := recordtest.Try(t, &Format, file, record.Options{})
		if err != nil || ends(got) != strings.Join(want, " ") || got.Unread > 0 {
			t.Errorf("%.300s\ngives %.100s, %d unread and %v", file, ends(got), got.Unread, err)
		}
	}
}

func TestTheUserSettlesEndsAndHeading(t *testing.T) {
	const text = "a,b,c\nx,y,z\n"
	for _, c := range []struct {
		options record.Options
		want    string
	}{
		{record.Options{Ends: [2]string{"3", "1"}, Header: record.No}, "c>a z>x"},
		{record.Options{Ends: [2]string{"b", "c"}, Header: record.Yes}, "y>z"},
		{record.Options{Ends: [2]string{"b", "c"}}, "y>z"},
		{record.Options{Ends: [2]string{"b", "d"}, Header: record.Yes}, `none of its 3 columns is "d"`},
		{record.Options{Ends: [2]string{"1", "4"}, Header: record.No}, `it has 3 columns and no heading, so none is "4"`},
		{record.Options{Ends: [2]string{"2", "2"}}, errOneEnd.Error()},
	} {
		c.options.Forced = true
		got, err := recordtest.Try(t, &Format, text, c.options)
		if err != nil && err.Error() != c.want || err == nil && (ends(got) != c.want || got.Certainty != record.Declared) {
			t.Errorf("%+v gives %q and %v", c.options, ends(got), err)
		}
	}
}

func TestOtherEndsThanTheFirstTwoAreAnnounced(t *testing.T) {
	g := forms.NewGraph(1, 50)
	rows := g.Each(func(u, v int) string { return fmt.Sprintf("k%d,N%d,N%d\n", u%2, u, v) })
	for heading, want := range map[string]string{
		"":               "columns 2 and 3 are",
		"kind,a,b\n":     `columns 2 ("a") and 3 ("b") are`,
		"kind,from,to\n": "",
	} {
		got := recordtest.Read(t, &Format, heading+rows, record.Options{}).Facts.Assumption
		if !strings.HasPrefix(got, want) || (got == "") != (want == "") {
			t.Errorf("under %q: %q", heading, got)
		}
	}
}

func TestRowsThatDoNotFitAreUnread(t *testing.T) {
	got := recordtest.Read(t, &Format, forms.NewGraph(1, 200).Pairs("%d,%d\n", 0)+"7\n,8\n1,2,3\n4,5,,\n", record.Options{})
	if got.Unread != 3 || !strings.HasSuffix(ends(got), " 4>5") {
		t.Errorf("%d unread", got.Unread)
	}
}

func TestOtherTextIsNoTable(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for kind, line := range map[string]func(i int) string{
		"log": func(i int) string {
			return fmt.Sprintf("2020-10-10 13:00:%02d INFO job %d done in %d ms", i%60, i, random.IntN(900))
		},
		"points":          func(int) string { return fmt.Sprintf("%.6f,%.6f", random.Float64(), random.Float64()) },
		"checksums":       func(i int) string { return fmt.Sprintf("%032x  file%d.txt", random.Uint64(), i) },
		"short checksums": func(i int) string { return fmt.Sprintf("%016x  file%d.txt", random.Uint64(), i) },
		"a column":        func(i int) string { return fmt.Sprint(i) },
		"prose": func(int) (line string) {
			for range 3 + random.IntN(9) {
				line += forms.Name(random.IntN(50)) + []string{" ", " ", " ", " ", " ", ", "}[random.IntN(6)]
			}
			return line
		},
	} {
		var text strings.Builder
		for i := range 500 {
			text.WriteString(line(i) + "\n")
		}
		if got, err := recordtest.Try(t, &Format, text.String(), record.Options{}); err == nil {
			t.Errorf("%s is read as %.100v", kind, got)
		}
	}
}

func TestKONECT(t *testing.T) {
	got := recordtest.Read(t, &KONECT, "% sym positive\n% 2 3 3\n1 2\n2\t3 4 99\n", record.Options{})
	if want := "edge s=1 t=2 undirected\nedge s=2 t=3 weight=4 time=99 undirected"; got.String() != want {
		t.Errorf("got\n%v", got)
	}
	if got := recordtest.Read(t, &KONECT, "% bip unweighted\n1 1\n", record.Options{}); got.Facts.NoRenumbering == "" {
		t.Error("two sides may be renumbered as one")
	}
}

func FuzzReader(f *testing.F) {
	recordtest.Fuzz(f, &Format, "Title\nsource,target,n\n\"a\",b,\"x\ny\"\n# c\nb, c,\n", "4 4\n0 1\n1 2 {}\n2 3\n3 0\n",
		"# undirected graph, vertices 2, edges 1\n# vertex 1 7\n0\t1\t2\t3\n")
}

func TestVerticesListedAboveTheEdgesForbidRenumbering(t *testing.T) {
	const edges = "1 2\n2 3\n3 1\n1 3\n2 1\n3 2\n"
	for above, forbidden := range map[string]bool{"1 Ann\n2 Bob\n3 Cy\n#\n": true, "1\n2\n3\n#\n": true, "3\n6\n": false} {
		got := recordtest.Read(t, &Format, above+edges, record.Options{})
		if len(got.Records) != 6 || (got.Facts.NoRenumbering != "") != forbidden {
			t.Errorf("under %q: %d edges and %q", above, len(got.Records), got.Facts.NoRenumbering)
		}
	}
}
