//go:build !linux

package heap

func refuseHugePages() {}
