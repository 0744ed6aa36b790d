package atomicfile

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// MetadataOf describes an open file.
func MetadataOf(file *os.File) (Metadata, error) {
	var info windows.ByHandleFileInformation
	if err := windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &info); err != nil {
		return Metadata{}, err
	}
	m := Metadata{
		Mode: 0o666, Links: int(info.NumberOfLinks),
		AccessTime: time.Unix(0, info.LastAccessTime.Nanoseconds()), ModTime: time.Unix(0, info.LastWriteTime.Nanoseconds()),
	}
	if info.FileAttributes&windows.FILE_ATTRIBUTE_READONLY != 0 {
		m.Mode = 0o444
	}
	return m, nil
}

// setOwnerAndMode leaves the owner and access list as the folder gave them.
func setOwnerAndMode(file *os.File, m Metadata) error { return file.Chmod(m.Mode) }

func usualMode() os.FileMode { return 0o666 }

// syncFolder has nothing to do: Windows cannot sync a folder.
func syncFolder(string) error { return nil }

// unlessUnsupported forgives a file system that has no way to sync.
func unlessUnsupported(err error) error {
	if errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}
