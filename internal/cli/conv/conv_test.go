package conv

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/gcz/gcz/internal/cli"
	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/internal/tools/outside"
	"github.com/gcz/gcz/internal/tools/scripttest"
)

const samplePath = "../../../testdata/knights.tsv"

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"gczconv": func() { os.Exit(Main()) },
		"gcz":     func() { os.Exit(cli.Main(cli.Gcz)) },
	})
}

func TestScripts(t *testing.T) { scripttest.Run(t, samplePath) }

func TestFiltersLinkNoConverter(t *testing.T) {
	list := exec.Command(outside.Program(t, "go"), "list", "-deps", "../../../cmd/gcz", "../../../cmd/gcunz")
	packages, err := list.Output()
	if err != nil || !strings.Contains(string(packages), "/internal/unpack\n") {
		t.Fatalf("go list: %v\n%s", err, packages)
	}
	// The last is the xz library's top package, which makes tables at start-up.
	for _, banned := range []string{"/internal/convert", "/internal/cli/conv\n", "parquet-go", "ulikunitz/xz\n"} {
		if strings.Contains(string(packages), banned) {
			t.Errorf("the filters link %q", banned)
		}
	}
}

func TestHelpFitsAScreen(t *testing.T) {
	var help strings.Builder
	_, _ = parseFlags([]string{"--help"}, &help)
	if lines := strings.Count(help.String(), "\n"); lines < 10 || lines > 23 {
		t.Errorf("%d lines", lines)
	}
	for line := range strings.Lines(help.String()) {
		if len(line) > 81 {
			t.Errorf("too wide: %s", line)
		}
	}
}

// Each of these goes wrong in the middle of the writing, when the table of vertices is already whole.
func TestLateFaultLeavesNoFile(t *testing.T) {
	for want, fault := range map[string]func(folder string) error{
		"internal error":      func(string) error { panic("a writer's bug") },
		"input changed while": func(folder string) error { return os.WriteFile(filepath.Join(folder, "in"), []byte("1 2\n"), 0o600) },
		"already exists":      func(folder string) error { return os.WriteFile(filepath.Join(folder, "v.tsv"), nil, 0o600) },
	} {
		folder := t.TempDir()
		in, out, vertices := filepath.Join(folder, "in"), filepath.Join(folder, "e.tsv"), filepath.Join(folder, "v.tsv")
		if err := os.WriteFile(in, []byte("0 1\n1 2\n2 0\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		f, err := parseFlags([]string{"--vertices", vertices, in, out}, io.Discard)
		if err != nil {
			t.Fatal(err)
		}
		f.out.format = &convert.Format{Write: func(context.Context, io.Writer, *tabular.Graph, *convert.Options) error { return fault(folder) }}
		err = (&conversion{flags: f, console: &console.Console{Quiet: true}}).run(t.Context())

		var written []string
		files, _ := os.ReadDir(folder)
		for _, file := range files {
			if info, err := file.Info(); err != nil || file.Name() != "in" && (file.Name() != "v.tsv" || info.Size() > 0) {
				written = append(written, file.Name())
			}
		}
		if err == nil || !strings.Contains(err.Error(), want) || len(written) > 0 {
			t.Errorf("want %q, got %v and the files %q", want, err, written)
		}
	}
}
