package delimited

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/convert/converttest"
	"github.com/gcz/gcz/internal/load"
	"github.com/gcz/gcz/internal/tools/outside"
)

var formats = []convert.Format{CSV, TSV}

const columnName = "a \"name\", with\ta tab"

// A sample is a file, and its rows with the heading first.
type sample struct {
	path string
	rows converttest.Rows
}

// writeSamples writes hostile edges, and a table of vertices that has one column and an empty id.
func writeSamples(t *testing.T) (samples []sample) {
	dir := t.TempDir()
	edges := append(converttest.HostileRows(), []any{"", "", ""})
	vertices := converttest.Rows{{""}, {" "}, {"#a"}, {"b"}}
	for _, f := range formats {
		g := converttest.Graph(t, converttest.Edges([]string{columnName}, edges))
		path := converttest.WriteFile(t, dir, "edges."+f.Name, f.Write, g)
		samples = append(samples, sample{path, append(converttest.Rows{{"source", "target", columnName}}, edges...)})

		g = converttest.Graph(t, converttest.Vertices(nil, vertices))
		path = converttest.WriteFile(t, dir, "vertices."+f.Name, f.WriteVertices, g)
		samples = append(samples, sample{path, append(converttest.Rows{{"id"}}, vertices...)})
	}
	return samples
}

// emptyForMissing is for the readers that do not tell the two apart.
func emptyForMissing(rows converttest.Rows) (filled converttest.Rows) {
	for _, row := range rows {
		row = slices.Clone(row)
		for i := range row {
			row[i], _ = row[i].(string)
		}
		filled = append(filled, row)
	}
	return filled
}

func TestPandasReadsTheSameText(t *testing.T) {
	t.Parallel()
	samples, args := writeSamples(t), []string{"testdata/read.py"}
	for _, s := range samples {
		args = append(args, s.path)
	}
	var tables []converttest.Rows
	if err := json.Unmarshal([]byte(outside.Run(t, outside.Python(t, "pandas"), args...)), &tables); err != nil {
		t.Fatal(err)
	}
	for i, s := range samples {
		converttest.Compare(t, s.path, tables[i], emptyForMissing(s.rows))
	}
}

// DuckDB is left to guess the separator, the quotes and whether there are comments.
func TestDuckDBReadsTheSameText(t *testing.T) {
	t.Parallel()
	samples := writeSamples(t)
	var queries []string
	for _, s := range samples {
		queries = append(queries, fmt.Sprintf("FROM read_csv('%s', header = false, all_varchar = true, allow_quoted_nulls = false)", s.path))
	}
	for i, result := range outside.DuckDB(t, "", queries...) {
		converttest.Compare(t, samples[i].path, result.Rows, samples[i].rows)
	}
}

// Each text is also tried alone, where it weighs more in the guess at what the file is.
func TestGczReadsTheSameText(t *testing.T) {
	tables := []converttest.Rows{converttest.HostileRows()}
	for _, text := range converttest.Hostile {
		tables = append(tables, converttest.Rows{{text, "b", text}, {"b", text, text}})
	}
	for _, f := range formats {
		for _, rows := range tables {
			file, _, err := converttest.Write(t, f.Write, converttest.Graph(t, converttest.Edges([]string{columnName}, rows)))
			if err != nil {
				t.Fatal(err)
			}
			o := &load.Options{Threads: 1, Warn: func(err error) { t.Errorf("%.80q: %v", file, err) }}
			names, got, err := converttest.EdgeRows(load.Text(t.Context(), bytes.NewReader(file), o))
			if err != nil || !slices.Equal(names, []string{columnName}) {
				t.Errorf("%.80q: columns %q, error %v", file, names, err)
			}
			converttest.Compare(t, f.Name, emptyForMissing(got), emptyForMissing(rows))
		}
	}
}

func TestOnlyWhatNeedsQuotesHasThem(t *testing.T) {
	g := converttest.Graph(t, converttest.Edges(nil, converttest.Rows{{"a b", "c,d"}, {"<http://x/#y>", "caf\xe9"}, {"#a", `b"`}}))
	for i, want := range []string{
		"source,target\na b,\"c,d\"\n<http://x/#y>,caf\xe9\n\"#a\",\"b\"\"\"\n",
		"source\ttarget\na b\tc,d\n<http://x/#y>\tcaf\xe9\n\"#a\"\t\"b\"\"\"\n",
	} {
		if got, _, err := converttest.Write(t, formats[i].Write, g); err != nil || string(got) != want {
			t.Errorf("got %q and error %v, want %q", got, err, want)
		}
	}
}
