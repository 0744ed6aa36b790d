package parquet

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"

	"github.com/gcz/gcz/internal/convert/converttest"
	"github.com/gcz/gcz/internal/tools/outside"
)

// fromDuckDB returns the file that DuckDB writes for each query. Options for COPY may follow a query, after " WITH ".
func fromDuckDB(t *testing.T, queries ...string) (files [][]byte) {
	t.Helper()
	dir := t.TempDir()
	var statements []string
	for i, q := range queries {
		q, options, _ := strings.Cut(q, " WITH ")
		statements = append(statements, fmt.Sprintf("COPY (%s) TO '%d' (%s)", q, i, strings.TrimSuffix("FORMAT parquet,"+options, ",")))
	}
	outside.DuckDB(t, dir, statements...)
	for i := range queries {
		file, err := os.ReadFile(filepath.Join(dir, strconv.Itoa(i)))
		if err != nil || !Starts(file) {
			t.Fatalf("%s: it starts with %.8q: %v", queries[i], file, err)
		}
		files = append(files, file)
	}
	return files
}

func read(t testing.TB, file []byte, o ReadOptions) (names []string, rows converttest.Rows, _ error) {
	return converttest.EdgeRows(Read(t.Context(), bytes.NewReader(file), int64(len(file)), o))
}

func TestValuesOfEachType(t *testing.T) {
	t.Parallel()
	cases := [][2]string{
		{"true", "true"}, {"false", "false"},
		{"(-128)::TINYINT", "-128"}, {"(-5)::INTEGER", "-5"}, {"'-9223372036854775808'::BIGINT", "-9223372036854775808"},
		{"255::UTINYINT", "255"}, {"18446744073709551615::UBIGINT", "18446744073709551615"},
		{"0.1::FLOAT", "0.1"}, {"1e10::FLOAT", "1e+10"}, {"0.1::DOUBLE + 0.2::DOUBLE", "0.30000000000000004"},
		{"1234567890123::DOUBLE", "1234567890123"}, {"pow(2, 62)", "4.611686018427388e+18"}, {"5e-324", "5e-324"}, {"'-0'::DOUBLE", "-0"},
		{"'nan'::DOUBLE", "NaN"}, {"'inf'::DOUBLE", "Inf"}, {"'-inf'::FLOAT", "-Inf"},
		{"1.5::DECIMAL(4, 2)", "1.50"}, {"(-0.005)::DECIMAL(18, 3)", "-0.005"}, {"(-12)::DECIMAL(30, 0)", "-12"},
		{"'-12345678901234567890.0123456789'::DECIMAL(38, 10)", "-12345678901234567890.0123456789"}, {"0::DECIMAL(38, 1)", "0.0"},
		{"DATE '1969-12-31'", "1969-12-31"}, {"TIME '01:02:03.5'", "01:02:03.5"}, {"TIME '24:00:00'", "24:00:00"},
		{"TIMESTAMP '1600-02-29 23:59:59.000001'", "1600-02-29T23:59:59.000001"},
		{"TIMESTAMP_MS '2020-01-02 03:04:05.678'", "2020-01-02T03:04:05.678"},
		{"TIMESTAMP_NS '2020-01-02 03:04:05.123456789'", "2020-01-02T03:04:05.123456789"},
		{"TIMESTAMPTZ '2020-01-02 03:04:05+02'", "2020-01-02T01:04:05Z"},
		{"INTERVAL '14 months 3 days 4.05 seconds'", "P14M3DT4.050S"},
		{"UUID 'f0e1d2c3-0405-0607-0809-0a0b0c0d0e0f'", "f0e1d2c3-0405-0607-0809-0a0b0c0d0e0f"},
		{"''", ""}, {"'007'", "007"}, {`'caf\xE9\x00'::BLOB`, "caf\xe9\x00"}, {"'b'::ENUM('a', 'b')", "b"},
	}
	columns := []string{"i AS source", "i AS target", "NULL AS nothing"}
	want := converttest.Rows{{"0", "0", nil}, {"1", "1", nil}}
	for i, c := range cases {
		columns = append(columns, fmt.Sprintf("if(i = 1, %s, NULL) AS c%d", c[0], i))
		want[0], want[1] = append(want[0], nil), append(want[1], c[1])
	}
	sql := "SELECT " + strings.Join(columns, ", ") + " FROM range(2) t(i)"
	files := fromDuckDB(t, sql, sql+" WITH PARQUET_VERSION v2", "SELECT 4294967295::UINTEGER AS source, 0 AS target")
	for i, want := range []converttest.Rows{want, want, {{"4294967295", "0"}}} {
		_, got, err := read(t, files[i], ReadOptions{Note: func(note string) { t.Error(note) }})
		if err != nil {
			t.Fatal(err)
		}
		converttest.Compare(t, "values", got, want)
	}
}

