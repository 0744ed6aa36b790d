package cli

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gcz/gcz/internal/cli/console"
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

func TestHelpFitsAScreen(t *testing.T) {
	for _, program := range []Program{Gcz, Gcunz} {
		var help strings.Builder
		run(program, []string{"--help"}, console.Streams{In: nil, Out: &help, Err: io.Discard})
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

func TestMessagesCannotSteerTheTerminal(t *testing.T) {
	var message strings.Builder
	status := run(Gcz, []string{"-x", "é\x1b[2J\n"}, console.Streams{In: strings.NewReader(""), Out: io.Discard, Err: &message})
	if want := `gcz: -x é\x1b[2J\n: want KEY=VALUE (try 'gcz --help')` + "\n"; status != console.ExitError || message.String() != want {
		t.Errorf("got status %d and %q, want %q", status, message.String(), want)
	}
}

func TestFailedReadLeavesNoWholeArchive(t *testing.T) {
	input := io.MultiReader(strings.NewReader(strings.Repeat("some text\n", 1000)), iotest.ErrReader(errors.New("broken disk")))
	var archive, messages bytes.Buffer
	compressed := run(Gcz, []string{"--block-size=1K"}, console.Streams{In: input, Out: &archive, Err: &messages})
	restored := run(Gcunz, nil, console.Streams{In: &archive, Out: io.Discard, Err: &messages})
	if compressed != console.ExitError || restored != console.ExitError ||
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
