package dimacs

import (
	"testing"

	"github.com/gcz/gcz/internal/syntax/linewise/linetest"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/syntax/record/recordtest"
)

const flow = "c a flow\np max 3 2\nn 1 s\nn 3 t\na 1 2 5\nc more\n\na 2 3 .5"

func TestTheKindOfProblemSaysWhatLinesMean(t *testing.T) {
	linetest.Check(t, &Format, record.Options{}, map[string]string{
		flow: "other m=1 terminal=s pinned; other m=3 terminal=t pinned; " +
			"edge s=1 t=2 capacity=5; edge s=2 t=3 capacity=.5",
		"p edge 9 9\nn 1 7\nv 2 8\ne 1 2\nEOF\n": "vertex v=1 weight=7; vertex v=2 weight=8; edge s=1 t=2 undirected",
		"My graph\np tw 2 1\n 1\t2 \n":           "edge s=1 t=2 undirected",
		"p sp 2 1\ns 2\na 1 2 3 4\n":             "other m=2 pinned; edge s=1 t=2 weight=3 column4=4",
		"p min 2 1\nn 1 -4\na 1 2 0 4 9\n":       "vertex v=1 supply=-4; edge s=1 t=2 low=0 capacity=4 cost=9",
		"p ocr 1 1 1 1\n2\n1\n1 2\n":             "other m=2 pinned; other m=1 pinned; edge s=1 t=2 undirected",
		"p edge 2 1\nd 2 L2\nv 7 8\nx SEED 3\n":  "other column2=7 column3=8 pinned",
		"p new 2 1\n1 2\n":                       "edge s=1 t=2",
		"p edge 2 0\n":                           "",
		"p col 2 1\ne 1 2\np sp 2 1\na 2 1 3\n":  "edge s=1 t=2 undirected; next graph; edge s=2 t=1 weight=3",
	})
}

func TestBrokenLinesAreUnread(t *testing.T) {
	linetest.Check(t, &Format, record.Options{}, map[string]string{
		"p edge 2 1\ne 1\ne a b\nn\nq 1 2\n7\ne 1 2\n": "edge s=1 t=2 undirected; 5 unread",
		"p tw 2 1\n1 2\np cnf 2 1\n1 2 0\n":            "edge s=1 t=2 undirected; 2 unread",
		"e 1 2\np edge 2 1\n":                          "1 unread",
	})
}

func TestOtherFilesAreNotRead(t *testing.T) {
	linetest.Check(t, &Format, record.Options{}, map[string]string{
		"c x\np cnf 2 1\n1 2 0\n":    linetest.NoGraph,
		"p wcnf 2 1 9\n9 1 2 0\n":    linetest.NoGraph,
		"p hs 3 1\n1 2\n":            linetest.NoGraph,
		"s td 2 2 3\nb 1 1 2\n1 2\n": linetest.NoGraph,
		"p aux sp co 1\nv 1 5 6\n":   linetest.NoGraph,
		"p new 3 1\n1 2 3\n":         linetest.TurnedDown,
		"p q 1 2\nq r 3 4\n":         linetest.TurnedDown,
		"c d\np q\n":                 linetest.TurnedDown,
		"e 1 2\n":                    linetest.TurnedDown,
	})
	linetest.Check(t, &Format, record.Options{Forced: true}, map[string]string{"e 1 2\n": "edge s=1 t=2"})
}

func TestNumbersThatMeanSomethingAreKept(t *testing.T) {
	linetest.CheckRenumbering(t, &Format, map[string]string{
		flow: "", "p ocr 1 1 1\n1 2\n": "side", "p tw 1 0\np tw 1 0\n": "several", "p edge 1 0\nd 1 L1\nv 4\n": "coordinates",
	})
	if facts := recordtest.Read(t, &Format, flow, record.Options{}).Facts; !facts.Numbered || facts.FirstID != 1 || facts.Vertices != 3 {
		t.Errorf("got %+v", facts)
	}
}

func FuzzReader(f *testing.F) {
	recordtest.Fuzz(f, &Format, flow, "p edge 2 1\nd 1 L1\nv 1\ne 1 2\np ocr 1 1 1\n1\n1 2\np cnf 1 1\n", "p x 1 1\n1 2\n")
}
