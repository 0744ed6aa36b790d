// Package examples_test follows docs/dev/plugins.md as a reader would.
package examples_test

import (
	"bytes"
	"go/format"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

const module = "github.com/gcz/gcz"

var (
	goFile  = regexp.MustCompile("(?s)```go\n// (\\w+\\.go)\n(.*?)```")
	command = regexp.MustCompile(`(?m)^\$ (.*)$`)
	heading = regexp.MustCompile(`(?m)^## `)
)

// Offline, go mod tidy fails for want of what our dependencies' own tests
// import. This stands in for it, with the versions that gcz itself requires.
const offlineTidy = `sed '/^module /d; /^go /d' "$GCZ/go.mod" >> go.mod
go mod edit -require ` + module + `@v0.0.0
cp "$GCZ/go.sum" .`

func TestPluginsPage(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the page's commands are for a Unix shell")
	}
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	dependOnSources(t, root)
	bin := t.TempDir()
	t.Setenv("GCZ", root)
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("GOPROXY", "off")
	t.Setenv("GOWORK", "off")
	t.Setenv("GOFLAGS", "-buildvcs=false")
	shell(t, bin, `go build -C "$GCZ" -o "$PWD" ./cmd/... ./plugins/gcz-codec-k2tree`)
	page, err := os.ReadFile(filepath.Join(root, "docs", "dev", "plugins.md"))
	if err != nil {
		t.Fatal(err)
	}

	t.Run("Go", func(t *testing.T) {
		dir, tutorial := t.TempDir(), section(t, page, "Write one in Go")
		for _, file := range goFile.FindAllStringSubmatch(tutorial, -1) {
			name, source := file[1], []byte(file[2])
			if formatted, err := format.Source(source); err != nil || !bytes.Equal(formatted, source) {
				t.Errorf("%s is not as gofmt would have it (%v)", name, err)
			}
			if err := os.WriteFile(filepath.Join(dir, name), source, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		shell(t, dir, strings.Replace(commands(t, tutorial), "go mod tidy", offlineTidy, 1))
		needsPlugin(t, filepath.Join(dir, "edges.txt.gcz"), "gaps")
	})

	// Go keeps another module from importing what is internal to ours. go list -export compiles, and spares the linking.
	t.Run("copies", func(t *testing.T) {
		shell(t, t.TempDir(), `go mod init example.com/plugins
			go mod edit -replace `+module+`="$GCZ"
			`+offlineTidy+`
			for plugin in gcz-codec-k2tree gcz-codec-webgraph; do
				cp -R "$GCZ/plugins/$plugin" .
				rm "$plugin"/*/*_test.go
				sed 's|`+module+`/plugins|example.com/plugins|' "$GCZ/plugins/$plugin/main.go" > "$plugin/main.go"
				go list -export "./$plugin"
			done`)
	})

	t.Run("Python", func(t *testing.T) {
		requireTool(t, "protoc", "--version")
		requireTool(t, "/usr/bin/python3", "-c", "import grpc, google.protobuf")
		dir := t.TempDir()
		shell(t, dir, commands(t, section(t, page, "Other languages")))
		needsPlugin(t, filepath.Join(dir, "knights.tsv.gcz"), "deflate")
	})

	t.Run("k2tree", func(t *testing.T) {
		if out := shell(t, t.TempDir(), `cp "$GCZ/testdata/knights.tsv" .
			gcz --check-codec k2tree > /dev/null
			gcz --codec k2tree -x k=4 knights.tsv
			gcz -l knights.tsv.gcz | grep -q k2tree
			gcunz knights.tsv.gcz
			cmp knights.tsv "$GCZ/testdata/knights.tsv"`); out != "" {
			t.Errorf("a round trip printed %q", out)
		}
	})
}

// dependOnSources lists the folders that our subprocesses build from. Without
// that, go test would keep a cached pass after a change to them.
func dependOnSources(t *testing.T, root string) {
	t.Helper()
	for _, dir := range []string{"go.mod", "cmd", "internal", "pkg", "plugins"} {
		if err := filepath.WalkDir(filepath.Join(root, dir), func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
}

// section returns the part of a page under a heading of the second level.
func section(t *testing.T, page []byte, title string) string {
	t.Helper()
	for _, part := range heading.Split(string(page), -1) {
		if strings.HasPrefix(part, title+"\n") {
			return part
		}
	}
	t.Fatalf("the page has no section %q", title)
	return ""
}

// commands returns the lines that a section tells its reader to type.
func commands(t *testing.T, section string) string {
	t.Helper()
	var script strings.Builder
	for _, line := range command.FindAllStringSubmatch(section, -1) {
		script.WriteString(line[1] + "\n")
	}
	if !strings.Contains(script.String(), "--check-codec") {
		t.Fatalf("these commands check no codec:\n%s", &script)
	}
	return script.String()
}

func shell(t *testing.T, dir, script string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s\n%v:\n%s", script, err, out)
	}
	return string(out)
}

// needsPlugin proves that a plugin wrote an archive: it does not open without it.
func needsPlugin(t *testing.T, archive, name string) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "gcz", "-t", archive).CombinedOutput()
	if err == nil || !bytes.Contains(out, []byte(name)) {
		t.Errorf("testing the archive without %s gave %v: %s", name, err, out)
	}
}

// requireTool runs a program that Go does not bring. Only CI must have it.
func requireTool(t *testing.T, name string, args ...string) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), name, args...).CombinedOutput()
	if err != nil && os.Getenv("GCZ_TEST_REQUIRE_TOOLS") != "" {
		t.Fatalf("%s: %v: %s", name, err, out)
	}
	if err != nil {
		t.Skipf("%s: %v: %s", name, err, out)
	}
}
