package partition

import "math/bits"

// BipartiteBits estimates the bits that EncodeBipartite writes. It is the size
// of the Exact rank; RangeCoded takes less on a dense graph.
func BipartiteBits(left, right []uint32) int64 {
	return wholeBits(logFactorial(sum(left)) - sumLogFactorials(left) - sumLogFactorials(right))
}

// SimpleBits is BipartiteBits for EncodeSimple.
func SimpleBits(degrees []uint32) int64 {
	// 2m half-edges pair up in (2m)! / (2^m m!) ways.
	edges := sum(degrees) / 2
	return wholeBits(logFactorial(2*edges) - logFactorial(edges) - int64(edges)*oneBit - sumLogFactorials(degrees))
}

// Logarithms are to base 2 and in fixed point, because the estimates steer the
// encoder, whose output must not depend on how a CPU rounds.
const (
	fractionBits = 24
	oneBit       = 1 << fractionBits
	logE         = 24204406 // log2(e)
	logTwoPi     = 44484723 // log2(2π)
)

func wholeBits(log int64) int64 { return max(log+oneBit/2, 0) >> fractionBits }

func sumLogFactorials(degrees []uint32) (total int64) {
	for _, degree := range degrees {
		total += logFactorial(uint64(degree))
	}
	return total
}

var smallLogFactorials = func() (logs [256]int64) {
	for n := 2; n < len(logs); n++ {
		logs[n] = logs[n-1] + log2(uint64(n))
	}
	return logs
}()

func logFactorial(n uint64) int64 {
	if n < uint64(len(smallLogFactorials)) {
		return smallLogFactorials[n]
	}
	return stirling(n)
}

func stirling(n uint64) int64 {
	log := log2(n)
	return int64(n)*(log-logE) + (log+logTwoPi)/2
}

// log2 finds one bit of the fraction each time it squares the mantissa.
func log2(n uint64) int64 {
	log := int64(bits.Len64(n) - 1)
	mantissa := n << bits.LeadingZeros64(n)
	for range fractionBits {
		square, _ := bits.Mul64(mantissa, mantissa)
		overflow := square >> 63
		log = log<<1 | int64(overflow)
		mantissa = square << (1 - overflow)
	}
	return log
}
