package unpack

import (
	"compress/gzip"
	"io"
	"time"
)

// openGzip relies on the input being an io.ByteReader, from which the library reads no byte too many.
func openGzip(r *Reader) (io.Reader, error) {
	if r.gzip == nil {
		r.gzip = new(gzip.Reader)
	}
	err := r.gzip.Reset(r.in.Reader)
	r.gzip.Multistream(false)
	return r.gzip, err
}

// original returns the name and time in the member's header.
func original(header gzip.Header) (string, time.Time) {
	// The library reads the name as Latin-1, but gzip stores the bytes of the file's name as they are.
	var name []byte
	for _, char := range header.Name {
		name = append(name, byte(char))
	}
	return string(name), header.ModTime
}
