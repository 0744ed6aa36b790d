package cli

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/pkg/gcz"
)

func gzipped(t *testing.T, plain string) []byte {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := io.WriteString(w, plain); errors.Join(err, w.Close()) != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

// recompressing returns a job whose source has been unpacked to its end.
func recompressing(t *testing.T, packed []byte) *job {
	t.Helper()
	j := &job{batch: &batch{flags: &flags{Recompress: true}}, entry: entry{path: filepath.Join(t.TempDir(), "a.gz")}}
	writeErr := os.WriteFile(j.path, packed, 0o600)
	var err error
	if j.source, err = j.flags.open(j.entry); err != nil {
		t.Fatal(writeErr, err)
	}
	t.Cleanup(j.source.close)
	plain, err := j.openPlain()
	if err == nil {
		_, err = io.Copy(io.Discard, plain)
	}
	if err != nil {
		t.Fatal(err)
	}
	return j
}

func TestArchiveIsComparedWithTheUnpackedSource(t *testing.T) {
	const text = "0 1\n1 2\n2 0\n"
	packed := gzipped(t, text)
	j := recompressing(t, packed)
	for held, want := range map[string]error{
		text: nil, text[:8]: gcz.ErrVerify, text + "3 4\n": gcz.ErrVerify, "0 1\n1 2\n2 1\n": gcz.ErrVerify, string(packed): gcz.ErrVerify,
	} {
		var archive bytes.Buffer
		run(Gcz, nil, console.Streams{In: strings.NewReader(held), Out: &archive, Err: io.Discard})
		if err := j.decodesToSource(&archive); !errors.Is(err, want) {
			t.Errorf("an archive of %q: got %v, want %v", held, err, want)
		}
	}
}

func TestProgressCountsBytesOfTheSource(t *testing.T) {
	packed := gzipped(t, strings.Repeat("x", 4000))
	j := recompressing(t, packed)
	first, rest := j.unpacker.advance(1000), j.unpacker.advance(3000)
	if size := int64(len(packed)); first != size/4 || first+rest != size {
		t.Errorf("got %d and then %d of %d bytes", first, rest, size)
	}
}
