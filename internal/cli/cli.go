// Package cli is the command line of gcz and gcunz.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Program is one of the names that the command goes by.
type Program string

// The two programs differ only in that Gcunz implies -d.
const (
	Gcz   Program = "gcz"
	Gcunz Program = "gcunz"
)

// The exit statuses are gzip's.
const (
	exitOK    = 0
	exitError = 1
)

// streams are the standard files of a run.
type streams struct {
	in       io.Reader
	out, err io.Writer
}

// Main runs the program on the arguments and standard files of the process,
// and returns its exit status.
func Main(program Program) int {
	return run(program, os.Args[1:], streams{os.Stdin, os.Stdout, os.Stderr})
}

func run(program Program, args []string, std streams) int {
	f, err := parseFlags(program, args, std.out)
	switch {
	case errors.Is(err, errHelpShown):
		return exitOK
	case err != nil:
		err = fmt.Errorf("%w (try '%s --help')", err, program)
	case f.Version:
		_, err = fmt.Fprintln(std.out, program, version())
	default:
		tuneRuntime(f.Threads)
		err = filter(f, std)
	}
	if err != nil {
		fmt.Fprintf(std.err, "%s: %s\n", program, printable(err.Error()))
		return exitError
	}
	return exitOK
}

// version is what the go command stamped: a tag, or a commit's pseudo-version.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// printable escapes whatever in a message would break its line or be taken as
// a command by a terminal.
func printable(message string) string {
	var escaped strings.Builder
	for message != "" {
		r, size := utf8.DecodeRuneInString(message)
		char := message[:size]
		if !strconv.IsPrint(r) || r == utf8.RuneError {
			char = strings.Trim(strconv.Quote(char), `"`)
		}
		escaped.WriteString(char)
		message = message[size:]
	}
	return escaped.String()
}
