// Package finder finds the codecs of a run, and ends their plugins with the program.
package finder

import (
	"sync"

	"github.com/gcz/gcz/internal/cli/shutdown"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/codec/plugin"
	"github.com/gcz/gcz/pkg/format"
)

// A Finder is ready when it is zero. A run that needs no plugin pays nothing.
type Finder struct {
	host        plugin.Host
	closeAtExit sync.Once
}

// Find returns the built-in codec, or starts a plugin if it is not running yet.
func (f *Finder) Find(name string) (codec.Codec, error) {
	if name == format.BuiltinCodec {
		return marked.Codec{}, nil
	}
	f.closeAtExit.Do(func() {
		_, _ = shutdown.Acquire(func() (func(), error) { return func() { _ = f.host.Close() }, nil })
	})
	return f.host.Codec(name)
}
