package mix

// The two loops that a mixer spends its time in. Their slices have the same
// length, a multiple of vector, and sums wrap at 32 bits, as they do in a
// vector unit.

func dotPortable(inputs, weights []int32) (sum int32) {
	for weights = weights[:len(inputs)]; len(inputs) >= 4 && len(weights) >= 4; inputs, weights = inputs[4:], weights[4:] {
		sum += inputs[0]*weights[0] + inputs[1]*weights[1] + inputs[2]*weights[2] + inputs[3]*weights[3]
	}
	return sum
}

func trainPortable(weights, inputs []int32, step int32) {
	for i, input := range inputs[:len(weights)] {
		weights[i] += (input*step + 1<<15) >> 16
	}
}
