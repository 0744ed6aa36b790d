package cli

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/cli/console"
)

func TestFileTooLargeForOneBlockIsNotRead(t *testing.T) {
	const blockSize = 1024
	path := filepath.Join(t.TempDir(), "a")
	if err := os.WriteFile(path, []byte("\n"+strings.Repeat("1 2\n", blockSize/4)), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	compressFrom := func(start int64) (status int, reached int64, said string) {
		var stderr bytes.Buffer
		_, _ = file.Seek(start, io.SeekStart)
		status = run(Gcz, []string{"--preserve=structure", "--block-size=1K"}, console.Streams{In: file, Out: io.Discard, Err: &stderr})
		reached, _ = file.Seek(0, io.SeekCurrent)
		return status, reached, stderr.String()
	}
	if status, reached, said := compressFrom(0); status == console.ExitOK || reached != 0 || !strings.Contains(said, "one block") {
		t.Errorf("one byte too many: status %d after %d bytes: %s", status, reached, said)
	}
	if status, reached, said := compressFrom(1); status != console.ExitOK || reached != blockSize+1 {
		t.Errorf("a full block: status %d after %d bytes: %s", status, reached, said)
	}
}

// Without its map, only the source has the old ids.
func TestSourceOutlastsAMapThatFails(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("a", []byte("0 1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	j := &job{batch: &batch{flags: &flags{Map: "ids"}}, entry: entry{path: "a"}}
	var err error
	if j.source, err = j.flags.open(j.entry); err != nil {
		t.Fatal(err)
	}
	defer j.source.close()
	err = j.withMap(func(j *job) error {
		return j.replaceWith(replacement{
			path: "a.gcz", metadata: j.source.metadata,
			write:  func(io.Writer) error { return os.WriteFile("ids", []byte("taken meanwhile"), 0o600) },
			verify: func(io.Reader) error { return nil },
		})
	})
	if _, sourceErr := os.Stat("a"); sourceErr != nil || err == nil || !strings.Contains(err.Error(), "the map, ids, already exists") {
		t.Errorf("got %v", errors.Join(err, sourceErr))
	}
}
