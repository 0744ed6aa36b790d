//go:build !linux

package gcz

func adviseHugePages([]byte) {}
