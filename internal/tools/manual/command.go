package main

import (
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/gcz/gcz/internal/cli"
	"github.com/gcz/gcz/internal/cli/conv"
)

// A command is what the templates are told of a program.
type command struct {
	Name    string
	Options []option
}

// An option is a flag that the manual shows.
type option struct {
	Short       string   // one letter, or none
	Longs       []string // the name, then its aliases
	Placeholder string   // empty if the option takes no value
	Choices     []string // the values, if they are a fixed few
	Repeats     bool
	Help        string
}

// archiveFlags make gcz read archives rather than plain files.
var archiveFlags = []string{"decompress", "test", "list", "neighbors", "part"}

// newCommand takes the choices of the flags whose values the grammar does not list.
func newCommand(name string, model *kong.Application, choices map[string][]string) command {
	c := command{Name: name}
	for _, flag := range model.Flags {
		if flag.Hidden {
			continue
		}
		o := option{
			Longs:   append([]string{flag.Name}, flag.Aliases...),
			Repeats: flag.IsCounter() || flag.IsCumulative(),
			Help:    flag.Help,
			Choices: choices[flag.Name],
		}
		if flag.Short != 0 {
			o.Short = string(flag.Short)
		}
		if !flag.IsBool() && !flag.IsCounter() {
			o.Placeholder = flag.PlaceHolder
			if o.Placeholder == "" {
				o.Placeholder = strings.ToUpper(flag.Name)
			}
		}
		if flag.Enum != "" {
			o.Choices = slices.DeleteFunc(flag.EnumSlice(), func(choice string) bool { return choice == "" })
		}
		c.Options = append(c.Options, o)
	}
	return c
}

// IsFilter tells gcz and gcunz, which take codecs and may read only archives, from gczconv.
func (c command) IsFilter() bool { return c.Name != conv.Program }

// Names returns the programs that share the command's completions in bash and zsh.
func (c command) Names() []string {
	if c.IsFilter() {
		return []string{string(cli.Gcz), string(cli.Gcunz)}
	}
	return []string{c.Name}
}

// WithValue keeps the options that take a value.
func (c command) WithValue() command {
	return c.where(func(o option) bool { return o.Placeholder != "" })
}

// ReadingArchives keeps the options after which the operands are archives.
func (c command) ReadingArchives() command {
	return c.where(func(o option) bool { return slices.Contains(archiveFlags, o.Longs[0]) })
}

func (c command) where(keep func(option) bool) command {
	c.Options = slices.DeleteFunc(slices.Clone(c.Options), func(o option) bool { return !keep(o) })
	return c
}

// Letters returns the short names, run together.
func (c command) Letters() string {
	var letters strings.Builder
	for _, o := range c.Options {
		letters.WriteString(o.Short)
	}
	return letters.String()
}

// Spellings returns every way to write each option.
func (c command) Spellings() []string {
	var all []string
	for _, o := range c.Options {
		all = append(all, o.Spellings()...)
	}
	return all
}

// Spellings returns every way to write the option, with its dashes.
func (o option) Spellings() []string {
	var all []string
	if o.Short != "" {
		all = append(all, "-"+o.Short)
	}
	for _, long := range o.Longs {
		all = append(all, "--"+long)
	}
	return all
}

// TakesFile tells whether the value is a file's name.
func (o option) TakesFile() bool { return o.Placeholder == "FILE" }

// TakesCodec tells whether the value is a codec's name.
func (o option) TakesCodec() bool { return o.Placeholder == "NAME" || o.Placeholder == "CODEC" }

// summary is the help up to its first full stop or semicolon, to fit a menu.
func (o option) summary() string {
	sentence, _, _ := strings.Cut(o.Help, ". ")
	clause, _, _ := strings.Cut(sentence, "; ")
	return strings.TrimSuffix(clause, ".")
}
