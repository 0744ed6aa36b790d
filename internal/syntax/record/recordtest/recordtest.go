// Package recordtest holds a reader to the contract of package record, and tells
// what it read in a form that tests can compare.
package recordtest

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/syntax/record"
)

// A Result is what a reader made of a whole file.
type Result struct {
	// Records has a line for each record, such as "edge s=1 t=2 weight=0.5 undirected"
	// or "list v=1 t=2 t=3". A mention is m=. Between graphs there is "next graph".
	Records []string

	Unread    int
	Facts     record.Facts
	Certainty record.Certainty
}

// String returns the records, one a line.
func (r Result) String() string { return strings.Join(r.Records, "\n") }

// Read reads a file that must be of the format. It also reads it in pieces of
// many sizes, and fails the test if that makes any difference.
func Read(t testing.TB, f *record.Format, text string, o record.Options) Result {
	t.Helper()
	result, err := Try(t, f, text, o)
	if err != nil {
		t.Fatalf("not taken as %s: %v\n%.300s", f.Name, err, text)
	}
	return result
}

// Try is Read for a file that may be of another format.
func Try(t testing.TB, f *record.Format, text string, o record.Options) (Result, error) {
	t.Helper()
	file := record.Input{Text: []byte(text), Ending: record.Final, Newline: '\n'}
	if !strings.Contains(text, "\n") && strings.Contains(text, "\r") {
		file.Newline = '\r'
	}
	_, _, _ = f.Detect(record.Input{Text: file.Text[: len(text)/2 : len(text)/2], Newline: file.Newline}, o) // it must not panic
	reader, certainty, err := f.Detect(file, o)
	if err != nil {
		return Result{}, err
	}
	first := record.Save(reader)
	whole := Result{Certainty: certainty}
	if end := whole.read(t, reader, file); end != len(text) {
		t.Fatalf("the reader stopped at %d of %d", end, len(text))
	}
	random := rand.New(rand.NewPCG(1, uint64(len(text))))
	for _, step := range []int{1 + len(text)/500, 7 + len(text)/100, 2 + len(text)/2} {
		pieces := readInPieces(t, f, first, file, func() int { return 1 + random.IntN(step) })
		if !slices.Equal(pieces.Records, whole.Records) || (pieces.Unread == 0) != (whole.Unread == 0) {
			t.Fatalf("in pieces of up to %d bytes, %d unread and\n%.2000v\nbut whole, %d unread and\n%.2000v\nof\n%.2000s",
				step, pieces.Unread, pieces, whole.Unread, whole, text)
		}
	}
	return whole, nil
}

// readInPieces does what a Writer does: it skims to find a cut, and reads up to the cut from the saved state.
func readInPieces(t testing.TB, f *record.Format, state []byte, file record.Input, step func() int) (result Result) {
	t.Helper()
	restore := func() record.Reader {
		reader, err := f.Restore(state)
		if err != nil {
			t.Fatalf("state %x: %v", state, err)
		}
		return reader
	}
	rest := file.Text
	for seen := step(); seen < len(rest); seen += step() {
		skimmer, reader := restore(), restore()
		cut := skimmer.Read(record.Input{Text: slices.Clip(rest[:seen]), Newline: file.Newline}, record.NewOutput(nil))
		if cut < 0 || cut > seen {
			t.Fatalf("the reader got to %d of %d bytes", cut, seen)
		}
		end := result.read(t, reader, record.Input{Text: slices.Clip(rest[:cut]), Ending: record.Closed, Newline: file.Newline})
		state = record.Save(skimmer)
		if end != cut || !bytes.Equal(state, record.Save(reader)) {
			t.Fatalf("skimming %q gave %d and state %x, but reading gave %d and %x", rest[:seen], cut, state, end, record.Save(reader))
		}
		rest, seen = rest[cut:], seen-cut
	}
	file.Text = rest
	if end := result.read(t, restore(), file); end != len(rest) {
		t.Fatalf("the reader stopped at %d of the last %d bytes", end, len(rest))
	}
	return result
}

