// Package getopt reads command lines as GNU's getopt does, into a grammar that
// is declared for kong. It also has the values that several programs' flags take.
package getopt

import (
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/alecthomas/kong"
)

// NewParser returns a parser that fills in grammar, which points to a struct.
func NewParser(grammar any, options ...kong.Option) *kong.Kong {
	parser := kong.Must(grammar, append(options, kong.KindMapper(reflect.String, kong.MapperFunc(keepBytes)))...)
	parser.Model.HelpFlag.Help = "Show a summary of the flags."
	return parser
}

// keepBytes replaces kong's mapper, which alters bytes that are not UTF-8.
func keepBytes(ctx *kong.DecodeContext, target reflect.Value) error {
	target.SetString(ctx.Scan.Pop().String())
	return nil
}

// ErrHelpShown ends a run that has done all it was asked.
var ErrHelpShown = errors.New("help was shown")

// Parse reads the flags, and returns the operands. If the flags ask for help it writes that to out.
func Parse(parser *kong.Kong, args []string, out io.Writer) (_ *kong.Context, operands []string, _ error) {
	spelled, operands, err := splitArgs(parser.Model.Flags, args)
	if err != nil {
		return nil, nil, err
	}
	helpShown := false
	parser.Stdout, parser.Stderr, parser.Exit = out, io.Discard, func(int) { helpShown = true }
	parsed, err := parser.Parse(spelled)
	if helpShown {
		return nil, nil, ErrHelpShown
	}
	return parsed, operands, err
}

// Spelling returns a flag as --help shows it.
func Spelling(flag *kong.Flag) string {
	text := "--" + flag.Name
	if flag.Short != 0 {
		text = fmt.Sprintf("-%c, --%s", flag.Short, flag.Name)
	}
	if !flag.IsBool() {
		text += "=" + flag.PlaceHolder
	}
	return text
}
