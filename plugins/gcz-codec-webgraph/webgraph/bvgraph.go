package webgraph

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/coding"
	"github.com/gcz/gcz/pkg/graph"
)

// defaultZetaK is the framework's shrinking factor for residuals.
const defaultZetaK = 3

// Properties are what the framework keeps beside a .graph file, and without
// which that file cannot be read.
type Properties struct {
	Nodes, Arcs       int
	WindowSize        int
	MinIntervalLength int
	ZetaK             int
}

// ParseProperties reads the key=value lines of a .properties file. It returns a
// codec.ErrUnsupported unless the graph is big-endian and in the default codes.
func ParseProperties(text string) (Properties, error) {
	values := map[string]string{"zetak": strconv.Itoa(defaultZetaK)}
	for line := range strings.Lines(text) {
		if key, value, ok := strings.Cut(line, "="); ok {
			values[strings.TrimSpace(key)] = strings.TrimSpace(value)
		}
	}
	for _, known := range [][2]string{{"version", "0"}, {"compressionflags", ""}, {"endianness", "big"}} {
		if value, ok := values[known[0]]; ok && value != known[1] {
			return Properties{}, fmt.Errorf("%w: a graph with %s=%q", codec.ErrUnsupported, known[0], value)
		}
	}
	var p Properties
	for _, property := range []struct {
		key   string
		value *int
	}{
		{"nodes", &p.Nodes}, {"arcs", &p.Arcs}, {"windowsize", &p.WindowSize},
		{"minintervallength", &p.MinIntervalLength}, {"zetak", &p.ZetaK},
	} {
		var err error
		*property.value, err = strconv.Atoi(values[property.key])
		if err != nil {
			return Properties{}, corrupt("property %s is %q, want a number", property.key, values[property.key])
		}
	}
	return p, nil
}

// DecodeBVGraph decodes the contents of a .graph file in the framework's
// default codes. It takes time and memory in proportion to the sizes in p.
func DecodeBVGraph(ctx context.Context, stream []byte, p Properties) (*graph.Graph, error) {
	if p.ZetaK < 1 || p.ZetaK > coding.MaxK || min(p.WindowSize, p.MinIntervalLength) < 0 ||
		max(p.Nodes, p.Arcs, p.MinIntervalLength) > graph.MaxSize {
		return nil, fmt.Errorf("%w: a graph with the properties %+v", codec.ErrUnsupported, p)
	}
	d := decoder{scheme: scheme{true, p.WindowSize, p.MinIntervalLength}, bits: coding.NewBitReader(stream)}
	d.columns[reference].valueCode = newCode(rice, 0) // which is unary when k is 0
	d.columns[firstResidual].valueCode = newCode(zeta, p.ZetaK)
	d.columns[residualGap].valueCode = newCode(zeta, p.ZetaK)
	g, err := d.readGraph(ctx, p.Nodes, p.Arcs)
	if err != nil {
		return nil, err
	}
	// Published files are padded with zeros, some to more than a byte.
	for d.bits.Left() > 0 {
		if d.bits.ReadBit() {
			return nil, corrupt("%w", coding.ErrTrailing)
		}
	}
	return g, nil
}
