package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/gcz"
)

// flags is the grammar of the command line, and what was found on it.
type flags struct {
	Stdout     bool `short:"c" help:"Write to standard output."`
	Decompress bool `short:"d" aliases:"uncompress" help:"Decompress."`
	Force      bool `short:"f" help:"Read or write compressed data on a terminal."`

	Fast   bool `short:"1" help:"Compress faster. Levels run from -1 to -9; the default is -6."`
	Level2 bool `short:"2" name:"2" hidden:""`
	Level3 bool `short:"3" name:"3" hidden:""`
	Level4 bool `short:"4" name:"4" hidden:""`
	Level5 bool `short:"5" name:"5" hidden:""`
	Level6 bool `short:"6" name:"6" hidden:""`
	Level7 bool `short:"7" name:"7" hidden:""`
	Level8 bool `short:"8" name:"8" hidden:""`
	Best   bool `short:"9" help:"Compress better."`

	Threads   int      `short:"T" placeholder:"N" help:"Use N threads; the default, 0, is one for each core."`
	BlockSize byteSize `placeholder:"SIZE" help:"Plain bytes in a block, 1K to 1G; the default is 32M at -6."`
	Verify    bool     `help:"Decode and compare each block while compressing."`
	Option    []string `short:"x" sep:"none" placeholder:"KEY=VALUE" help:"Set a codec option: depth, delta or rank."`
	Version   bool     `short:"V" help:"Show the version."`

	Operands []string `arg:"" optional:"" name:"file" help:"Only -, standard input, which is the default."`

	level        int // 0 if none was given
	codecOptions codec.Options
}

var descriptions = map[Program]string{
	Gcz: "Compress a graph file, or any other bytes, from standard input to standard output.\n\n" +
		"\tgcz < edges.tsv > edges.tsv.gcz\n\tgcz -d < edges.tsv.gcz > edges.tsv",
	Gcunz: "Restore what gcz compressed, from standard input to standard output. The same as gcz -d.\n\n" +
		"\tgcunz < edges.tsv.gcz > edges.tsv",
}

// errHelpShown ends a run that has done all it was asked.
var errHelpShown = errors.New("help was shown")

// parseFlags reads the arguments. If they ask for help it writes that to out.
func parseFlags(program Program, args []string, out io.Writer) (*flags, error) {
	f, helpShown := &flags{}, false
	parser, err := kong.New(f,
		kong.Name(string(program)), kong.Description(descriptions[program]),
		kong.Writers(out, io.Discard), kong.Exit(func(int) { helpShown = true }))
	if err != nil {
		return nil, err
	}
	parsed, err := parser.Parse(args)
	if helpShown {
		return nil, errHelpShown
	}
	if err != nil {
		return nil, err
	}

	f.Decompress = f.Decompress || program == Gcunz
	f.level = lastLevel(parsed)
	if f.Threads < 0 {
		return nil, fmt.Errorf("--threads: %d is negative", f.Threads)
	}
	for _, operand := range f.Operands {
		if operand != "-" {
			return nil, fmt.Errorf("%s: only standard input is read; redirect the file with <", operand)
		}
	}
	f.codecOptions, err = parseCodecOptions(f.Option)
	return f, err
}

// lastLevel returns the level of the last level flag, which wins as in gzip.
func lastLevel(parsed *kong.Context) int {
	level := 0
	for _, step := range parsed.Path {
		if step.Flag != nil && '1' <= step.Flag.Short && step.Flag.Short <= '9' {
			level = int(step.Flag.Short - '0')
		}
	}
	return level
}

func parseCodecOptions(settings []string) (codec.Options, error) {
	options := codec.Options{}
	for _, setting := range settings {
		key, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, fmt.Errorf("-x %s: want KEY=VALUE", setting)
		}
		options[key] = value
	}
	return options, nil
}

func (f *flags) writerOptions() *gcz.WriterOptions {
	return &gcz.WriterOptions{
		Level: f.level, Threads: f.Threads, BlockSize: int(f.BlockSize),
		CodecOptions: f.codecOptions, Verify: f.Verify,
	}
}

func (f *flags) readerOptions() *gcz.ReaderOptions {
	return &gcz.ReaderOptions{Threads: f.Threads}
}
