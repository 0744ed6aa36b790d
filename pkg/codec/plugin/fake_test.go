//go:build unix

package plugin

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/graph"
)

// TestMain makes the test program a plugin when it is run by a plugin's name.
func TestMain(m *testing.M) {
	switch name, isPlugin := strings.CutPrefix(filepath.Base(os.Args[0]), programPrefix); {
	case !isPlugin:
		os.Exit(m.Run())
	case name == "gaps":
		Serve(gaps{fake{name}})
	case name == "marked":
		Serve(marked.Codec{})
	default:
		Serve(fake{name})
	}
}

// install puts a plugin where Find looks: the shell script if there is one, else this program.
func install(tb testing.TB, name, script string) {
	folder := tb.TempDir()
	tb.Setenv(pathVariable, folder)
	tb.Setenv("GORACE", "atexit_sleep_ms=0")
	path := filepath.Join(folder, programPrefix+name)
	if script != "" {
		must(tb, os.WriteFile(path, []byte(script), 0o700))
		return
	}
	self, err := os.Executable()
	must(tb, errors.Join(err, os.Symlink(self, path)))
}

func start(tb testing.TB, host *Host, name string) codec.Codec {
	install(tb, name, "")
	tb.Cleanup(func() { host.Close() })
	c, err := host.Codec(name)
	must(tb, err)
	return c
}

func must(tb testing.TB, err error) {
	if tb.Helper(); err != nil {
		tb.Fatal(err)
	}
}

// randomGraph is directed, with up to degree edges out of each vertex.
func randomGraph(vertices, degree int) *graph.Graph {
	rng := rand.New(rand.NewPCG(1, 2))
	g := &graph.Graph{Directed: true, Offsets: []uint32{0}}
	row := make([]uint32, degree)
	for range vertices {
		for i := range row {
			row[i] = rng.Uint32N(uint32(vertices))
		}
		slices.Sort(row)
		g.Targets = append(g.Targets, slices.Compact(row)...)
		g.Offsets = append(g.Offsets, uint32(g.Edges()))
	}
	return g
}

func paramsOf(g *graph.Graph) codec.DecodeParams {
	return codec.DecodeParams{Version: 1, Vertices: g.Vertices(), Edges: g.Edges()}
}

const slowWork = 1500 * time.Millisecond

// A fake copies the arrays of a directed graph, and misbehaves as its name says.
type fake struct{ name string }

func (f fake) Info() codec.Info {
	info := codec.Info{Name: f.name, Version: 1, Summary: "a fake", Holds: codec.Direction | codec.Loops | codec.VertexIDs}
	switch f.name {
	case "impostor":
		info.Name = "other"
	case "disorder":
		info.Holds &^= codec.VertexIDs
	}
	return info
}

func (f fake) Encode(_ context.Context, g *graph.Graph, _ codec.EncodeParams) (encoded codec.Encoded, err error) {
	switch f.name {
	case "panics":
		panic("out of \x1b[2Jcheese")
	case "exits":
		fmt.Fprint(os.Stderr, strings.Repeat("chatter\n", 1<<16), "last words")
		os.Exit(3)
	case "stops":
		_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
		time.Sleep(time.Hour)
	case "hangs":
		time.Sleep(time.Hour)
	case "slow":
		for began := time.Now(); time.Since(began) < slowWork; {
			slices.Sort(rand.Perm(100))
		}
	case "errs":
		return encoded, errors.New("out of cheese")
	case "refuses":
		return encoded, fmt.Errorf("%w: too large", codec.ErrUnsupported)
	case "bloats":
		return codec.Encoded{Payload: make([]byte, maxPayload(g)+1)}, nil
	case "disorder":
		encoded.Order = make([]uint32, g.Vertices())
	}
	encoded.Payload = slices.Concat(littleEndian(g.Offsets), littleEndian(g.Targets))
	return encoded, nil
}

func (f fake) Decode(_ context.Context, payload []byte, p codec.DecodeParams) (*graph.Graph, error) {
	numbers := make([]uint32, p.Vertices+1+p.Edges)
	if len(payload) != 4*len(numbers) {
		return nil, codec.ErrCorrupt
	}
	for i := range numbers {
		numbers[i] = binary.LittleEndian.Uint32(payload[4*i:])
	}
	g := &graph.Graph{Directed: true, Offsets: numbers[:p.Vertices+1], Targets: numbers[p.Vertices+1:]}
	switch f.name {
	case "oversized":
		g.Targets = make([]uint32, 1<<22)
	case "undersized":
		g.Targets = g.Targets[1:]
	case "invalid":
		g.Targets[0] = uint32(p.Vertices)
	}
	return g, nil
}

func (f fake) OpenLists(ctx context.Context, payload []byte, p codec.DecodeParams) (codec.Lists, error) {
	g, err := f.Decode(ctx, payload, p)
	return fakeLists{g}, err
}

// fakeLists find the list of one vertex damaged.
type fakeLists struct{ g *graph.Graph }

const damagedVertex = 7

func (fakeLists) Directed() bool { return true }
func (fakeLists) Close() error   { return nil }

func (l fakeLists) AppendTargets(_ context.Context, dst []uint32, u int) ([]uint32, error) {
	if u == damagedVertex {
		return dst, codec.ErrCorrupt
	}
	return append(dst, l.g.Row(u)...), nil
}
