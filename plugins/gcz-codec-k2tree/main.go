// Command gcz-codec-k2tree is the plugin behind gcz --codec k2tree.
package main

import (
	"github.com/gcz/gcz/pkg/codec/plugin"
	"github.com/gcz/gcz/plugins/gcz-codec-k2tree/k2tree"
)

func main() { plugin.Serve(k2tree.Codec{}) }
