// Command gcz-codec-naor is the plugin behind gcz --codec naor.
package main

import (
	"github.com/gcz/gcz/pkg/codec/plugin"
	"github.com/gcz/gcz/plugins/gcz-codec-naor/naor"
)

func main() { plugin.Serve(naor.Codec{}) }
