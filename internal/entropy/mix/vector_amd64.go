//go:build !purego

package mix

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

func dot(inputs, weights []int32) int32 {
	if hasAVX2 {
		return dotAVX2(inputs, weights)
	}
	return dotPortable(inputs, weights)
}

func train(weights, inputs []int32, step int32) {
	if hasAVX2 {
		trainAVX2(weights, inputs, step)
	} else {
		trainPortable(weights, inputs, step)
	}
}

//go:noescape
func dotAVX2(inputs, weights []int32) int32

//go:noescape
func trainAVX2(weights, inputs []int32, step int32)
