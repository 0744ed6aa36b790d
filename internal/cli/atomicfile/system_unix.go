//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// MetadataOf describes an open file.
func MetadataOf(file *os.File) (Metadata, error) {
	var stat unix.Stat_t
	if err := unix.Fstat(int(file.Fd()), &stat); err != nil {
		return Metadata{}, err
	}
	return Metadata{
		Mode:       fs.FileMode(stat.Mode).Perm(),
		AccessTime: time.Unix(stat.Atim.Unix()), ModTime: time.Unix(stat.Mtim.Unix()),
		Links: int(stat.Nlink), user: int(stat.Uid), group: int(stat.Gid),
	}, nil
}

func setOwnerAndMode(file *os.File, m Metadata) error {
	mode := m.Mode
	if file.Chown(-1, m.group) != nil {
		// The file stays in another group, which must gain nothing by that.
		common := mode & (mode >> 3) & 0o007
		mode = mode&0o700 | common<<3 | common
	}
	err := file.Chmod(mode)
	_ = file.Chown(m.user, -1) // only the superuser may give a file away
	return err
}

// usualMode sets the umask for a moment, since that is the only way to read it.
func usualMode() fs.FileMode {
	mask := unix.Umask(0o077)
	unix.Umask(mask)
	return 0o666 &^ fs.FileMode(mask)
}

func syncFolder(name string) error {
	folder, err := os.Open(name)
	if errors.Is(err, fs.ErrPermission) {
		return nil // a drop box can be written but not opened
	}
	if err != nil {
		return err
	}
	defer folder.Close()
	return unlessUnsupported(folder.Sync())
}

// unlessUnsupported forgives a file system that has no way to sync.
func unlessUnsupported(err error) error {
	if errors.Is(err, unix.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}
