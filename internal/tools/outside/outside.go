// Package outside finds the programs that tests need and Go does not bring.
//
// A test that asks for one that is missing is skipped, so that the tests pass with
// Go alone. CI sets GCZ_TEST_REQUIRE_TOOLS, which makes that a failure.
package outside

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"testing"
)

// Required reports whether a missing program is a failure.
func Required() bool { return os.Getenv("GCZ_TEST_REQUIRE_TOOLS") != "" }

// Missing ends a test that lacks a program, for the reason given.
func Missing(t testing.TB, reason error) {
	t.Helper()
	if Required() {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Program returns the path of a program, given its name on PATH or its path.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, err)
	}
	return path
}

// findModules does not import them, which for pandas would take half a second.
const findModules = `
import importlib.util, sys
for name in sys.argv[1:]:
    if not importlib.util.find_spec(name):
        sys.exit("no module " + name)
`

// Python returns the path of Debian's Python, which must have the given modules.
// Debian's modules are for that one alone, and it need not be the one on PATH.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	python := Program(t, "/usr/bin/python3")
	out, err := exec.CommandContext(t.Context(), python, append([]string{"-c", findModules}, modules...)...).CombinedOutput()
	if err != nil {
		Missing(t, fmt.Errorf("%s: %w: %s", python, err, out))
	}
	return python
}

// Run runs a program and returns its standard output. The test fails if the program does.
// Python is set to be repeatable, to speak UTF-8 and to leave no compiled files.
func Run(t testing.TB, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	command.Env = append(os.Environ(), "PYTHONHASHSEED=0", "PYTHONUTF8=1", "PYTHONDONTWRITEBYTECODE=1", "OPENBLAS_NUM_THREADS=1")
	return string(output(t, command))
}

func output(t testing.TB, command *exec.Cmd) []byte {
	t.Helper()
	var messages bytes.Buffer
	command.Stderr = &messages
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", command.Path, err, out, &messages)
	}
	return out
}
