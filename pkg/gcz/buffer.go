package gcz

// pageSize is the smallest page of any system that matters.
const pageSize = 4 << 10

// newBuffer returns an empty buffer for a block of size bytes.
func newBuffer(size int) []byte {
	buffer := make([]byte, size)
	adviseHugePages(buffer)
	return buffer[:0]
}

// resize returns size bytes of *buffer, with their pages mapped. If the buffer
// must be replaced, the new one has some room to spare, because blocks that
// are cut at line ends differ a little in size.
func resize(buffer *[]byte, size int) []byte {
	if cap(*buffer) < size {
		*buffer = newBuffer(size + size/64)[:size]
		for i := 0; i < size; i += pageSize {
			(*buffer)[i] = 0
		}
	}
	return (*buffer)[:size:size]
}
