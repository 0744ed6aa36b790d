package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/gcz/gcz/internal/cli/filename"
	"github.com/gcz/gcz/internal/cli/getopt"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/gcz"
)

// flags is the grammar of the command line, and what was found on it.
//
// A flag's help tag is its text in the man page. Its shorter text in --help is
// in one of three tags:
//
//	brief  half a line, for a flag that means what it does in gzip
//	own    half a line, for a flag that gzip lacks
//	wide   a whole line, for a flag that gzip lacks
type flags struct {
	Stdout     bool   `short:"c" aliases:"to-stdout" brief:"write to stdout" help:"Write to standard output, and keep the files."`
	Decompress bool   `short:"d" aliases:"uncompress" brief:"restore" help:"Decompress."`
	Force      bool   `short:"f" brief:"overwrite, take links" help:"Overwrite files, take links, and allow compressed data on a terminal."`
	Keep       bool   `short:"k" brief:"keep the input files" help:"Keep the input files."`
	List       bool   `short:"l" brief:"list sizes and edges" help:"List sizes, vertices, edges and codecs, without decoding."`
	Test       bool   `short:"t" brief:"check archives" help:"Decode and check archives, and write nothing."`
	Recursive  bool   `short:"r" brief:"go into directories" help:"Work on the files in directories, at any depth."`
	Suffix     string `short:"S" placeholder:"SUF" brief:"use SUF, not .gcz" help:"Use the suffix SUF in place of .gcz."`
	Name       bool   `short:"N" brief:"store name and time" help:"Store the file's name and time, or restore them."`
	NoName     bool   `short:"n" brief:"do not (the default)" help:"Neither store nor restore the name and time. This is the default."`
	Quiet      bool   `short:"q" aliases:"silent" brief:"no warnings or bar" help:"Show no warnings and no progress bar."`
	Verbose    bool   `short:"v" brief:"a line for each file" help:"Print a line for each file. With -l, show where the bits went."`

	Fast   bool `short:"1" brief:"compress faster" help:"Compress faster. Levels run from -1 to -9; the default is -6."`
	Level2 bool `short:"2" name:"2" hidden:""`
	Level3 bool `short:"3" name:"3" hidden:""`
	Level4 bool `short:"4" name:"4" hidden:""`
	Level5 bool `short:"5" name:"5" hidden:""`
	Level6 bool `short:"6" name:"6" hidden:""`
	Level7 bool `short:"7" name:"7" hidden:""`
	Level8 bool `short:"8" name:"8" hidden:""`
	Best   bool `short:"9" brief:"smaller (default -6)" help:"Compress better."`

	Version bool `short:"V" brief:"show the version" help:"Show the version."`

	Threads   int         `short:"T" placeholder:"N" own:"default: all cores" help:"Use N threads. The default, 0, is one for each core."`
	Memory    getopt.Size `placeholder:"SIZE" own:"limit memory" help:"Stay within SIZE of memory plus 32 MiB, or fail. What is written opens under the same limit."` //nolint:lll // a tag cannot be split
	BlockSize getopt.Size `placeholder:"SIZE" own:"1K to 1G" help:"Plain bytes in a block, 1K to 1G; 32M at -6."`
	Option    []string    `short:"x" sep:"none" placeholder:"K=V" own:"set a codec option" help:"Set an option that --codecs lists."`
	Verify    bool        `own:"decode and compare" help:"Decode and compare, even if no file is deleted."`
	JSON      bool        `name:"json" own:"with -l, print JSON" help:"With -l, print one JSON object for each file."`

	Recompress bool `own:"from gz, bz2, xz, zst" help:"Replace FILE.gz, FILE.bz2, FILE.xz or FILE.zst by FILE.gcz."`

	From   string      `placeholder:"FORMAT" own:"name the format" help:"Read the input as FORMAT, or fail. FORMAT is one of ${formats}."`
	Ends   getopt.Ends `placeholder:"A,B" own:"a table's end columns" help:"A table's source and target columns, by heading or number from 1."`
	Header *string     `enum:"yes,no" placeholder:"yes|no" own:"row 1 is a heading?" help:"Whether the first row of a table is a heading."`

	Preserve   string `enum:"bytes,graph,structure" default:"bytes" placeholder:"WHAT" wide:"bytes (default), graph (sort edges), structure (renumber)" help:"Keep the bytes, the graph or the structure. With graph the edge records are sorted, and with structure the vertices are renumbered too. Neither deletes the source."` //nolint:lll // a tag cannot be split
	Undirected bool   `own:"edge ends may swap" help:"Let the ends of an edge be swapped. It needs --preserve graph or structure."`
	Map        string `placeholder:"FILE" own:"save old and new ids" help:"Write the old and new ids of --preserve structure."`

	Seekable  bool          `own:"index for queries" help:"Add an index, so that --neighbors reads little of the archive."`
	Part      getopt.Part   `placeholder:"I/N" own:"print part I of N" help:"Decompress the I-th of N parts of the blocks to standard output."`
	Neighbors getopt.IDList `placeholder:"V" own:"edges out of V[,V]..." help:"Print the edges out of V, or of each of V,V,..."`

	Codec      string  `default:"marked" placeholder:"NAME" own:"use a codec plugin" help:"Compress with the plugin gcz-codec-NAME."`
	Codecs     bool    `own:"list codecs, options" help:"List the codecs that are installed, with their options."`
	CheckCodec *string `placeholder:"NAME" own:"test a codec" help:"Run the conformance suite on a codec."`

	Synchronous bool `hidden:""` // gzip's flag for what gcz always does

	Operands []string `arg:"" optional:"" name:"file" help:"Files to work on. With none, or -, standard input is read."`

	level        int         // 0 if none was given
	codec        codec.Codec // nil for the built-in one
	codecOptions codec.Options
}

