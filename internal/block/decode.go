package block

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/gcz/gcz/internal/block/nograph"
	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/layout"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/graph"
)

var errPlainChecksum = fmt.Errorf("%w: the decoded bytes fail their checksum", codec.ErrCorrupt)

// DecodeParams steer the decoding of all the blocks of an archive.
type DecodeParams struct {
	Threads   int
	Memory    int64 // 0 for that of the machine
	FindCodec func(name string) (codec.Codec, error)
	Warn      func(error) // for queries; may be nil
}

// A Decoder keeps its memory from one block to the next.
type Decoder struct {
	buffer []byte
	zstd   zstdDecoder
}

// Decode returns the plain bytes of b, found true to their checksum. They are
// valid until the next call. The turn may be nil for a block that is in no chain.
func (d *Decoder) Decode(ctx context.Context, b *format.Block, c codec.Codec, turn *Turn, threads int) ([]byte, error) {
	defer turn.End()
	var checksum uint32
	plain, err := d.decode(ctx, b, c, turn, threads, &checksum)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err == nil && b.Type != format.Text {
		checksum = format.Checksum(0, plain)
	}
	if err == nil && checksum != b.PlainChecksum {
		err = suspectCodec(b, c, errPlainChecksum)
	}
	if err != nil {
		return nil, err
	}
	return plain, nil
}

// decode sums a Text frame as it prints it.
func (d *Decoder) decode(ctx context.Context, b *format.Block, c codec.Codec, turn *Turn, threads int, checksum *uint32,
) (plain []byte, _ error) {
	makeRoom := func() { plain = resize(&d.buffer, b.PlainSize) }
	switch b.Type {
	case format.Zstd:
		makeRoom()
		return plain, asCorrupt(b, d.zstd.decode(plain, b.Payload))
	case format.Bytes:
		makeRoom()
		return plain, asCorrupt(b, nograph.Decode(ctx, plain, b.Payload, threads))
	case format.Graph:
		g, err := DecodeGraph(ctx, b, c, threads)
		if err != nil {
			return nil, err
		}
		makeRoom()
		return plain, suspectCodec(b, c, asCorrupt(b, fillListing(plain, g)))
	case format.Text:
		text, err := decodeDocument(ctx, b, c, turn, threads, makeRoom)
		if err != nil {
			return nil, err
		}
		err = text.Print(plain, threads, func(part []byte) { *checksum = format.Checksum(*checksum, part) })
		return plain, suspectCodec(b, c, asCorrupt(b, err))
	default:
		return b.Payload, nil
	}
}

// DecodeRecords returns the records of a Text frame whose Reading is InGraph, and makes no text.
// So it cannot check the plain checksum, and relies on that of the frame.
func DecodeRecords(ctx context.Context, b *format.Block, c codec.Codec, turn *Turn, threads int) (*syntax.Parsed, error) {
	text, err := decodeDocument(ctx, b, c, turn, threads, func() {})
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	parsed, err := syntax.Described(text)
	return parsed, asCorrupt(b, err)
}

// decodeDocument returns the document of a Text frame, whose turn it takes. It deals with the ids, and calls
// meanwhile, while the codec is at work, because the codec has serial stretches.
func decodeDocument(ctx context.Context, b *format.Block, c codec.Codec, turn *Turn, threads int, meanwhile func(),
) (*document.Document, error) {
	var (
		g         *graph.Graph
		sections  *layout.Decoder
		layoutErr error
	)
	err := parallel.Do(threads,
		func() (err error) {
			g, err = DecodeGraph(ctx, b, c, threads)
			return err
		},
		func() error {
			meanwhile()
			sections, layoutErr = layout.NewDecoder(ctx, SectionsOf(b), b.PlainSize, b.Graph.Vertices, threads)
			return nil
		},
	)
	if err != nil {
		return nil, err
	}
	var text *document.Document
	if layoutErr == nil {
		text, layoutErr = sections.Join(g, turn, threads)
	}
	return text, suspectCodec(b, c, asCorrupt(b, layoutErr))
}

// asCorrupt gives a fault in the content of a frame its class.
func asCorrupt(b *format.Block, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w in a %v frame: %w", codec.ErrCorrupt, b.Type, err)
}

// suspectCodec names a plugin in an error that came after its work, since it may have returned a wrong graph.
func suspectCodec(b *format.Block, c codec.Codec, err error) error {
	if err == nil || !b.Type.HasGraph() || IsBuiltin(c) {
		return err
	}
	return fmt.Errorf("codec %s: %w", b.Graph.Codec, err)
}

// Blame gives an error from decoding a frame its class and offset. A codec
// that failed for reasons of its own is no fault of the archive.
func Blame(frame format.Frame, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, codec.ErrUnsupported):
		return &format.Error{Class: format.ErrUnsupported, Offset: frame.Offset, Cause: err}
	case errors.Is(err, codec.ErrCorrupt):
		return &format.Error{Class: format.ErrCorrupt, Offset: frame.Offset, Cause: err}
	}
	return fmt.Errorf("frame at offset %d: %w", frame.Offset, err)
}
