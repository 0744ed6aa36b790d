package convert

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gcz/gcz/internal/tabular"
)

// Vertices is for a format that lists each vertex once. It numbers them, and
// returns their columns with a row for each. It notes the values that this loses.
func Vertices(g *tabular.Graph, o *Options) (*tabular.Numbering, []tabular.Column, error) {
	numbering, err := g.Number()
	if err != nil {
		return nil, nil, err
	}
	columns, replaced, err := g.ByVertex(numbering)
	if len(replaced) > 0 {
		o.Note(fmt.Sprintf("some vertices have several values in %s, and only the last is kept", NameColumns(replaced)))
	}
	return numbering, columns, err
}

// NameColumns names some columns for a message, as in `the columns "a", "b"`.
func NameColumns(names []string) string {
	const most = 12
	if len(names) == 1 {
		return fmt.Sprintf("the column %q", names[0])
	}
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	list := "the columns " + strings.Join(quoted, ", ")
	if len(names) > most {
		list += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return list
}
