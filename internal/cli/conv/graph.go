package conv

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/filename"
	"github.com/gcz/gcz/internal/cli/heap"
	"github.com/gcz/gcz/internal/cli/report"
	"github.com/gcz/gcz/internal/convert/parquet"
	"github.com/gcz/gcz/internal/convert/webgraph"
	"github.com/gcz/gcz/internal/load"
	"github.com/gcz/gcz/internal/tabular"
)

var errNoParts = errors.New("--part needs a .gcz of a graph, in a regular file")

// openGraph finds the reader of the input, and makes the first pass.
func (c *conversion) openGraph(ctx context.Context) (*tabular.Graph, error) {
	f := c.flags
	if f.Part.Of > 0 && !c.input.info.Mode().IsRegular() {
		return nil, errNoParts
	}
	file, err := c.input.open(c.console.Progress)
	if err != nil {
		return nil, err
	}
	if _, isPacked := filename.Unpacked(c.input.path); file.Size() == 0 && (isPacked || strings.HasSuffix(c.input.path, ".gcz")) {
		return nil, errors.New("it is empty, which no compressed file is")
	}
	if !heap.IsScarce(int64(f.Memory)) {
		heap.PrepareForOneGraph(file.Size())
	}
	c.meter = newMeter(c.console.Progress, file, f.out.format.WriteVertices != nil && f.vertices == nil)
	file = io.NewSectionReader(c.meter, 0, file.Size())
	found, err := c.uncover(file)
	if err != nil {
		return nil, err
	}
	if f.Part.Of > 0 && (found.layers > 0 || !found.isArchive()) {
		return nil, errNoParts
	}
	batches, err := c.batchesOf(ctx, found, file)
	if err != nil {
		return nil, err
	}
	if f.Part.Of > 0 {
		return tabular.OpenPart(load.Part(ctx, file, file.Size(), f.Part.Number, f.Part.Of, c.loadOptions()), batches, c.shares.hold)
	}
	return tabular.Open(batches, c.shares.hold)
}

func (c *conversion) batchesOf(ctx context.Context, found *content, file *io.SectionReader) (tabular.Batches, error) {
	read := load.Text
	switch format := c.formatOf(found); {
	case found.isArchive():
		read = load.Archive
	case format == fromParquet:
		return c.parquetBatches(ctx, found, file)
	case format == fromWebGraph:
		return c.webGraphBatches(ctx, found)
	case report.CompressedAs(found.head) != "":
		return nil, fmt.Errorf("it looks like %s, which must be unpacked first", report.CompressedAs(found.head))
	}
	return found.passes(func(r io.Reader) tabular.Batches { return read(ctx, r, c.loadOptions()) }), nil
}

func (c *conversion) loadOptions() *load.Options {
	f := c.flags
	o := &load.Options{
		From: f.From, Ends: f.Ends.Names, Threads: f.Threads, Memory: c.shares.read, FindCodec: c.codecs.Find, Warn: c.warn, Note: c.note,
	}
	if f.From == fromParquet || f.From == fromWebGraph {
		o.From = "" // the archive did not decode, and load will say why
	}
	if f.Header != nil {
		o.Header = new(*f.Header == "yes")
	}
	return o
}

// parquetBatches spools a file that is compressed, since Parquet is read from its end.
func (c *conversion) parquetBatches(ctx context.Context, found *content, file *io.SectionReader) (tabular.Batches, error) {
	if c.flags.Header != nil {
		return nil, errors.New("--header makes no sense for Parquet, whose columns have names")
	}
	if found.layers > 0 {
		r, err := found.open()
		if err != nil {
			return nil, err
		}
		defer r.Close()
		if file, err = c.input.spool(r); err != nil {
			return nil, err
		}
	}
	return parquet.Read(ctx, file, file.Size(), parquet.ReadOptions{Ends: c.flags.Ends.Names, Note: c.note}), nil
}

func (c *conversion) webGraphBatches(ctx context.Context, found *content) (tabular.Batches, error) {
	if c.flags.Header != nil || c.flags.Ends.Names[0] != "" {
		return nil, errors.New("--ends and --header make no sense for WebGraph, which is no table")
	}
	if c.input.isStdin() {
		return nil, errors.New("WebGraph needs the name of the .graph, to find the .properties beside it")
	}
	path, _ := c.input.propertiesPath()
	properties, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("to be read as WebGraph it needs %s", console.Describe(err))
	}
	return found.passes(func(r io.Reader) tabular.Batches { return webgraph.Read(ctx, r, properties) }), nil
}

// passes makes batches that can be run many times, out of a reader that goes through the content once.
func (c *content) passes(read func(io.Reader) tabular.Batches) tabular.Batches {
	return func(yield func(*tabular.Batch, error) bool) {
		r, err := c.open()
		if err != nil {
			yield(nil, err)
			return
		}
		defer r.Close()
		for b, err := range read(r) {
			if !yield(b, err) || err != nil {
				return
			}
		}
		// A reader may stop at its last edge, but the checksum of a layer comes after that.
		if _, err := io.Copy(io.Discard, r); err != nil {
			yield(nil, err)
		}
	}
}
