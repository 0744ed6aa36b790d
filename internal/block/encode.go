// Package block turns a run of plain bytes into the content of a frame, and back.
//
// It is where the two halves of gcz meet. On the way in, syntax makes a document,
// layout splits that into a graph and a layout, and a codec and the layout's
// models code the two side by side. The block then takes the smallest of four
// forms: that one, Zstandard, package nograph's, or the bytes as they are.
package block

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/gcz/gcz/internal/block/nograph"
	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/layout"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/format"
)

// ErrVerify marks a block that did not decode to the bytes it was made from.
var ErrVerify = errors.New("verification failed")

// Params steer the encoding of all the blocks of a file.
type Params struct {
	Level        int
	Codec        codec.Codec
	CodecOptions codec.Options
	ChoseCodec   bool // the user did, so a graph is kept even where Zstandard is smaller
	Seekable     bool
	Verify       bool
	HistoryLimit int // in bytes; 0 keeps the blocks independent

	// Memory, unless it is 0, is a limit under which each block must open. Budget is the part of it for one block's document.
	Memory int64
	Budget syntax.Budget
}

func (p *Params) effort() effort.Effort {
	e := effort.Of(p.Level)
	if 0 < p.Memory && p.Memory < mixingCap {
		e.Zstd = min(e.Zstd, frugalZstd)
	}
	return e
}

// An Input is the bytes of one block, and what is known of them.
type Input struct {
	Plain    []byte
	Piece    syntax.Piece
	Precoded *Precoded // nil unless the codec chose the numbering

	// Turn is the block's in the encoders' queue, and VerifyTurn in that of the decoders that check them.
	Turn, VerifyTurn *Turn
}

// An Encoded is a block that is ready to be framed.
type Encoded struct {
	*format.Block
	Note    string            // what was found, or why no graph was
	Summary *format.IDSummary // for the index; nil if every query must look at the block

	// BreaksChain says that the block left a history, but is not stored as a graph after
	// all. A decoder will not have that history, so any block that used it must be encoded again.
	BreaksChain bool
}

// An Encoder keeps its memory from one block to the next.
type Encoder struct {
	zstd, sampler zstdEncoder
	verifier      Decoder
}

// Encode picks the smallest of the block's forms that are worth trying. The
// result may point into the input, and is valid until the next call.
func (e *Encoder) Encode(ctx context.Context, in Input, p *Params, threads int) (Encoded, error) {
	defer in.VerifyTurn.End()
	var (
		found    *analysis
		checksum uint32
	)
	err := parallel.Do(threads,
		func() (err error) {
			found, err = analyze(ctx, in, p)
			return err
		},
		func() error {
			checksum = format.Checksum(0, in.Plain)
			return nil
		},
	)
	if err != nil {
		return Encoded{}, err
	}
	stored := format.Block{
		Type: format.Stored, PlainSize: len(in.Plain), PlainChecksum: checksum, Payload: in.Plain,
		Reading: found.reading.bytes(),
	}
	best := Encoded{Block: &stored, Note: found.note, Summary: found.summary}

	// Skip Zstandard if the user chose a codec, or if queries need the graph.
	keepGraph := p.ChoseCodec || p.Seekable && found.isReading
	e.zstd.frugal, e.sampler.frugal = p.Memory > 0, p.Memory > 0
	if found.split != nil {
		b, reason, err := found.encode(ctx, stored, in.Precoded, p, threads)
		switch {
		case err != nil:
			return Encoded{}, err
		case reason != nil:
			best.Note = joinNotes(best.Note, reason.Error())
		case p.checkOpens(ctx, b) != nil:
			best.Note = joinNotes(best.Note, "as a graph it would not open within the memory limit")
		case keepGraph || b.FrameSize() < best.FrameSize():
			best.Block = b
		default:
			best.Note = joinNotes(best.Note, "no smaller as a graph")
		}
		found.split = nil // the other forms need its memory
	}
	if len(in.Plain) > leastZstdFrame &&
		(best.Type == format.Stored || !keepGraph && zstdMayBeat(best.Block, in.Plain, p.effort(), &e.sampler)) {
		packed := stored
		packed.Type = format.Zstd
		if packed.Payload, err = e.zstd.encode(in.Plain, p.effort().Zstd); err != nil {
			return Encoded{}, err
		}
		if packed.FrameSize() < best.FrameSize() {
			if best.Type == format.Text {
				best.Note = joinNotes(best.Note, "smaller under zstd")
			}
			best.Block = &packed
		}
	}
	if p.Memory > 0 {
		e.zstd, e.sampler = zstdEncoder{}, zstdEncoder{} // what follows needs their memory
	}

	// Bytes that Zstandard can hardly shrink are not worth a second try.
	if best.Type == format.Zstd && p.effort().OwnBytes && len(best.Payload) < len(in.Plain)-len(in.Plain)/64 {
		modelled := stored
		modelled.Type = format.Bytes
		if modelled.Payload, err = nograph.Encode(ctx, in.Plain, p.effort(), threads); err != nil {
			return Encoded{}, err
		}
		if modelled.FrameSize() < best.FrameSize() && p.checkOpens(ctx, &modelled) == nil {
			best.Block = &modelled
		}
	}
	if err := p.checkOpens(ctx, best.Block); err != nil {
		return Encoded{}, err
	}
	_, isLinked := LinkOf(best.Block)
	best.BreaksChain = found.tookTurn && !isLinked
	if p.Verify {
		return best, e.verify(ctx, best.Block, in, p.Codec, threads)
	}
	return best, nil
}

func joinNotes(first, second string) string {
	if first == "" || second == "" {
		return first + second
	}
	return first + ", " + second
}

// encode returns the stored block as a graph and its layout, or the reason why it cannot be.
func (a *analysis) encode(ctx context.Context, stored format.Block, precoded *Precoded, p *Params, threads int,
) (_ *format.Block, reason, err error) {
	reading := a.reading
	reading.InGraph = a.isReading
	b := &format.Block{Type: format.Text, PlainSize: stored.PlainSize, PlainChecksum: stored.PlainChecksum, Reading: reading.bytes()}
	forCodec := *p
	forCodec.Seekable = p.Seekable && a.isReading
	var sections layout.Sections
	err = parallel.Do(threads,
		func() error { return encodeGraph(ctx, b, a.split.Graph, precoded, &forCodec, threads) },
		func() error {
			sections, reason = a.split.Encode(ctx, threads)
			return ctx.Err()
		},
	)
	if errors.Is(err, codec.ErrUnsupported) && !p.ChoseCodec {
		return nil, err, nil
	}
	putSections(b, sections)
	b.Graph.Records = a.split.Records
	return b, reason, err
}

func (e *Encoder) verify(ctx context.Context, b *format.Block, in Input, c codec.Codec, threads int) error {
	decoded, err := e.verifier.Decode(ctx, b, c, in.VerifyTurn, threads)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrVerify, err)
	}
	if !bytes.Equal(decoded, in.Plain) {
		return fmt.Errorf("%w: a %v block decodes to other bytes", ErrVerify, b.Type)
	}
	return nil
}
