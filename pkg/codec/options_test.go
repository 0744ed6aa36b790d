package codec_test

import (
	"errors"
	"testing"

	"github.com/gcz/gcz/pkg/codec"
)

func TestCheck(t *testing.T) {
	info := codec.Info{Name: "demo", Options: []codec.Option{
		{Name: "depth", Min: 1, Max: 4},
		{Name: "rank", Choices: []string{"fast", "exact"}},
	}}
	for _, given := range []codec.Options{nil, {"depth": "1"}, {"depth": "4", "rank": "exact"}} {
		if err := info.Check(given); err != nil {
			t.Errorf("%v: %v", given, err)
		}
	}
	for want, given := range map[string]codec.Options{
		`bad option depth="0": want 1..4`:               {"depth": "0"},
		`bad option depth="5": want 1..4`:               {"depth": "5"},
		`bad option depth="": want 1..4`:                {"depth": ""},
		`bad option depth="2\n": want 1..4`:             {"depth": "2\n"},
		`bad option rank="0": want fast|exact`:          {"rank": "0"},
		`bad option "a": codec demo takes depth, rank`:  {"c": "", "a": "", "b": ""},
		`bad option "\a": codec demo takes depth, rank`: {"\a": ""},
	} {
		if err := info.Check(given); !errors.Is(err, codec.ErrOption) || err.Error() != want {
			t.Errorf("%q: got %v, want %s", given, err, want)
		}
	}

	const want = `bad option "depth": codec bare takes no options`
	if err := (codec.Info{Name: "bare"}).Check(codec.Options{"depth": "1"}); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestInt(t *testing.T) {
	options := codec.Options{"zero": "0", "negative": "-3"}
	for name, want := range map[string]int{"zero": 0, "negative": -3, "missing": 9} {
		if got := options.Int(name, 9); got != want {
			t.Errorf("%s: got %d, want %d", name, got, want)
		}
	}
}
