package zuckerli

// A header is the first byte of a payload.
type header struct {
	directed bool
	trees    bool
	chain    int // the most links in a chain of references; 0 for no limit and no list access
}

const (
	directedFlag = 0x80
	treesFlag    = 0x40

	listChunkSize = 32
)

func (h header) pack() byte {
	b := byte(h.chain)
	if h.directed {
		b |= directedFlag
	}
	if h.trees {
		b |= treesFlag
	}
	return b
}

func unpackHeader(b byte) header {
	return header{directed: b&directedFlag != 0, trees: b&treesFlag != 0, chain: int(b &^ (directedFlag | treesFlag))}
}

func (h header) listAccess() bool { return h.chain > 0 }

// chunkSize is the thesis's C: how many lists are coded with no knowledge of
// the ones before, other than as references.
func (h header) chunkSize(vertices int) int {
	if h.listAccess() {
		return listChunkSize
	}
	return vertices
}
