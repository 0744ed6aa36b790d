package partition

import "github.com/gcz/gcz/pkg/codec/marked/internal/fixed"

// BipartiteBits estimates the bits that EncodeBipartite writes. It is the size
// of the Exact rank; RangeCoded takes less on a dense graph.
func BipartiteBits(left, right []uint32) int64 {
	return wholeBits(fixed.LogFactorial(sum(left)) - sumLogFactorials(left) - sumLogFactorials(right))
}

// SimpleBits is BipartiteBits for EncodeSimple.
func SimpleBits(degrees []uint32) int64 {
	// 2m half-edges pair up in (2m)! / (2^m m!) ways.
	edges := sum(degrees) / 2
	return wholeBits(fixed.LogFactorial(2*edges) - fixed.LogFactorial(edges) - fixed.Bits(edges)*fixed.One - sumLogFactorials(degrees))
}

func wholeBits(log fixed.Bits) int64 { return int64(max(log+fixed.One/2, 0) / fixed.One) }

func sumLogFactorials(degrees []uint32) (total fixed.Bits) {
	for _, degree := range degrees {
		total += fixed.LogFactorial(uint64(degree))
	}
	return total
}
