package report

import (
	"bytes"

	"github.com/gcz/gcz/internal/unpack"
	"github.com/gcz/gcz/pkg/format"
)

// signatures are those of the formats that package unpack does not know.
var signatures = []struct{ name, magic string }{
	{"lz4", "\x04\x22\x4d\x18"},
	{"lzip", "LZIP\x01"},
	{"zip", "PK\x03\x04"},
	{"7z", "7z\xbc\xaf\x27\x1c"},
	{"gcz", format.Magic},
}

// CompressedAs names the compressed format of data that begins with start:
// "gzip", "xz", "zstd", "bzip2", "lz4", "lzip", "zip", "7z" or "gcz". For
// anything else it returns "".
func CompressedAs(start []byte) string {
	for _, s := range signatures {
		if bytes.HasPrefix(start, []byte(s.magic)) {
			return s.name
		}
	}
	return unpack.Format(start)
}
