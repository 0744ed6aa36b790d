package atomicfile

import (
	"io/fs"
	"time"
)

// Metadata is what a file passes on to the one that replaces it.
type Metadata struct {
	Mode                fs.FileMode
	AccessTime, ModTime time.Time
	Links               int // names that the file has; not passed on

	user, group int
}
