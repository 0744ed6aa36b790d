package adjacency

import (
	"slices"
	"testing"

	"github.com/gcz/gcz/plugins/internal/plugintest"
)

func TestEachEdgeIsAtBothEndsInRisingOrder(t *testing.T) {
	got := Neighbours(plugintest.FromRows(t, false, [][]uint32{{1, 3}, {3, 4}, {}, {4}, {}}))
	want := [][]uint32{{1, 3}, {0, 3, 4}, {}, {0, 1, 4}, {1, 3}}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}
