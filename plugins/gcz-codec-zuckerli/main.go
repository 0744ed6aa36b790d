// Command gcz-codec-zuckerli is the plugin behind gcz --codec zuckerli.
package main

import (
	"github.com/gcz/gcz/pkg/codec/plugin"
	"github.com/gcz/gcz/plugins/gcz-codec-zuckerli/zuckerli"
)

func main() { plugin.Serve(zuckerli.Codec{}) }
