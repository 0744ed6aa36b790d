package format_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"

	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// sampleArchive returns a path of 300 edges, and its archive of three blocks.
func sampleArchive() (plain, archive []byte) {
	for u := 1000; u < 1300; u++ {
		plain = fmt.Appendf(plain, "%d %d\n", u, u+1)
	}
	var out bytes.Buffer
	w, err := gcz.NewWriter(&out, &gcz.WriterOptions{BlockSize: 1024, Seekable: true, Header: gcz.Header{Name: "path.txt"}})
	check(err)
	_, err = w.Write(plain)
	check(err)
	check(w.Close())
	return plain, out.Bytes()
}

func decompress(archive []byte) []byte {
	r, err := gcz.NewReader(bytes.NewReader(archive), nil)
	check(err)
	defer r.Close()
	plain, err := io.ReadAll(r)
	check(err)
	return plain
}

// walk calls visit for each frame of an archive, once its checksum has passed.
func walk(archive []byte, visit func(format.Frame)) error {
	r, err := format.NewReader(bytes.NewReader(archive))
	if err != nil {
		return err
	}
	for {
		frame, err := r.Next(nil)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		visit(frame)
	}
}

// Walking an archive checks every byte of it, and tells what its blocks hold.
func ExampleReader() {
	_, archive := sampleArchive()
	r, err := format.NewReader(bytes.NewReader(archive))
	check(err)
	for {
		frame, err := r.Next(nil)
		if errors.Is(err, io.EOF) {
			break
		}
		check(err)
		if !frame.Type.IsData() {
			fmt.Println(frame.Type)
			continue
		}
		block, err := frame.Block()
		check(err)
		fmt.Printf("%v: %d plain bytes, %d edges\n", frame.Type, block.PlainSize, block.Graph.Edges)
	}
	// Output:
	// header
	// text: 1020 plain bytes, 102 edges
	// text: 1020 plain bytes, 102 edges
	// text: 960 plain bytes, 96 edges
	// index
	// end
}

// An error names the kind of fault, and the frame that has it.
func ExampleError() {
	_, archive := sampleArchive()
	archive[10] ^= 1 // in the stored name

	r, err := format.NewReader(bytes.NewReader(archive))
	check(err)
	_, err = r.Next(nil)
	if fault, ok := errors.AsType[*format.Error](err); ok {
		fmt.Println(errors.Is(err, format.ErrCorrupt), fault.Offset)
	}
	// Output: true 4
}

// This splits an archive into one archive for each block, and joins them again.
// The archive is seekable, so [format.Block.Needs] is 0 for all its blocks.
// The function walk is the loop in the example of Reader.
func ExampleWriter_WriteFrame() {
	plain, archive := sampleArchive()

	var pieces [][]byte
	var header *format.Frame // of the current member
	check(walk(archive, func(frame format.Frame) {
		switch {
		case frame.Type == format.HeaderFrame:
			header = &frame
		case frame.Type == format.End:
			header = nil
		case frame.Type.IsData():
			var piece bytes.Buffer
			w := format.NewWriter(&piece)
			if header != nil {
				check(w.WriteFrame(*header))
			}
			check(w.WriteFrame(frame))
			check(w.EndMember())
			pieces = append(pieces, piece.Bytes())
		}
	}))
	for _, piece := range pieces {
		fmt.Printf("a piece that starts with %q\n", decompress(piece)[:9])
	}

	// Concatenating the pieces would give three members. This gives one.
	var joined bytes.Buffer
	w := format.NewWriter(&joined)
	for i, piece := range pieces {
		check(walk(piece, func(frame format.Frame) {
			if frame.Type.IsData() || frame.Type == format.HeaderFrame && i == 0 {
				check(w.WriteFrame(frame))
			}
		}))
	}
	check(w.EndMember())
	fmt.Println("joined, they give the same text:", bytes.Equal(decompress(joined.Bytes()), plain))
	// Output:
	// a piece that starts with "1000 1001"
	// a piece that starts with "1102 1103"
	// a piece that starts with "1204 1205"
	// joined, they give the same text: true
}

// This copies all blocks but the first, and gives the copy an index of its own.
func ExampleWriter_WriteIndexedFrame() {
	_, archive := sampleArchive()
	source := bytes.NewReader(archive)
	entries, err := format.Locate(source, source.Size())
	check(err)

	var out bytes.Buffer
	w := format.NewWriter(&out)
	check(walk(archive, func(frame format.Frame) {
		if frame.Type == format.HeaderFrame {
			check(w.WriteFrame(frame))
		}
	}))
	for _, entry := range entries[1:] {
		frame, err := entry.Read(source, nil)
		check(err)
		check(w.WriteIndexedFrame(frame, entry.Summary))
	}
	check(w.WriteIndex())
	check(w.EndMember())

	entries, err = format.Locate(bytes.NewReader(out.Bytes()), int64(out.Len()))
	check(err)
	for _, entry := range entries {
		fmt.Println("edges out of", entry.Summary.Sources.Low, "to", entry.Summary.Sources.High)
	}
	// Output:
	// edges out of 1102 to 1203
	// edges out of 1204 to 1299
}
