package text

import (
	"bytes"
	"unicode/utf8"
)

// An encoding is how a block's bytes stand for the text that is scanned.
type encoding uint32

const (
	asIs encoding = iota // ASCII, UTF-8 or any code page
	utf16LittleEndian
	utf16BigEndian
	encodings
)

// detectEncoding goes by where the zero bytes are, since a block from the middle
// of a file has no byte-order mark.
func detectEncoding(block []byte) encoding {
	start := block[:min(len(block), 4<<10)]
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch least := len(start)/32 + 1; {
	case zeros[1] > least && zeros[1] > 4*zeros[0]:
		return utf16LittleEndian
	case zeros[0] > least && zeros[0] > 4*zeros[1]:
		return utf16BigEndian
	}
	return asIs
}

// highByte says which byte of a UTF-16 code unit is the more significant.
func (e encoding) highByte() int {
	if e == utf16LittleEndian {
		return 1
	}
	return 0
}

// decode returns the text. It writes each UTF-16 code unit as UTF-8 would,
// surrogates too, and pads an odd last byte with a zero. So unlike a proper
// conversion, it loses nothing of a block that is not valid UTF-16.
func (e encoding) decode(block []byte) []byte {
	if e == asIs {
		return block
	}
	text, high := make([]byte, 0, len(block)/2+8), e.highByte()
	for ; len(block) > 0; block = block[min(2, len(block)):] {
		unit := [2]byte{block[0]}
		if len(block) > 1 {
			unit[1] = block[1]
		}
		switch x := uint(unit[high])<<8 | uint(unit[1-high]); {
		case x < utf8.RuneSelf:
			text = append(text, byte(x))
		case x < 0x800:
			text = append(text, 0xc0|byte(x>>6), 0x80|byte(x&0x3f))
		default:
			text = append(text, 0xe0|byte(x>>12), 0x80|byte(x>>6&0x3f), 0x80|byte(x&0x3f))
		}
	}
	return text
}

// encode fills block from the text of a UTF-16 encoding, and reports whether it fits.
func (e encoding) encode(block, text []byte) bool {
	high := e.highByte()
	for ; len(block) > 0 && len(text) > 0; block = block[min(2, len(block)):] {
		x, size := uint(text[0]), 1
		if x >= 0xe0 && len(text) >= 3 {
			x, size = x<<12|uint(text[1]&0x3f)<<6|uint(text[2]&0x3f), 3
		} else if x >= utf8.RuneSelf && len(text) >= 2 {
			x, size = x&0x1f<<6|uint(text[1]&0x3f), 2
		}
		var unit [2]byte
		unit[high], unit[1-high] = byte(x>>8), byte(x)
		if block[0], text = unit[0], text[size:]; len(block) > 1 {
			block[1] = unit[1]
		}
	}
	return len(block) == 0 && len(text) == 0
}

// Cut returns where to end a block that starts data, when more follows: after
// the last line end, unless that would leave the block less than half full.
func Cut(data []byte) int {
	e := detectEncoding(data)
	half := len(data) / 4 * 2
	for _, lineEnd := range []byte("\n\r") {
		unit := []byte{lineEnd}
		if e != asIs {
			unit = make([]byte, 2)
			unit[1-e.highByte()] = lineEnd
		}
		if i := bytes.LastIndex(data[half:], unit); i >= 0 && i%len(unit) == 0 {
			return half + i + len(unit)
		}
	}
	if e != asIs {
		return max(len(data)&^1, 1)
	}
	return len(data)
}
