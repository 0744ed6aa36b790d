package forecast

import (
	"math"
	"testing"
)

func TestLogarithms(t *testing.T) {
	for x := int64(1); x < 1<<31; x += 1 + x/7 {
		if got, want := float64(log2(x))/float64(one), math.Log2(float64(x)); math.Abs(got-want) > 1e-4 {
			t.Errorf("log2(%d) = %f, want %f", x, got, want)
		}
		natural, _ := math.Lgamma(float64(x + 1))
		if got, want := float64(logFactorial(x))/float64(one), natural/math.Ln2; math.Abs(got-want) > 0.01+1e-5*want {
			t.Errorf("logFactorial(%d) = %f, want %f", x, got, want)
		}
	}
}
