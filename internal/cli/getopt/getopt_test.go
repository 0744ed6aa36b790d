package getopt

import (
	"strings"
	"testing"
)

type grammar struct {
	Stdout     bool   `aliases:"to-stdout" brief:""`
	Decompress bool   `brief:""`
	Keep       bool   `short:"k" brief:""`
	Suffix     string `short:"S" brief:""`
	Verbose    bool   `brief:""`
	Version    bool   `brief:""`
	Best       bool   `short:"9" brief:""`
	Threads    int    `short:"T"`
}

func TestArgumentsAreReadAsByGetopt(t *testing.T) {
	for args, want := range map[string]string{
		"a -k b":                    "--keep | a b",
		"a -- -k --":                " | a -k --",
		"-9kT2 - -S -z":             "--best --keep --threads=2 --suffix=-z | -",
		"-S -- a":                   "--suffix=-- | a",
		"-S\xff \xfe":               "--suffix=\xff | \xfe",
		"--dec --to-stdout --suf=x": "--decompress --stdout --suffix=x | ",
		"--ver":                     "option '--ver' is ambiguous",
		"--thr=2":                   "unrecognized option '--thr'",
		"--keep=no":                 "option '--keep' doesn't allow an argument",
	} {
		spelled, operands, err := splitArgs(NewParser(&grammar{}).Model.Flags, strings.Fields(args))
		got := strings.Join(spelled, " ") + " | " + strings.Join(operands, " ")
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", args, got, want)
		}
	}
}

func TestSize(t *testing.T) {
	for text, want := range map[string]Size{
		"4096": 4096, "64K": 64 << 10, "32MiB": 32 << 20, "1gb": 1 << 30,
		"": 0, "0": 0, "M": 0, "-1K": 0, "1.5M": 0, "3X": 0, "99999999999G": 0,
	} {
		var got Size
		if err := got.UnmarshalText([]byte(text)); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d, %v, want %d", text, got, err, want)
		}
	}
}
