package forecast

import "math/bits"

// A fixed is a number of bits, in units of 1/65536.
type fixed int64

const (
	one     fixed = 1 << 16
	log2e   fixed = 94548  // log2(e)
	log2Tau fixed = 173768 // log2(2π)
)

// log2 returns the binary logarithm of x, which is 1 or more.
func log2(x int64) fixed {
	whole := bits.Len64(uint64(x)) - 1
	result := fixed(whole) * one
	mantissa := uint64(x) << (63 - whole) >> 32 // from 1 to 2, with 31 bits after the point
	for bit := one / 2; bit > 0; bit /= 2 {
		if mantissa = mantissa * mantissa >> 31; mantissa >= 1<<32 {
			mantissa /= 2
			result += bit
		}
	}
	return result
}

// logFactorial returns log2(x!) by Stirling's series.
func logFactorial(x int64) fixed {
	if x < 2 {
		return 0
	}
	log := log2(x)
	return fixed(x)*(log-log2e) + (log+log2Tau)/2 + log2e/fixed(12*x)
}
