//go:build unix

package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/alecthomas/kong"

	"github.com/gcz/gcz/internal/cli"
)

// valueFlags has a flag for each kind of value that can be completed.
type valueFlags struct {
	Shade string `enum:"dark,light" default:"dark" help:"Pick [one]: it's up to you."`
	Log   string `placeholder:"FILE" help:"Take a file."`
	Using string `short:"U" placeholder:"NAME" help:"Take a codec."`
}

const (
	allFiles = "a b.gcz,edges.tsv,edges.tsv.gcz,folder"
	archives = "a b.gcz,edges.tsv.gcz,folder"
	codecs   = "beside,listed,marked,onpath"
)

var offers = map[string]string{
	"gcz ":               allFiles,
	"gcz -k9 ":           allFiles,
	"gcz -Sdat ":         allFiles,
	"gcz -- -d ":         allFiles,
	"gcunz ":             archives,
	"gcunz -k e":         "edges.tsv.gcz",
	"gcz -d ":            archives,
	"gcz -kt ":           archives,
	"gcz --list -v ":     archives,
	"gcz --deco":         "--decompress",
	"gcunz --kee":        "--keep",
	"gcz -T ":            "",
	"gcz --shade ":       "dark,light",
	"gcz --shade=l":      "light",
	"gcunz --log edges.": "edges.tsv,edges.tsv.gcz",
	"gcz --using ":       codecs,
	"gcz -kU ":           codecs,

	"gczconv a ":       allFiles,
	"gczconv --to m":   "metis,mtx",
	"gczconv --from=w": "webgraph",
	"gczconv --vert":   "--vertices",
}

// installation makes a folder with completions, programs, plugins and files.
func installation(t *testing.T) string {
	t.Helper()
	model := cli.Model()
	model.Flags = append(model.Flags, kong.Must(&valueFlags{}, kong.NoDefaultHelp()).Model.Flags...)
	files, err := generate(model)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{
		"work/a b.gcz", "work/edges.tsv", "work/edges.tsv.gcz", "work/folder/gcz-codec-relative",
		"opt/gcz", "opt/gcz-codec-beside", "bin/gcunz", "bin/gczconv", "bin/gcz-codec-onpath", "bin/gcz-codec-old.bak",
		"my plugins/gcz-codec-listed", "my plugins/gcz-codec-onpath", "my plugins/gcz-codec-folder/file",
	} {
		files[name] = ""
	}
	home := t.TempDir()
	for name, text := range files {
		path := filepath.Join(home, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink("../opt/gcz", filepath.Join(home, "bin/gcz")); err != nil {
		t.Fatal(err)
	}
	return home
}

func TestCompletionsInRealShells(t *testing.T) {
	for shell, noStartupFiles := range map[string]string{"bash": "--norc", "zsh": "-f", "fish": "--no-config"} {
		t.Run(shell, func(t *testing.T) {
			program, home := lookTool(t, shell), installation(t)
			t.Parallel()
			driver, err := filepath.Abs("testdata/complete." + shell)
			if err != nil {
				t.Fatal(err)
			}
			// Only the tools that the scripts need are on PATH, so no installed plugin is found.
			for _, tool := range []string{shell, "mv", "readlink", "sort"} {
				if err := os.Symlink(lookTool(t, tool), filepath.Join(home, "bin", tool)); err != nil {
					t.Fatal(err)
				}
			}
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
			defer cancel()
			for line, want := range offers {
				cmd := exec.CommandContext(ctx, program, noStartupFiles, driver, home+"/completions", line)
				cmd.Dir = home + "/work"
				cmd.Env = []string{"HOME=" + home, "TERM=vt100", "PATH=" + home + "/bin:folder", "GCZ_PLUGIN_PATH=folder:" + home + "/my plugins"}
				out, err := cmd.CombinedOutput()
				if got := matches(string(out)); err != nil || got != want {
					t.Errorf("%q offers %q (%v), want %q", line, got, err, want)
				}
			}
		})
	}
}

// matches evens out how the shells spell and order what they offer.
func matches(output string) string {
	output = strings.NewReplacer(`\ `, " ", "/\n", "\n").Replace(output)
	lines := strings.FieldsFunc(output, func(r rune) bool { return r == '\n' })
	slices.Sort(lines)
	return strings.Join(slices.Compact(lines), ",")
}
