package cli

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"gcz":   func() { os.Exit(Main(Gcz)) },
		"gcunz": func() { os.Exit(Main(Gcunz)) },
	})
}

// TestScripts runs the programs as subprocesses. Each script starts with the
// README's sample graph as sample.tsv.
func TestScripts(t *testing.T) {
	sample, err := os.ReadFile("../../testdata/knights.tsv")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0") // or each run takes a second under -race
			return os.WriteFile(filepath.Join(env.WorkDir, "sample.tsv"), sample, 0o600)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"damage": damage, "join": join, "smaller": smaller},
	})
}

// damage cut|flip OFFSET SOURCE TARGET. A negative offset counts from the end.
func damage(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[2]))
	offset, err := strconv.Atoi(args[1])
	ts.Check(err)
	if offset = (offset + len(data)) % len(data); args[0] == "cut" {
		data = data[:offset]
	} else {
		data[offset] ^= 1
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[3]), data, 0o600))
}

// join FIRST SECOND TARGET
func join(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), []byte(ts.ReadFile(args[0])+ts.ReadFile(args[1])), 0o600))
}

// smaller FILE BYTES
func smaller(ts *testscript.TestScript, _ bool, args []string) {
	limit, err := strconv.Atoi(args[1])
	ts.Check(err)
	if size := len(ts.ReadFile(args[0])); size >= limit {
		ts.Fatalf("%s has %d bytes", args[0], size)
	}
}
