package entropy

import "math/bits"

// CostScale is the number of units in a bit, for Log2.
const CostScale = 1 << 12

// log2Fractions[i] is the logarithm of 1 + i/256, found by repeated squaring.
var log2Fractions = func() (logs [257]int64) {
	for i := range 256 {
		x := uint64(256+i) << 22
		for bit := int64(CostScale / 2); bit > 0; bit /= 2 {
			if x = x * x >> 30; x >= 2<<30 {
				x, logs[i] = x/2, logs[i]+bit
			}
		}
	}
	logs[256] = CostScale
	return logs
}()

// Log2 returns about CostScale times the binary logarithm of x, which is
// positive. Encoders price their choices with it, since floating point might
// choose differently on another CPU.
func Log2(x int64) int64 {
	whole := bits.Len64(uint64(x)) - 1
	fraction := uint64(x) << (64 - whole) >> 48
	below, above := log2Fractions[fraction>>8], log2Fractions[fraction>>8+1]
	return int64(whole)*CostScale + below + (above-below)*int64(fraction&255)>>8
}
