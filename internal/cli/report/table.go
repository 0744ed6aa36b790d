package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/gcz/gcz/pkg/gcz"
)

const (
	// The first three columns and the last are gzip's, for scripts that cut them out.
	rowFormat = "%12s %13s %6s %10s %11s %11s %9s %-7s %s\n"

	absent  = "-"
	sumMark = "*"
)

// TableOptions choose the form of a Table.
type TableOptions struct {
	Verbose bool // say where each file's bits went
	Quiet   bool // leave out the heading, the totals and the footnote
	JSON    bool // one object a line and nothing else; overrides the others
}

// A Table lists archives, each as soon as it is added. Its "edges" are those
// that the file lists, and "distinct" those of the graph: without repeats, and
// half as many if the file lists both directions of each. A Table is for one
// goroutine at a time.
type Table struct {
	out     io.Writer
	options TableOptions
	files   int
	totals  gcz.Summary
	summed  bool // some file's counts are sums over blocks
}

// NewTable returns a Table that writes to out.
func NewTable(out io.Writer, options TableOptions) *Table { return &Table{out: out, options: options} }

// Add lists the archive named file, which would be decompressed to plainName.
func (t *Table) Add(file, plainName string, s gcz.Summary) error {
	if t.options.JSON {
		return writeJSON(t.out, file, plainName, &s)
	}
	var text string
	if t.files == 0 && !t.options.Quiet {
		text = fmt.Sprintf(rowFormat,
			"compressed", "uncompressed", "ratio", "vertices", "edges", "distinct", "bits/edge", "codec", "uncompressed_name")
	}
	summed := s.CountedBlocks > 1
	text += row(&s, Printable(plainName), summed && !t.options.Quiet, !t.options.Quiet)
	if t.options.Verbose {
		text += breakdown(&s)
	}
	t.files++
	t.summed = t.summed || summed
	t.total(&s)
	_, err := io.WriteString(t.out, text)
	return err
}

// Close ends the table, with totals if it has more than one file.
func (t *Table) Close() error {
	if t.files == 0 || t.options.Quiet {
		return nil
	}
	var text string
	if t.files > 1 {
		text = row(&t.totals, "(totals)", t.summed, false)
	}
	if t.summed {
		text += sumMark + " summed over blocks: a vertex or distinct edge may count again in each block that has it\n"
	}
	_, err := io.WriteString(t.out, text)
	return err
}

// total adds up what a row shows.
func (t *Table) total(s *gcz.Summary) {
	t.totals.Compressed += s.Compressed
	t.totals.Uncompressed += s.Uncompressed
	t.totals.CountedBlocks += s.CountedBlocks
	t.totals.VertexCounts += s.VertexCounts
	t.totals.Vertices += s.Vertices
	t.totals.Edges += s.Edges
	t.totals.Records += s.Records
	t.totals.Uncounted += s.Compressed - graphBytes(s)
}

func row(s *gcz.Summary, name string, markSums, withReading bool) string {
	vertices := absent
	edges := absent
	distinct := absent
	if s.CountedBlocks > 0 {
		vertices = decimal(s.Vertices)
		edges = decimal(s.Records)
		distinct = decimal(s.Edges)
	}
	if markSums {
		distinct += sumMark
	}
	if markSums && s.VertexCounts > 1 {
		vertices += sumMark
	}
	cell := codecs(s) + lossyMode(s)
	if withReading && s.Certainty != gcz.Unrecorded {
		cell += "(" + strings.ReplaceAll(describeReading(s), " ", "") + ")"
	}
	return fmt.Sprintf(rowFormat, decimal(s.Compressed), decimal(s.Uncompressed), ratio(s),
		vertices, edges, distinct, bitsCell(graphBytes(s), s), cell, name)
}

// lossyMode joins the codec's cell, as the reading does, so that the columns keep their numbers.
func lossyMode(s *gcz.Summary) string {
	switch {
	case s.Preserve == gcz.PreserveBytes:
		return ""
	case s.Undirected:
		return "/" + s.Preserve.String() + ",undirected"
	}
	return "/" + s.Preserve.String()
}

// breakdown has a line for each part, with its bytes under the compressed size
// and its bits under the bits per edge.
func breakdown(s *gcz.Summary) string {
	var b strings.Builder
	line := func(size int64, bits, name string) {
		percent := fmt.Sprintf("%.1f%%", 100*float64(size)/float64(max(s.Compressed, 1)))
		fmt.Fprintf(&b, rowFormat, decimal(size), "", percent, "", "", "", bits, "", "  "+name)
	}
	part := func(size int64, name string) { line(size, bitsCell(size, s), name) }
	if s.GraphBlocks > 0 {
		part(s.Bytes.Structure, "structure")
		part(s.Bytes.Marks, "marks")
		if s.Bytes.Remainder > 0 {
			part(s.Bytes.Remainder, "what the codec does not hold")
		}
		if s.Bytes.History > 0 {
			part(s.Bytes.History, "what comes again from earlier blocks")
		}
		part(s.Bytes.IDs, "ids")
		part(s.Bytes.Order, "row order")
		part(s.Bytes.Columns, "columns")
		part(s.Bytes.Text, "other text")
	}
	if others := s.Blocks - s.GraphBlocks; others > 0 {
		line(s.Bytes.NoGraph, absent, count(others, "block", "blocks")+" without a graph")
	}
	part(s.Bytes.Container, "container: "+count(s.Members, "member", "members")+", "+count(s.Blocks, "block", "blocks"))
	return b.String()
}

func bitsCell(size int64, s *gcz.Summary) string {
	if s.Records == 0 {
		return absent
	}
	return fmt.Sprintf("%.3f", bitsPerEdge(size, s))
}

func decimal(n int64) string { return strconv.FormatInt(n, 10) }
