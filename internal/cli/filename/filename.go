// Package filename has the rules by which the programs read the names of files.
package filename

import (
	"os"
	"path/filepath"
)

// Suffix ends the name of an archive, unless -S gives another.
const Suffix = ".gcz"

// Standard is the operand that stands for standard input or output.
const Standard = "-"

// CutSuffix takes a suffix off a name. As in gzip, case is ignored and something must be left.
func CutSuffix(path, suffix string) (stem string, found bool) {
	_, base := filepath.Split(path)
	if n := len(base) - len(suffix); n > 0 && lowerASCII(base[n:]) == lowerASCII(suffix) {
		return path[:len(path)-len(suffix)], true
	}
	return path, false
}

// lowerASCII keeps bytes that are not UTF-8 apart, unlike strings.ToLower.
func lowerASCII(s string) string {
	lower := []byte(s)
	for i, c := range lower {
		if 'A' <= c && c <= 'Z' {
			lower[i] = c - 'A' + 'a'
		}
	}
	return string(lower)
}

// packedSuffixes has the suffixes of other compressors, and what stands for each in the name of the plain file.
var packedSuffixes = []struct{ packed, plain string }{
	{".gz", ""}, {".bgz", ""}, {".bz2", ""}, {".xz", ""}, {".zst", ""},
	{".tgz", ".tar"}, {".tbz", ".tar"}, {".tbz2", ".tar"}, {".txz", ".tar"}, {".tzst", ".tar"},
}

// Unpacked returns the name that a file would have if it were unpacked.
func Unpacked(path string) (_ string, found bool) {
	for _, suffix := range packedSuffixes {
		if stem, found := CutSuffix(path, suffix.packed); found {
			return stem + suffix.plain, true
		}
	}
	return path, false
}

// Same reports whether two paths, which need not exist, are one name in one folder.
func Same(a, b string) bool {
	folderA, nameA := filepath.Split(a)
	folderB, nameB := filepath.Split(b)
	infoA, errA := os.Stat(folderA + ".")
	infoB, errB := os.Stat(folderB + ".")
	return nameA == nameB && errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
