//go:build !amd64 || purego

package mix

func dot(inputs, weights []int32) int32 { return dotPortable(inputs, weights) }

func train(weights, inputs []int32, step int32) { trainPortable(weights, inputs, step) }

func (p *plane) forward() int32 { return p.forwardPortable() }

func (p *plane) backward(miss int32, size uint32) { p.backwardPortable(miss, size) }
