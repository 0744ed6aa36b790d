package word

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestIntegersAgreeWithStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		value := rng.Int64N(1e18) >> rng.IntN(60) * int64(1-2*rng.IntN(2))
		want := strconv.FormatInt(value, 10)
		var l List
		if l.AppendInteger(value); string(l.Bytes(0, new([8]byte))) != want {
			t.Fatalf("%s is spelled %q", want, l.Bytes(0, new([8]byte)))
		}
		if got, ok := Integer([]byte(want)); !ok || got != value {
			t.Fatalf("%s is read as %d", want, got)
		}
		if got, length := LeadingDigits([]byte(want + "\xff:/     ")); value >= 0 && value < 1e8 && (int64(got) != value || length != len(want)) {
			t.Fatalf("%s starts with %d in %d digits", want, got, length)
		}
	}
	for _, unusual := range []string{"", "-", "-0", "007", "+1", "1.0", "1e3", "1234567890123456789"} {
		if _, ok := Integer([]byte(unusual)); ok {
			t.Errorf("%q is taken for an integer", unusual)
		}
	}
}

func TestNaturalOrder(t *testing.T) {
	want := strings.Fields("9 10 a a2 a2b a9 a10 a100 ab b1")
	got := slices.Sorted(slices.Values(want))
	slices.SortFunc(got, func(a, b string) int { return CompareNaturally([]byte(a), []byte(b)) })
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

// randomList has strings with long common starts, runs of digits and zero bytes.
func randomList(random *rand.Rand, count int) *List {
	parts := []string{"", "a", "b", "0", "1", "9", "12345678", "\x00", "/", "a long common part"}
	l := new(List)
	for range count {
		var s []byte
		for range random.IntN(6) {
			s = append(s, parts[random.IntN(len(parts))]...)
		}
		l.Append(s)
	}
	return l
}

func TestSortsAgreeWithComparisons(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{0, 1, 2, 40, 5000} {
		l := randomList(random, count)
		if !slices.Equal(l.BytewisePlaces(), l.SortedPlaces(bytes.Compare)) {
			t.Errorf("%d strings are not sorted by their bytes", count)
		}
		if !slices.Equal(l.NaturalPlaces(), l.SortedPlaces(CompareNaturally)) {
			t.Errorf("%d strings are not sorted naturally", count)
		}
	}
}

func TestBatchesAgreeWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	added, asked := randomList(random, 200_000), randomList(random, 5000)
	set, want := NewSet(added.Text), map[string]uint32{}
	var scratch [8]byte
	for i, got := range set.AddAll(nil, added.Words) {
		s := string(added.Bytes(i, &scratch))
		if _, known := want[s]; !known {
			want[s] = uint32(len(want))
		}
		if got != want[s] {
			t.Fatalf("%q is added as %d, want %d", s, got, want[s])
		}
	}
	asked.Append([]byte("appended to the list"))
	set.Append([]byte("appended to the list"))
	want["appended to the list"] = uint32(len(want))
	for i, got := range set.FindAll(asked) {
		if number, known := want[string(asked.Bytes(i, &scratch))]; known && got != number || !known && got != Absent {
			t.Fatalf("%q is found as %d", asked.Bytes(i, &scratch), got)
		}
	}
}

func TestAppendIntegersSpellsEachAsUsual(t *testing.T) {
	values := []int64{-11, -10, -1, 0, 1, 9, 10, 12, 19, 20, 7, 99, 100, 101, 9999998, 9999999, 10000000, 10000001, 1 << 62, -1 << 63, 5}
	var list List
	list.AppendIntegers(values)
	for i, value := range values {
		if got := string(list.Bytes(i, new([8]byte))); got != strconv.FormatInt(value, 10) {
			t.Errorf("%d is spelled %q", value, got)
		}
	}
}
