package cli

import (
	"bytes"
	"errors"
	"io"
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
		!strings.HasPrefix(messages.String(), "gcz: broken disk\ngcunz: stdin: archive is cut short") {
		t.Errorf("got statuses %d and %d, and %q", compressed, restored, messages.String())
	}
}
