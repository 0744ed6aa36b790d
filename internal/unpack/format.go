package unpack

import (
	"io"
	"strings"
)

// HeadSize is the most bytes that Format looks at.
const HeadSize = 10

// A format is a way to compress bytes.
type format struct {
	name string

	// A member starts with one of these. A ? stands for any byte of varying.
	magics  []string
	varying string

	// open reads the header of a member. What it returns reads to the member's last byte, and no further.
	open func(*Reader) (io.Reader, error)

	padsBetween bool // zeros, in fours, may stand between members
	hasWindow   bool // a header says how much memory decoding takes
}

var formats = [...]format{
	{name: "gzip", magics: []string{"\x1f\x8b\x08"}, open: openGzip},
	// Text may well start with "BZh", so the magic of a block, or of the end, must follow.
	{name: "bzip2", magics: []string{"BZh?1AY&SY", "BZh?\x17\x72\x45\x38\x50\x90"}, varying: "123456789", open: openBzip2},
	{name: "xz", magics: []string{xzMagic}, open: openXz, padsBetween: true, hasWindow: true},
	// The second is a skippable frame, which pzstd starts with.
	{name: "zstd", magics: []string{"\x28\xb5\x2f\xfd", "?\x2a\x4d\x18"}, varying: "PQRSTUVWXYZ[\\]^_", open: openZstd, hasWindow: true},
}

// Format names the format of data that begins with head: "gzip", "bzip2", "xz" or "zstd". For anything else it returns "".
func Format(head []byte) string {
	if f := formatOf(head); f != nil {
		return f.name
	}
	return ""
}

func formatOf(head []byte) *format {
	for i := range formats {
		if _, whole := formats[i].match(head); whole {
			return &formats[i]
		}
	}
	return nil
}

// match reports whether head agrees with a magic as far as both go, and whether it has all of that magic.
func (f *format) match(head []byte) (agrees, whole bool) {
	for _, magic := range f.magics {
		i := 0
		for i < min(len(head), len(magic)) && f.fits(head[i], magic[i]) {
			i++
		}
		if i == len(magic) || i == len(head) {
			return true, i == len(magic)
		}
	}
	return false, false
}

func (f *format) fits(got, want byte) bool {
	if want == '?' {
		return strings.IndexByte(f.varying, got) >= 0
	}
	return got == want
}
