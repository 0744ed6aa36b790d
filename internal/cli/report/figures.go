package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gcz/gcz/pkg/gcz"
)

// saved is what gzip calls the ratio: the fraction of the plain size that is gone.
func saved(s *gcz.Summary) float64 {
	if s.Uncompressed == 0 {
		return 0
	}
	return 1 - float64(s.Compressed)/float64(s.Uncompressed)
}

// ratio never rounds up to 100%, which would say that nothing is left.
func ratio(s *gcz.Summary) string { return fmt.Sprintf("%5.1f%%", min(100*saved(s), 99.9)) }

// graphBytes leaves out the blocks whose edges nobody counted.
func graphBytes(s *gcz.Summary) int64 {
	if s.CountedBlocks == 0 {
		return 0
	}
	return s.Compressed - s.Uncounted
}

// describeReading gives the formats and how sure they are, as in "table, assumed".
func describeReading(s *gcz.Summary) string {
	return strings.Join(append(slices.Clone(s.Formats), s.Certainty.String()), ", ")
}

// bitsPerEdge spreads size bytes over the edges as the file lists them, which
// for a directed graph is the bits per arc of the literature.
func bitsPerEdge(size int64, s *gcz.Summary) float64 { return 8 * float64(size) / float64(s.Records) }

// describeGraph gives the counts in words, with what is needed to read them right.
func describeGraph(s *gcz.Summary) string {
	text := count(s.Vertices, "vertex", "vertices")
	if s.VertexCounts > 1 {
		text += fmt.Sprintf(" (summed over %d blocks)", s.CountedBlocks)
	}
	text += ", " + count(s.Records, "edge", "edges")
	if s.Edges != s.Records {
		text += fmt.Sprintf(" (%d distinct)", s.Edges)
	}
	if s.Records > 0 {
		text += fmt.Sprintf(", %.2f bits/edge", bitsPerEdge(graphBytes(s), s))
	}
	if s.Unread > 0 {
		text += ", " + count(s.Unread, "record that does", "records that do") + " not parse"
	}
	return text
}

func codecs(s *gcz.Summary) string {
	if len(s.Codecs) == 0 {
		return absent
	}
	return strings.Join(s.Codecs, ",")
}

func count(n int64, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
