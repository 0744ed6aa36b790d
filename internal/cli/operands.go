package cli

import (
	"errors"
	"io/fs"
	"os"
	"strings"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/filename"
)

// stdinPath is the operand that stands for standard input.
const stdinPath = filename.Standard

// An entry is a file to work on, as it looked before any work was done.
type entry struct {
	path   string
	size   int64 // negative if it is not a regular file
	walked bool  // -r found it; the user did not name it
	err    error // from reading it as a directory
}

// entries expands the operands. Directories are read before any work starts,
// so that a run never meets its own output.
func (f *flags) entries(std console.Streams) []entry {
	var entries []entry
	for _, path := range f.Operands {
		if path == stdinPath {
			entries = append(entries, entry{path: path, size: sizeOfStream(std.In)})
			continue
		}
		path = f.findArchive(path)
		info, err := f.stat(path)
		switch {
		case err != nil: // the job reports it, unless an earlier one makes the file
			entries = append(entries, entry{path: path, size: -1})
		case info.IsDir() && f.Recursive:
			entries = walk(entries, path)
		default:
			entries = append(entries, entry{path: path, size: sizeOf(info)})
		}
	}
	return entries
}

// findArchive lets NAME stand for NAME.gcz where there is no NAME.
func (f *flags) findArchive(path string) string {
	if _, hasSuffix := f.cutSuffix(path); hasSuffix || !f.mode().readsArchives || path == "" {
		return path
	}
	for _, suffix := range []string{"", f.Suffix, filename.Suffix} {
		if _, err := os.Lstat(path + suffix); !errors.Is(err, fs.ErrNotExist) {
			return path + suffix
		}
	}
	return path + f.Suffix
}

// walk appends the files under folder. It follows no link to a directory, so
// it neither loops nor leaves the tree.
func walk(entries []entry, folder string) []entry {
	children, err := os.ReadDir(folder)
	if err != nil {
		entries = append(entries, entry{path: folder, err: err})
	}
	for _, child := range children {
		// filepath.Join would clean "link/.." into another folder.
		path := strings.TrimSuffix(folder, string(os.PathSeparator)) + string(os.PathSeparator) + child.Name()
		if child.IsDir() {
			entries = walk(entries, path)
			continue
		}
		info, err := child.Info()
		if err != nil {
			entries = append(entries, entry{path: path, err: err})
			continue
		}
		entries = append(entries, entry{path: path, size: sizeOf(info), walked: true})
	}
	return entries
}

func isSymlink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}

func sizeOf(info fs.FileInfo) int64 {
	if !info.Mode().IsRegular() {
		return -1
	}
	return info.Size()
}

func sizeOfStream(stream any) int64 {
	if file, ok := stream.(*os.File); ok {
		if info, err := file.Stat(); err == nil {
			return sizeOf(info)
		}
	}
	return -1
}
