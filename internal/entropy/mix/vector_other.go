//go:build !amd64 || purego

package mix

func dot(inputs, weights []int32) int32 { return dotPortable(inputs, weights) }

func train(weights, inputs []int32, step int32) { trainPortable(weights, inputs, step) }
