package heap

import "golang.org/x/sys/unix"

// refuseHugePages has the process use small pages only. A huge one is resident as a
// whole if any of it is in use, even parts that the runtime counts as handed back.
func refuseHugePages() {
	_ = unix.Prctl(unix.PR_SET_THP_DISABLE, 1, 0, 0, 0) // a kernel that lacks this has no such pages either
}
