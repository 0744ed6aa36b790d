package column

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/effort"
	"github.com/gcz/gcz/internal/entropy"
)

func randomText(rng *rand.Rand, alphabet string, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = alphabet[rng.IntN(len(alphabet))]
	}
	return string(text)
}

// phrases returns values of a few words each, from a vocabulary that the seed does not change.
func phrases(seed uint64, count int) []string {
	rng := rand.New(rand.NewPCG(0, 3))
	vocabulary := make([]string, 200)
	for i := range vocabulary {
		vocabulary[i] = randomText(rng, "aeioutnsrlcdmpQZ", 3+rng.IntN(7))
	}
	rng = rand.New(rand.NewPCG(seed, 4))
	values := make([]string, count)
	for i := range values {
		for range 2 + rng.IntN(4) {
			values[i] += vocabulary[rng.IntN(len(vocabulary))] + " "
		}
	}
	return values
}

func listOfStrings(values []string) word.List {
	return listOf(len(values), func(i int) string { return values[i] })
}

func stringsOf(values word.List) (all []string) {
	for i := range values.Len() {
		all = append(all, string(values.Bytes(i, new([8]byte))))
	}
	return all
}

const textRoom = 1 << 16

// encodeText codes the same values by each of the methods in turn.
func encodeText(t *testing.T, values word.List, methods ...textMethod) []byte {
	t.Helper()
	c := NewCoder(t.Context(), entropy.NewEncoder(), textRoom, effort.Effort{})
	for _, method := range methods {
		c.Uniform(uint32(method), uint32(textMethods))
		c.textBy(method, surveyText(&values), values, values.Len())
	}
	if c.Err() != nil {
		t.Fatal(c.Err())
	}
	return c.Finish()
}

func TestTextComesBackByAnySequenceOfMethods(t *testing.T) {
	everyByte := make([]byte, 256)
	for i := range everyByte {
		everyByte[i] = byte(i)
	}
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 5))
		alphabet := []string{string(everyByte), "a\xf5", "ab\n\x00", "x"}[seed%4]
		want := make([]string, 1+rng.IntN(40))
		for i := range want {
			want[i] = randomText(rng, alphabet, rng.IntN(1+int(seed)))
		}
		if rng.IntN(2) == 0 {
			slices.Sort(want)
		}
		methods := make([]textMethod, 4)
		for i := range methods {
			methods[i] = textMethod(rng.IntN(int(packedText)))
		}
		decoder := NewCoder(t.Context(), entropy.NewDecoder(encodeText(t, listOfStrings(want), methods...)), textRoom, effort.Effort{})
		decoder.Text.Threads = 2
		for range methods {
			if got := stringsOf(decoder.text(word.List{}, len(want), Context{})); !slices.Equal(got, want) {
				t.Fatalf("seed %d, methods %v: %q came back as %q (%v)", seed, methods, want, got, decoder.Err())
			}
		}
	}
}

func TestDamagedTextStaysWithinItsRoom(t *testing.T) {
	const count, size = 30, 1000
	values := listOfStrings(phrases(1, count))
	rng := rand.New(rand.NewPCG(7, 7))
	for method := range packedText {
		coded := encodeText(t, values, method)
		for range 60 {
			damaged := slices.Clone(coded[:1+rng.IntN(len(coded))])
			damaged[rng.IntN(min(len(damaged), 1+rng.IntN(40)))] ^= 1 << rng.IntN(8)
			decoder := NewCoder(t.Context(), entropy.NewDecoder(damaged), size, effort.Effort{})
			got := decoder.text(word.List{}, count, Context{})
			if decoder.Err() == nil && (got.Len() != count || got.Size() > 2*size) {
				t.Fatalf("method %d: %d values of %d bytes", method, got.Len(), got.Size())
			}
		}
	}
}

func TestAColumnLearnsFromThoseBefore(t *testing.T) {
	first, second := listOfStrings(phrases(1, 300)), listOfStrings(phrases(2, 50))
	for _, level := range []int{6, 9} {
		c := NewCoder(t.Context(), entropy.NewEncoder(), textRoom, effort.Of(level))
		c.text(first, first.Len(), Context{})
		before := c.Len()
		c.text(second, second.Len(), Context{})
		if after, alone := c.Len()-before, len(roundTrip(t, second, level, Context{})); after > alone*2/3 {
			t.Errorf("level %d: %d bytes after a like column, and %d alone", level, after, alone)
		}
	}
}

func TestRandomCodesCostAboutTheirBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	hex := func(length int) string { return randomText(rng, "0123456789abcdef", length) }
	for _, c := range []struct {
		name  string
		value func(int) string
		bits  float64
	}{
		{"hexadecimal", func(int) string { return hex(40) }, 160},
		{"UUIDs", func(int) string { return fmt.Sprintf("%s-%s-4%s-a%s-%s", hex(8), hex(4), hex(3), hex(3), hex(12)) }, 120},
		{"bases", func(int) string { return randomText(rng, "ACGT", 50) }, 100},
	} {
		if bits := bitsEach(t, 1000, 6, c.value); bits > 1.05*c.bits {
			t.Errorf("%s: %.1f bits each, for %.0f", c.name, bits, c.bits)
		}
	}
}

func TestLongTextIsHalvedTheSameOnAnyThreads(t *testing.T) {
	values := listOfStrings(phrases(3, longText/20))
	var coded []string
	for threads := range 3 {
		c := NewCoder(t.Context(), entropy.NewEncoder(), values.Size(), effort.Of(6))
		c.Text.Threads = threads
		if method := c.chooseTextMethod(surveyText(&values).work, values.Len()); method != halvedText {
			t.Fatalf("method %d", method)
		}
		c.text(values, values.Len(), Context{})
		coded = append(coded, string(c.Finish()))
	}
	if len(slices.Compact(coded)) != 1 {
		t.Error("the threads changed the bytes")
	}
	decoder := NewCoder(t.Context(), entropy.NewDecoder([]byte(coded[0])), values.Size(), effort.Effort{})
	if got := decoder.text(word.List{}, values.Len(), Context{}); strings.Join(stringsOf(got), "|") != strings.Join(stringsOf(values), "|") {
		t.Errorf("other values came back (%v)", decoder.Err())
	}
}
