package memory

import "golang.org/x/sys/unix"

const (
	hasHugePages = true
	hugePageSize = 2 << 20
)

func adviseHugePages(buffer []byte) {
	if len(buffer) > hugePageSize {
		_ = unix.Madvise(buffer, unix.MADV_HUGEPAGE) // only a hint
	}
}