// DuckDB writes neither of these.
func TestInt96AndFloat16(t *testing.T) {
	const nanoseconds uint64 = 3600e9 + 1
	noon := parquet.Int96Value(deprecated.Int96{uint32(nanoseconds % (1 << 32)), uint32(nanoseconds >> 32), 2451545})
	if got := string(printPhysical(nil, noon)); got != "2000-01-01T01:00:00.000000001" {
		t.Errorf("Int96: %s", got)
	}
	for bits, want := range map[string]string{
		"003c": "1", "00c1": "-2.5", "ff7b": "65504", "0100": "5.960464477539063e-08", "007c": "Inf", "007e": "NaN",
	} {
		value, _ := hex.DecodeString(bits)
		if got := string(printFloat16(nil, parquet.FixedLenByteArrayValue(value))); got != want {
			t.Errorf("Float16 %s: %s, want %s", bits, got, want)
		}
	}
}

func TestRowGroupsAndCodecs(t *testing.T) {
	t.Parallel()
	const count = 5000
	padding := strings.Repeat("x", 700) // so that a batch ends within a row group
	var (
		queries []string
		want    converttest.Rows
	)
	for _, options := range []string{"snappy", "gzip", "zstd, PARQUET_VERSION v2", "brotli", "lz4_raw", "uncompressed"} {
		queries = append(queries, fmt.Sprintf(`SELECT i AS source, 'v' || i %% 7 AS target, if(i %% 3 = 0, NULL, '%s' || i) AS label
			FROM range(%d) t(i) WITH ROW_GROUP_SIZE 2048, COMPRESSION %s`, padding, count, options))
	}
	for i := range count {
		want = append(want, []any{strconv.Itoa(i), "v" + strconv.Itoa(i%7), nil})
		if i%3 != 0 {
			want[i][2] = padding + strconv.Itoa(i)
		}
	}
	for i, file := range fromDuckDB(t, queries...) {
		_, got, err := read(t, file, ReadOptions{})
		if err != nil {
			t.Errorf("file %d: %v", i, err)
		}
		converttest.Compare(t, fmt.Sprint("file ", i), got, want)
	}
}

func TestChoiceOfEnds(t *testing.T) {
	t.Parallel()
	const unnamed = "SELECT [1] AS l, 'x' AS a, {'p': 1, 'q': 2} AS s, 'y' AS b, 'z' AS c"
	cases := []struct {
		sql  string
		ends [2]string
		want []string // parts of the outcome
	}{
		{`SELECT 1 AS w, 2 AS "ToNodeId", 3 AS "FromNodeId"`, [2]string{}, []string{"[w] [[3 2 1]] []"}},
		{"SELECT 1 AS src, 2 AS dst, 3 AS w LIMIT 0", [2]string{}, []string{"[w] [] []"}},
		{unnamed, [2]string{}, []string{"[c] [[x y z]]", `"a" and "b" are taken for the ends`, `left out: the columns "l", "s"`}},
		{unnamed, [2]string{"c", "2"}, []string{"[b] [[z x y]] [lists"}},
		{unnamed, [2]string{"a", "6"}, []string{`"6" is not among the columns "l", "a"`}},
		{unnamed, [2]string{"a", "l"}, []string{`"l" is nested`}},
		{unnamed, [2]string{"a", "2"}, []string{"must be two columns"}},
		{"SELECT 0.5::DOUBLE AS w, 1 AS a, 2 AS b", [2]string{}, []string{"do not look like ids; --ends"}},
		{"SELECT 1 AS a, [2] AS b", [2]string{}, []string{"need two columns"}},
		{"SELECT i AS source, nullif(i, 2) AS target FROM range(5) t(i)", [2]string{}, []string{"row 3", `null in the column "target"`}},
	}
	var queries []string
	for _, c := range cases {
		queries = append(queries, c.sql)
	}
	for i, file := range fromDuckDB(t, queries...) {
		var notes []string
		names, rows, err := read(t, file, ReadOptions{cases[i].ends, func(note string) { notes = append(notes, note) }})
		got := fmt.Sprint(names, rows, notes, err)
		for _, part := range cases[i].want {
			if !strings.Contains(got, part) {
				t.Errorf("%s, with the ends %q: %s, want %s", cases[i].sql, cases[i].ends, got, part)
			}
		}
	}
}

