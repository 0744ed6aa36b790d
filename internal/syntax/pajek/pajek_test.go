package pajek

import (
	"testing"

	"github.com/gcz/gcz/internal/syntax/linewise/linetest"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/syntax/record/recordtest"
)

const (
	labelled = "*vertices 2\n1 \"a b\"\n2 c\n*edges\n\"a b\" c 1.0\n"
	matrix   = "*Vertices 3 1\n*Matrix\n0.0\n2e0\n"
	project  = "*Network a\n*Vertices 2\n*Arcs\n1 2\n*Partition p\n*Vertices 2\n7\n*Network b\n*Vertices 2\n*Edgeslist\n2 1\n"
)

func TestVerticesHaveLabelsAndParameters(t *testing.T) {
	outcomes := map[string]string{}
	for line, want := range map[string]string{
		`1`:                             "",
		`1 0 0.0 0.5 ellipse color red`: " label=0 x=0.0 y=0.5 shape=ellipse column6=color column7=red",
		`  1 "a, b" .1 .2 .3 ic "Light Red" [1-3, 5-*]`: " label=a, b x=.1 y=.2 z=.3 ic=Light Red time=[1-3, 5-*]",
		`1 "say \" so" 1`: ` label=say \" so x=1`,
		`1 "c:\" 1`:       ` label=c:\ x=1`,
		`1 "*Arcs"`:       " label=*Arcs",
		`1 "open 2`:       ` label="open 2`,
	} {
		outcomes["% a comment\n*Vertices 1\n"+line] = "vertex v=1" + want
	}
	linetest.Check(t, &Format, record.Options{}, outcomes)
}

func TestHeadingsSayWhatLinesMean(t *testing.T) {
	linetest.Check(t, &Format, record.Options{}, map[string]string{
		"*Arcs :1 \"x\"\n1 2\n\n*ARCS:2\n2 1 -3\n*Edges\n1 3 [4]\n": "edge s=1 t=2; edge s=2 t=1 weight=-3; edge s=1 t=3 time=[4] undirected",
		"*Edges\n2: 1 3 .5 c Red\n1 2 k1 4\n": "edge relation=2 s=1 t=3 weight=.5 c=Red undirected; " +
			"edge s=1 t=2 k1=4 undirected sided",
		"A title\n*Vertices 3\n*Arcslist\n1 2 3\n2\n": "list v=1 t=2 t=3; list v=2",
		"*Vertices 2\n*Matrix\n0 1\n-2 0\n":           "edge s=1 t=2 weight=1 pinned one-way; edge s=2 t=1 weight=-2 pinned one-way",
		"*Vertices 2\n1\n2\n":                         "vertex v=1; vertex v=2",
		matrix:                                        "edge s=1 t=3 weight=2e0 pinned one-way",
		labelled: "vertex number=1 v=a b; vertex number=2 v=c; " +
			"edge s=a b t=c weight=1.0 undirected",
		project: "edge s=1 t=2; other value=7 pinned; next graph; list v=2 t=1 undirected",
	})
}

func TestBrokenLinesAreUnread(t *testing.T) {
	linetest.Check(t, &Format, record.Options{}, map[string]string{
		"*Vertices 2\nx y\n*Arcs\nno edge\n1\n1 2 3 4\n1 2\n*Arcslist\n1 x\n": "edge s=1 t=2; 5 unread",
		"*Vertices 2\n*Matrix\n0 0 1\n0 x\n0 1\n":                             "3 unread",
		"*Vertices 4\n*Matrix\n0 0\n0 0\n":                                    "1 unread",
		"*Vertices 2\n*Events\nAE 1 2 1\n":                                    "1 unread",
	})
}

func TestOtherFilesAreNotRead(t *testing.T) {
	linetest.Check(t, &Format, record.Options{}, map[string]string{
		"*Vertices 3\n1\n1\n2\n":      linetest.NoGraph,
		"*Vector v\n*Vertices 1\n1\n": linetest.NoGraph,
		"* a list\n* of things\n":     linetest.TurnedDown,
		"f() {\n*vertices = 3;\n":     linetest.TurnedDown,
		"1 2\n":                       linetest.TurnedDown,
	})
}

func TestNumbersThatMeanSomethingAreKept(t *testing.T) {
	linetest.CheckRenumbering(t, &Format, map[string]string{
		"*Network a\n*Vertices 2\n*Arcs :1\n1 2\n*Edges :2\n1 2\n": "",
		"*Vertices 2 1\n*Edges\n1 2\n":                             "two-mode",
		"*Vertices 1\n*Arcs\n*Vector v\n*Vertices 1\n.5\n":         "vertex number",
		matrix: "matrix", labelled: "labels", project: "several",
	})
}

func FuzzReader(f *testing.F) {
	recordtest.Fuzz(f, &Format, labelled, matrix, project, "*Vertices 1\n1 \"a\\\" b\" 1 box [1, 2]\n*Edges\n1: 1 1 2 a1 3\n")
}
