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
	"github.com/gcz/gcz/internal/cli/filename"
	"github.com/gcz/gcz/pkg/gcz"
)

// Whatever goes wrong between the encoder and the file must save the source.
func TestBadOutputNeverReplacesTheSource(t *testing.T) {
	const text = "0 1\n1 2\n2 0\n"
	pack := func(plain string) string {
		var archive bytes.Buffer
		if status := run(Gcz, nil, console.Streams{In: strings.NewReader(plain), Out: &archive, Err: io.Discard}); status != console.ExitOK {
			t.Fatalf("status %d", status)
		}
		return archive.String()
	}
	good := pack(text)
	for fault, written := range map[string]string{
		"none": good, "cut": good[:len(good)-1], "flipped": good[:9] + string([]byte{good[9] ^ 1}) + good[10:],
		"empty": "", "trailing": good + "x",
		"other text": pack("0 1\n1 2\n2 1\n"), "shorter": pack(text[:8]), "longer": pack(text + "3 4\n"),
	} {
		folder := t.TempDir()
		path := filepath.Join(folder, "a")
		if err := errors.Join(os.WriteFile(path, []byte(text), 0o600), os.WriteFile(path+filename.Suffix, []byte("old"), 0o600)); err != nil {
			t.Fatal(err)
		}
		j := &job{batch: &batch{flags: &flags{Force: true}}, entry: entry{path: path}}
		var err error
		if j.source, err = j.flags.open(j.entry); err != nil {
			t.Fatal(err)
		}
		err = j.replaceWith(replacement{
			path: path + filename.Suffix, metadata: j.source.metadata, verify: j.decodesToSource,
			write: func(dst io.Writer) error {
				_, err := io.WriteString(dst, written)
				return err
			},
		})
		j.source.close()

		source, _ := os.ReadFile(path)
		output, _ := os.ReadFile(path + filename.Suffix)
		files, _ := os.ReadDir(folder)
		ok := errors.Is(err, gcz.ErrVerify) && !errors.Is(err, gcz.ErrTrailing) &&
			string(source) == text && string(output) == "old" && len(files) == 2
		if fault == "none" {
			ok = err == nil && string(output) == good && len(files) == 1
		}
		if !ok {
			t.Errorf("%s: got %v, source %q, output %q and %d files", fault, err, source, output, len(files))
		}
	}
}

func TestRestoredFileMustMatchItsChecksum(t *testing.T) {
	const checkValue = 0xcbf43926 // of CRC-32
	if err := hasChecksum(strings.NewReader("123456789"), checkValue); err != nil {
		t.Error(err)
	}
	if err := hasChecksum(strings.NewReader("12345678"), checkValue); !errors.Is(err, gcz.ErrVerify) {
		t.Errorf("got %v", err)
	}
}
