//go:build !linux

package scripttest

// HasUnnamedFiles reports whether the file system of a folder has O_TMPFILE.
func HasUnnamedFiles(string) bool { return false }