func TestReadsWhatItWrites(t *testing.T) {
	for _, want := range []converttest.Rows{converttest.HostileRows(), nil} {
		file, _, err := converttest.Write(t, Format.Write, converttest.Graph(t, converttest.Edges([]string{"label"}, want)))
		if err != nil || !Starts(file) {
			t.Fatalf("it starts with %.8q: %v", file, err)
		}
		names, got, err := read(t, file, ReadOptions{})
		if err != nil || !slices.Equal(names, []string{"label"}) {
			t.Errorf("columns %q, error %v", names, err)
		}
		converttest.Compare(t, "edges", got, want)
	}
	if Starts([]byte("PAR1\tTHRB\n")) {
		t.Error("an edge list of genes is taken for Parquet")
	}
}

// Parquet has no checksum over all of a file, so some damage goes unseen. None may panic or hang, or lose a row in silence.
func TestDamage(t *testing.T) {
	t.Parallel()
	const count, firstHeaderEnd = 40, 16
	sql := fmt.Sprintf("SELECT i AS source, 'v' || i %% 3 AS target, nullif(i, 2)::DECIMAL(20, 1) AS w FROM range(%d) t(i)", count)
	for _, file := range fromDuckDB(t, sql+" WITH COMPRESSION uncompressed", sql+" WITH COMPRESSION uncompressed, PARQUET_VERSION v2") {
		footer := len(file) - 8 - int(binary.LittleEndian.Uint32(file[len(file)-8:]))
		for at := range file {
			if _, _, err := read(t, file[:at], ReadOptions{}); err == nil {
				t.Errorf("no error for the first %d bytes", at)
			}
			damages := []string{"\x00", "\xff"}
			if at < firstHeaderEnd {
				damages = append(damages, "\xfe\xff\xff\xff\x0f") // in Thrift, a count of 2^31 - 1
			}
			if at >= footer {
				damages[1] = "\xfc\xff\xff\xff\xff\x07" // in Thrift, a list of 2^31 - 1 structures
			}
			for _, damage := range damages {
				damaged := slices.Clone(file)
				copy(damaged[at:], damage)
				if _, rows, err := read(t, damaged, ReadOptions{}); err == nil && len(rows) != count {
					t.Errorf("%q at %d: %d rows and no error", damage, at, len(rows))
				}
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, rows := range []converttest.Rows{converttest.HostileRows(), {{"1", "2", "0.5"}, {"2", "3", nil}, {"3", "1", "7"}}} {
		file, _, err := converttest.Write(f, Format.Write, converttest.Graph(f, converttest.Edges([]string{"label"}, rows)))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		for b, err := range Read(t.Context(), bytes.NewReader(file), int64(len(file)), ReadOptions{}) {
			if err != nil {
				return
			}
			for _, c := range b.EdgeColumns {
				if c.Len() != len(b.Sources) {
					t.Fatalf("%d edges have %d values", len(b.Sources), c.Len())
				}
			}
			break // a few bytes may rightly hold any number of rows
		}
	})
}
