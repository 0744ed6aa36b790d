package gcz

import (
	"context"
	"io"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/query"
	"github.com/gcz/gcz/pkg/format"
)

// Part returns a Reader of the i-th of n parts of the blocks, counted from 1.
// The parts in order make the whole, and some are empty if there are fewer
// than n blocks. The Reader has no Header. It reads only its part, and any
// earlier blocks whose history that needs: of those it decodes the graph, but
// makes no text. Seekable archives have no history. The context is as in NewReaderContext.
func (a *Archive) Part(ctx context.Context, i, n int) (*Reader, error) {
	first, end, err := query.PartOf(len(a.entries), i, n)
	if err != nil {
		return nil, err
	}
	return &Reader{
		options: a.options, jobs: parallel.Pipeline[decodeJob]{Context: ctx, Threads: a.options.Threads},
		frames: &part{source: a.source, params: a.options.params(), entries: a.entries[:end], start: first, next: first},
		meter:  meter{limit: a.options.params().Limit()},
	}, nil
}

// A part is the frameSource of a Part.
type part struct {
	source  io.ReaderAt
	params  *block.DecodeParams
	entries []format.Entry // up to the end of the part

	start, next int
	rewound     bool
	isBefore    bool // the last frame was one before the start
}

func (p *part) Next(buf []byte) (format.Frame, error) {
	if p.next == len(p.entries) {
		return format.Frame{}, io.EOF
	}
	frame, err := p.params.ReadEntry(p.entries[p.next], p.source, buf)
	if err == nil && !p.rewound {
		p.rewound = true
		if needed := historyNeeded(frame); needed > 0 {
			p.next = max(p.start-needed, 0)
			return p.Next(buf)
		}
	}
	p.isBefore = p.next < p.start
	p.next++
	return frame, err
}

// historyNeeded returns how many blocks right before a frame it needs. Any fault in it is left to the decoder.
func historyNeeded(frame format.Frame) int {
	b, err := frame.Block()
	if err != nil {
		return 0
	}
	return b.Needs()
}

// Buffered is above zero while frames are left, since none has to be waited for.
func (p *part) Buffered() int { return len(p.entries) - p.next }
