package record

// A Meaning is the Facts that change what graph the records make, or what their columns are called.
type Meaning struct {
	// FirstID is the least id that the format allows, or the one that positions count from. It is 0 or 1.
	FirstID int

	// Vertices is the number that a header declares, or 0.
	Vertices int

	// TwoSided is set if sources and targets are numbered apart, as the rows and columns of a
	// rectangular matrix are. Vertices then counts the sources, and Targets the targets.
	TwoSided bool
	Targets  int

	// Mirror is set in every piece to which it applies.
	Mirror Mirror

	// Edges is how many the records of the whole graph list, if a header says so. Only the piece with the header has it.
	Edges int

	Declarations []Declaration

	// The rest is what the user of a graph should be told.

	SkippedLines  int    // above a table's rows, that might have been edges: titles, sizes or a doubtful heading
	AssumedEnds   [2]int // a table's columns, from 1, if only their values say that they are the ends
	HasLooseValue bool   // a value stands outside all records
}

// A Mirror says what an entry of a matrix implies of the one across the diagonal. Symmetry is Undirected instead.
type Mirror uint8

// The mirrors.
const (
	NoMirror   Mirror = iota
	Negated           // skew-symmetric
	Conjugated        // Hermitian
	Mirrors           // their number
)

// A Declaration gives a column a title, which holds for the rest of the file. Or it gives
// a default value to the column that was declared last. Its texts are as the file spells them.
type Declaration struct {
	ForEdges, ForVertices bool
	Column                string // as the Reader names it
	IsDefault             bool
	Text                  string
}
