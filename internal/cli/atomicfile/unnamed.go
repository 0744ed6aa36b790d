package atomicfile

import (
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// The system's calls for files without a name. Tests replace them with those of systems that refuse.
var createUnnamed, linkUnnamed = openTmpfile, linkTmpfile

// linkOrCopy gives an unnamed file the target's name.
func (f *File) linkOrCopy(replace bool) error {
	if err := flush(f.temp); err != nil {
		return err
	}
	err := linkUnnamed(f.temp, f.target)
	if err == nil || errors.Is(err, fs.ErrExist) && !replace {
		return err
	}
	if errors.Is(err, fs.ErrExist) {
		// A link cannot take a name that is in use, and a rename needs a name to start from.
		// So the file has a temporary name from one system call to the next. Only SIGKILL or a
		// power cut at that instant leaves it behind, whole, and beside the untouched older file.
		if name := f.randomName(); linkUnnamed(f.temp, name) == nil {
			f.tempName = name
			return f.moveToTarget(syscall.Rename) // os.Rename would look at the target first
		}
	}
	// A security policy may forbid links, and nothing but making one tells.
	if err := f.copyToNamed(); err != nil {
		return err
	}
	return f.closeAndRename(replace)
}

func (f *File) randomName() string {
	return f.folder + string(os.PathSeparator) + strings.Replace(tempPattern, "*", strconv.FormatUint(rand.Uint64(), 10), 1)
}

// copyToNamed exchanges the unnamed file for a named copy. The caller may have synced
// and verified the original, and be about to delete its source, so the copy gets the same care.
func (f *File) copyToNamed() error {
	original, contents := f.temp, f.ReadBack()
	defer original.Close()
	metadata, err := MetadataOf(original)
	if err != nil {
		return err
	}
	if err := f.createNamed(); err != nil {
		return err
	}
	written, read := crc32.NewIEEE(), crc32.NewIEEE()
	if _, err := io.Copy(io.MultiWriter(f.temp, written), contents); err != nil {
		return err
	}
	if err := f.Sync(); err != nil {
		return err
	}
	if _, err := io.Copy(read, f.ReadBack()); err != nil {
		return err
	}
	if read.Sum32() != written.Sum32() {
		return errors.New("the file does not hold what was written")
	}
	return f.SetMetadata(metadata)
}
