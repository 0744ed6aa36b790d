package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestNameTakenMeanwhile(t *testing.T) {
	for replace, want := range map[bool]string{false: "theirs", true: "ours"} {
		folder := t.TempDir()
		target := filepath.Join(folder, "a")
		f, err := Create(target)
		if err != nil {
			t.Fatal(err)
		}
		_, err = f.Write([]byte("ours"))
		if err := errors.Join(err, f.Sync(), os.WriteFile(target, []byte("theirs"), 0o600)); err != nil {
			t.Fatal(err)
		}
		err = f.Commit(replace)
		f.Close()

		got, _ := os.ReadFile(target)
		files, _ := os.ReadDir(folder)
		if string(got) != want || len(files) != 1 || replace != (err == nil) || replace == errors.Is(err, fs.ErrExist) {
			t.Errorf("replace %v: got %v, %q and %d files", replace, err, got, len(files))
		}
	}
}
