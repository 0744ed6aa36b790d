package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/gcz/gcz/internal/cli/getopt"
)

// Summary says in a line what the program does.
func (p Program) Summary() string {
	if p == Gcunz {
		return "Restore files that gcz compressed. The same as gcz -d."
	}
	return "Compress graph files, or any others, in the manner of gzip."
}

// An Example is a command, and what it does.
type Example struct{ Command, Effect string }

// Examples are those that --help shows.
func (p Program) Examples() []Example {
	if p == Gcunz {
		return []Example{
			{"gcunz edges.tsv.gcz", "replace it with edges.tsv"},
			{"gcunz -c edges.tsv.gcz | head", "look at the first lines"},
		}
	}
	return []Example{
		{"gcz edges.tsv", "replace it with edges.tsv.gcz"},
		{"gcz -lv edges.tsv.gcz", "see where the bits went"},
	}
}

// printHelp fits 80 columns by 24 lines, which kong's own layout does not.
func printHelp(_ kong.HelpOptions, parsed *kong.Context) error {
	program := Program(parsed.Model.Name)
	var halves []string
	var help, wides strings.Builder
	for _, flag := range parsed.Model.Flags {
		switch {
		case flag.Hidden, flag == parsed.Model.HelpFlag:
		case flag.Tag.Has("wide"):
			fmt.Fprintf(&wides, "%-17s %s\n", getopt.Spelling(flag), flag.Tag.Get("wide"))
		default:
			halves = append(halves, fmt.Sprintf("%-17s %s", getopt.Spelling(flag), flag.Tag.Get("brief")+flag.Tag.Get("own")))
		}
	}
	halves = append(halves, fmt.Sprintf("%-18s%s", getopt.Spelling(parsed.Model.HelpFlag), "show this help"), "")

	fmt.Fprintf(&help, "Usage: %s [FLAG]... [FILE]...  (with no FILE, or -, stdin goes to stdout)\n", program)
	help.WriteString(program.Summary() + " FILE is replaced.\n")
	for i := 0; i+1 < len(halves); i += 2 {
		help.WriteString(strings.TrimRight(fmt.Sprintf("%-40s%s", halves[i], halves[i+1]), " ") + "\n")
	}
	help.WriteString(wides.String() + "Examples (more in 'man gcz'):\n")
	for _, example := range program.Examples() {
		fmt.Fprintf(&help, " %-33s# %s\n", example.Command, example.Effect)
	}
	_, err := io.WriteString(parsed.Stdout, help.String())
	return err
}