// Model describes the command line of gcz, for manuals and completions. That
// of gcunz is the same, with -d implied.
func Model() *kong.Application {
	return newParser(Gcz, &flags{}).Model
}

func newParser(program Program, f *flags) *kong.Kong {
	return getopt.NewParser(f, kong.Name(string(program)), kong.Description(program.Summary()), kong.Help(printHelp),
		kong.Vars{"formats": strings.Join(gcz.Formats(), ", ")})
}

// parseFlags reads the arguments. If they ask for help it writes that to out.
func parseFlags(program Program, args []string, out io.Writer) (*flags, error) {
	f, isPlain := parsePlainly(args)
	if !isPlain {
		var err error
		if f, err = parseFully(program, args, out); err != nil {
			return nil, err
		}
	}
	if len(f.Operands) == 0 {
		f.Operands = []string{stdinPath}
	}
	f.Decompress = f.Decompress || program == Gcunz || f.asksPart()
	f.Stdout = f.Stdout || f.asksPart()
	f.Keep = f.Keep || f.lossy()
	if err := cmp.Or(f.checkQuery(), f.checkRecompress(), f.checkPreserve()); err != nil {
		return nil, err
	}
	return f, f.check()
}

// parsePlainly reads the commonest command lines, and reports whether this is one. Making
// the full parser takes a sixth of a run on a small file, and scripts make thousands of those.
func parsePlainly(args []string) (_ *flags, isPlain bool) {
	f := &flags{Suffix: filename.Suffix, Preserve: "bytes", Codec: "marked", codecOptions: codec.Options{}}
	switches := map[rune]*bool{'c': &f.Stdout, 'd': &f.Decompress, 'f': &f.Force, 'k': &f.Keep}
	for _, arg := range args {
		if arg == stdinPath || !strings.HasPrefix(arg, "-") {
			f.Operands = append(f.Operands, arg)
			continue
		}
		for _, letter := range arg[1:] {
			switch {
			case '1' <= letter && letter <= '9':
				f.level = int(letter - '0')
			case switches[letter] != nil:
				*switches[letter] = true
			default:
				return nil, false
			}
		}
	}
	return f, true
}

func parseFully(program Program, args []string, out io.Writer) (*flags, error) {
	f := &flags{}
	parsed, operands, err := getopt.Parse(newParser(program, f), args, out)
	if err != nil {
		return nil, err
	}

	f.Operands = operands
	f.keepLastOfOpposed(parsed)
	f.codecOptions, err = parseCodecOptions(f.Option)
	return f, err
}

// keepLastOfOpposed lets the last of two opposed flags win, as in gzip.
func (f *flags) keepLastOfOpposed(parsed *kong.Context) {
	suffix := filename.Suffix
	for _, step := range parsed.Path {
		if step.Flag == nil {
			continue
		}
		letter := step.Flag.Short
		switch {
		case '1' <= letter && letter <= '9':
			f.level = int(letter - '0')
		case letter == 'n' || letter == 'N':
			f.Name = letter == 'N'
		case letter == 'q' || letter == 'v':
			f.Quiet, f.Verbose = letter == 'q', letter == 'v'
		case letter == 'S':
			suffix = f.Suffix
		}
	}
	f.Suffix = suffix
}

// check finds mistakes once, before any file is touched.
func (f *flags) check() error {
	switch {
	case f.Threads < 0:
		return fmt.Errorf("--threads: %d is negative", f.Threads)
	case f.Suffix == "" || strings.ContainsAny(f.Suffix, "/"+string(filepath.Separator)):
		return fmt.Errorf("invalid suffix '%s'", f.Suffix)
	case f.JSON && !f.List:
		return errors.New("--json needs -l")
	case f.Codecs || f.CheckCodec != nil:
		if len(f.Operands) > 1 || f.Operands[0] != stdinPath {
			return errors.New("--codecs and --check-codec take no file")
		}
	case f.mode() == &compressing && !f.usesPlugin():
		_, err := gcz.NewWriter(io.Discard, f.writerOptions())
		return err
	}
	return nil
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
		Codec: f.codec, CodecOptions: f.codecOptions, Verify: f.Verify, Memory: int64(f.Memory),
		Preserve: preserveModes[f.Preserve], Undirected: f.Undirected, Seekable: f.Seekable,
		From: f.From, Ends: f.Ends.Names, Heading: f.heading(),
	}
}

func (f *flags) heading() gcz.Heading {
	switch {
	case f.Header == nil:
		return gcz.DetectHeading
	case *f.Header == "yes":
		return gcz.HasHeading
	}
	return gcz.NoHeading
}
