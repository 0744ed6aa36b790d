package report

import (
	"fmt"
	"strings"

	"github.com/gcz/gcz/pkg/codec"
)

var capabilityNames = []struct {
	capability codec.Capabilities
	name       string
}{
	{codec.VertexIDs, "vertex ids"},
	{codec.Direction, "direction"},
	{codec.Loops, "loops"},
	{codec.VertexMarks, "vertex marks"},
	{codec.EdgeMarks, "edge marks"},
}

// Codec returns the lines that --codecs prints for one codec.
func Codec(info codec.Info, origin string) string {
	holds := []string{"structure"}
	for _, c := range capabilityNames {
		if info.Holds.Has(c.capability) {
			holds = append(holds, c.name)
		}
	}
	var lines strings.Builder
	line := func(format string, args ...any) { lines.WriteString(Printable(fmt.Sprintf(format, args...)) + "\n") }
	line("%s (version %d, %s)", info.Name, info.Version, origin)
	line("  %s", info.Summary)
	line("  holds %s", strings.Join(holds, ", "))
	for _, option := range info.Options {
		line("  -x %-20s %s", option.Name+"="+option.Values(), option.Help)
	}
	return lines.String()
}
