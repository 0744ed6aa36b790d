package doctest

import (
	"bytes"
	"encoding/hex"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/gcz"
)

// leadingBytes matches the bytes in hexadecimal that a line starts with. Two spaces part them from their comment.
var leadingBytes = regexp.MustCompile(`(?m)^[0-9A-F]{2}(?: [0-9A-F]{2})*\b`)

// blockUnder returns the first fenced block after a heading of the second level.
func blockUnder(t *testing.T, markdown, title string) string {
	t.Helper()
	_, rest, _ := strings.Cut(markdown, "\n## "+title+"\n")
	_, rest, _ = strings.Cut(rest, "```\n")
	block, _, _ := strings.Cut(rest, "```\n")
	if block == "" {
		t.Fatalf("there is no block under the heading %q", title)
	}
	return block
}

// The example is only decoded, since the encoder is free to write other bytes.
func TestWorkedExampleDecodesToItsText(t *testing.T) {
	markdown := read(t, "docs/spec/example.md")
	lines := leadingBytes.FindAllString(blockUnder(t, markdown, "The archive"), -1)
	archive, err := hex.DecodeString(strings.ReplaceAll(strings.Join(lines, ""), " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	r, err := gcz.NewReader(bytes.NewReader(archive), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	got, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	if want := blockUnder(t, markdown, "The text"); string(got) != want {
		t.Errorf("the archive decodes to\n%s\nbut the page has\n%s", got, want)
	}
}
