//go:build unix

package plugin

import (
	"context"
	"runtime/debug"
	"syscall"
	"testing"
	"time"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// BenchmarkBoundary reports what a plugin adds to the same codec in process: a
// fixed part for its start and end, and a part for each edge of an Encode and a
// Decode together. The CPU figures count both processes.
func BenchmarkBoundary(b *testing.B) {
	b.Run("9 bits an edge", func(b *testing.B) { benchmarkBoundary(b, gaps{fake{"gaps"}}) })
	b.Run("35 bits an edge", func(b *testing.B) { benchmarkBoundary(b, fake{"flat"}) })
}

func benchmarkBoundary(b *testing.B, inProcess codec.Codec) {
	name := inProcess.Info().Name
	install(b, name, "")
	empty, large := &graph.Graph{Offsets: []uint32{0}}, bandGraph(400_000, 10)
	use := func(c codec.Codec, g *graph.Graph) {
		_, err := roundTrip(b.Context(), c, g)
		must(b, err)
	}
	usePlugin := func(g *graph.Graph) {
		host := &Host{}
		defer host.Close()
		c, err := host.Codec(name)
		must(b, err)
		use(c, g)
	}
	var fixed, local, remote cost
	for b.Loop() {
		fixed.add(func() { usePlugin(empty) })
		local.add(func() { use(inProcess, large) })
		remote.add(func() { usePlugin(large) })
	}
	runs, edges := float64(b.N), float64(b.N*large.Edges())
	b.ReportMetric(fixed.wall.Seconds()*1e3/runs, "ms/run")
	b.ReportMetric(fixed.cpu.Seconds()*1e3/runs, "cpu-ms/run")
	b.ReportMetric(float64(remote.wall-local.wall-fixed.wall)/edges, "ns/edge")
	b.ReportMetric(float64(remote.cpu-local.cpu-fixed.cpu)/edges, "cpu-ns/edge")
}

type cost struct{ wall, cpu time.Duration }

func (c *cost) add(work func()) {
	debug.FreeOSMemory() // a plugin starts with no pages, and so does gcz
	began, used := time.Now(), cpuTime()
	work()
	c.wall += time.Since(began)
	c.cpu += cpuTime() - used
}

func cpuTime() (total time.Duration) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var usage syscall.Rusage
		_ = syscall.Getrusage(who, &usage) // fails only for another who
		total += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	return total
}

// bandGraph joins each vertex to those that follow it.
func bandGraph(vertices, degree int) *graph.Graph {
	g := &graph.Graph{Directed: true, Offsets: []uint32{0}}
	for u := range vertices {
		for v := u; v < min(u+degree, vertices); v++ {
			g.Targets = append(g.Targets, uint32(v))
		}
		g.Offsets = append(g.Offsets, uint32(g.Edges()))
	}
	return g
}

// gaps codes a bandGraph in a byte for each vertex and edge. It does so little
// that the noise of its own time does not hide the boundary's.
type gaps struct{ fake }

func (gaps) Encode(_ context.Context, g *graph.Graph, _ codec.EncodeParams) (codec.Encoded, error) {
	payload := make([]byte, 0, g.Vertices()+g.Edges())
	for u := range g.Vertices() {
		payload = append(payload, byte(len(g.Row(u))))
		for _, v := range g.Row(u) {
			payload = append(payload, byte(v-uint32(u)))
		}
	}
	return codec.Encoded{Payload: payload}, nil
}

func (gaps) Decode(_ context.Context, payload []byte, p codec.DecodeParams) (*graph.Graph, error) {
	g := &graph.Graph{Directed: true, Offsets: make([]uint32, 1, p.Vertices+1), Targets: make([]uint32, 0, p.Edges)}
	for u := range uint32(p.Vertices) {
		end := 1 + int(payload[0])
		for _, gap := range payload[1:end] {
			g.Targets = append(g.Targets, u+uint32(gap))
		}
		g.Offsets, payload = append(g.Offsets, uint32(g.Edges())), payload[end:]
	}
	return g, nil
}
