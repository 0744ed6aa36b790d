package scripttest

import "golang.org/x/sys/unix"

// HasUnnamedFiles reports whether the file system of a folder has O_TMPFILE.
func HasUnnamedFiles(folder string) bool {
	fd, err := unix.Open(folder, unix.O_TMPFILE|unix.O_RDWR|unix.O_CLOEXEC, 0o600)
	return err == nil && unix.Close(fd) == nil
}
