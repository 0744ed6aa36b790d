package codec_test

import (
	"fmt"

	"github.com/gcz/gcz/pkg/codec"
)

func ExampleInfo_Check() {
	info := codec.Info{Name: "demo", Options: []codec.Option{{Name: "window", Min: 1, Max: 64}}}

	options := codec.Options{"window": "16"}
	fmt.Println(info.Check(options), options.Int("window", 8))
	fmt.Println(info.Check(codec.Options{"window": "100"}))
	// Output:
	// <nil> 16
	// bad option window="100": want 1..64
}

func ExampleCapabilities_Has() {
	holds := codec.Direction | codec.VertexIDs
	fmt.Println(holds.Has(codec.Direction), holds.Has(codec.Direction|codec.Loops))
	// Output: true false
}
