package matrix

import (
	"testing"

	"github.com/gcz/gcz/internal/tabular"
)

// These also cover what all the formats share, since Matrix Market is the easiest to read.
var marketExamples = []example{
	{name: "empty", want: "pattern general;0 0 0"},
	{name: "sorted", records: "0>1; 0>3 | 3>0; 3>3", want: "pattern general;4 4 4;1 2;1 4;4 1;4 4"},
	{name: "batches out of order", records: "3>0 | 0>1", want: "pattern general;4 4 2;1 2;4 1"},
	{name: "declared", shape: tabular.Shape{FirstID: 1, Vertices: 5}, records: "2>1", want: "pattern general;5 5 1;2 1"},
	{name: "no edges", shape: tabular.Shape{FirstID: 1, Vertices: 2}, want: "pattern general;2 2 0"},
	{
		name: "rectangular", shape: tabular.Shape{FirstID: 1, Vertices: 2, Columns: 9, TwoSided: true},
		records: "1>7", want: "pattern general;2 9 1;1 7",
	},
	{
		name: "two sides without sizes", shape: tabular.Shape{FirstID: 1, TwoSided: true},
		records: "5~1; 1~2; 2~1", want: "pattern general;5 2 3;1 2;2 1;5 1",
	},
	{
		name: "names", records: "b>a", want: "pattern general;2 2 1;2 1",
		notes: []string{"the ids cannot be indices, so the vertices are numbered; --map FILE says how"},
	},

	{name: "undirected", records: "0~2 weight=4; 1~1 weight=5", want: "integer symmetric;3 3 2;2 2 5;3 1 4"},
	{name: "listed both ways", records: "0~1 weight=1.5; 1~1 weight=2 | 1~0 weight=1.50", want: "real symmetric;2 2 2;2 1 1.5;2 2 2"},
	{
		name: "some listed both ways", records: "0~1 weight=3; 1~0 weight=3; 1~2 weight=4", want: "integer symmetric;3 3 2;2 1 3;3 2 4",
		notes: []string{"kept one listing of 1 undirected edge listed both ways with the same value"},
	},
	{
		name: "both ways with two values", records: "0~1 weight=3; 1~0 weight=4", want: "integer symmetric;2 2 1;2 1 7",
		notes: []string{"merged 1 repeated edge and added up the values"},
	},
	{
		name: "a repeat listed both ways", records: "0~1 weight=3; 0~1 weight=3; 1~0 weight=3; 1~0 weight=3",
		want: "integer symmetric;2 2 1;2 1 6", notes: []string{"merged 1 repeated edge and added up the values"},
	},
	{
		name: "repeats across batches", records: "0>1 | 0>1; 0>1", want: "pattern general;2 2 1;1 2",
		notes: []string{"merged 2 repeated edges, so that each edge counts once"},
	},
	{
		name: "mixed", records: "0~1 weight=1; 0~1 weight=2; 0>1 weight=4; 2~2 weight=8", want: "integer general;3 3 3;1 2 7;2 1 3;3 3 8",
		notes: []string{
			"wrote 3 undirected edges in both directions, among the directed ones",
			"merged 2 repeated edges and added up the values",
		},
	},
	{
		name: "a sum that wraps and comes back", records: "0>0 weight=-9223372036854775808; 0>0 weight=-1; 0>0 weight=2",
		want: "integer general;1 1 1;1 1 -9223372036854775807", notes: []string{"merged 2 repeated edges and added up the values"},
	},
	{
		name: "sums of reals", records: "0>0 weight=0.50; 0>0 weight=.25; 0>1 weight=inf; 0>1 weight=1",
		want:  "real general;2 2 2;1 1 0.75;1 2 Inf",
		notes: []string{"merged 2 repeated edges and added up the values as float64"},
	},

	{
		name: "the named column", records: "0>1 weight=1 cost=2; 0 label=x", weight: "cost", want: "integer general;2 2 1;1 2 2",
		notes: []string{`left out the column "weight" of the edges`, `left out the column "label" of the vertices`},
	},
	{
		name: "the plainest name", records: "0>1 data.weight=1 Weight=2", want: "integer general;2 2 1;1 2 2",
		notes: []string{`left out the column "data.weight" of the edges`},
	},
	{name: "a path", records: "0>1 weight= data.Weight=3", want: "integer general;2 2 1;1 2 3"},
	{
		name: "the only numeric column", records: "0>1 id=7 data.key=0 km=2.50 road=A1", want: "real general;2 2 1;1 2 2.50",
		notes: []string{`the values are those of "km", the only numeric column`, `left out the columns "id", "data.key", "road" of the edges`},
	},
	{name: "an id", records: "0>1 :ID=7", want: "pattern general;2 2 1;1 2", notes: []string{`left out the column ":ID" of the edges`}},
	{
		name: "two numeric columns", records: "0>1 a=1 b=2", want: "pattern general;2 2 1;1 2",
		notes: []string{`left out the columns "a", "b" of the edges; --weight COLUMN takes one for the values`},
	},
	{
		name: "a weight of words", records: "0>1 weight=heavy", want: "pattern general;2 2 1;1 2",
		notes: []string{
			`the edges have no values, since the column "weight" cannot be the weight: "heavy" is not a number`,
			`left out the column "weight" of the edges`,
		},
	},
	{
		name: "missing values", records: "0>0 weight=0; 0>1 weight=; 1>0 | 1>1", want: "integer general;2 2 4;1 1 0;1 2 1;2 1 1;2 2 1",
		notes: []string{`took 1 for 3 edges without a value in "weight"`},
	},
	{
		name: "integers in other spellings", records: "0>0 weight=+1; 0>1 weight=-007; 1>1 weight=+9007199254740993",
		want: "integer general;2 2 3;1 1 1;1 2 -7;2 2 9007199254740993",
	},
	{
		name: "reals in other spellings", records: "0>0 weight=+1.5D+00; 0>1 weight=0.12345678901234567890123; 1>0 weight=-nan; 1>1 weight=-INF",
		want: "real general;2 2 4;1 1 1.5e+00;1 2 0.12345678901234567890123;2 1 nan;2 2 -INF",
	},
	{
		name: "complex", records: "0>0 weight=1 imaginary=-2.0; 0>1 weight=3; 1>1 weight=1 imaginary=2; 1>1 weight=3 imaginary=4",
		want:  "complex general;2 2 3;1 1 1 -2.0;1 2 3 0;2 2 4 6",
		notes: []string{`took 0 for 1 edge without a value in "imaginary"`, "merged 1 repeated edge and added up the values as float64"},
	},
	{
		name: "an imaginary part of words", records: "0>0 weight=1 imaginary=no", want: "integer general;1 1 1;1 1 1",
		notes: []string{`left out the column "imaginary" of the edges`},
	},
}

func TestMatrixMarket(t *testing.T) {
	checkExamples(t, MatrixMarket, "%%MatrixMarket matrix coordinate ", marketExamples)
}

func TestWhatIsNoNumber(t *testing.T) {
	for _, text := range []string{"+", "-", "+-1", "--1", "-+1", "++1", "0x10", "0x1p2", "1_000", "1,5", "1 2", "d", "1d", ".", "1e", "- 1"} {
		number := appendPlain(nil, []byte(text))
		if value, err := parseFloat(number); err == nil || isExact(number) {
			t.Errorf("%q passes for %v", text, value)
		}
	}
}
