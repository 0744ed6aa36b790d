package main

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// reportConversions times gczconv on a file's archive, beside gzip unpacking the same text. Both write to a file.
func reportConversions(ctx context.Context, o options, scratch string, out io.Writer) error {
	b := bench{options: o}
	archive, gzipped, result := filepath.Join(scratch, "in.gcz"), filepath.Join(scratch, "in.gz"), filepath.Join(scratch, "out")
	for target, compressor := range map[string]string{archive: filepath.Join(o.bin, "gcz"), gzipped: "gzip"} {
		if _, err := b.filter(ctx, []string{compressor}, o.convert, target); err != nil {
			return err
		}
	}
	type conversion struct {
		name, source string
		command      []string
		walls        []time.Duration
		peakBytes    int64
	}
	all := []conversion{{name: "gzip -d", source: gzipped, command: []string{"gzip", "-d"}}}
	for _, format := range splitList(o.formats) {
		command := []string{filepath.Join(o.bin, "gczconv"), "--to", format, archive, "-"}
		all = append(all, conversion{name: "gczconv --to " + format, source: os.DevNull, command: command})
	}
	for range o.runs {
		for i := range all {
			c := &all[i]
			cost, err := b.filter(ctx, c.command, c.source, result)
			if err != nil {
				return err
			}
			c.walls, c.peakBytes = append(c.walls, cost.wall), max(c.peakBytes, cost.peakBytes)
		}
	}
	median := func(c *conversion) time.Duration { return slices.Sorted(slices.Values(c.walls))[len(c.walls)/2] }
	var table strings.Builder
	writeHeader(&table, "Command", "Median s", "÷ gzip -d", "Peak MiB")
	for i := range all {
		c := &all[i]
		writeRow(&table, c.name, seconds(median(c)), ratio(median(c), median(&all[0]), 2), mebibytes(c.peakBytes))
	}
	_, err := io.WriteString(out, table.String())
	return err
}
