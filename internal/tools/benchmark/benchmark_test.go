package main

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gcz/gcz/internal/tools/outside"
)

func write(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

// standIns returns a folder with shell scripts for gcz and gcunz.
func standIns(t *testing.T, gcz, gcunz string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the stand-ins are shell scripts")
	}
	bin := t.TempDir()
	write(t, filepath.Join(bin, "gcz"), "#!/bin/sh\n"+gcz+"\n")
	write(t, filepath.Join(bin, "gcunz"), "#!/bin/sh\n"+gcunz+"\n")
	return bin
}

func graphs(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	for name, size := range map[string]int64{"large.tsv": 9000, "small.tsv": 1800, "notes.md": 18} {
		var edges strings.Builder
		if err := writeEdges(&edges, size); err != nil {
			t.Fatal(err)
		}
		write(t, filepath.Join(folder, name), edges.String())
	}
	return folder
}

func benchmark(t *testing.T, args ...string) (string, error) {
	t.Helper()
	o, err := parseOptions(args)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = run(t.Context(), o, &out)
	return out.String(), err
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func TestMeasureAndRedraw(t *testing.T) {
	bin := standIns(t, `if [ "$2" = picky ]; then echo too dense >&2; exit 1; fi; echo header; cat`, "sed 1d")
	write(t, filepath.Join(bin, "gcz-codec-picky"), "")
	tsv := filepath.Join(t.TempDir(), "results.tsv")
	measured, err := benchmark(t, "-bin", bin, "-levels", "1", "-codecs", "all", "-peers", "not-installed -1",
		"-only", "*.tsv", "-runs", "2", "-tsv", tsv, graphs(t))
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, measured, "| File | Plain bytes | gcz -1 | gcz --codec picky |\n", "| gcz -1 | 2 | 1.000 |",
		"| large.tsv | 9,000 | 9,007 | – |", "- gcz --codec picky on small.tsv: too dense")
	if redrawn, err := benchmark(t, "-from", tsv); err != nil || redrawn != measured {
		t.Errorf("redrawn as %s, %v", redrawn, err)
	}
	if large, err := benchmark(t, "-from", tsv, "-min-bytes", "2000"); err != nil || strings.Contains(large, "small.tsv") {
		t.Errorf("-min-bytes gave %s, %v", large, err)
	}
}

func TestSlowCodecIsARefusal(t *testing.T) {
	bin := standIns(t, "exec sleep 60", "cat")
	out, err := benchmark(t, "-bin", bin, "-levels=", "-peers=", "-codecs=slow", "-timeout=1ns", graphs(t))
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, out, "slow on large.tsv: took over 1ns")
}

func TestSlowSettingsRunOnce(t *testing.T) {
	calls := filepath.Join(t.TempDir(), "calls")
	bin := standIns(t, `echo "$1" >>'`+calls+`'; cat`, "cat")
	if _, err := benchmark(t, "-bin", bin, "-levels=1,9", "-peers=", "-runs=3", "-only=small.tsv", graphs(t)); err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(calls); err != nil || string(got) != "-1\n-9\n-1\n-1\n" {
		t.Errorf("ran %q, %v", got, err)
	}
}

func TestMedianTimeAndMostMemory(t *testing.T) {
	runs := []cost{{90, 1, 5}, {10, 3, 7}, {20, 8, 6}, {30, 5, 1}}
	for count, want := range map[int]cost{1: runs[0], 3: {20, 3, 7}, 4: {25, 4, 7}} {
		if got := typical(runs[:count]); got != want {
			t.Errorf("%d runs: got %v, want %v", count, got, want)
		}
	}
}

func TestPeersThatAreNoFilters(t *testing.T) {
	// This gcz lists anything of more than one line as a table.
	bin := standIns(t, `if [ "$1" = -1 ]; then cat; elif [ $(wc -l) -gt 1 ]; then echo '{"format":"table"}'; else echo {}; fi`, "cat")
	write(t, filepath.Join(bin, "zpaq"), `#!/bin/sh
if [ "$1" = add ]; then cat "$3" >>"$2"; else cp "$2" "$5"; fi
`)
	// Its tables lose their first line.
	write(t, filepath.Join(bin, "gczconv"), `#!/bin/sh
case "$*" in
*tsv\ *large.tsv*) echo other >"$7" ;;
*--from*) sed 1d "$6" >"$7" ;;
*) cp "$4" "$5" ;;
esac
`)
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	out, err := benchmark(t, "-bin", bin, "-levels=", "-peers=zpaq -m5,parquet", graphs(t))
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, out, "| small.tsv | 1,800 | 1,800 | 1,782 |", "| notes.md | 18 | 18 | – |",
		"- parquet on notes.md: it is no table", "- parquet on large.tsv: its cells came back as other text")
}

