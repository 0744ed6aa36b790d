// Package refuse words the errors of the plugins' decoders.
package refuse

import (
	"fmt"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// Corrupt returns a codec.ErrCorrupt with the given cause.
func Corrupt(format string, args ...any) error {
	return fmt.Errorf("%w: %w", codec.ErrCorrupt, fmt.Errorf(format, args...))
}

// BadParams returns an error unless p has the given version and a size that a
// graph can have.
func BadParams(p codec.DecodeParams, version int) error {
	if p.Version != version {
		return fmt.Errorf("%w payload version %d", codec.ErrUnsupported, p.Version)
	}
	if min(p.Vertices, p.Edges) < 0 || max(p.Vertices, p.Edges) > graph.MaxSize {
		return Corrupt("no graph has %d vertices and %d edges", p.Vertices, p.Edges)
	}
	return nil
}
