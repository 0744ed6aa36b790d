package codectest_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/codectest"
	"github.com/gcz/gcz/pkg/graph"
)

func uses(g *graph.Graph) (used codec.Capabilities) {
	for capability, yes := range map[codec.Capabilities]bool{
		codec.Direction:   g.Directed,
		codec.Loops:       slices.ContainsFunc(slices.Collect(g.All()), func(e graph.Edge) bool { return e.Source == e.Target }),
		codec.VertexMarks: graph.HasMarks(g.VertexMarks),
		codec.EdgeMarks:   graph.HasMarks(g.SourceMarks) || graph.HasMarks(g.TargetMarks),
	} {
		if yes {
			used |= capability
		}
	}
	return used
}

func TestSoundCodecsPassOnExactlyWhatTheyHold(t *testing.T) {
	for _, holds := range []codec.Capabilities{
		codec.Direction | codec.VertexMarks, codec.Loops | codec.EdgeMarks, everything,
	} {
		var used atomic.Uint32
		f := newFake(holds)
		f.afterEncode = func(c *encodeCall) {
			used.Or(uint32(uses(c.graph)))
			c.err = errors.Join(c.err, c.graph.Validate())
		}
		if err := codectest.Check(t.Context(), f, codec.EncodeParams{Options: codec.Options{"effort": "2"}}); err != nil {
			t.Errorf("holding %05b: %v", holds, err)
		}
		if got := codec.Capabilities(used.Load()); got != holds&^codec.VertexIDs {
			t.Errorf("holding %05b: the graphs used %05b", holds, got)
		}
	}
}

func refuseAbove(vertices int) func(*encodeCall) {
	return func(c *encodeCall) {
		if c.graph.Vertices() > vertices {
			c.err = codec.ErrUnsupported
		}
	}
}

func TestLargeGraphsMayBeRefused(t *testing.T) {
	f := newFake(everything)
	f.afterEncode = refuseAbove(64)
	if err := codectest.Check(t.Context(), f, codec.EncodeParams{}); err != nil {
		t.Error(err)
	}
}

func wantBreach(t *testing.T, f *fake, want string) {
	t.Helper()
	// The small graphs find these faults, and far sooner.
	broken := f.afterEncode
	f.afterEncode = func(c *encodeCall) {
		broken(c)
		refuseAbove(64)(c)
	}
	if err := codectest.Check(t.Context(), f, codec.EncodeParams{}); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestBrokenInfo(t *testing.T) {
	for want, change := range map[string]func(*codec.Info){
		"lower-case":   func(i *codec.Info) { i.Name = "My Codec" },
		"a-z and 0-9":  func(i *codec.Info) { i.Name = "my-codec" },
		"version":      func(i *codec.Info) { i.Version = 0 },
		"summary":      func(i *codec.Info) { i.Summary = "two\nlines" },
		"capabilities": func(i *codec.Info) { i.Holds = 1 << 20 },
		"option name":  func(i *codec.Info) { i.Options[0].Name = "a=b" },
		"twice":        func(i *codec.Info) { i.Options = append(i.Options, i.Options[0]) },
		"help":         func(i *codec.Info) { i.Options[0].Help = "" },
		"no value":     func(i *codec.Info) { i.Options[0].Min = 4 },
	} {
		f := newFake(everything)
		change(&f.info)
		wantBreach(t, f, want)
	}
}

func TestBrokenEncoders(t *testing.T) {
	for want, hook := range map[string]func(*encodeCall){
		"panic: oops":           func(*encodeCall) { panic("oops") },
		"unsupported":           refuseAbove(30),
		"changed its arguments": func(c *encodeCall) { clear(c.graph.Targets) },
		"MarkBytes":             func(c *encodeCall) { c.result.MarkBytes = len(c.result.Payload) + 1 },
		"Order is set":          func(c *encodeCall) { c.result.Order = []uint32{0} },
		"want codec.ErrOption":  func(c *encodeCall) { c.err = nil },
		"Directed is false":     func(c *encodeCall) { c.result.Payload[0] = 0 },
		"on 2 threads: breach of contract: Encode gave a different result": func(c *encodeCall) {
			if c.params.Threads > 1 && !c.graph.Directed {
				c.result.Payload[0] = 2
			}
		},
	} {
		f := newFake(everything)
		f.afterEncode = hook
		wantBreach(t, f, want)
	}
}

func TestBrokenOrder(t *testing.T) {
	for want, hook := range map[string]func(*encodeCall){
		"not a permutation": func(c *encodeCall) { clear(c.result.Order) },
		"graph differs":     func(c *encodeCall) { slices.Sort(c.result.Order) },
	} {
		f := newFake(0)
		f.afterEncode = hook
		wantBreach(t, f, want)
	}
}

func TestBrokenDecoders(t *testing.T) {
	onDamage := func(hook func(*decodeCall)) func(*decodeCall) {
		return func(c *decodeCall) {
			if errors.Is(c.err, codec.ErrCorrupt) {
				c.err = nil
				hook(c)
			}
		}
	}
	for want, hook := range map[string]func(*decodeCall){
		"changed the payload": func(c *decodeCall) { clear(c.payload) },
		"TargetMark:0}, want": func(c *decodeCall) { c.result.TargetMarks = nil },
		"has mark 255, want": func(c *decodeCall) {
			for v, mark := range c.result.VertexMarks {
				c.result.VertexMarks[v] = min(mark, 255)
			}
		},
		"want codec.ErrUnsupported": func(c *decodeCall) {
			if c.err != nil {
				c.err = codec.ErrCorrupt
			}
		},
		"panic: runtime error":  onDamage(func(c *decodeCall) { c.payload[len(c.payload)-1]++ }),
		"want codec.ErrCorrupt": onDamage(func(c *decodeCall) { c.err = errors.New("no class") }),
		"neither a graph":       onDamage(func(*decodeCall) {}),
		"returned 0 vertices":   onDamage(func(c *decodeCall) { c.result = &graph.Graph{} }),
		"invalid graph": onDamage(func(c *decodeCall) {
			c.result = &graph.Graph{Offsets: make([]uint32, c.params.Vertices+1), Targets: make([]uint32, c.params.Edges)}
		}),
	} {
		f := newFake(everything)
		f.afterDecode = hook
		wantBreach(t, f, want)
	}
}

func TestFaultAmongConcurrentCalls(t *testing.T) {
	f := newFake(everything)
	f.afterEncode = func(c *encodeCall) {
		// Only the concurrent calls ask for four threads.
		if c.params.Threads == 4 {
			panic("shared state")
		}
	}
	wantBreach(t, f, "among concurrent calls")
}

func TestCallersBadOption(t *testing.T) {
	err := codectest.Check(t.Context(), newFake(0), codec.EncodeParams{Options: codec.Options{"effort": "9"}})
	if !errors.Is(err, codec.ErrOption) {
		t.Errorf("got %v, want ErrOption", err)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	f := newFake(everything)
	f.afterEncode = func(*encodeCall) {
		calls++
		cancel()
	}
	if err := codectest.Check(ctx, f, codec.EncodeParams{}); !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("got %v after %d calls, want context.Canceled after one", err, calls)
	}
}
