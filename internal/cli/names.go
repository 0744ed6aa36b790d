package cli

import (
	"path/filepath"
	"strings"

	"github.com/gcz/gcz/internal/cli/filename"
)

// cutSuffix takes the suffix of -S, or else the usual one, off an archive's name.
func (f *flags) cutSuffix(path string) (stem string, found bool) {
	if stem, found := filename.CutSuffix(path, f.Suffix); found {
		return stem, true
	}
	return filename.CutSuffix(path, filename.Suffix)
}

// archivePath is where a file is compressed to.
func (f *flags) archivePath(path string) string {
	if f.Recompress {
		path, _ = filename.Unpacked(path)
	}
	return path + f.Suffix
}

// conflictKey is equal for two paths whose jobs might touch the same file, such
// as a, A.gcz and dir/a.gcz.gcz, or with --recompress a.gz and a.xz. Such jobs
// must not run at the same time.
func (f *flags) conflictKey(path string) string {
	stem := filepath.Base(path)
	for found := true; found; {
		stem, found = f.cutSuffix(stem)
		if !found && f.Recompress {
			stem, found = filename.Unpacked(stem)
		}
	}
	return strings.ToLower(stem)
}

// storedPath places a name that an archive holds beside that archive. The name
// is not to be trusted, so only its last element counts, if it is a plain one.
func storedPath(archive, stored string) (path string, usable bool) {
	name := stored[strings.LastIndexAny(stored, "/"+string(filepath.Separator))+1:]
	if name == "." || !filepath.IsLocal(name) || strings.ContainsRune(name, 0) {
		return "", false
	}
	folder, _ := filepath.Split(archive)
	return folder + name, true
}
