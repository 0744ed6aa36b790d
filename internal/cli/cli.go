// Package cli is the command line of gcz and gcunz.
//
// It follows gzip in flags, messages and exit statuses, so that scripts written
// for gzip work. Package gcz does the compression. This package's care is for
// the user's files: a source is removed only after its replacement is on the
// disk and has been read back.
//
// The flags (flags.go) choose a mode, such as compressing or testing (mode.go).
// A batch turns the operands into jobs, one for each file, and prints their
// results in order (batch.go). A job opens its source (source.go), and streams
// it or replaces it (replace.go). Whatever must be undone at the end, such as a
// temporary file, is registered with package shutdown. The packages below this
// one hold what is shared with gczconv, whose own command line is package conv.
//
// To add a flag, add a field to the flags type, and run go generate in
// internal/tools/manual to bring the man pages and completions up to date.
package cli

import (
	"errors"
	"os"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/getopt"
	"github.com/gcz/gcz/internal/cli/heap"
	"github.com/gcz/gcz/internal/cli/shutdown"
)

// A Program is one of the names that the command goes by.
type Program string

// The two programs differ only in that Gcunz implies -d.
const (
	Gcz   Program = "gcz"
	Gcunz Program = "gcunz"
)

// Main runs the program on the arguments and standard files of the process,
// and returns its exit status. The caller must then exit.
func Main(program Program) int {
	defer shutdown.Run()
	return run(program, os.Args[1:], console.Standard())
}

func run(program Program, args []string, std console.Streams) int {
	c := &console.Console{Program: string(program), Streams: std}
	f, err := parseFlags(program, args, std.Out)
	switch {
	case errors.Is(err, getopt.ErrHelpShown):
	case err != nil:
		c.ComplainOfUsage(err)
	case f.Version:
		c.PrintVersion()
	case f.Codecs:
		c.Complain(listCodecs(c))
	case f.CheckCodec != nil:
		c.Complain(checkCodec(f, c))
	default:
		c.Quiet = f.Quiet
		heap.Tune(f.Threads, int64(f.Memory))
		c.Complain(runBatch(f, c))
	}
	return c.Status
}
