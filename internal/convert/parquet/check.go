package parquet

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// The library makes room for whatever count a file states, and running out of memory
// is a panic that nobody can catch. This file checks the counts before the library sees them.

// checkFooter passes over the footer without keeping any of it. That shows each list to be as long as it says.
func checkFooter(from io.ReaderAt, size int64) error {
	var end [8]byte // the length of the footer, and the magic number
	if n, err := from.ReadAt(end[:], max(size-8, 0)); n < len(end) && !errors.Is(err, io.EOF) {
		return err
	}
	length := int64(binary.LittleEndian.Uint32(end[:]))
	if string(end[4:]) != "PAR1" || length > size-8 {
		return errors.New("it has no footer, as if it were cut short or encrypted")
	}
	footer := make([]byte, length)
	if _, err := from.ReadAt(footer, size-8-length); err != nil {
		return err
	}
	if err := thrift.NewDecoder(new(thrift.CompactProtocol).NewReaderFromBytes(footer)).Decode(&struct{}{}); err != nil {
		return fmt.Errorf("its footer is damaged (%w)", err)
	}
	return nil
}

// A pageHeader is the counts in the header of a page.
type pageHeader struct {
	Size       int32      `thrift:"2,required"`
	StoredSize int32      `thrift:"3,required"`
	Data       pageValues `thrift:"5,optional"`
	Dictionary pageValues `thrift:"7,optional"`
	DataV2     pageValues `thrift:"8,optional"`
}

type pageValues struct {
	Count int32 `thrift:"1,required"`
}

// checkPages holds the header of each page of some columns to what the footer says of its column.
func checkPages(from io.ReaderAt, size int64, file *parquet.File, columns []*column) error {
	for _, group := range file.Metadata().RowGroups {
		for _, c := range columns {
			if err := checkChunk(from, size, &group.Columns[c.leaf].MetaData, group.NumRows); err != nil {
				return fmt.Errorf("%w: a page of the column %q %w", errDamaged, c.name, err)
			}
		}
	}
	return nil
}

func checkChunk(from io.ReaderAt, size int64, chunk *format.ColumnMetaData, rows int64) error {
	const usualHeader = 256
	at := chunk.DataPageOffset
	if chunk.DictionaryPageOffset != 0 {
		at = chunk.DictionaryPageOffset
	}
	end := min(at+chunk.TotalCompressedSize, size)
	for rows > 0 {
		var (
			header   pageHeader
			rest     = io.NewSectionReader(from, at, max(end-at, 0))
			buffered = bufio.NewReaderSize(rest, usualHeader)
		)
		if err := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(buffered)).Decode(&header); err != nil {
			return fmt.Errorf("has a damaged header (%w)", err)
		}
		read, _ := rest.Seek(0, io.SeekCurrent) // this cannot fail
		at += read - int64(buffered.Buffered()) + int64(header.StoredSize)
		rows -= int64(max(header.Data.Count, header.DataV2.Count))
		// A value in a dictionary takes a bit at least.
		if header.StoredSize < 0 || at > end || rows < 0 || int64(header.Size) > max(chunk.TotalUncompressedSize, int64(header.StoredSize)) ||
			header.Dictionary.Count/8 > header.Size {
			return errors.New("is larger than the footer allows")
		}
	}
	return nil
}
