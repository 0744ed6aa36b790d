package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/gcz/gcz/internal/cli"
)

// lookTool finds a program that Go does not bring. Only CI must have it.
func lookTool(t *testing.T, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("GCZ_TEST_REQUIRE_TOOLS") != "" {
		t.Fatal(err)
	}
	if err != nil {
		t.Skip(err)
	}
	return path
}

func TestCommittedFilesAreCurrent(t *testing.T) {
	files, err := generate(cli.Model())
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		if got, err := os.ReadFile(filepath.Join(root, name)); err != nil || string(got) != want {
			t.Errorf("%s is missing or out of date: run go generate ./internal/tools/manual", name)
		}
	}
}

func TestManPagesPassLint(t *testing.T) {
	for _, page := range []string{"gcz.1", "gcunz.1", "gczconv.1", "gcz.5"} {
		lint := exec.Command(lookTool(t, "mandoc"), "-T", "lint", filepath.Join(root, "man", page))
		if out, err := lint.CombinedOutput(); err != nil || len(out) > 0 {
			t.Errorf("%s: %v\n%s", page, err, out)
		}
	}
}

func TestMarkdownToRoff(t *testing.T) {
	for markdown, want := range map[string]string{
		"## Limits\n\nAt most\n2³⁰.":      ".SH LIMITS\nAt most 2^30.\n",
		"Use `a\\t-b` or -k, **few** ≤":   ".PP\nUse \\fBa\\et\\-b\\fR or \\-k, \\fIfew\\fR \\[u2264]\n",
		"[`marked`](marked.md), [it](#x)": ".PP\n\\fBmarked\\fR (\\fImarked.md\\fR), it\n",
		"1. One\n   more\n2. .gcz":        ".IP 1. 4\nOne more\n.IP 2. 4\n\\&.gcz\n",
		"```sh\n# a\n\n.b\n```":           ".PP\n.RS 4\n.nf\n# a\n\n\\&.b\n.fi\n.RE\n",
		"| A | B |\n|-|-|\n| | x\\|y |":   ".PP\n.TS\nnokeep;\nl lx.\n\\&A\t\\&B\n_\n\\&\t\\&x|y\n.TE\n",
	} {
		if got := markdownToRoff(markdown); got != want {
			t.Errorf("%q became %q, want %q", markdown, got, want)
		}
	}
}
