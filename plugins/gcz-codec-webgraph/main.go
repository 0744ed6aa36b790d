// Command gcz-codec-webgraph is the plugin behind gcz --codec webgraph.
package main

import (
	"github.com/gcz/gcz/pkg/codec/plugin"
	"github.com/gcz/gcz/plugins/gcz-codec-webgraph/webgraph"
)

func main() { plugin.Serve(webgraph.Codec{}) }
