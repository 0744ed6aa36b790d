package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/gcz/gcz/internal/tools/golden/cases"
	"github.com/gcz/gcz/internal/tools/outside"
)

// On arm64 Go fuses floating-point operations, and the mixer runs its portable
// code in place of AVX2. Neither may change a byte.
func TestSameOnArm64(t *testing.T) {
	if testing.Short() || runtime.GOOS != "linux" || runtime.GOARCH != "amd64" {
		t.Skip("needs linux/amd64, and time")
	}
	qemu := outside.Program(t, "qemu-aarch64")

	program := filepath.Join(t.TempDir(), "golden")
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", program, ".")
	build.Env = append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	run := exec.CommandContext(t.Context(), qemu, program, "-fingerprint", "-dir", string(committed))
	run.Stderr = t.Output()
	out, err := run.Output()
	if err != nil {
		t.Fatal(err)
	}

	there := parseTable(string(out))
	here, err := fingerprints(t.Context(), committed, cases.All())
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range here.names() {
		if there[name] != here[name] {
			t.Errorf("%s gives\n%s on arm64, and\n%s on amd64", name, there[name], here[name])
		}
	}
}
