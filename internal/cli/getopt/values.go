package getopt

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"
)

// A Part is the value of --part. It is zero if none was given.
type Part struct{ Number, Of int }

// UnmarshalText reads I/N.
func (p *Part) UnmarshalText(text []byte) error {
	number, of, _ := strings.Cut(string(text), "/")
	var numberErr, ofErr error
	p.Number, numberErr = strconv.Atoi(number)
	p.Of, ofErr = strconv.Atoi(of)
	if numberErr != nil || ofErr != nil || p.Number < 1 || p.Number > p.Of {
		return fmt.Errorf("%q is not I/N with I from 1 to N", text)
	}
	return nil
}

// An IDList is the value of --neighbors, which may be given more than once.
type IDList struct{ IDs []string }

// Decode splits at each comma that has no backslash before it.
func (l *IDList) Decode(ctx *kong.DecodeContext) error {
	pending := ""
	pieces := strings.Split(ctx.Scan.Pop().String(), ",")
	for i, piece := range pieces {
		if start, escaped := strings.CutSuffix(piece, `\`); escaped && i+1 < len(pieces) {
			pending += start + ","
		} else {
			l.IDs = append(l.IDs, pending+piece)
			pending = ""
		}
	}
	return nil
}

// Ends is the value of --ends.
type Ends struct{ Names [2]string }

// Decode takes two names, as --neighbors takes ids.
func (e *Ends) Decode(ctx *kong.DecodeContext) error {
	var list IDList
	if err := list.Decode(ctx); err != nil {
		return err
	}
	if len(list.IDs) != 2 || slices.Contains(list.IDs, "") {
		return errors.New("want two columns, as in 1,2 or from,to")
	}
	e.Names = [2]string(list.IDs)
	return nil
}
