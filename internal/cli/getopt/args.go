package getopt

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/kong"
)

// splitArgs reads arguments as getopt does, which kong does not: flags may
// stand among operands, and a value may start with a dash. Each flag comes
// back as --name or --name=value.
func splitArgs(known []*kong.Flag, args []string) (spelled, operands []string, err error) {
	// take adds a flag to spelled. If it lacks its value, that is the next argument.
	take := func(flag *kong.Flag, value string, hasValue bool) error {
		switch {
		case flag.IsBool() && hasValue:
			return fmt.Errorf("option '--%s' doesn't allow an argument", flag.Name)
		case flag.IsBool():
			spelled = append(spelled, "--"+flag.Name)
			return nil
		case !hasValue && len(args) == 0:
			return fmt.Errorf("option '--%s' requires an argument", flag.Name)
		case !hasValue:
			value = args[0]
			args = args[1:]
		}
		spelled = append(spelled, "--"+flag.Name+"="+value)
		return nil
	}

	for len(args) > 0 && err == nil {
		arg := args[0]
		args = args[1:]
		switch {
		case arg == "--":
			return spelled, append(operands, args...), nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			operands = append(operands, arg)
		case strings.HasPrefix(arg, "--"):
			name, value, hasValue := strings.Cut(arg[2:], "=")
			flag, lookupErr := longFlag(known, name)
			if lookupErr != nil {
				return nil, nil, lookupErr
			}
			err = take(flag, value, hasValue)
		default:
			for letters := arg[1:]; letters != "" && err == nil; {
				letter, size := utf8.DecodeRuneInString(letters)
				i := slices.IndexFunc(known, func(flag *kong.Flag) bool { return flag.Short == letter })
				if i < 0 {
					return nil, nil, fmt.Errorf("invalid option -- '%s'", letters[:size])
				}
				value := ""
				letters = letters[size:]
				if !known[i].IsBool() {
					value = letters
					letters = ""
				}
				err = take(known[i], value, value != "")
			}
		}
	}
	return spelled, operands, err
}

// longFlag finds a flag by name. Only gzip's flags may be abbreviated, so that
// a new flag never makes a working abbreviation ambiguous.
func longFlag(known []*kong.Flag, name string) (*kong.Flag, error) {
	var abbreviated []*kong.Flag
	for _, flag := range known {
		names := append([]string{flag.Name}, flag.Aliases...)
		if slices.Contains(names, name) {
			return flag, nil
		}
		fromGzip := flag.Tag.Has("brief") || flag.Name == "help"
		if fromGzip && slices.ContainsFunc(names, func(whole string) bool { return strings.HasPrefix(whole, name) }) {
			abbreviated = append(abbreviated, flag)
		}
	}
	switch len(abbreviated) {
	case 0:
		return nil, fmt.Errorf("unrecognized option '--%s'", name)
	case 1:
		return abbreviated[0], nil
	}
	return nil, fmt.Errorf("option '--%s' is ambiguous", name)
}
