package marked_test

import (
	"crypto/sha256"
	"fmt"
	"testing"
)

// Both directions share their models, so round trips miss a changed format.
// These settings leave no star edge, whose format is another package's.
func TestFormatIsFrozen(t *testing.T) {
	for _, c := range []struct {
		setting     string
		n, m, marks int
		directed    bool
		want        string
	}{
		{"depth=1 delta=1000", 40000, 20000, 1, false, "29c2d790c261ba46"},
		{"depth=1 delta=1000", 300, 900, 1 << 16, true, "dda107dc75dfe3db"},
		{"depth=2 delta=1000", 1000, 1000, 2, true, "986c871315bcc194"},
		{"depth=1 delta=1000 rank=exact", 300, 900, 2, false, "5e2bf6e25a680ada"},
	} {
		payload := roundTrip(t, randomGraph(t, seeded(), c.n, c.m, c.directed, c.marks), params(c.setting))
		if got := fmt.Sprintf("%.8x", sha256.Sum256(payload)); got != c.want {
			t.Errorf("%+v: the payload's hash is %s", c, got)
		}
	}
}
