package block

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/gcz/gcz/internal/poll"
	"github.com/gcz/gcz/internal/tools/polltest"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/format"
)

// A log of messages with times makes level 9 mix the graph, the row order and a column.
func TestLevel9StopsWhenCancelled(t *testing.T) {
	const records = 2 * poll.Interval
	random := rand.New(rand.NewPCG(1, 1))
	var plain []byte
	for i := range records {
		awake := func() int { return i/50*7 + random.IntN(12) }
		plain = fmt.Appendf(plain, "%d %d %d\n", awake(), awake(), 1_600_000_000+100*i+random.IntN(100))
	}
	const leastPolls = 10 * records / poll.Interval // the ten digits of each time alone are that much work

	p := &Params{Level: 9, Codec: marked.Codec{}, ChoseCodec: true}
	var coded *format.Block
	polltest.Check(t, leastPolls, func(ctx context.Context) error {
		encoded, err := new(Encoder).Encode(ctx, Input{Plain: plain}, p, 1)
		if err == nil {
			coded = encoded.Block
		}
		return err
	})
	polltest.Check(t, leastPolls, func(ctx context.Context) error {
		_, err := new(Decoder).Decode(ctx, coded, p.Codec, nil, 1)
		return err
	})
}
