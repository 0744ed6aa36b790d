package codec

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// An Option is a setting that a codec accepts: one of Choices, or, if there
// are none, an integer from Min to Max.
type Option struct {
	Name     string
	Help     string // one line, which says what happens when it is not set
	Choices  []string
	Min, Max int
}

// Values says in words which values the option accepts.
func (o Option) Values() string {
	if len(o.Choices) > 0 {
		return strings.Join(o.Choices, "|")
	}
	return fmt.Sprintf("%d..%d", o.Min, o.Max)
}

func (o Option) accepts(value string) bool {
	if len(o.Choices) > 0 {
		return slices.Contains(o.Choices, value)
	}
	n, err := strconv.Atoi(value)
	return err == nil && o.Min <= n && n <= o.Max
}

// Options are the values that a user gave, by option name.
type Options map[string]string

// Int returns the value of a checked integer option, or unset if it has none.
func (o Options) Int(name string, unset int) int {
	if n, err := strconv.Atoi(o[name]); err == nil {
		return n
	}
	return unset
}

// Check returns an ErrOption if given has a name or value that the codec does
// not accept.
func (info Info) Check(given Options) error {
	for _, name := range slices.Sorted(maps.Keys(given)) {
		i := slices.IndexFunc(info.Options, func(o Option) bool { return o.Name == name })
		if i < 0 {
			return fmt.Errorf("%w %q: codec %s takes %s", ErrOption, name, info.Name, info.optionNames())
		}
		if option := info.Options[i]; !option.accepts(given[name]) {
			return fmt.Errorf("%w %s=%q: want %s", ErrOption, name, given[name], option.Values())
		}
	}
	return nil
}

func (info Info) optionNames() string {
	if len(info.Options) == 0 {
		return "no options"
	}
	names := make([]string, len(info.Options))
	for i, option := range info.Options {
		names[i] = option.Name
	}
	return strings.Join(names, ", ")
}
