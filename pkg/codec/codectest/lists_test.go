package codectest_test

import (
	"context"
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/codectest"
	"github.com/gcz/gcz/pkg/graph"
)

// A fakeLister reads lists by decoding the graph, and appends them with a hook.
type fakeLister struct {
	*fake
	appendRow func(dst, row []uint32) []uint32
	graph     *graph.Graph
}

func (f fakeLister) OpenLists(ctx context.Context, payload []byte, p codec.DecodeParams) (_ codec.Lists, err error) {
	f.graph, err = f.Decode(ctx, payload, p)
	return f, err
}

func (f fakeLister) Directed() bool { return f.graph.Directed }
func (f fakeLister) Close() error   { return nil }

func (f fakeLister) AppendTargets(_ context.Context, dst []uint32, u int) ([]uint32, error) {
	return f.appendRow(dst, f.graph.Row(u)), nil
}

func TestListers(t *testing.T) {
	for want, appendRow := range map[string]func(dst, row []uint32) []uint32{
		"":               func(dst, row []uint32) []uint32 { return append(dst, row...) },
		"did not append": func(_, row []uint32) []uint32 { return row },
		"is [], want":    func(dst, _ []uint32) []uint32 { return dst },
		"out of order":   func(dst, row []uint32) []uint32 { return append(append(dst, row...), row...) },
		"target 0 out":   func(dst, _ []uint32) []uint32 { return append(dst, 0) },
		"panic":          func(_, _ []uint32) []uint32 { panic("lost") },
	} {
		err := codectest.Check(t.Context(), fakeLister{fake: newFake(everything), appendRow: appendRow}, codec.EncodeParams{})
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
