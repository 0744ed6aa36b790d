package cli

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
)

func TestLastLevelWins(t *testing.T) {
	for args, want := range map[string]int{
		"": 0, "-1": 1, "-5": 5, "-9 -1": 1, "-1 -9 -1": 1, "-3c": 3, "-c47": 7, "--best": 9, "-9 --fast": 1, "-T2": 0,
	} {
		if f, err := parseFlags(Gcz, strings.Fields(args), io.Discard); err != nil || f.level != want {
			t.Errorf("%q: got %+v, %v, want level %d", args, f, err, want)
		}
	}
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
		spelled, operands, err := splitArgs(Model().Flags, strings.Fields(args))
		got := strings.Join(spelled, " ") + " | " + strings.Join(operands, " ")
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", args, got, want)
		}
	}
}

func TestHelpFitsAScreen(t *testing.T) {
	for _, program := range []Program{Gcz, Gcunz} {
		var help strings.Builder
		run(program, []string{"--help"}, streams{nil, &help, io.Discard})
		if lines := strings.Count(help.String(), "\n"); lines < 10 || lines > 23 { // the prompt takes the last
			t.Errorf("%s: %d lines", program, lines)
		}
		for line := range strings.Lines(help.String()) {
			if len(line) > 80 {
				t.Errorf("%s: too wide: %s", program, line)
			}
		}
	}
}

func TestByteSize(t *testing.T) {
	for text, want := range map[string]byteSize{
		"4096": 4096, "64K": 64 << 10, "32MiB": 32 << 20, "1gb": 1 << 30,
		"": 0, "0": 0, "M": 0, "-1K": 0, "1.5M": 0, "3X": 0, "99999999999G": 0,
	} {
		var got byteSize
		if err := got.UnmarshalText([]byte(text)); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d, %v, want %d", text, got, err, want)
		}
	}
}

func TestMessagesCannotSteerTheTerminal(t *testing.T) {
	var message strings.Builder
	status := run(Gcz, []string{"-x", "é\x1b[2J\n"}, streams{strings.NewReader(""), io.Discard, &message})
	if want := `gcz: -x é\x1b[2J\n: want KEY=VALUE (try 'gcz --help')` + "\n"; status != exitError || message.String() != want {
		t.Errorf("got status %d and %q, want %q", status, message.String(), want)
	}
}

func TestFailedReadLeavesNoWholeArchive(t *testing.T) {
	input := io.MultiReader(strings.NewReader(strings.Repeat("some text\n", 1000)), iotest.ErrReader(errors.New("broken disk")))
	var archive, messages bytes.Buffer
	compressed := run(Gcz, []string{"--block-size=1K"}, streams{input, &archive, &messages})
	restored := run(Gcunz, nil, streams{&archive, io.Discard, &messages})
	if compressed != exitError || restored != exitError ||
		!strings.HasPrefix(messages.String(), "gcz: stdin: broken disk\ngcunz: stdin: archive is cut short") {
		t.Errorf("got statuses %d and %d, and %q", compressed, restored, messages.String())
	}
}

func TestPlainParserAgreesWithTheFullOne(t *testing.T) {
	for _, line := range []string{"", "a", "-", "-9 a -1 b", "-dc a", "-kf6 - a", "a -c -c"} {
		args := strings.Fields(line)
		plain, isPlain := parsePlainly(args)
		full, err := parseFully(Gcz, args, io.Discard)
		if !isPlain || err != nil {
			t.Fatalf("%q: plain %v, error %v", line, isPlain, err)
		}
		// Only the last level counts, and nothing reads the flags for them.
		fields := reflect.ValueOf(full).Elem()
		for field, value := range fields.Fields() {
			if short := field.Tag.Get("short"); "1" <= short && short <= "9" {
				value.SetBool(false)
			}
		}
		if !reflect.DeepEqual(plain, full) {
			t.Errorf("%q is read as %+v, and in full as %+v", line, plain, full)
		}
	}
	for _, line := range []string{"--", "--keep", "-q", "-T2", "-0", "-cS .x"} {
		if _, isPlain := parsePlainly(strings.Fields(line)); isPlain {
			t.Errorf("%q is taken for plain", line)
		}
	}
}
