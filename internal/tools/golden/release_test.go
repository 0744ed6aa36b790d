package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/tools/golden/cases"
	"github.com/gcz/gcz/internal/tools/outside"
)

const firstRelease = "628de6b74919101d0e07e93468609ddc75224de3"

// An installation is a folder with gcz and two plugins: one that keeps the numbering, and one that does not.
type installation string

var installedCodecs = []string{"webgraph", "szip"}

// install builds the programs of a checkout. With -trimpath, Go's cache serves a checkout in any folder.
func install(t *testing.T, checkout string, flags ...string) installation {
	t.Helper()
	folder := t.TempDir()
	args := append(append([]string{"build", "-buildvcs=false", "-o", folder}, flags...), "./cmd/gcz")
	for _, name := range installedCodecs {
		args = append(args, "./plugins/gcz-codec-"+name)
	}
	build := exec.CommandContext(t.Context(), "go", args...)
	build.Dir = checkout
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return installation(folder)
}

func checkOutFirstRelease(t *testing.T) string {
	t.Helper()
	export := exec.CommandContext(t.Context(), outside.Program(t, "git"), "archive", firstRelease)
	export.Dir = "../../.."
	files, err := export.Output()
	if err != nil {
		outside.Missing(t, fmt.Errorf("the git history lacks the first release: %w", err))
	}
	unpack := exec.CommandContext(t.Context(), outside.Program(t, "tar"), "-xf", "-")
	unpack.Dir, unpack.Stdin = t.TempDir(), bytes.NewReader(files)
	if out, err := unpack.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return unpack.Dir
}

// with returns an installation with the gcz of one and the plugins of another. A gcz looks for plugins beside itself.
func (in installation) with(t *testing.T, plugins installation) installation {
	t.Helper()
	folder := t.TempDir()
	from := map[string]installation{"gcz": in}
	for _, name := range installedCodecs {
		from["gcz-codec-"+name] = plugins
	}
	for name, source := range from {
		if err := os.Link(filepath.Join(string(source), name), filepath.Join(folder, name)); err != nil {
			t.Fatal(err)
		}
	}
	return installation(folder)
}

// run runs gcz as a filter. An error has its messages.
func (in installation) run(t *testing.T, input []byte, args ...string) ([]byte, error) {
	t.Helper()
	var messages strings.Builder
	command := exec.CommandContext(t.Context(), filepath.Join(string(in), "gcz"), args...)
	command.Env, command.Stdin, command.Stderr = []string{"PATH=" + string(in)}, bytes.NewReader(input), &messages
	out, err := command.Output()
	if err != nil {
		return out, fmt.Errorf("gcz %s: %w: %s", strings.Join(args, " "), err, &messages)
	}
	return out, nil
}

func TestWithTheFirstRelease(t *testing.T) {
	if testing.Short() || filepath.Separator != '/' {
		t.Skip("needs Unix, and time")
	}
	old, today := install(t, checkOutFirstRelease(t), "-trimpath"), install(t, "../../..")

	t.Run("a new archive is sound or unsupported", func(t *testing.T) {
		for name, digests := range mustRead(t, committed.manifestPath()) {
			if strings.HasPrefix(name, cases.Release2) {
				wantSoundOrUnsupported(t, old, name, strings.Fields(digests)[1])
			}
		}
	})
	t.Run("old plugins", func(t *testing.T) { wantRoundTrips(t, today.with(t, old), today) })
	t.Run("new plugins", func(t *testing.T) { wantRoundTrips(t, old.with(t, today), old, today) })
}

func wantSoundOrUnsupported(t *testing.T, old installation, name, plainDigest string) {
	t.Helper()
	archive, err := os.ReadFile(committed.archivePath(name))
	if err != nil {
		t.Fatal(err)
	}
	for _, flag := range []string{"-d", "-t", "-l"} {
		out, err := old.run(t, archive, flag)
		if err == nil && flag == "-d" && digest(out) != plainDigest {
			t.Errorf("%s gives other bytes", name)
		}
		if err != nil && (!strings.Contains(err.Error(), "unsupported") || strings.Contains(err.Error(), "corrupt")) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// wantRoundTrips compresses a text of several blocks with each plugin. The writer and the other readers must get it back.
func wantRoundTrips(t *testing.T, writer installation, readers ...installation) {
	t.Helper()
	var text []byte
	for i := range 4000 { // a ring with chords, listed both ways
		text = fmt.Appendf(text, "%d\t%d\n", i/4, (i/4+[]int{1, 300, 700, 999}[i%4])%1000)
	}
	for _, codec := range installedCodecs {
		archive, err := writer.run(t, text, "--codec", codec, "--block-size", "8K")
		if err != nil {
			t.Fatal(err)
		}
		if blocks := bytes.Count(archive, []byte(codec)); blocks < 3 {
			t.Errorf("only %d blocks name the codec %s", blocks, codec)
		}
		for _, reader := range append(readers, writer) {
			if got, err := reader.run(t, archive, "-d"); err != nil || !bytes.Equal(got, text) {
				t.Errorf("with %s, %d of %d bytes came back: %v", codec, len(got), len(text), err)
			}
		}
	}
}
