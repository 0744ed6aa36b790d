package matrix

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"time"
)

// An array is one member of a .npz file.
type array struct {
	name     string
	dataType string // as NumPy spells it, such as "<i4"
	shape    string // a Python tuple
	write    func(io.Writer) error

	// repeats says that nearly all of write's calls have the same bytes. Only
	// such an array is compressed, since any other would take longer than all the rest.
	repeats bool
}

// writeArrays writes a .npz file, which is a zip archive of .npy files. It never seeks, and turns to zip64 past 4 GiB.
func writeArrays(w io.Writer, arrays []array) error {
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, newRepeatDeflater)
	for _, a := range arrays {
		// The earliest time that zip has, so that the file does not depend on when it was written.
		header := &zip.FileHeader{Name: a.name + ".npy", Modified: time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC)}
		if a.repeats {
			header.Method = zip.Deflate
		}
		member, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := member.Write(a.header()); err != nil {
			return err
		}
		if err := a.write(member); err != nil {
			return err
		}
	}
	return archive.Close()
}

// header returns the start of a .npy file of version 1.0, as numpy.lib.format specifies it: the magic
// string, the version, a length, and a Python dictionary on a line that is padded to align the data.
func (a *array) header() []byte {
	const start, alignment = "\x93NUMPY\x01\x00", 64
	line := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", a.dataType, a.shape)
	line += strings.Repeat(" ", alignment-1-(len(start)+2+len(line))%alignment) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(start), uint16(len(line))), line...)
}

// A repeatDeflater deflates each Write by itself, into blocks that end on a byte and refer to nothing
// before them. A Write that is the same as the last then needs no work: its blocks are written again.
type repeatDeflater struct {
	w        io.Writer
	deflater *flate.Writer
	last     []byte
	blocks   bytes.Buffer // of last
}

func newRepeatDeflater(w io.Writer) (io.WriteCloser, error) {
	deflater, err := flate.NewWriter(nil, flate.BestSpeed)
	return &repeatDeflater{w: w, deflater: deflater}, err
}

func (d *repeatDeflater) Write(p []byte) (int, error) {
	if !bytes.Equal(p, d.last) {
		d.last = append(d.last[:0], p...)
		d.blocks.Reset()
		d.deflater.Reset(&d.blocks)
		_, _ = d.deflater.Write(p) // a bytes.Buffer does not fail
		_ = d.deflater.Flush()
	}
	if _, err := d.w.Write(d.blocks.Bytes()); err != nil {
		return 0, err
	}
	return len(p), nil
}

// Close ends the stream with an empty final block.
func (d *repeatDeflater) Close() error {
	d.deflater.Reset(d.w)
	return d.deflater.Close()
}
