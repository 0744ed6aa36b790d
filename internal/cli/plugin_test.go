package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/codec/plugin"
	"github.com/gcz/gcz/pkg/graph"
)

// serveMoody is the plugin of the scripts. It adds its process id to the file $STARTS.
func serveMoody() {
	if log, err := os.OpenFile(os.Getenv("STARTS"), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600); err == nil {
		_, _ = log.WriteString(strconv.Itoa(os.Getpid()) + "\n")
		log.Close()
	}
	plugin.Serve(moody{mood: os.Getenv("MOOD")})
}

// moody is the built-in codec by another name, with the fault that $MOOD names.
type moody struct {
	inner marked.Codec
	mood  string
}

func (m moody) Info() codec.Info {
	info := m.inner.Info()
	info.Name, info.Summary = "moody", "clears \x1b[2J the screen"
	return info
}

func (m moody) Encode(ctx context.Context, g *graph.Graph, p codec.EncodeParams) (codec.Encoded, error) {
	switch m.mood {
	case "crash":
		panic("out of \x1b[2Jcheese")
	case "refuse":
		return codec.Encoded{}, fmt.Errorf("%w: too\nlarge", codec.ErrUnsupported)
	case "hang":
		_ = os.WriteFile("busy", nil, 0o600)
		time.Sleep(time.Hour)
	}
	return m.inner.Encode(ctx, g, p)
}

func (m moody) Decode(ctx context.Context, payload []byte, p codec.DecodeParams) (*graph.Graph, error) {
	g, err := m.inner.Decode(ctx, payload, p)
	switch {
	case m.mood == "crash", m.mood == "fragile" && errors.Is(err, codec.ErrCorrupt):
		panic("out of cheese")
	case err != nil:
	case m.mood == "oversized":
		g.Targets = append(g.Targets, 0)
	case m.mood == "wrong":
		moveAnEdge(g)
	}
	return g, err
}

// moveAnEdge leaves g valid and of the same size.
func moveAnEdge(g *graph.Graph) {
	for u := range g.Vertices() {
		if row := g.Row(u); len(row) > 0 && int(row[len(row)-1]) < g.Vertices()-1 {
			row[len(row)-1]++
			return
		}
	}
}
