// Command benchmark measures gcz beside gzip, zstd, xz, zpaq and Parquet on a folder of graphs.
// Run it from the top of the checkout:
//
//	go run ./internal/tools/benchmark -tsv results.tsv FOLDER
//	go run ./internal/tools/benchmark -from results.tsv -svg plot.svg
//	go run ./internal/tools/benchmark -scale 3000000000
//	go run ./internal/tools/benchmark -convert FILE
//
// Markdown tables go to stdout and progress to stderr. See docs/guide/benchmarks.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"slices"
	"syscall"
	"time"
)

type options struct {
	folder, bin           string
	levels, codecs, peers string
	only, slow            string
	minBytes              int64
	runs                  int
	timeout               time.Duration
	tsv, from, svg        string
	plotCodecs            string
	scale                 int64
	convert, formats      string
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("benchmark: ")
	debug.SetGCPercent(10) // Our own peak memory is a floor under every child's: see peakMemory.
	o, err := parseOptions(os.Args[1:])
	if err == nil {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		err = run(ctx, o, os.Stdout)
		stop()
	}
	if err != nil {
		log.Fatal(err)
	}
}

func parseOptions(args []string) (options, error) {
	var o options
	flags := flag.NewFlagSet("benchmark [flags] FOLDER", flag.ExitOnError)
	flags.StringVar(&o.bin, "bin", "", "take gcz, gcunz and the plugins from `FOLDER` instead of building them")
	flags.StringVar(&o.levels, "levels", "1,3,6,7,8,9", "`LIST` of gcz levels")
	flags.StringVar(&o.codecs, "codecs", "", "`LIST` of codec plugins, or all")
	flags.StringVar(&o.peers, "peers", "gzip -6,zstd -3,xz -6,zpaq -m5,parquet",
		"`LIST` of other compressors, each with its flags; parquet takes only tables")
	flags.StringVar(&o.slow, "slow", "gcz -7,gcz -8,gcz -9,zstd -19,xz -6,zpaq -m5,parquet", "`LIST` of settings to run only once")
	flags.StringVar(&o.only, "only", "*", "`LIST` of file names or patterns")
	flags.Int64Var(&o.minBytes, "min-bytes", 1, "leave out files under `N` bytes")
	flags.IntVar(&o.runs, "runs", 5, "keep the median time of `N` runs")
	flags.DurationVar(&o.timeout, "timeout", 10*time.Minute, "count a codec that compresses for longer as refusing the file")
	flags.StringVar(&o.tsv, "tsv", "", "write the raw results to `FILE`")
	flags.StringVar(&o.svg, "svg", "", "draw size against time in `FILE`")
	flags.StringVar(&o.plotCodecs, "plot-codecs", "", "`LIST` of measured codecs to draw as well")
	flags.StringVar(&o.from, "from", "", "measure nothing, and report the raw results in `FILE`")
	flags.Int64Var(&o.scale, "scale", 0, "pipe `N` bytes of generated edges, and a tenth of that, through gcz -T2 | gcunz -T2")
	flags.StringVar(&o.convert, "convert", "", "time gczconv on the archive of `FILE`, beside gzip -d")
	flags.StringVar(&o.formats, "formats", "npz,tsv,mtx,parquet", "`LIST` of what -convert writes")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	o.folder = flags.Arg(0)
	modes := slices.DeleteFunc([]bool{o.folder != "", o.from != "", o.scale != 0, o.convert != ""}, func(given bool) bool { return !given })
	switch {
	case flags.NArg() > 1:
		return o, fmt.Errorf("unexpected argument %q: flags go before the folder", flags.Arg(1))
	case len(modes) != 1:
		return o, errors.New("give one of FOLDER, -from, -scale and -convert; -h lists the flags")
	case o.runs < 1:
		return o, errors.New("-runs must be at least 1")
	case o.scale != 0 && o.scale < 10:
		return o, errors.New("-scale must be at least 10")
	case o.tsv != "" && o.folder == "":
		return o, errors.New("-tsv needs a FOLDER to measure")
	case o.svg != "" && (o.scale != 0 || o.convert != ""):
		return o, errors.New("-scale and -convert draw no plot")
	}
	return o, nil
}

func run(ctx context.Context, o options, out io.Writer) error {
	if o.from != "" {
		results, err := loadResults(o.from)
		if err != nil {
			return err
		}
		return report(o, results, out)
	}
	scratch, err := os.MkdirTemp("", "gcz-benchmark")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if o.bin == "" {
		o.bin = filepath.Join(scratch, "bin")
		if err := build(ctx, o.bin, o.codecs != ""); err != nil {
			return err
		}
	}
	o.bin, err = filepath.Abs(o.bin)
	if err != nil {
		return err
	}
	if o.scale != 0 {
		return reportScale(ctx, o.bin, o.scale, out)
	}
	if o.convert != "" {
		return reportConversions(ctx, o, scratch, out)
	}
	results, err := measureFolder(ctx, o, scratch)
	if err != nil {
		return err
	}
	return report(o, results, out)
}

// report prints the tables and draws the plot, for the files that o chooses.
func report(o options, results []result, out io.Writer) error {
	results = slices.DeleteFunc(results, func(r result) bool { return !o.chooses(r.file, r.plainBytes) })
	if len(results) == 0 {
		return errors.New("no results for the chosen files")
	}
	s := newSurvey(results)
	if _, err := io.WriteString(out, tables(s)); err != nil || o.svg == "" {
		return err
	}
	svg, err := plot(s, splitList(o.plotCodecs))
	if err != nil {
		return err
	}
	return os.WriteFile(o.svg, []byte(svg), 0o644)
}

// chooses says whether a file is one to measure and report.
func (o options) chooses(name string, size int64) bool {
	return size >= o.minBytes && slices.ContainsFunc(splitList(o.only), func(pattern string) bool {
		matched, _ := filepath.Match(pattern, name) // A malformed pattern may still be a name.
		return matched || pattern == name
	})
}
