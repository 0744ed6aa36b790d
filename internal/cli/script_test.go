package cli

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/gcz/gcz/pkg/gcz"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"gcz":   func() { os.Exit(Main(Gcz)) },
		"gcunz": func() { os.Exit(Main(Gcunz)) },

		"gcz-codec-moody": serveMoody,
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
		Cmds: commands,
		Condition: func(name string) (bool, error) {
			switch name {
			case "root":
				return os.Geteuid() == 0, nil
			case "parallel": // CI must have it; moreutils has another program of that name
				version, _ := exec.Command("parallel", "--version").Output()
				return bytes.HasPrefix(version, []byte("GNU parallel")) || os.Getenv("GCZ_TEST_REQUIRE_TOOLS") != "", nil
			}
			return false, fmt.Errorf("unknown condition %q", name)
		},
	})
}

var commands = map[string]func(*testscript.TestScript, bool, []string){
	"damage": damage, "join": join, "smaller": smaller, "exits": exits, "holds": holds,
	"repeat": repeat, "named": named, "date": date, "has": has,
}

// exits STATUS PROGRAM ARGUMENT...
func exits(ts *testscript.TestScript, _ bool, args []string) {
	err, status := ts.Exec(args[1], args[2:]...), 0
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	if ts.Check(err); strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d", status)
	}
}

// holds FOLDER NAME... lists all that is in a folder, and so finds litter.
func holds(ts *testscript.TestScript, _ bool, args []string) {
	entries, err := os.ReadDir(ts.MkAbs(args[0]))
	ts.Check(err)
	var names []string
	for _, entry := range entries {
		if entry.Name() != ".tmp" { // testscript's own
			names = append(names, entry.Name())
		}
	}
	if !slices.Equal(names, slices.Sorted(slices.Values(args[1:]))) {
		ts.Fatalf("%s holds %q", args[0], names)
	}
}

// repeat COUNT SOURCE|zero TARGET
func repeat(ts *testscript.TestScript, _ bool, args []string) {
	count, err := strconv.Atoi(args[0])
	ts.Check(err)
	unit := "\x00"
	if args[1] != "zero" {
		unit = ts.ReadFile(args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), []byte(strings.Repeat(unit, count)), 0o600))
}

// named NAME TARGET writes an archive that holds any name, with Go's escapes.
func named(ts *testscript.TestScript, _ bool, args []string) {
	name, err := strconv.Unquote(`"` + args[0] + `"`)
	ts.Check(err)
	var archive bytes.Buffer
	w, err := gcz.NewWriter(&archive, &gcz.WriterOptions{Header: gcz.Header{Name: name}})
	ts.Check(err)
	_, err = w.Write([]byte("payload\n"))
	ts.Check(errors.Join(err, w.Close(), os.WriteFile(ts.MkAbs(args[1]), archive.Bytes(), 0o600)))
}

// date FILE TIME
func date(ts *testscript.TestScript, _ bool, args []string) {
	when, err := time.Parse(time.RFC3339Nano, args[1])
	ts.Check(err)
	ts.Check(os.Chtimes(ts.MkAbs(args[0]), when, when))
}

// has FILE MODE TIME
func has(ts *testscript.TestScript, _ bool, args []string) {
	info, err := os.Stat(ts.MkAbs(args[0]))
	ts.Check(err)
	mode, when := fmt.Sprintf("%o", info.Mode().Perm()), info.ModTime().UTC().Format(time.RFC3339Nano)
	if mode != args[1] && runtime.GOOS != "windows" || when != args[2] {
		ts.Fatalf("%s has mode %s and time %s", args[0], mode, when)
	}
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
