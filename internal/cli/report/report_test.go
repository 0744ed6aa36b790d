package report

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
)

var (
	graphBlock = gcz.Report{
		Type: gcz.TextBlock, PlainSize: 10000, FrameSize: 991, Note: "adjacency lists",
		Graph: gcz.GraphInfo{Codec: "marked", Vertices: 300, Edges: 500, Records: 1000},
		Bytes: gcz.Breakdown{Structure: 600, Marks: 100, IDs: 125, Order: 75, Columns: 50, Text: 25, Container: 16},
	}
	otherBlock = gcz.Report{
		Type: gcz.ZstdBlock, PlainSize: 2000, FrameSize: 991, Note: "it is not text",
		Bytes: gcz.Breakdown{NoGraph: 979, Container: 12},
	}
)

func summaryOf(blocks ...gcz.Report) gcz.Summary {
	s := gcz.Summary{Members: 1, Compressed: 9, Bytes: gcz.Breakdown{Container: 9}}
	for _, block := range blocks {
		s.Add(block)
	}
	return s
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s\n(%q)", got, want, got)
	}
}

func TestPrintable(t *testing.T) {
	for _, name := range []string{"", `C:\a "b".tsv`, "グラフ\u3000一", "می\u200cخواهم", "גרף", "e\u0301\ufffd"} {
		wantText(t, Printable(name), name)
	}
	for name, want := range map[string]string{
		"a\x1b[2J\n\t\x7f":         `a\x1b[2J\n\t\x7f`,
		"caf\xe9\xe2\x80":          `caf\xe9\xe2\x80`,
		"\u009b\u202e\u2066\u2028": `\u009b\u202e\u2066\u2028`,
	} {
		wantText(t, Printable(name), want)
	}
}

func TestCompressedAs(t *testing.T) {
	for start, want := range map[string]string{
		"\x1f\x8b\x08\x00": "gzip", "\xfd7zXZ\x00\x00": "xz", "\x28\xb5\x2f\xfd\x04": "zstd", "BZh91AY&SY": "bzip2",
		format.Magic: "gcz", "": "", "\x1f": "", "BZh9 knows x": "", "PK 12\n": "",
	} {
		wantText(t, CompressedAs([]byte(start)), want)
	}
}

func TestTally(t *testing.T) {
	for want, blocks := range map[string][]gcz.Report{
		"  0.0% [empty]": nil,
		" 90.0% [adjacency lists; 300 vertices, 1000 edges (500 distinct), 8.00 bits/edge]": {graphBlock},
		" 50.0% [not coded as a graph: it is not text]":                                     {otherBlock},
		" 86.4% [adjacency lists; 600 vertices (summed over 2 blocks), 2000 edges (1000 distinct), 8.01 bits/edge; " +
			"1 of 3 blocks not coded as a graph: it is not text]": {graphBlock, otherBlock, graphBlock},
		" 99.9% [not coded as a graph]": {{Type: gcz.ZstdBlock, PlainSize: 1 << 30, FrameSize: 100}},
	} {
		var tally Tally
		for _, block := range blocks {
			tally.Add(block)
		}
		wantText(t, tally.Line("", ""), want)
	}
	wantText(t, new(Tally).Line("a\n", "replaced with a\n.gcz"), "a\\n:\t  0.0% -- replaced with a\\n.gcz [empty]")
}

func list(t *testing.T, options TableOptions, name string, summaries ...gcz.Summary) string {
	t.Helper()
	var out strings.Builder
	table := NewTable(&out, options)
	for _, s := range summaries {
		if err := table.Add(name+".gcz", name, s); err != nil {
			t.Fatal(err)
		}
	}
	if err := table.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestTable(t *testing.T) {
	summaries := []gcz.Summary{summaryOf(graphBlock, graphBlock), summaryOf(otherBlock), summaryOf()}
	wantText(t, "\n"+list(t, TableOptions{}, "a\r", summaries...), `
  compressed  uncompressed  ratio   vertices       edges    distinct bits/edge codec   uncompressed_name
        1991         20000  90.0%       600*        2000       1000*     7.964 marked  a\r
        1000          2000  50.0%          -           -           -         - zstd    a\r
           9             0   0.0%          -           -           -         - -       a\r
        3000         22000  86.4%       600*        2000       1000*     7.964 -       (totals)
* summed over blocks: a vertex or distinct edge may count again in each block that has it
`)
	wantText(t, "\n"+list(t, TableOptions{Quiet: true}, "a", summaries[:2]...), `
        1991         20000  90.0%        600        2000        1000     7.964 marked  a
        1000          2000  50.0%          -           -           -         - zstd    a
`)
	wantText(t, list(t, TableOptions{}, "a"), "")
}

func TestVerboseTable(t *testing.T) {
	wantText(t, "\n"+list(t, TableOptions{Verbose: true}, "a", summaryOf(graphBlock, otherBlock)), `
  compressed  uncompressed  ratio   vertices       edges    distinct bits/edge codec   uncompressed_name
        1991         12000  83.4%        300        1000         500     8.096 marked,zstd a
         600                30.1%                                        4.800           structure
         100                 5.0%                                        0.800           marks
         125                 6.3%                                        1.000           ids
          75                 3.8%                                        0.600           row order
          50                 2.5%                                        0.400           columns
          25                 1.3%                                        0.200           other text
         979                49.2%                                            -           1 block without a graph
          37                 1.9%                                        0.296           container: 1 member, 2 blocks
`)
}

func TestRemainderIsListed(t *testing.T) {
	block := graphBlock
	block.Bytes.Structure, block.Bytes.Remainder = 350, 250
	for options, want := range map[TableOptions]string{
		{Verbose: true}: "\n         250                25.0%" + strings.Repeat(" ", 40) + "2.000           what the codec does not hold\n",
		{JSON: true}:    `"structure":350,"marks":100,"remainder":250,`,
	} {
		if got := list(t, options, "a", summaryOf(block)); !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

func TestJSON(t *testing.T) {
	wantText(t, list(t, TableOptions{JSON: true}, "é\u202e\x7f", summaryOf(graphBlock)),
		`{"file":"é\u202e\u007f.gcz","uncompressed_name":"é\u202e\u007f","compressed":1000,"uncompressed":10000,`+
			`"format":"","reading":"unrecorded",`+
			`"vertices":300,"edges":1000,"distinct_edges":500,"bits_per_edge":8,"codecs":["marked"],"preserve":"bytes",`+
			`"members":1,"blocks":1,"graph_blocks":1,"bytes":{"structure":600,"marks":100,"remainder":0,"ids":125,"row_order":75,`+
			`"columns":50,"other_text":25,"no_graph":0,"container":25}}`+"\n")

	var entry jsonEntry
	if err := json.Unmarshal([]byte(list(t, TableOptions{JSON: true}, "caf\xe9", summaryOf())), &entry); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(entry.FileBytes, []byte("caf\xe9.gcz")) || entry.Codecs == nil || entry.BitsPerEdge != nil {
		t.Errorf("got %+v", entry)
	}
}
