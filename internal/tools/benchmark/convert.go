package main

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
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
		runs         []cost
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
			c.runs = append(c.runs, cost)
		}
	}
	var table strings.Builder
	writeHeader(&table, "Command", "Median s", "÷ gzip -d", "Peak MiB")
	for _, c := range all {
		own := typical(c.runs)
		writeRow(&table, c.name, seconds(own.wall), ratio(own.wall, typical(all[0].runs).wall, 2), mebibytes(own.peakBytes))
	}
	_, err := io.WriteString(out, table.String())
	return err
}