func TestScale(t *testing.T) {
	out, err := benchmark(t, "-bin", standIns(t, "echo header; cat", "sed 1d"), "-scale", "180000")
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, out, "| gcz -T2 | 18,000 |", "| gcunz -T2 | 180,000 |", "| growth | 10.00 |")
}

func TestConversions(t *testing.T) {
	outside.Program(t, "gzip")
	bin := standIns(t, "cat", "cat")
	converter := []byte("#!/bin/sh\ntest \"$2\" = npz && cat \"$3\"\n")
	if err := os.WriteFile(filepath.Join(bin, "gczconv"), converter, 0o700); err != nil {
		t.Fatal(err)
	}
	out, err := benchmark(t, "-bin", bin, "-convert", "main.go", "-formats", "npz")
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, out, "| gzip -d |", "| 1.00 |", "| gczconv --to npz |")
	if _, err := benchmark(t, "-bin", bin, "-convert", "main.go", "-formats", "mtx"); err == nil {
		t.Error("a conversion that fails is timed")
	}
}

func TestFailuresAreFatal(t *testing.T) {
	for _, c := range []struct{ gcz, gcunz, want string }{
		{"cat", "tr 1 2", errChanged.Error()},
		{"echo disk full >&2; exit 1", "cat", "disk full"},
		{"cat", "echo corrupt >&2; exit 1", "corrupt"},
	} {
		for _, mode := range []string{graphs(t), "-scale=9000000"} {
			_, err := benchmark(t, "-bin", standIns(t, c.gcz, c.gcunz), "-peers=", mode)
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: got %v, want %q", mode, err, c.want)
			}
		}
	}
}

func made(file, setting string, size int64, wall time.Duration) result {
	return result{file, setting, 1000, size, cost{wall, wall, size << 20}, cost{wall / 2, wall, 1 << 20}, ""}
}

func TestRatios(t *testing.T) {
	wantAll(t, tables(newSurvey([]result{
		made("a", "gcz -6", 25, time.Second), made("b", "gcz -6", 400, time.Second),
		made("a", "gzip -6", 200, time.Second), made("b", "gzip -6", 800, 3*time.Second),
		made("a", "xz -6", 100, time.Minute), made("b", "xz -6", 400, time.Minute),
		made("a", "gcz --codec picky", 10, 2*time.Second), {file: "b", setting: "gcz --codec picky", refusal: "no"},
	})),
		"| gcz -6 | 2 | 0.500 | 0.50 | 0.50 | 400 / 1 |", "gzip -6 took 4.000 s, and 2.000 s",
		"| gcz --codec picky | 1 | 0.100 | 2.00 | 2.00 | 10 / 1 |")
}

func TestNamesStayText(t *testing.T) {
	const name = "<b>&\"a|b\"\t.tsv"
	results := []result{made(name, "gcz -6", 25, time.Second)}
	tsv := filepath.Join(t.TempDir(), "results.tsv")
	if err := saveResults(tsv, results); err != nil {
		t.Fatal(err)
	}
	if loaded, err := loadResults(tsv); err != nil || !slices.Equal(loaded, results) {
		t.Errorf("loaded %v, %v", loaded, err)
	}
	wantAll(t, tables(newSurvey(results)), `| \<b\>\&"a\|b"\t.tsv |`)

	svg, err := plot(newSurvey(results), nil)
	if err != nil {
		t.Fatal(err)
	}
	var shown bytes.Buffer
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			shown.Write(text)
		}
	}
	wantAll(t, shown.String(), name, "Compress", "Decompress", "\ngcz\n", "\n-6\n")
}

func TestBadResults(t *testing.T) {
	header := strings.Join(columns, "\t") + "\n"
	for text, want := range map[string]string{
		"":                "header",
		header:            "no results",
		header + "a\tb\n": "wrong number of fields",
		header + "a\tb\t1\t-1\t1\t1\t1\t1\t1\t1\t\n": `row 2: packed_bytes is "-1"`,
		header + "a\tb\t1\t1\t0\t1\t1\t1\t1\t1\t\n":  "is 0",
	} {
		_, err := benchmark(t, "-from", write(t, filepath.Join(t.TempDir(), "results.tsv"), text))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestCrowdedLabelsStayApart(t *testing.T) {
	space := labelSpace{frame: box{0, 0, 300, 300}}
	var placed []box
	for range 10 {
		centre, _, ok := space.place(30, 11, []point{{150, 150}})
		spot := around(centre, 30, 11)
		if !ok || slices.ContainsFunc(placed, spot.overlaps) {
			t.Fatalf("placed %v (%t) among %v", spot, ok, placed)
		}
		placed = append(placed, spot)
	}
}
