//go:build linux && !race

package heap_test

import (
	"bytes"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// allowance is what the programs promise to stay within above --memory.
const allowance = 32 << 20

// A limited desk runs every command under one --memory.
type limited struct {
	desk
	mib int
}

// try runs a program with its flags, and fails the test if it breaks the limit. The program may refuse the work.
func (l limited) try(command string, input []byte) outcome {
	l.Helper()
	program, flags, _ := strings.Cut(command, " ")
	command = fmt.Sprintf("%s --memory %dM %s", program, l.mib, flags)
	o := l.run(command, input)
	above := o.peak - int64(l.mib)<<20
	l.Logf("%+4d MiB, status %d, %d bytes out: %s", above>>20, o.status, len(o.out), command)
	if above > allowance {
		l.Errorf("%s took %d MiB", command, o.peak>>20)
	}
	if strings.Contains(o.errors, "goroutine ") || strings.Contains(o.errors, "internal error") {
		l.Fatalf("%s crashed: %.500s", command, o.errors)
	}
	return o
}

// must is try for work that may not be refused.
func (l limited) must(command string, input []byte) []byte {
	l.Helper()
	o := l.try(command, input)
	if o.status != 0 {
		l.Fatalf("%s: status %d: %s", command, o.status, o.errors)
	}
	return o.out
}

var threadsFlag = regexp.MustCompile(`-T\d+`)

// roundTrip replaces a file by its archive, which gcz verifies, and decompresses that from a pipe.
func (l limited) roundTrip(text []byte, flags string) (archive []byte) {
	l.Helper()
	l.write("text", text)
	l.must("gcz -f "+flags+" text", nil)
	archive = l.read("text.gcz")
	if !bytes.Equal(l.must("gcunz "+threadsFlag.FindString(flags), archive), text) {
		l.Error("the text came back changed")
	}
	return archive
}

func TestOddShapesStayWithinTheLimit(t *testing.T) {
	for _, c := range []struct {
		shape       string
		size, limit int // in MiB
		flags       string
	}{
		{"dense-matrix", 6, 100, "-6"},
		{"empty-metis", 8, 200, "-6"},
		{"empty-metis", 2, 32, "-1"},
		{"pajek-matrix", 2, 32, "-6"},
		{"one-digit", 4, 32, "-6 -T8"},
		{"distinct-names", 4, 32, "--seekable"},
		{"giant-row", 2, 32, "-6"},
		{"graph6", 1, 32, "-6"},
		{"dot-sets", 2, 32, "-6"},
		{"empty-columns", 4, 32, "-3"},
		{"new-templates", 2, 32, "-6"},
		{"tiny-files", 2, 32, "-6"},
		{"random-bytes", 8, 32, "-9"},
		{"random-edges", 2, 32, "-9"},
	} {
		t.Run(c.shape, func(t *testing.T) {
			t.Parallel()
			limited{newDesk(t), c.limit}.roundTrip(shapes[c.shape].text(c.size<<20), c.flags)
		})
	}
}

func TestQueriesAndConversionsStayWithinTheLimit(t *testing.T) {
	l, text := limited{newDesk(t), 48}, shapes["random-edges"].text(6<<20)
	l.readInOtherWays(text, l.roundTrip(text, "--seekable"))
}

var (
	sweep       = flag.String("sweep", "", "run TestSweep with each of these sets of flags, such as '-1,-6 -T1,--seekable'")
	sweepLimits = flag.String("limits", "32,100", "the limits for TestSweep, in MiB")
	sweepSize   = flag.Int("size", 8, "the size of each shape in TestSweep, in MiB")
	sweepFiles  = flag.String("files", "", "a pattern of files that TestSweep takes in place of the shapes")
	sweepOthers = flag.Bool("others", false, "have TestSweep also list, query and convert each archive")
)

// TestSweep is too slow to be run always. See docs/dev/development.md.
func TestSweep(t *testing.T) {
	if *sweep == "" {
		t.Skip("it needs -sweep")
	}
	names := slices.Sorted(maps.Keys(shapes))
	if *sweepFiles != "" {
		if names, _ = filepath.Glob(*sweepFiles); len(names) == 0 {
			t.Fatalf("no file matches %s", *sweepFiles)
		}
	}
	for _, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			text := sweepText(t, name)
			for limit := range strings.SplitSeq(*sweepLimits, ",") {
				mib, err := strconv.Atoi(limit)
				if err != nil {
					t.Fatal(err)
				}
				for flags := range strings.SplitSeq(*sweep, ",") {
					limited{newDesk(t), mib}.sweepOne(text, flags)
				}
			}
		})
	}
}

func sweepText(t *testing.T, name string) []byte {
	t.Helper()
	if *sweepFiles == "" {
		return shapes[name].text(*sweepSize << 20)
	}
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func (l limited) sweepOne(text []byte, flags string) {
	var archive []byte
	if !strings.Contains(flags, "--preserve") {
		archive = l.roundTrip(text, flags)
	} else if o := l.try("gcz "+flags, text); o.status == 0 {
		archive = o.out
		l.must("gcz -t", archive)
	}
	if *sweepOthers && archive != nil {
		l.readInOtherWays(text, archive)
	}
}

// readInOtherWays lists, queries and converts a text and its archive.
func (l limited) readInOtherWays(text, archive []byte) {
	l.Helper()
	l.write("text", text)
	l.write("text.gcz", archive)
	l.must("gcz -l text.gcz", nil)
	l.must("gcunz -c --part 2/2 text.gcz", nil)
	l.try("gcz --neighbors 1 text.gcz", nil)
	l.try("gczconv -f text.gcz edges.tsv", nil)
	l.try("gczconv -f text edges.mtx", nil)
}
