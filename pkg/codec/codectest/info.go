package codectest

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/lazy"
	"github.com/gcz/gcz/pkg/codec"
)

const knownCapabilities = codec.Direction | codec.Loops | codec.VertexMarks | codec.EdgeMarks | codec.VertexIDs

var (
	codecName  = lazy.Regexp(`^[a-z][a-z0-9]{0,31}$`) // as an archive stores it
	optionName = lazy.Regexp(`^[a-z][a-z0-9_-]{0,31}$`)
)

func isOneLine(text string) bool { return text != "" && !strings.ContainsAny(text, "\r\n") }

func (s *suite) checkInfo() (err error) {
	defer catchPanic(&err)
	info := s.codec.Info()
	switch {
	case !codecName().MatchString(info.Name):
		return fmt.Errorf("the name %q is not a lower-case word of a-z and 0-9, at most 32 long", info.Name)
	case info.Version < 1 || info.Version > math.MaxInt32:
		return fmt.Errorf("the version %d is not from 1 to %d", info.Version, math.MaxInt32)
	case !isOneLine(info.Summary):
		return fmt.Errorf("the summary %q is not one line", info.Summary)
	case !knownCapabilities.Has(info.Holds):
		return fmt.Errorf("unknown capabilities %#x", info.Holds&^knownCapabilities)
	case !reflect.DeepEqual(info, s.codec.Info()):
		return errors.New("two calls differ")
	}
	for i, option := range info.Options {
		switch {
		case !optionName().MatchString(option.Name):
			return fmt.Errorf("the option name %q is not a short lower-case word", option.Name)
		case slices.ContainsFunc(info.Options[:i], func(o codec.Option) bool { return o.Name == option.Name }):
			return fmt.Errorf("option %s is listed twice", option.Name)
		case !isOneLine(option.Help):
			return fmt.Errorf("the help of option %s is not one line", option.Name)
		case len(option.Choices) == 0 && option.Min > option.Max:
			return fmt.Errorf("option %s accepts no value", option.Name)
		}
	}
	s.info = info
	return nil
}
