package parens

import (
	"slices"
	"testing"

	"github.com/gcz/gcz/pkg/coding"
)

func spell(parents []uint32) string {
	var text []byte
	walk(parents, func(opens, _ bool) bool {
		text = append(text, map[bool]byte{true: '(', false: ')'}[opens])
		return opens
	})
	return string(text)
}

func TestExample(t *testing.T) {
	parents := []uint32{2, 4, Root, Root, 2, 2}
	order, number := Preorder(parents)
	if want := []uint32{2, 0, 4, 1, 5, 3}; !slices.Equal(order, want) {
		t.Errorf("order %v, want %v", order, want)
	}
	if got, want := spell(Renumber(parents, number)), "(()(())())("; got != want {
		t.Errorf("spelled %s, want %s", got, want)
	}
}

// Section 5.3.1 of the thesis: the Catalan numbers count the ordered forests.
func TestEveryOrderedForest(t *testing.T) {
	for n, catalan := range []int{1, 1, 2, 5, 14, 42, 132} {
		seen := map[string]bool{}
		var grow func(parents []uint32)
		grow = func(parents []uint32) {
			if len(parents) < n {
				grow(append(parents, Root))
				for parent := range parents {
					grow(append(parents, uint32(parent)))
				}
				return
			}
			_, number := Preorder(parents)
			want, got, encoder := Renumber(parents, number), make([]uint32, n), coding.NewRangeEncoder()
			Code(encoder, slices.Clone(want))
			if Code(coding.NewRangeDecoder(encoder.Finish()), got); !slices.Equal(got, want) {
				t.Fatalf("decoded %v, want %v", got, want)
			}
			seen[spell(want)] = true
		}
		if grow(nil); len(seen) != catalan {
			t.Errorf("%d forests on %d vertices, want %d", len(seen), n, catalan)
		}
	}
}
