package matrix

import (
	"testing"

	"github.com/gcz/gcz/internal/tabular"
)

var metisExamples = []example{
	{name: "undirected", records: "2~0; 0~1", want: "3 2;2 3;1;1"},
	{name: "isolated vertices", shape: tabular.Shape{FirstID: 1, Vertices: 4}, records: "2~3", want: "4 1;;3;2;"},
	{
		name: "as it was read", shape: tabular.Shape{FirstID: 1, Vertices: 2}, want: "2 1 111 2;5 0 7 2 9;6 1 8 1 9",
		records: "1 size=5 vertex_weight=0 vertex_weight_2=7; 1>2 weight=9 | 2 size=6 vertex_weight=1 vertex_weight_2=8; 2>1 weight=9",
	},
	{name: "sizes", records: "0 size=5; 1 size=6; 0~1", want: "2 1 100;5 2;6 1"},
	{
		name: "a vertex with two weights", records: "0 vertex_weight=4; 0 vertex_weight=5; 1 vertex_weight=6; 0~1", want: "2 1 10;5 2;6 1",
		notes: []string{`kept the last value of a vertex that has several in the column "vertex weight"`},
	},
	{
		name: "vertex columns that do not fit", want: "2 1;2;1",
		records: "0 size=1 vertex_weight=-1 vertex_weight_2=1; 1 vertex_weight=1 vertex_weight_2=1; 0~1",
		notes:   []string{`left out the columns "size", "vertex weight", "vertex weight 2" of the vertices`},
	},
	{
		name: "all that is lost", records: "0>1; 0>1; 1>2; 2>1; 2>2; 0~0", want: "3 2;2;1 3;2",
		notes: []string{
			"left out 2 loops", "left out the direction of 2 edges; an edge and its reverse count once",
			"merged 1 repeated edge, so that each edge counts once",
		},
	},
	{
		name: "a value each way", records: "0>1 weight=3; 1>0 weight=5", want: "2 1 1;2 8;1 8",
		notes: []string{"left out the direction of 2 edges", "merged 1 repeated edge and added up the values"},
	},
	{name: "whole reals", records: "0~1 weight=2.0; 1~2 weight=1e9", want: "3 2 1;2 2;1 2 3 1000000000;2 1000000000"},
	{name: "a loop's weight", records: "0~1 weight=2; 1~1 weight=-0.5", want: "2 1 1;2 2;1 2", notes: []string{"left out 1 loop"}},
	{
		name: "a default weight that does not fit", records: "0>1 weight=-1; 1>0 weight=-2", want: "2 1;2;1",
		notes: []string{
			`the edges have no values, since the column "weight" cannot be the weight: ` +
				"METIS takes integers from 1 to 2147483647, and an edge would have -3",
			`left out the column "weight" of the edges`,
		},
	},
}

func TestMETIS(t *testing.T) { checkExamples(t, METIS, "", metisExamples) }