func (r *Result) read(t testing.TB, reader record.Reader, in record.Input) int {
	t.Helper()
	s := &sink{t: t, text: in.Text, result: r}
	s.out = record.NewOutput(s)
	s.out.Facts = r.Facts
	end := reader.Read(in, s.out)
	r.Facts = s.out.Facts
	r.Unread += s.out.UnreadRecords
	return end
}

type sink struct {
	t      testing.TB
	text   []byte
	out    *record.Output
	result *Result
	end    int // of the last record
}

func (s *sink) NextGraph() { s.result.Records = append(s.result.Records, "next graph") }

func (s *sink) Record(r *record.Record) {
	if err := s.check(r); err != nil {
		s.t.Fatalf("%v: %+v in\n%.2000s", err, *r, s.text)
	}
	words := []string{[...]string{record.Edge: "edge", record.Vertex: "vertex", record.List: "list", record.Other: "other"}[r.Kind]}
	for _, f := range r.Fields {
		name := [...]string{record.Source: "s", record.Target: "t", record.Subject: "v", record.Mention: "m"}[f.Role]
		if f.Role == record.Value {
			name = s.out.Columns[f.Column]
		}
		value := strconv.Itoa(f.Number)
		if !f.Is(record.Counted) {
			value = string(s.text[f.Start:f.End])
		}
		words = append(words, name+"="+value)
	}
	for bit, name := range []string{"undirected", "pinned", "sided", "one-way"} {
		if r.Flags>>bit&1 == 1 {
			words = append(words, name)
		}
	}
	s.result.Records = append(s.result.Records, strings.Join(words, " "))
}

func (s *sink) check(r *record.Record) error {
	if r.Start < s.end || r.End < r.Start || r.End > len(s.text) {
		return fmt.Errorf("the record is out of place after %d", s.end)
	}
	s.end = r.End
	var roles [record.Mention + 1]int
	at := r.Start
	for i, f := range r.Fields {
		roles[f.Role]++
		quote := 0
		if f.Is(record.Quoted) {
			quote = 1
		}
		switch {
		case f.Is(record.Hidden) && (f.Role == record.Value || f.Role == record.Mention || r.Kind == record.List && f.Role == record.Target):
			return fmt.Errorf("field %d cannot be hidden", i)
		case f.Is(record.Counted):
		case f.Start < 0 || f.End < f.Start || f.End > len(s.text):
			return fmt.Errorf("field %d is outside the text", i)
		case f.Is(record.Hidden):
		case f.Start-quote < at || f.End+quote > r.End:
			return fmt.Errorf("field %d is out of place", i)
		default:
			at = f.End + quote
		}
	}
	want := [...][3]int{record.Edge: {1, 1, 0}, record.Vertex: {0, 0, 1}, record.List: {0, roles[record.Target], 1}, record.Other: {}}[r.Kind]
	if got := [3]int{roles[record.Source], roles[record.Target], roles[record.Subject]}; got != want {
		return fmt.Errorf("it has %v sources, targets and subjects", got)
	}
	if r.Kind == record.List && roles[record.Target] > 0 {
		return checkItems(r.Fields, roles[record.Target])
	}
	return nil
}

func checkItems(fields []record.Field, count int) error {
	items := fields[slices.IndexFunc(fields, func(f record.Field) bool { return f.Role == record.Target }):]
	stride := len(items) / count
	for i, f := range items {
		if like := items[i%stride]; len(items)%count != 0 || f.Role != like.Role || f.Column != like.Column || f.Role == record.Subject {
			return fmt.Errorf("item %d is unlike the first", i/stride)
		}
	}
	return nil
}

// Fuzz holds a reader to the contract on any text, and on any saved state.
func Fuzz(f *testing.F, format *record.Format, seeds ...string) {
	f.Helper()
	for i, seed := range seeds {
		f.Add(seed, []byte{byte(i)}, i%2 == 0)
	}
	f.Fuzz(func(t *testing.T, text string, state []byte, forced bool) {
		_, _ = Try(t, format, text, record.Options{Forced: forced}) // any verdict will do
		for _, newline := range []byte("\n\r") {
			if reader, err := format.Restore(state); err == nil {
				new(Result).read(t, reader, record.Input{Text: []byte(text), Ending: record.Final, Newline: newline})
			}
		}
	})
}
