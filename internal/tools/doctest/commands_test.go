//go:build unix

package doctest

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/tools/outside"
)

// The README's commands get a fresh copy of the checkout, and must install gcz themselves.
func TestReadmeCommands(t *testing.T) {
	s := newShell(t)
	for _, name := range files(t) {
		s.copyIn(t, name, name)
	}
	s.mustRun(t, withoutTests(t, commandsOf(t, "README.md")))
}

// The manual's commands get gcz, and the files that they name.
func TestGuideCommands(t *testing.T) {
	s := newShell(t)
	root, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"edges.tsv", "g.mtx", "graphs/a.tsv", "graphs/b.tsv"} {
		s.copyIn(t, "testdata/knights.tsv", name)
	}
	s.mustRun(t, []string{fmt.Sprintf("go install -C %q ./cmd/...", root), "gzip g.mtx"})
	t.Run("usage", func(t *testing.T) { s.mustRun(t, commandsOf(t, "docs/guide/usage.md")) })
	t.Run("convert", func(t *testing.T) {
		s := shell{s.bash, t.TempDir(), s.bin}
		s.copyIn(t, "testdata/knights.tsv", "edges.tsv")
		s.mustRun(t, append([]string{"gcz -k edges.tsv"}, commandsOf(t, "docs/guide/convert.md")...))
	})
	t.Run("recipes", func(t *testing.T) { testRecipes(t, shell{s.bash, t.TempDir(), s.bin}) })
}

func TestFailuresAreSeen(t *testing.T) {
	s := newShell(t)
	for command, fails := range map[string]bool{
		"false | cat":         true,
		"false && echo fine":  true,
		"yes | head # a look": false,
	} {
		if _, err := s.run(t, []string{command, "true"}); (err != nil) != fails {
			t.Errorf("%s: got %v", command, err)
		}
	}
}

func commandsOf(t *testing.T, name string) []string {
	t.Helper()
	commands := parse(read(t, name)).commands
	if len(commands) == 0 {
		t.Fatalf("%s shows no command", name)
	}
	return commands
}

var comment = regexp.MustCompile(`\s+#.*`)

// withoutTests drops the commands that would run this very test, once it has
// found that they are what CI runs.
func withoutTests(t *testing.T, commands []string) (rest []string) {
	t.Helper()
	ci := read(t, ".ci/run")
	for _, command := range commands {
		switch bare := comment.ReplaceAllString(command, ""); {
		case strings.TrimPrefix(bare, "./") == ".ci/run":
		case !strings.Contains(bare, "go test"):
			rest = append(rest, command)
		case !strings.Contains(ci, "\nstep "+bare+"\n"):
			t.Errorf("%q is not a step of .ci/run", bare)
		}
	}
	return rest
}

// A shell runs commands in a temporary folder. What they install goes to another, which is first on PATH.
type shell struct{ bash, dir, bin string }

func newShell(t *testing.T) shell {
	t.Helper()
	if testing.Short() {
		t.Skip("builds the programs")
	}
	return shell{outside.Program(t, "bash"), t.TempDir(), t.TempDir()}
}

func (s shell) copyIn(t *testing.T, from, to string) {
	t.Helper()
	from, to = filepath.Join("../../..", from), filepath.Join(s.dir, to)
	info, err := os.Stat(from)
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(from)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(os.MkdirAll(filepath.Dir(to), 0o777), os.WriteFile(to, data, info.Mode())); err != nil {
		t.Fatal(err)
	}
}

// run stops at the first command that fails anywhere in its pipeline. A
// program that head cuts off dies of SIGPIPE, which is no failure.
func (s shell) run(t *testing.T, commands []string) ([]byte, error) {
	t.Helper()
	script := []string{"set -o pipefail"}
	for _, command := range commands {
		passes := "0"
		if strings.Contains(command, "| head") {
			passes = "0 | 141"
		}
		script = append(script,
			"echo '$ "+strings.ReplaceAll(command, "'", `'\''`)+"'", command, "case $? in "+passes+") ;; *) exit 1 ;; esac")
	}
	bash := exec.CommandContext(t.Context(), s.bash, "-c", strings.Join(script, "\n"))
	bash.Dir = s.dir
	bash.Env = append(bash.Environ(), "GOBIN="+s.bin, "PATH="+s.bin+":"+os.Getenv("PATH"))
	return bash.CombinedOutput()
}

func (s shell) mustRun(t *testing.T, commands []string) {
	t.Helper()
	out, err := s.run(t, commands)
	if err != nil {
		t.Fatalf("the last of these commands failed: %v\n%s", err, out)
	}
	t.Logf("%s", out)
}
