//go:build !linux

package atomicfile

import (
	"errors"
	"os"
)

// Only Linux has files that are made without a name and get one later.

func openTmpfile(string) (_ *os.File, ok bool) { return nil, false }

func linkTmpfile(*os.File, string) error { return errors.ErrUnsupported }

func flush(*os.File) error { return errors.ErrUnsupported }
