package document

import (
	"errors"
	"testing"
)

func TestJoinerHandsOnPiecesInOrder(t *testing.T) {
	var text string
	j := newJoiner(7, 1, func(part []byte) { text += string(part) })
	pieces := []string{"ab", "", "cde", "fg\n"}
	for _, number := range []int{2, 3, 0, 1} {
		if err := j.add(number, []byte(pieces[number])); err != nil {
			t.Fatal(err)
		}
	}
	if text != "abcdefg" {
		t.Errorf("got %q, want the pieces without the line end that the block lacks", text)
	}
	if err := j.add(4, []byte("hi")); !errors.Is(err, ErrLength) {
		t.Errorf("a piece beyond the end gives %v", err)
	}
}
