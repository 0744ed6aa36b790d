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

func (p *plane) forward() int32 {
	if hasAVX2 {
		return forwardAVX2(p)
	}
	return p.forwardPortable()
}

func (p *plane) backward(miss int32, size uint32) {
	if hasAVX2 {
		backwardAVX2(p, miss, size)
	} else {
		p.backwardPortable(miss, size)
	}
}

//go:noescape
func forwardAVX2(p *plane) int32

//go:noescape
func backwardAVX2(p *plane, miss int32, size uint32)
