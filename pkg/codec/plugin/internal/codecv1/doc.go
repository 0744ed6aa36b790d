// Package codecv1 is the Go form of ../../codec.proto, version 1 of the
// protocol between gcz and a codec plugin.
package codecv1

//go:generate sh generate.sh
