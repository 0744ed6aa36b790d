package conv

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/gcz/gcz/internal/cli/report"
	"github.com/gcz/gcz/internal/convert/parquet"
	"github.com/gcz/gcz/internal/load"
	"github.com/gcz/gcz/internal/unpack"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
)

// A content is what a file holds, under any layers of compression.
type content struct {
	open   func() (io.ReadCloser, error) // from the start, for each pass
	head   []byte                        // its first bytes
	layers int
}

const (
	// headSize is enough to tell a text from WebGraph's bits.
	headSize = 4 << 10

	// mostLayers ends the search in a file that unpacks to itself.
	mostLayers = 4
)

func newContent(open func() (io.ReadCloser, error), layers int) (*content, error) {
	r, err := open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	head, err := io.ReadAll(io.LimitReader(r, headSize))
	return &content{open: open, head: head, layers: layers}, err
}

// uncover takes the layers off a file. It stops at an archive of a text, whose graph is had without making the text.
func (c *conversion) uncover(file *io.SectionReader) (*content, error) {
	found, err := newContent(func() (io.ReadCloser, error) { return io.NopCloser(io.NewSectionReader(file, 0, file.Size())), nil }, 0)
	for err == nil {
		switch {
		case found.layers > mostLayers:
			return nil, fmt.Errorf("it is compressed more than %d times over", mostLayers)
		case unpack.Format(found.head) != "":
			var window int64
			if unpack.HasWindow(found.head) {
				window = c.shares.forLayer()
			}
			found, err = found.under(func(r io.Reader) (io.ReadCloser, error) { return c.unpacked(r, window) })
		case !found.isArchive() || found.startsWithGraph(c.shares.read) && c.flags.From != fromParquet && c.flags.From != fromWebGraph:
			return found, nil
		default:
			// Whatever is wrong with an archive is reported when it is loaded.
			rest := c.shares
			limit := rest.forLayer()
			inner, err := found.under(func(r io.Reader) (io.ReadCloser, error) { return c.decompressed(r, limit) })
			if err != nil || c.formatOf(inner) == "" && report.CompressedAs(inner.head) == "" {
				return found, nil //nolint:nilerr // see above
			}
			found, c.shares = inner, rest
		}
	}
	return nil, err
}

// under returns what a layer holds.
func (c *content) under(decode func(io.Reader) (io.ReadCloser, error)) (*content, error) {
	return newContent(func() (io.ReadCloser, error) {
		outer, err := c.open()
		if err != nil {
			return nil, err
		}
		inner, err := decode(outer)
		if err != nil {
			return nil, errors.Join(err, outer.Close())
		}
		return layer{inner.Read, func() error { return errors.Join(inner.Close(), outer.Close()) }}, nil
	}, c.layers+1)
}

// A layer is an io.ReadCloser that is made of two functions.
type layer struct {
	read  func([]byte) (int, error)
	close func() error
}

func (l layer) Read(p []byte) (int, error) { return l.read(p) }

func (l layer) Close() error { return l.close() }

var errTrailing = errors.New("trailing garbage ignored")

// unpacked decodes gzip, bzip2, xz or zstd.
func (c *conversion) unpacked(packed io.Reader, window int64) (io.ReadCloser, error) {
	r, err := unpack.NewReader(packed, window)
	if err != nil {
		return nil, err
	}
	return layer{func(p []byte) (int, error) {
		n, err := r.Read(p)
		if r.Trailing() {
			c.warn(errTrailing)
		}
		return n, err
	}, func() error { return nil }}, nil
}

// decompressed decodes an archive to its bytes.
func (c *conversion) decompressed(archive io.Reader, limit int64) (io.ReadCloser, error) {
	r, err := gcz.NewReader(archive, &gcz.ReaderOptions{Threads: 1, Memory: limit, FindCodec: c.codecs.Find})
	if err != nil {
		return nil, err
	}
	return layer{func(p []byte) (int, error) {
		n, err := r.Read(p)
		if errors.Is(err, gcz.ErrTrailing) {
			c.warn(errTrailing)
			err = io.EOF
		}
		return n, err
	}, r.Close}, nil
}

func (c *content) isArchive() bool { return bytes.HasPrefix(c.head, []byte(format.Magic)) }

// startsWithGraph reports whether an archive's first block is coded as a graph, without decoding it.
func (c *content) startsWithGraph(limit int64) bool {
	r, err := c.open()
	if err != nil {
		return false
	}
	defer r.Close()
	frames, err := load.NewFrameReader(r, limit)
	var frame format.Frame
	for err == nil && !frame.Type.IsData() {
		frame, err = frames.Next(nil)
	}
	return err == nil && frame.Type.HasGraph()
}

// formatOf returns fromParquet or fromWebGraph, or "" for anything that gcz reads itself.
// METIS files are called .graph too, so that name alone does not make a file WebGraph's.
func (c *conversion) formatOf(found *content) string {
	_, isNamedGraph := c.input.propertiesPath()
	switch from := c.flags.From; {
	case from == fromParquet, from == fromWebGraph:
		return from
	case from != "", found.isArchive():
		return ""
	case parquet.Starts(found.head):
		return fromParquet
	case isNamedGraph && (hasControls(found.head) || found.isTinyAndNoText() && c.input.propertiesInfo() != nil):
		return fromWebGraph
	}
	return ""
}

func hasControls(data []byte) bool {
	return bytes.ContainsFunc(data, func(r rune) bool { return r < '\t' || '\r' < r && r < ' ' })
}

// isTinyAndNoText tells bits that are too few to be sure to hold a control character.
func (c *content) isTinyAndNoText() bool {
	return len(c.head) < headSize && (!utf8.Valid(c.head) || !bytes.Contains(c.head, []byte("\n")))
}
