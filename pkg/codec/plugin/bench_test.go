//go:build unix

package plugin

import (
	"testing"
	"time"

	"github.com/gcz/gcz/pkg/codec"
)

// BenchmarkBoundary reports what a plugin adds to the same codec in process:
// its start and end, and the time an edge for an Encode and a Decode together.
// The codec only copies, so its payloads are the largest that are likely.
func BenchmarkBoundary(b *testing.B) {
	install(b, "flat", "")
	g := randomGraph(400_000, 10)
	timed := func(c codec.Codec) time.Duration {
		began := time.Now()
		_, err := roundTrip(b.Context(), c, g)
		must(b, err)
		return time.Since(began)
	}
	var local, remote, whole time.Duration
	for b.Loop() {
		local += timed(fake{"flat"})

		began, host := time.Now(), &Host{}
		c, err := host.Codec("flat")
		must(b, err)
		remote += timed(c)
		host.Close()
		whole += time.Since(began)
	}
	b.ReportMetric((whole-remote).Seconds()*1e3/float64(b.N), "added-ms/run")
	b.ReportMetric(float64(remote-local)/float64(b.N*g.Edges()), "added-ns/edge")
}
