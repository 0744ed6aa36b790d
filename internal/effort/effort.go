// Package effort says what each compression level asks of the encoders.
//
// A level is a number for users. The models never compare it with anything:
// each reads the field of an Effort that switches its own search. So the table
// in Of is the whole difference between the levels. Decoders need no Effort,
// since every choice that it leads to is recorded in the stream.
package effort

// The range of the levels.
const (
	LowestLevel  = 1
	HighestLevel = 9
)

// An Effort is how hard the encoders try.
type Effort struct {
	// BlockSize is the default for the most plain bytes in a block.
	BlockSize int

	// Zstd is the Zstandard setting for blocks without a graph, from 1, the
	// fastest, to 4, the smallest.
	Zstd int

	// OwnBytes tries gcz's own models on a block without a graph, after Zstandard.
	OwnBytes bool

	// Hurried skips, on large inputs, even the cheap trials of the row order,
	// the marks and the numbering of the vertices.
	Hurried bool

	// PartialCopies lets a row copy part of an earlier row, and not only all of it.
	PartialCopies bool

	// PairedArcs codes two opposite edges of a directed graph as one, in a block and across blocks.
	PairedArcs bool

	// CopyVotes is how many of the latest rows that contain a target are tried
	// as the row to copy from. With 0, only the rows that cost nothing to name are.
	CopyVotes int

	// ListVotes is the same search, on or off, for the lists of a seekable archive.
	ListVotes bool

	// LightText and FullText are about how many bytes of a block's names and prose
	// each predictor of the text model may take. The rest goes to Zstandard.
	LightText, FullText int

	// ColumnSearch looks for what a column follows from: an end, another column,
	// the parts of its cells, or the edges that its walks take. It also looks for
	// quotes that follow from the values.
	ColumnSearch bool

	// TypeSearch tries the paper's edge types without being asked to.
	TypeSearch bool

	// Matrices tries the model of the adjacency matrix on collections of small
	// graphs, and on small dense graphs.
	Matrices bool

	// Exhaustive keeps searching for rows to copy where that has gained little.
	Exhaustive bool

	// Mixing is 0 if no context-mixing model is tried, and otherwise from 1 to 3.
	// Each step allows more inputs and longer columns, and takes more time.
	Mixing int

	// NeuralEdges is the most edges of a graph that the neural model is tried on.
	// Without mixing they are so few that it takes about as long as starting the program.
	NeuralEdges int

	// MixedMarks is about how many decisions mixing may spend on a graph's marks.
	MixedMarks int

	// MixedOrder is the one part in so many that mixing must save on a long row order.
	MixedOrder int
}

// Mixes reports whether the context-mixing models are tried.
func (e Effort) Mixes() bool { return e.Mixing > 0 }

// Of returns the effort of a level. A level out of range counts as the nearest in range.
func Of(level int) Effort {
	level = min(max(level, LowestLevel), HighestLevel)
	return Effort{
		BlockSize:     [...]int{1: 4, 8, 16, 32, 32, 32, 64, 64, 128}[level] << 20,
		Zstd:          [...]int{1: 1, 1, 2, 2, 2, 2, 3, 3, 4}[level],
		CopyVotes:     [...]int{1: 0, 0, 0, 1, 1, 2, 2, 2, 2}[level],
		Mixing:        [...]int{1: 0, 0, 0, 0, 0, 0, 1, 2, 3}[level],
		NeuralEdges:   [...]int{1: 0, 0, 0, 0, 0, 1 << 13, 1 << 30, 1 << 30, 1 << 30}[level],
		MixedMarks:    [...]int{1: 0, 0, 0, 0, 0, 0, 1, 16, 2047}[level] << 19,
		MixedOrder:    [...]int{1: 0, 0, 0, 0, 0, 0, 25, 100, 100}[level],
		LightText:     [...]int{1: 0, 0, 0, 1, 2, 4, 16, 32, 128}[level] << 20,
		FullText:      [...]int{1: 0, 0, 0, 0, 0, 0, 1, 2, 4}[level] << 20,
		Hurried:       level == 1,
		PartialCopies: level >= 2,
		PairedArcs:    level >= 2,
		ListVotes:     level >= 2,
		ColumnSearch:  level >= 4,
		Matrices:      level >= 5,
		OwnBytes:      level >= 6,
		TypeSearch:    level >= 6,
		Exhaustive:    level >= 7,
	}
}
