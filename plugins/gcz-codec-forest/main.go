// Command gcz-codec-forest is the plugin behind gcz --codec forest.
package main

import (
	"github.com/gcz/gcz/pkg/codec/plugin"
	"github.com/gcz/gcz/plugins/gcz-codec-forest/forest"
)

func main() { plugin.Serve(forest.Codec{}) }
