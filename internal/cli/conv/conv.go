// Package conv is the command line of gczconv.
//
// A run first settles all that it can without reading the graph: the flags
// (flags.go), each output's format (formats.go) and whether it may be written
// (output.go). It then finds out what the input is (input.go, layers.go),
// surveys it, and hands it to a writer of package convert. The output files get
// their names only when all of them are whole.
//
// No other program links the writers and their libraries, so the filters start no slower for them.
package conv

import (
	"cmp"
	"context"
	"errors"
	"os"
	"runtime"
	"sync"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/finder"
	"github.com/gcz/gcz/internal/cli/getopt"
	"github.com/gcz/gcz/internal/cli/heap"
	"github.com/gcz/gcz/internal/cli/shutdown"
	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/tabular"
)

// Program is the name of the command.
const Program = "gczconv"

// Main runs the program on the arguments and standard files of the process,
// and returns its exit status. The caller must then exit.
func Main() int {
	defer shutdown.Run()
	c := &console.Console{Program: Program, Streams: console.Standard()}
	f, err := parseFlags(os.Args[1:], c.Out)
	switch {
	case errors.Is(err, getopt.ErrHelpShown):
	case err != nil:
		c.ComplainOfUsage(err)
	case f.Version:
		c.PrintVersion()
	default:
		c.Quiet = f.Quiet
		heap.Tune(f.Threads, int64(f.Memory))
		c.Complain((&conversion{flags: f, console: c, shares: shareOut(f)}).run(context.Background()))
	}
	return c.Status
}

// A conversion is the work of one run.
type conversion struct {
	flags   *flags
	console *console.Console
	codecs  finder.Finder
	input   *input
	meter   *meter
	shares  shares

	telling sync.Mutex
	told    map[string]bool
}

func (c *conversion) run(ctx context.Context) (err error) {
	defer parallel.CatchPanic(&err)
	if c.input, err = findInput(c.flags.in); err != nil {
		return err
	}
	defer c.input.close()
	outputs := c.flags.outputs()
	if err := checkOutputs(outputs, c.input, c.flags.Force); err != nil {
		return err
	}
	for _, o := range outputs {
		defer o.close()
		if err := o.open(c.console.Out, c.flags); err != nil {
			return err
		}
	}
	if c.wantsProgress(outputs) {
		stop, err := c.console.StartProgress()
		if err != nil {
			return err
		}
		defer stop()
	}
	if err := c.convert(ctx); err != nil {
		return console.Naming(c.input.name, err)
	}
	return commit(outputs, c.flags.Force)
}

// wantsProgress is false if the bar would run into what is typed or printed.
func (c *conversion) wantsProgress(outputs []*output) bool {
	for _, o := range outputs {
		if o.isTerminal {
			return false
		}
	}
	typed := c.input.isStdin() && console.IsTerminal(os.Stdin)
	return !c.flags.Quiet && !typed && console.IsTerminal(c.console.Err)
}

func (c *conversion) convert(ctx context.Context) error {
	f := c.flags
	g, err := c.openGraph(ctx)
	if err != nil {
		return err
	}
	if g.Whole().Edges == 0 {
		c.note("it has no edges")
	}
	c.meter.follow(g)
	options := &convert.Options{
		Weight: f.Weight, WritesVertices: f.vertices != nil, Threads: cmp.Or(f.Threads, runtime.GOMAXPROCS(0)), Note: c.note,
	}
	if f.idMap != nil {
		options.Map = f.idMap
	}
	// The vertices come first: they must fit in memory, and a refusal should precede any edge on a stream.
	if f.vertices != nil {
		if err := f.vertices.format.WriteVertices(ctx, f.vertices, g.Whole(), options); err != nil {
			return err
		}
	}
	if err := f.out.format.Write(ctx, f.out, g, options); err != nil {
		return err
	}
	if c.input.changed() {
		return tabular.ErrChanged
	}
	return nil
}

func (c *conversion) note(text string) { c.tellOnce(console.Remark("%s: %s", c.input.name, text)) }

func (c *conversion) warn(err error) { c.tellOnce(console.Warning("%s: %v", c.input.name, err)) }

// tellOnce drops what has been said already, since each pass over the input finds the same.
func (c *conversion) tellOnce(notice error) {
	c.telling.Lock()
	defer c.telling.Unlock()
	if c.told == nil {
		c.told = map[string]bool{}
	}
	if !c.told[notice.Error()] {
		c.told[notice.Error()] = true
		c.console.Complain(notice)
	}
}
