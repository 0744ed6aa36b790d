package marked_test

import (
	"errors"
	"testing"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked"
)

func TestListsWinAtEveryLevel(t *testing.T) {
	g := randomGraph(t, seeded(), 500, 800, true, 2)
	for level := 1; level <= 9; level++ {
		p := params("depth=2")
		p.Level, p.Lists = level, true
		if _, err := (marked.Codec{}).OpenLists(t.Context(), roundTrip(t, g, p), sizeOf(g)); err != nil {
			t.Errorf("level %d: %v", level, err)
		}
	}
}

func TestListsAreRefused(t *testing.T) {
	g := randomGraph(t, seeded(), 50, 80, true, 2)
	for _, setting := range []string{"delta=0", "delta=9"} {
		if _, err := (marked.Codec{}).OpenLists(t.Context(), roundTrip(t, g, params(setting)), sizeOf(g)); !errors.Is(err, codec.ErrUnsupported) {
			t.Errorf("%s without Lists gave %v", setting, err)
		}
	}
	p := params("delta=9")
	p.Lists = true
	if _, err := (marked.Codec{}).Encode(t.Context(), g, p); !errors.Is(err, codec.ErrOption) {
		t.Errorf("Lists with a delta gave %v", err)
	}
}
