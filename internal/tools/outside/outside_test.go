package outside

import (
	"reflect"
	"runtime"
	"testing"
)

// An ending records how a test would have ended.
type ending struct {
	testing.TB
	how string
}

func (e *ending) Fatal(...any) { e.how = "failed"; runtime.Goexit() }
func (e *ending) Skip(...any)  { e.how = "skipped"; runtime.Goexit() }

func TestMissingProgramsFailOnlyWhereRequired(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("NODE_PATH", "")
	for name, ask := range map[string]func(testing.TB){
		"program": func(t testing.TB) { Program(t, "gcz-no-such-program") },
		"module":  func(t testing.TB) { Python(t, "json", "gcz_no_such_module") },
		"DuckDB":  func(t testing.TB) { DuckDB(t, "", "SELECT 1") },
	} {
		for required, want := range map[string]string{"": "skipped", "1": "failed"} {
			t.Setenv("GCZ_TEST_REQUIRE_TOOLS", required)
			got, done := &ending{TB: t}, make(chan struct{})
			go func() {
				defer close(done)
				ask(got)
			}()
			if <-done; got.how != want {
				t.Errorf("%s, with GCZ_TEST_REQUIRE_TOOLS=%s: %q, want %q", name, required, got.how, want)
			}
		}
	}
}

func TestDuckDB(t *testing.T) {
	got := DuckDB(t, t.TempDir(),
		"COPY (SELECT 9007199254740993 AS n, NULL::VARCHAR AS s) TO 'a.parquet'",
		"FROM 'a.parquet'")[1]
	want := Result{[]string{"n", "s"}, []string{"BIGINT", "VARCHAR"}, [][]any{{"9007199254740993", nil}}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
