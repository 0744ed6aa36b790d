package parquet

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/convert/converttest"
	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/internal/tools/outside"
)

// A query is SQL, and the answer that it should have.
type query struct {
	sql     string
	columns string // names and types
	rows    converttest.Rows
}

func ask(t *testing.T, dir string, queries ...query) {
	t.Helper()
	var statements []string
	for _, q := range queries {
		statements = append(statements, q.sql)
	}
	for i, result := range outside.DuckDB(t, dir, statements...) {
		var columns []string
		for j, name := range result.Columns {
			columns = append(columns, name+" "+result.Types[j])
		}
		q := queries[i]
		if got := strings.Join(columns, ", "); q.columns != "" && got != q.columns {
			t.Errorf("%s: columns %q, want %q", q.sql, got, q.columns)
		}
		converttest.Compare(t, q.sql, result.Rows, q.rows)
	}
}

func TestDuckDBReadsTheSameValues(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	hostile := append(converttest.HostileRows(), []any{"", "nul\x00", "\x1b"})
	converttest.WriteFile(t, dir, "hostile.parquet", Format.Write, converttest.Graph(t, converttest.Edges([]string{`a.b,"c"`}, hostile)))

	typed := converttest.Edges([]string{"weight", "count", "code", "hash", "none"}, converttest.Rows{
		{"-9223372036854775808", "2", "0.1", "9007199254740993", "007", "9223372036854775808", ""},
		{"2", "3", "", "", "8", "1", nil},
		{"2", "2", "-inf", nil, "", nil, nil},
	})
	typed.Undirected = []bool{false, true, false}
	g := converttest.Graph(t, typed, converttest.Vertices([]string{"ID"}, converttest.Rows{{"7", "2.5"}}))
	converttest.WriteFile(t, dir, "typed.parquet", Format.Write, g)
	converttest.WriteFile(t, dir, "vertices.parquet", Format.WriteVertices, g)

	ask(t, dir,
		query{"FROM 'hostile.parquet'", `source VARCHAR, target VARCHAR, a.b,"c" VARCHAR`, hostile},
		query{"FROM 'typed.parquet'",
			"source BIGINT, target BIGINT, weight DOUBLE, count BIGINT, code VARCHAR, hash VARCHAR, none VARCHAR, directed BOOLEAN",
			converttest.Rows{
				{"-9223372036854775808", "2", "0.1", "9007199254740993", "007", "9223372036854775808", "", "true"},
				{"2", "3", nil, nil, "8", "1", nil, "false"},
				{"2", "2", "-Infinity", nil, "", nil, nil, "true"},
			}},
		query{"FROM 'vertices.parquet'", "id BIGINT, ID_2 DOUBLE",
			converttest.Rows{{"-9223372036854775808", nil}, {"2", nil}, {"3", nil}, {"7", "2.5"}}},
		query{"SELECT DISTINCT compression FROM parquet_metadata('*.parquet')", "", converttest.Rows{{"ZSTD"}}})
}

func TestPartsMakeOneTable(t *testing.T) {
	t.Parallel()
	numbers := converttest.Edges([]string{"w"}, converttest.Rows{{"1", "2", "3"}})
	names := converttest.Edges([]string{"label", "w"}, converttest.Rows{{"a", "b", "x", "0.5"}})
	const columns = "source VARCHAR, target VARCHAR, w DOUBLE, label VARCHAR"
	rows := converttest.Rows{{"1", "2", "3", nil}, {"a", "b", "0.5", "x"}}
	dir := t.TempDir()
	for i, part := range []tabular.Batches{tabular.Of(), tabular.Of(numbers), tabular.Of(names)} {
		g, err := tabular.OpenPart(part, tabular.Of(numbers, names), 0)
		if err != nil {
			t.Fatal(err)
		}
		converttest.WriteFile(t, dir, fmt.Sprintf("%d.parquet", i), Format.Write, g)
	}
	ask(t, dir, query{"FROM '0.parquet'", columns, nil}, query{"FROM '1.parquet'", columns, rows[:1]},
		query{"FROM '2.parquet'", columns, rows[1:]}, query{"FROM '*.parquet'", columns, rows})
}

// manyEdges has an edge from i to i/3, and on each fifth of them a name that no other has.
func manyEdges(t *testing.T, count, inBatch int) *tabular.Graph {
	var batches []*tabular.Batch
	for i := range count {
		if i%inBatch == 0 {
			batches = append(batches, &tabular.Batch{EdgeColumns: []tabular.Column{{Name: "name"}}})
		}
		b := batches[len(batches)-1]
		b.Sources, b.Targets = append(b.Sources, uint32(b.IDs.Len())), append(b.Targets, uint32(b.IDs.Len()+1))
		b.IDs.AppendInteger(int64(i))
		b.IDs.AppendInteger(int64(i / 3))
		name, column := "", &b.EdgeColumns[0]
		if i%5 == 0 {
			name = "the edge " + strconv.Itoa(i)
		}
		column.Append([]byte(name))
		column.Missing = append(column.Missing, name == "")
	}
	return converttest.Graph(t, batches...)
}

// The names outgrow their dictionary in the first row group, and start a new one in the second.
func TestRowGroups(t *testing.T) {
	if testing.Short() {
		t.Skip("writes a million rows")
	}
	t.Parallel()
	dir := t.TempDir()
	converttest.WriteFile(t, dir, "a.parquet", Format.Write, manyEdges(t, groupRows+1000, 300_000))
	ask(t, dir,
		query{"SELECT row_group_num_rows FROM parquet_metadata('a.parquet') WHERE column_id = 0", "",
			converttest.Rows{{strconv.Itoa(groupRows)}, {"1000"}}},
		query{`SELECT count(*) FROM read_parquet('a.parquet', file_row_number = true) WHERE source = file_row_number AND target = source // 3
			AND name IS NOT DISTINCT FROM if(source % 5 = 0, 'the edge ' || source, NULL)`, "",
			converttest.Rows{{strconv.Itoa(groupRows + 1000)}}},
		query{"SELECT source FROM 'a.parquet' WHERE name = 'the edge 999995'", "", converttest.Rows{{"999995"}}})
}

func TestBytesDependOnTheRowsAlone(t *testing.T) {
	const count = 70_000
	want, _, err := converttest.Write(t, Format.Write, manyEdges(t, count, count))
	if err != nil {
		t.Fatal(err)
	}
	var got bytes.Buffer
	if err := Format.Write(t.Context(), &got, manyEdges(t, count, 777), &convert.Options{Threads: 1}); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(got.Bytes(), want) {
		t.Error("other batches and threads give another file")
	}
}

func TestRefusesTextThatIsNotUTF8(t *testing.T) {
	for _, b := range []*tabular.Batch{
		converttest.Edges(nil, converttest.Rows{{"a", "caf\xe9"}}),
		converttest.Edges([]string{"c"}, converttest.Rows{{"a", "b", "caf\xe9"}}),
		converttest.Edges([]string{"caf\xe9"}, nil),
	} {
		_, _, err := converttest.Write(t, Format.Write, converttest.Graph(t, b))
		if err == nil || !strings.Contains(err.Error(), `"caf\xe9"`) || !strings.Contains(err.Error(), "not UTF-8") {
			t.Errorf("got %v", err)
		}
	}
}

func TestReportsAFailedWrite(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if err := Format.Write(t.Context(), w, manyEdges(t, 3, 3), &convert.Options{Threads: 1}); err == nil {
		t.Error("no error")
	}
}
