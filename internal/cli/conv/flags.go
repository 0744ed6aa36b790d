package conv

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/gcz/gcz/internal/cli/getopt"
)

// flags is the grammar of the command line, and what was found on it. A flag's
// help tag is its text in the man page, and its own tag the shorter one in --help.
type flags struct {
	To       string `placeholder:"FORMAT" own:"write FORMAT, whatever the suffix" help:"Write FORMAT. It is one of ${outputs}."`
	Vertices string `placeholder:"FILE" own:"with a table: write the vertices and their columns too" help:"With a table, write the vertices and their columns too. The suffix of FILE picks the format, which is otherwise that of OUT."` //nolint:lll // a tag cannot be split
	Weight   string `placeholder:"COLUMN" own:"the values of a matrix, or none" help:"The values of a matrix, or none for a pattern. The default is a column named weight, or else the only numeric one that is no id or index."`         //nolint:lll // a tag cannot be split
	Map      string `placeholder:"FILE" own:"with a matrix: write each id and its number" help:"With a matrix, write each id and its number."`

	From   string      `placeholder:"FORMAT" own:"name the format of IN" help:"Read IN as FORMAT, or fail. FORMAT is one of ${inputs}."`
	Ends   getopt.Ends `placeholder:"A,B" own:"a table's end columns" help:"A table's source and target columns, by heading or number from 1."`
	Header *string     `enum:"yes,no" placeholder:"yes|no" own:"is row 1 a heading?" help:"Whether the first row of a table is a heading."`
	Part   getopt.Part `placeholder:"I/N" own:"convert part I of N of a .gcz" help:"Convert the I-th of N parts of the blocks of a .gcz."`

	Force   bool        `short:"f" own:"overwrite; write binary to a terminal" help:"Overwrite files, and allow binary data on a terminal."`
	Quiet   bool        `short:"q" own:"no notes, warnings or bar" help:"Show no notes, no warnings and no progress bar."`
	Threads int         `short:"T" placeholder:"N" own:"default: all cores" help:"Use N threads. The default, 0, is one for each core."`
	Memory  getopt.Size `placeholder:"SIZE" own:"limit memory" help:"Stay within SIZE of memory plus 32 MiB, or fail."`
	Version bool        `short:"V" own:"show the version" help:"Show the version."`

	in                   string
	out, vertices, idMap *output // the last two may be nil
}

// Model describes the command line, for manuals and completions.
func Model() *kong.Application { return newParser(&flags{}).Model }

func newParser(f *flags) *kong.Kong {
	return getopt.NewParser(f, kong.Name(Program), kong.Help(printHelp),
		kong.Vars{"inputs": strings.Join(InputFormats(), ", "), "outputs": strings.Join(OutputFormats(), ", ")})
}

// parseFlags reads the arguments. If they ask for help it writes that to out.
func parseFlags(args []string, out io.Writer) (*flags, error) {
	f := &flags{}
	_, operands, err := getopt.Parse(newParser(f), args, out)
	switch {
	case err != nil || f.Version:
		return f, err
	case len(operands) != 2:
		return nil, fmt.Errorf("want two operands, IN and OUT, but there are %d", len(operands))
	case slices.Contains(operands, ""):
		return nil, errors.New("a file's name is empty")
	case f.Threads < 0:
		return nil, fmt.Errorf("--threads: %d is negative", f.Threads)
	case f.From != "" && !slices.Contains(InputFormats(), f.From):
		return nil, fmt.Errorf("--from: %q is not one of %s", f.From, strings.Join(InputFormats(), ", "))
	}
	f.in = operands[0]
	return f, f.chooseFormats(operands[1])
}

// outputs returns those that were asked for. OUT is the last, so that the others are there once it is.
func (f *flags) outputs() []*output {
	return slices.DeleteFunc([]*output{f.vertices, f.idMap, f.out}, func(o *output) bool { return o == nil })
}

func printHelp(_ kong.HelpOptions, parsed *kong.Context) error {
	var help strings.Builder
	help.WriteString(`Usage: gczconv [FLAG]... IN OUT  (- is stdin or stdout)
Convert a graph. IN may be in any format that gcz knows, or Parquet or WebGraph,
and may be a .gcz, .gz, .bz2, .xz or .zst. OUT's suffix picks the format,
and a further .gcz compresses it:
 `)
	fmt.Fprintf(&help, "%s\n", strings.Join(suffixes(), " "))
	for _, flag := range parsed.Model.Flags {
		if flag != parsed.Model.HelpFlag {
			fmt.Fprintf(&help, "%-18s%s\n", getopt.Spelling(flag), flag.Tag.Get("own"))
		}
	}
	fmt.Fprintf(&help, "%-18sshow this help\n", getopt.Spelling(parsed.Model.HelpFlag))
	help.WriteString(`Examples (more in 'man gczconv'):
 gczconv edges.tsv.gcz edges.parquet    # a table with typed columns
 gczconv --map ids.tsv g.graphml g.npz  # a matrix for SciPy, and its ids
`)
	_, err := io.WriteString(parsed.Stdout, help.String())
	return err
}
