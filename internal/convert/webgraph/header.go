package webgraph

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gcz/gcz/pkg/graph"
)

// A header is what the properties say of a .graph file. Their other keys are statistics, or steer only an encoder.
type header struct {
	nodes, arcs int64
	window      int64 // how far back a row may refer; 0 if rows have no references
	minInterval int64 // 0 if rows have no intervals
	codes       [components]code
}

// knownValues are the keys that name a variant of the format, with those that are read. Only the version must be given.
var knownValues = []struct {
	key    string
	values []string
}{
	{"graphclass", []string{"it.unimi.dsi.webgraph.BVGraph", "it.unimi.dsi.big.webgraph.BVGraph"}},
	{"endianness", []string{"big"}},
	{"version", []string{"0", "1"}}, // webgraph-rs writes 1 if it uses a code that Java lacks, or is little-endian
}

func parseHeader(text []byte) (*header, error) {
	properties, err := parseProperties(string(text))
	if err != nil {
		return nil, err
	}
	for _, known := range knownValues {
		value, given := properties[known.key]
		// Java's loader also takes a class as Class.toString spells it.
		if given && !slices.Contains(known.values, strings.TrimPrefix(strings.TrimSpace(value), "class ")) {
			return nil, fmt.Errorf("%w: its %s is %.80q, not %s", ErrUnsupported, known.key, value, strings.Join(known.values, " or "))
		}
	}
	if _, given := properties["zetak"]; !given {
		properties["zetak"] = "3" // the framework's default
	}
	var (
		h              header
		version, zetaK int64
	)
	for _, number := range []struct {
		key   string
		value *int64
		most  int64
	}{
		{"version", &version, 1},
		{"nodes", &h.nodes, graph.MaxSize},
		{"arcs", &h.arcs, math.MaxInt64},
		{"windowsize", &h.window, graph.MaxSize},
		{"minintervallength", &h.minInterval, graph.MaxSize},
		{"zetak", &zetaK, math.MaxInt32},
	} {
		if *number.value, err = natural(properties, number.key, number.most); err != nil {
			return nil, err
		}
	}
	h.codes, err = parseCodes(properties, int(zetaK))
	return &h, err
}

// natural returns the number that a key must have.
func natural(properties map[string]string, key string, most int64) (int64, error) {
	text, given := properties[key]
	value, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	switch {
	case !given:
		return 0, fmt.Errorf("%w: %s is missing", ErrProperties, key)
	case err != nil || value < 0:
		return 0, fmt.Errorf("%w: %s is %.80q, want a natural number", ErrProperties, key, text)
	case value > most:
		return 0, fmt.Errorf("%w: %s is %d, and the limit is %d", ErrUnsupported, key, value, most)
	}
	return value, nil
}
