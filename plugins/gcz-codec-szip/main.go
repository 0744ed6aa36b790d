// Command gcz-codec-szip is the plugin behind gcz --codec szip.
package main

import (
	"github.com/gcz/gcz/pkg/codec/plugin"
	"github.com/gcz/gcz/plugins/gcz-codec-szip/szip"
)

func main() { plugin.Serve(szip.Codec{}) }
