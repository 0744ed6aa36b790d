package gcz

import "github.com/gcz/gcz/pkg/format"

// A BlockType says how a block is coded. Later versions may add more.
type BlockType byte

// The types of block.
const (
	StoredBlock = BlockType(format.Stored) // the plain bytes as they are
	ZstdBlock   = BlockType(format.Zstd)   // the plain bytes in Zstandard
	TextBlock   = BlockType(format.Text)   // a graph, and the layout of its text
	GraphBlock  = BlockType(format.Graph)  // a graph alone, from CompressGraph
	BytesBlock  = BlockType(format.Bytes)  // the plain bytes in gcz's own models, with no graph
)

// HasGraph reports whether blocks of type t are coded as a graph.
func (t BlockType) HasGraph() bool { return format.Type(t).HasGraph() }

// String returns "stored", "zstd", "text", "graph" or "bytes".
func (t BlockType) String() string { return format.Type(t).String() }

// GraphInfo is what a block tells of its graph without being decoded.
type GraphInfo struct {
	Codec        string
	CodecVersion int
	Vertices     int
	Edges        int // distinct; an undirected edge counts once
	Records      int // edges as the text lists them, with repeats and both directions
}

// A Report describes one block of an archive.
type Report struct {
	Type      BlockType
	PlainSize int
	FrameSize int // its bytes in the archive

	// Reading is what the block holds.
	Reading Reading

	// Graph is set if Type.HasGraph. It is the graph that was coded, which may be a guess.
	Graph GraphInfo

	// Bytes adds up to FrameSize.
	Bytes Breakdown

	// Note is set when compressing. It says what the coding made use of, or why
	// no graph is known or coded. The wording may change.
	Note string

	// Assumption is set when compressing, if ids were renumbered or ends swapped
	// in columns that were not the first two and that nothing named. It says which.
	Assumption string
}

// A Breakdown says what the bytes of an archive were spent on.
type Breakdown struct {
	Structure int64 // which vertices are joined
	Marks     int64 // labels on vertices and edges
	Remainder int64 // the direction, loops, marks and vertex order that the codec does not hold
	IDs       int64 // how the vertices are spelled
	Order     int64 // the order of the records, and their repeats
	Columns   int64 // fields that are neither ends nor marks
	Text      int64 // templates, comments and other lines
	NoGraph   int64 // the payloads of blocks without a graph
	Container int64 // headers, checksums and trailing zeros
	History   int64 // which vertices and reverse edges of earlier blocks come again
}

func (b *Breakdown) add(more Breakdown) {
	b.Structure += more.Structure
	b.Marks += more.Marks
	b.Remainder += more.Remainder
	b.IDs += more.IDs
	b.Order += more.Order
	b.Columns += more.Columns
	b.Text += more.Text
	b.NoGraph += more.NoGraph
	b.Container += more.Container
	b.History += more.History
}

func newReport(b *format.Block, note string) Report {
	r := Report{Type: BlockType(b.Type), PlainSize: b.PlainSize, FrameSize: b.FrameSize(), Note: note}
	r.Reading, _ = readingOf(b) // a reading that cannot be used does not bar decoding
	size := func(s format.Section) int64 { return int64(len(b.Sections[s])) }
	if g := &b.Graph; b.Type.HasGraph() {
		r.Graph = GraphInfo{Codec: g.Codec, CodecVersion: g.CodecVersion, Vertices: g.Vertices, Edges: g.Edges, Records: g.Records}
		r.Bytes = Breakdown{
			Structure: int64(len(b.Payload) - g.MarkBytes),
			Marks:     int64(g.MarkBytes),
			Remainder: size(format.SectionRemainder),
			IDs:       size(format.SectionIDs) + size(format.SectionAffixes),
			History:   size(format.SectionHistory),
			Order:     size(format.SectionOrder),
			Columns:   size(format.SectionColumns),
			Text:      size(format.SectionText),
		}
	} else {
		r.Bytes.NoGraph = int64(len(b.Payload))
	}
	r.Bytes.Container = int64(r.FrameSize - len(b.Payload))
	for _, section := range b.Sections {
		r.Bytes.Container -= int64(len(section))
	}
	return r
}
