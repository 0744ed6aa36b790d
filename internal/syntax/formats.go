package syntax

import (
	"fmt"
	"slices"

	"github.com/gcz/gcz/internal/syntax/adjacency"
	"github.com/gcz/gcz/internal/syntax/collection"
	"github.com/gcz/gcz/internal/syntax/dimacs"
	"github.com/gcz/gcz/internal/syntax/dot"
	"github.com/gcz/gcz/internal/syntax/escape"
	"github.com/gcz/gcz/internal/syntax/gdf"
	"github.com/gcz/gcz/internal/syntax/gfa"
	"github.com/gcz/gcz/internal/syntax/gml"
	"github.com/gcz/gcz/internal/syntax/leda"
	"github.com/gcz/gcz/internal/syntax/lgl"
	"github.com/gcz/gcz/internal/syntax/markedgraph"
	"github.com/gcz/gcz/internal/syntax/matrixmarket"
	"github.com/gcz/gcz/internal/syntax/metis"
	"github.com/gcz/gcz/internal/syntax/nodelink"
	"github.com/gcz/gcz/internal/syntax/ntriples"
	"github.com/gcz/gcz/internal/syntax/pajek"
	"github.com/gcz/gcz/internal/syntax/pattern"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/syntax/table"
	"github.com/gcz/gcz/internal/syntax/tntp"
	"github.com/gcz/gcz/internal/syntax/xmlgraph"
)

// A FormatID is the number by which an archive names a format.
type FormatID int

// The ids that the rest of gcz has to tell apart. The others are in the table below.
const (
	Guessed FormatID = iota // no reader takes the file
	Pending                 // no record ends in the block; a later one reads its text
	Table
)

// formats has each format under its id. Archives store the ids, so they never change.
var formats = [...]*record.Format{
	Table: &table.Format,
	3:     &table.KONECT,
	4:     &matrixmarket.Format,
	5:     &dimacs.Format,
	6:     &pajek.Format,
	7:     &gml.Format,
	8:     &xmlgraph.GraphML,
	9:     &xmlgraph.GEXF,
	10:    &nodelink.Format,
	11:    &dot.Format,
	12:    &ntriples.Format,
	13:    &gfa.Format,
	14:    &gdf.Format,
	15:    &tntp.Format,
	16:    &leda.Format,
	17:    &lgl.Format,
	18:    &markedgraph.Format,
	19:    &collection.TVE,
	20:    &collection.Counted,
	21:    &collection.Graph6,
	22:    &metis.Format,
	23:    &adjacency.Format,
	24:    &pattern.Format,
}

// detectionOrder goes from the formats that name themselves to those that are
// known only by their shape. Nearly anything can be cut into a table, so that is last.
var detectionOrder = []FormatID{3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, Table}

// HasReader reports whether this release can read the format.
func (id FormatID) HasReader() bool { return id >= Table && int(id) < len(formats) }

func (id FormatID) format() *record.Format { return formats[id] }

// Packs reports whether a byte of the format's text may hold several edges.
func (id FormatID) Packs() bool { return id.HasReader() && id.format().Packs }

// Declares reports whether a piece of the format may give titles or defaults to the columns of later ones.
func (id FormatID) Declares() bool { return id.HasReader() && id.format().Declares }

// Chains reports whether the format's edges may form chains that share their values.
func (id FormatID) Chains() bool { return id.HasReader() && id.format().Chains }

// HasIndices reports whether the format's ids are numbers, however they are spelled.
func (id FormatID) HasIndices() bool { return id.HasReader() && id.format().HasIndices }

// Escapes returns the escapes of a format that HasReader.
func (id FormatID) Escapes() *escape.Style { return &id.format().Escapes }

// String returns the name that --from takes. It is empty for Guessed and Pending.
func (id FormatID) String() string {
	switch {
	case id.HasReader():
		return id.format().Name
	case id >= Table:
		return fmt.Sprint("format", int(id))
	}
	return ""
}

// FormatNamed returns the format with a name.
func FormatNamed(name string) (_ FormatID, ok bool) {
	for id := Table; id.HasReader(); id++ {
		if id.String() == name {
			return id, true
		}
	}
	return Guessed, false
}

// FormatNames returns the names of all the formats, sorted.
func FormatNames() (names []string) {
	for id := Table; id.HasReader(); id++ {
		names = append(names, id.String())
	}
	slices.Sort(names)
	return names
}
