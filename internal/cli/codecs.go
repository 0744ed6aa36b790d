package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/finder"
	"github.com/gcz/gcz/internal/cli/report"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/codectest"
	"github.com/gcz/gcz/pkg/codec/plugin"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
)

// chooseCodec starts the plugin that is to compress, if any, and checks the
// settings against it before a file is touched.
func (f *flags) chooseCodec(codecs *finder.Finder) (err error) {
	if f.mode() != &compressing || !f.usesPlugin() {
		return nil
	}
	f.codec, err = codecs.Find(f.Codec)
	if err != nil {
		return err
	}
	_, err = gcz.NewWriter(io.Discard, f.writerOptions())
	return err
}

func (f *flags) usesPlugin() bool { return f.Codec != format.BuiltinCodec }

// listCodecs describes each codec. A plugin that fails does not hide the others.
func listCodecs(c *console.Console) error {
	var codecs finder.Finder
	plugins := slices.DeleteFunc(plugin.Installed(), func(name string) bool { return name == format.BuiltinCodec })
	for _, name := range append([]string{format.BuiltinCodec}, plugins...) {
		found, err := codecs.Find(name)
		if err != nil {
			c.Complain(err)
			continue
		}
		origin := "built in"
		if name != format.BuiltinCodec {
			origin, _ = plugin.Find(name) // it has just been found
		}
		if _, err := io.WriteString(c.Out, report.Codec(found.Info(), origin)); err != nil {
			return err
		}
	}
	return nil
}

// checkCodec runs the conformance suite, at the level and with the options given.
func checkCodec(f *flags, c *console.Console) error {
	var codecs finder.Finder
	name := *f.CheckCodec
	found, err := codecs.Find(name)
	if err != nil {
		return err
	}
	err = codectest.Check(context.Background(), found, codec.EncodeParams{Level: f.level, Options: f.codecOptions, Threads: f.Threads})
	if err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "codectest: "))
	}
	_, err = fmt.Fprintf(c.Out, "%s: OK\n", name)
	return err
}
