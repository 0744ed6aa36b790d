// Command gcz-codec-copymodel is the plugin behind gcz --codec copymodel.
package main

import (
	"github.com/gcz/gcz/pkg/codec/plugin"
	"github.com/gcz/gcz/plugins/gcz-codec-copymodel/copymodel"
)

func main() { plugin.Serve(copymodel.Codec{}) }
