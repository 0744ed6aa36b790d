package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/gcz/gcz/internal/tools/scripttest"
)

// onEachSystem runs a test as this system is, and as if it had no unnamed files, or would not link them.
func onEachSystem(t *testing.T, test func(t *testing.T)) {
	defer func() { createUnnamed, linkUnnamed = openTmpfile, linkTmpfile }()
	t.Run("usual", test)
	linkUnnamed = func(_ *os.File, name string) error {
		if _, err := os.Lstat(name); err == nil {
			return fs.ErrExist // Linux looks at the name before it asks a policy
		}
		return fs.ErrPermission
	}
	t.Run("no links", test)
	createUnnamed = func(string) (*os.File, bool) { return nil, false }
	t.Run("no unnamed files", test)
}

// written returns a synced file that says "ours", for the name "a" in a new folder.
func written(t *testing.T) *File {
	f, err := Create(filepath.Join(t.TempDir(), "a"))
	must(t, err)
	t.Cleanup(f.Close)
	_, err = f.Write([]byte("ours"))
	must(t, errors.Join(err, f.Sync()))
	return f
}

func must(t *testing.T, err error) {
	if t.Helper(); err != nil {
		t.Fatal(err)
	}
}

func wantNames(t *testing.T, folder string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	if !slices.EqualFunc(entries, want, func(e fs.DirEntry, name string) bool { return e.Name() == name }) {
		t.Errorf("the folder holds %v, want %q", entries, want)
	}
}

func TestNameTakenMeanwhile(t *testing.T) {
	onEachSystem(t, func(t *testing.T) {
		for replace, want := range map[bool]string{false: "theirs", true: "ours"} {
			f := written(t)
			must(t, os.WriteFile(f.target, []byte("theirs"), 0o600))
			err := f.Commit(replace)
			f.Close()

			got, _ := os.ReadFile(f.target)
			if string(got) != want || replace != (err == nil) || replace == errors.Is(err, fs.ErrExist) {
				t.Errorf("replace %v: got %v and %q", replace, err, got)
			}
			wantNames(t, f.folder, "a")
		}
	})
}

func TestMetadataReachesTheTarget(t *testing.T) {
	onEachSystem(t, func(t *testing.T) {
		f := written(t)
		want, err := MetadataOf(f.temp)
		want.Mode, want.Links, want.AccessTime, want.ModTime = 0o444, 1, time.Unix(1e9, 500), time.Unix(9e8, 700)
		if os.Geteuid() == 0 {
			want.user, want.group = 12, 34
		}
		must(t, errors.Join(err, f.SetMetadata(want), f.Commit(false)))
		f.Close()

		target, err := os.Open(f.target)
		must(t, err)
		defer target.Close()
		if got, err := MetadataOf(target); got != want {
			t.Errorf("got %v, %v, want %v", got, err, want)
		}
		if got, err := os.ReadFile(f.target); string(got) != "ours" {
			t.Errorf("got %q, %v", got, err)
		}
		wantNames(t, f.folder, "a")
	})
}

func TestFailureLeavesNothing(t *testing.T) {
	onEachSystem(t, func(t *testing.T) {
		dropped := written(t)
		dropped.Close()
		wantNames(t, dropped.folder)

		blocked := written(t)
		must(t, os.Mkdir(blocked.target, 0o700))
		if err := blocked.Commit(true); err == nil {
			t.Error("a folder was replaced")
		}
		blocked.Close()
		wantNames(t, blocked.folder, "a")
	})
}

func TestNoNameBeforeTheTargets(t *testing.T) {
	if !scripttest.HasUnnamedFiles(t.TempDir()) {
		t.Skip("needs O_TMPFILE")
	}
	defer func() { linkUnnamed = linkTmpfile }()
	var links []string
	linkUnnamed = func(file *os.File, name string) error {
		links = append(links, name)
		return linkTmpfile(file, name)
	}
	f := written(t)
	wantNames(t, f.folder)
	if must(t, f.Commit(true)); !slices.Equal(links, []string{f.target}) || !f.unnamed {
		t.Errorf("with nothing to replace, it made the links %q", links)
	}
}
