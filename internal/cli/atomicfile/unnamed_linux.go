package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// openTmpfile makes a file without a name in a folder, if the file system can, and
// if it looks as though the file can be linked later. Its Name is a path to it in /proc.
func openTmpfile(folder string) (_ *os.File, ok bool) {
	fd, err := unix.Open(folder, unix.O_TMPFILE|unix.O_RDWR|unix.O_CLOEXEC, 0o600)
	if err != nil {
		return nil, false // if the folder is at fault, a named file meets that too
	}
	file := os.NewFile(uintptr(fd), "/proc/self/fd/"+strconv.Itoa(fd))
	// A link to a name that is taken changes nothing. It fails in another way if /proc is not mounted or the call is barred.
	if !errors.Is(linkTmpfile(file, folder), fs.ErrExist) {
		_ = file.Close()
		return nil, false
	}
	return file, true
}

// linkTmpfile goes through /proc, since linking the descriptor itself needs a privilege on most kernels.
func linkTmpfile(file *os.File, name string) error {
	for {
		if err := unix.Linkat(unix.AT_FDCWD, file.Name(), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW); !errors.Is(err, unix.EINTR) {
			return err
		}
	}
}

// flush returns the errors that some file systems keep until a file is closed.
// It closes a second descriptor, because closing the only one would delete the file.
func flush(file *os.File) error {
	second, err := unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return err
	}
	return unix.Close(second)
}
