package gml

import (
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/syntax/record/recordtest"
)

const (
	anEdge  = " edge [ source 1 target 2 ] "
	nesting = "graph [ node [ id 1 label \"a\" # c\n graph [ directed 1 node [ id 2 node [ id 3 ] ]" + anEdge + "] gid 3 ]" + anEdge + "]"
)

func read(t *testing.T, text string) recordtest.Result {
	t.Helper()
	return recordtest.Read(t, &Format, text, record.Options{})
}

func joined(r recordtest.Result) string { return strings.Join(r.Records, "; ") }

func TestWellFormedFiles(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"preamble", "# c\nCreator \"graph [\"\nVersion 2.2\ninfo [ a 1 ]\ngraph\r\n[\r\n" + anEdge + "]", "edge s=1 t=2 undirected"},
		{"no spaces, any order", `graph[edge[w -INF target"b"	id 7 source -1]]`, "edge w=-INF t=b id=7 s=-1 undirected"},
		{"strings", "graph [ node [ label \"] # a\nedge [ \\\" id 1 e \"\" ] ]", "vertex label=] # a\nedge [ \\ v=1 e="},
		{"comments", "graph [\r#" + anEdge + "\rnode [ # ]\r id 1 ] ] # end", "vertex  comment =# ] v=1"},
		{"paths", "graph [ node [ graphics [ id 5 c [ x 1 x 2 ] y 3 ] id 1 gid 4 node 6 ] ]",
			"vertex graphics.id=5 graphics.c.x=1 graphics.c.x=2 graphics.y=3 v=1 m=4 node=6"},
		{"directed", "graph [ directed\n1" + anEdge + "]", "edge s=1 t=2"},
		{"directed after the edges", "graph [" + anEdge + "directed 1 ]", "edge s=1 t=2"},
		{"directed elsewhere", `graph [ label "directed 1" a [ directed 1 ]` + anEdge + "]", "edge s=1 t=2 undirected"},
		{"arrows", `graph [ edge [ source 1 target 2 graphics [ targetArrow "standard" ] ] ]`,
			"edge s=1 t=2 graphics.targetArrow=standard undirected sided"},
		{"several graphs", "graph [ directed 1" + anEdge + "] graph [" + anEdge + "]", "edge s=1 t=2; next graph; edge s=1 t=2 undirected"},
		{"nesting", nesting,
			"vertex v=1 label=a pinned; vertex v=2 pinned; vertex v=3; edge s=1 t=2; other m=3 pinned; edge s=1 t=2 undirected"},
	} {
		if got := read(t, c.text); joined(got) != c.want || got.Unread > 0 || got.Certainty != record.Declared {
			t.Errorf("%s: %d unread and\n%v", c.name, got.Unread, got)
		}
	}
}

func TestReadingGoesOnAfterAFault(t *testing.T) {
	for _, fault := range []string{
		"edge [ source 3 ]", "edge [ source 3 source 4 target 5 ]", "edge [ source target 4 ]", "edge [ source 3 target ]", "node [ ]",
		`node [ id "" ]`, `node [ label "a ] node [ label "b" ]`, "node [ id 3 a [ b 1", "3 4", "[", "a [ edge [ source 3 target 4 ] ]",
		"node [ id 3 " + strings.Repeat("a [ ", record.MaxDepth) + strings.Repeat("] ", record.MaxDepth+1),
	} {
		got := read(t, "graph [ directed 1"+anEdge+fault+anEdge+"]")
		if got.Unread == 0 || joined(got) != "edge s=1 t=2; edge s=1 t=2" {
			t.Errorf("%.80s: %d unread and\n%v", fault, got.Unread, got)
		}
	}
}

func TestUnbalancedBracketsAreReported(t *testing.T) {
	for _, fault := range []string{"node [ id 1", "edge [ source 1 target 2", "node [ id 1 ] ]"} {
		if got := read(t, "graph [ "+fault+anEdge+anEdge+"]"); got.Unread != 1 || len(got.Records) != 3 {
			t.Errorf("%s: %d unread and\n%v", fault, got.Unread, got)
		}
	}
}

func TestNestingIsLimited(t *testing.T) {
	got := read(t, "graph [ "+strings.Repeat("node [ id 1 ", 300)+strings.Repeat("] ", 301))
	if got.Unread == 0 || len(got.Records) > record.MaxDepth {
		t.Errorf("%d unread and %d records", got.Unread, len(got.Records))
	}
}

func TestAFileCutAnywhereIsReported(t *testing.T) {
	for end := len("graph ["); end < len(nesting); end++ {
		if read(t, nesting[:end]).Unread == 0 {
			t.Errorf("nothing is unread in %s", nesting[:end])
		}
	}
}

// The test kit fails if the records depend on where the pieces are cut.
func TestDamageAnywhereReadsAlikeInPieces(t *testing.T) {
	strays := []string{"", "[", "]", `"`, "#", " "}
	for _, text := range []string{nesting, "graph [ edge [ a [ b \"c\" ] source 1 target 2 ]" + anEdge + "] graph [ ]"} {
		for at := len("graph ["); at < len(text); at++ {
			recordtest.Read(t, &Format, text[:at]+strays[at%len(strays)]+text[at+1:], record.Options{Forced: true})
		}
	}
}

func TestANestedPartIsNotHeldBack(t *testing.T) {
	text := "graph [ node [ id 1 graph [" + anEdge + anEdge
	if end := Format.New().Read(record.Input{Text: []byte(text)}, record.NewOutput(nil)); end != len(text) {
		t.Errorf("it stopped at %d of %d", end, len(text))
	}
}

func TestADirectionThatComesTooLateIsReported(t *testing.T) {
	if got := read(t, "graph [ ] graph ["+anEdge+"directed 1 ]"); got.Unread != 1 || got.Facts.NoSwapping == "" {
		t.Errorf("%d unread and %+v", got.Unread, got.Facts)
	}
}

func TestWhatForbidsRenumbering(t *testing.T) {
	for text, forbidden := range map[string]bool{
		`graph [ node [ id 0 ] node [ id -10 ] node [ id "01" ] node [ id a ] ]`: false,

		"graph [ node [ id 01 ] ]": true, "graph [ node [ id +1 ] ]": true, "graph [ node [ id 1.0 ] ]": true,
		nesting: true, `graph [ ] rootcluster [ vertex "1" ]`: true,
	} {
		if facts := read(t, text).Facts; (facts.NoRenumbering != "") != forbidden {
			t.Errorf("%s gives %+v", text, facts)
		}
	}
}

func TestDetection(t *testing.T) {
	for _, text := range []string{"", "1 2\n", "# c\n", "a b\ngraph [ ]", "graph { a -- b }", "graph [rankdir=LR]", "node [shape = box]"} {
		if _, err := recordtest.Try(t, &Format, text, record.Options{}); err == nil {
			t.Errorf("%q is taken as GML", text)
		}
	}
	if got := read(t, anEdge); got.Certainty != record.Assumed || joined(got) != "edge s=1 t=2" {
		t.Errorf("a fragment gives %+v", got)
	}
	if got := recordtest.Read(t, &Format, "a b graph ["+anEdge+"]", record.Options{Forced: true}); len(got.Records) != 1 {
		t.Errorf("forcing gives %+v", got)
	}
}

func FuzzReader(f *testing.F) {
	recordtest.Fuzz(f, &Format, nesting, "graph [ node [ a [ b \"c ] edge [ label \"d\" ] # e\n"+anEdge+"directed 1 ] graph [ ]")
}
