// Package scripttest runs the testscript files of the programs, and has the commands that those use.
package scripttest

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/gcz/gcz/internal/tools/outside"
)

// Run runs the scripts in the folder testdata. Each starts with a copy of a sample graph as sample.tsv.
func Run(t *testing.T, samplePath string) {
	t.Helper()
	sample, err := os.ReadFile(samplePath)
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
			case "tmpfile":
				return HasUnnamedFiles(t.TempDir()), nil
			case "parallel": // CI must have it; moreutils has another program of that name
				version, _ := exec.Command("parallel", "--version").Output()
				return bytes.HasPrefix(version, []byte("GNU parallel")) || outside.Required(), nil
			}
			return false, fmt.Errorf("unknown condition %q", name)
		},
	})
}

var commands = map[string]func(*testscript.TestScript, bool, []string){
	"damage": damage, "join": join, "smaller": smaller, "exits": exits, "holds": holds,
	"repeat": repeat, "named": named, "date": date, "has": has, "pack": pack,
}
