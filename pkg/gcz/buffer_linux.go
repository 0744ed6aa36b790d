package gcz

import "golang.org/x/sys/unix"

const hugePageSize = 2 << 20

// adviseHugePages asks for a large buffer to be mapped in huge pages, which
// take 512 times fewer faults to fill.
func adviseHugePages(buffer []byte) {
	if len(buffer) > hugePageSize {
		_ = unix.Madvise(buffer, unix.MADV_HUGEPAGE) // only a hint
	}
}
