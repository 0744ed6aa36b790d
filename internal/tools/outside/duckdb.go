package outside

import (
	"bytes"
	"cmp"
	_ "embed" // for the script
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

//go:embed duckdb.js
var duckDBScript string

// A Result is DuckDB's answer to a statement.
type Result struct {
	Columns []string
	Types   []string // such as BIGINT or VARCHAR
	Rows    [][]any  // each value is nil for NULL, and otherwise a string
}

// DuckDB runs SQL in one new database in memory, and returns a Result for each
// of the statements. File names are relative to dir. The test fails if a statement does.
func DuckDB(t testing.TB, dir string, statements ...string) (results []Result) {
	t.Helper()
	input, err := json.Marshal(statements)
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), Program(t, "node"), "-e", duckDBScript, "--", findDuckDB(t))
	command.Dir, command.Stdin = dir, bytes.NewReader(input)
	if err := json.Unmarshal(output(t, command), &results); err != nil {
		t.Fatalf("DuckDB's answer: %v", err)
	}
	return results
}

// findDuckDB returns the folder of npm's package: on NODE_PATH, or where .ci/run installs it.
func findDuckDB(t testing.TB) string {
	t.Helper()
	const name = "@duckdb/node-api"
	cache := cmp.Or(os.Getenv("XDG_CACHE_HOME"), filepath.Join(os.Getenv("HOME"), ".cache"))
	folders := append(filepath.SplitList(os.Getenv("NODE_PATH")), filepath.Join(cache, "gcz", "node", "node_modules"))
	for _, modules := range folders {
		if _, err := os.Stat(filepath.Join(modules, name)); err == nil {
			return filepath.Join(modules, name)
		}
	}
	Missing(t, fmt.Errorf("npm's %s is in none of %q", name, folders))
	return ""
}
