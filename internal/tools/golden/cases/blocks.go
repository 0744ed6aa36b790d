package cases

import (
	"bytes"
	"cmp"
	"context"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/pkg/codec"
	builtin "github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
	"github.com/gcz/gcz/pkg/graph"
)

// writeBlocks does the work of a Writer under the case's own params. With those
// a small text reaches what a Writer does only for a large or an unlucky one.
func (c Case) writeBlocks(ctx context.Context, archive *bytes.Buffer) (hasGraph bool, err error) {
	var (
		params  = block.Params{Level: cmp.Or(c.options.Level, gcz.DefaultLevel), Codec: builtin.Codec{}}
		frames  = format.NewWriter(archive)
		stream  syntax.Stream
		chainer block.Chainer
		encoder block.Encoder
	)
	c.params(&params)
	for text := []byte(c.text()); len(text) > 0 || stream.Waiting(); {
		piece, size, err := stream.Next(text, c.options.BlockSize, syntax.Last)
		if err != nil {
			return false, err
		}
		in := block.Input{Plain: text[:size], Piece: piece}
		chainer.Join(&in)
		encoded, err := encoder.Encode(ctx, in, &params, 1)
		if err != nil {
			return false, err
		}
		if encoded.BreaksChain {
			chainer.Break()
		}
		if err := frames.WriteBlock(encoded.Block); err != nil {
			return false, err
		}
		hasGraph = hasGraph || encoded.Type.HasGraph()
		text = text[size:]
	}
	return hasGraph, frames.EndMember()
}

// remembering gives the history a limit in bytes. A Writer's is at least a megabyte.
func remembering(limit int) func(*block.Params) {
	return func(p *block.Params) { p.HistoryLimit, p.ChoseCodec = limit, true }
}

// asBytes stores each block as if its graph had not paid. A query must then parse the text from the saved state of its reader.
func asBytes(p *block.Params) { p.Level, p.Codec = 3, refusingCodec{} }

type refusingCodec struct{ builtin.Codec }

func (refusingCodec) Encode(context.Context, *graph.Graph, codec.EncodeParams) (codec.Encoded, error) {
	return codec.Encoded{}, codec.ErrUnsupported
}
