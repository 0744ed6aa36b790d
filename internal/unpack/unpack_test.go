package unpack

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/tools/outside"
)

func edges(count int) (text []byte) {
	random := rand.New(rand.NewPCG(1, 2))
	for u := range count {
		text = fmt.Appendf(text, "%d\t%d\n", u/3, random.IntN(count))
	}
	return text
}

// pack runs a command, or a Go library if the command starts with "go".
func pack(t testing.TB, command string, plain []byte) []byte {
	t.Helper()
	var (
		packed bytes.Buffer
		w      io.WriteCloser
		err    error
	)
	switch words := strings.Fields(command); command {
	case "go gzip":
		w = gzip.NewWriter(&packed)
	case "go xz":
		w, err = xz.WriterConfig{DictCap: 4096, BlockSize: 100}.NewWriter(&packed)
	case "go zstd":
		w, err = zstd.NewWriter(&packed, zstd.WithZeroFrames(true))
	default:
		cmd := exec.Command(outside.Program(t, words[0]), words[1:]...)
		cmd.Stdin, cmd.Stdout = bytes.NewReader(plain), &packed
		if err := cmd.Run(); err != nil {
			t.Fatal(err)
		}
		return packed.Bytes()
	}
	if err != nil {
		t.Fatal(err)
	}
	if _, err := w.Write(plain); errors.Join(err, w.Close()) != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func unpack(src io.Reader) (plain []byte, trailing bool, _ error) {
	r, err := NewReader(src, 0)
	if err != nil {
		return nil, false, err
	}
	plain, err = io.ReadAll(r)
	return plain, r.Trailing(), err
}

func forEach(t *testing.T, commands []string, test func(t *testing.T, command string)) {
	t.Helper()
	for _, command := range commands {
		t.Run(command, func(t *testing.T) { test(t, command) })
	}
}

// Each of these has a checksum, and a small window.
var checked = []string{"go gzip", "go xz", "go zstd", "gzip", "bzip2 -1", "xz -0 -T2 --block-size=100", "zstd -1"}

func TestMembersAreJoined(t *testing.T) {
	// The zeros make blocks of one byte repeated, and the noise makes stored ones.
	noise := make([]byte, 70_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	plain := slices.Concat(edges(10_000), make([]byte, 300_000), noise)
	forEach(t, []string{
		"go gzip", "go zstd", "gzip", "bzip2 -1", "xz -0 -T1", "xz -0 -T2 --block-size=100000 -C sha256", "xz -0 -C crc32", "xz -0 -C none",
		"zstd", "zstd --no-check", "pzstd -q -c",
	}, func(t *testing.T, command string) {
		member, empty := pack(t, command, plain), pack(t, command, nil)
		got, trailing, err := unpack(iotest.HalfReader(bytes.NewReader(slices.Concat(empty, member, empty, member))))
		if err != nil || trailing || !bytes.Equal(got, slices.Concat(plain, plain)) {
			t.Errorf("got %d bytes, trailing %v, %v", len(got), trailing, err)
		}
		if name := Format(empty); name == "" || !strings.Contains(command, name) {
			t.Errorf("it is taken for %q", name)
		}
	})
}

func TestEveryCutIsAnError(t *testing.T) {
	forEach(t, checked, func(t *testing.T, command string) {
		member := pack(t, command, edges(40))
		two := slices.Concat(member, member)
		for size := range two {
			want := ErrTruncated
			if Format(two[:size]) == "" {
				want = ErrForeign
			} else if size == len(member) {
				want = nil
			}
			if _, trailing, err := unpack(bytes.NewReader(two[:size])); !errors.Is(err, want) || trailing {
				t.Fatalf("%d of %d bytes: got %v, want %v", size, len(two), err, want)
			}
		}
	})
}

// Some bits, such as those of gzip's time, are under no checksum and change no byte of the data.
func TestNoFlipChangesTheData(t *testing.T) {
	forEach(t, checked, func(t *testing.T, command string) {
		plain := edges(40)
		member := pack(t, command, plain)
		for offset := range member {
			damaged := slices.Clone(member)
			damaged[offset] ^= 1 << (offset % 8)
			got, _, err := unpack(bytes.NewReader(damaged))
			if !isExplained(err) && (err != nil || !bytes.Equal(got, plain)) {
				t.Fatalf("byte %d: got %v and %q", offset, err, got)
			}
		}
	})
}

func TestTrailingBytes(t *testing.T) {
	forEach(t, checked, func(t *testing.T, command string) {
		plain := edges(40)
		member := string(pack(t, command, plain))
		zeros := strings.Repeat("\x00", 100_000)
		for tail, want := range map[string]bool{
			"\x00": false, zeros: false, "\n": true, "more text here": true, zeros + "x": true, "\x00" + member: true,
		} {
			got, trailing, err := unpack(strings.NewReader(member + tail))
			if err != nil || trailing != want || !bytes.Equal(got, plain) {
				t.Errorf("%.20q: got %d bytes, trailing %v, %v", tail, len(got), trailing, err)
			}
		}
	})
}

func TestXzMayPadBetweenStreams(t *testing.T) {
	member := pack(t, "go xz", []byte("ab"))
	got, trailing, err := unpack(bytes.NewReader(slices.Concat(member, make([]byte, 8), member)))
	if string(got) != "abab" || trailing || err != nil {
		t.Errorf("got %q, trailing %v, %v", got, trailing, err)
	}
}

func TestFailedReadIsNotTakenForAnEnd(t *testing.T) {
	broken := errors.New("broken disk")
	forEach(t, checked, func(t *testing.T, command string) {
		member := pack(t, command, edges(40))
		for _, size := range []int{0, 5, len(member) / 2, len(member)} {
			if _, _, err := unpack(io.MultiReader(bytes.NewReader(member[:size]), iotest.ErrReader(broken))); !errors.Is(err, broken) {
				t.Errorf("after %d bytes: got %v", size, err)
			}
		}
	})
}

func TestWindowIsLimited(t *testing.T) {
	forEach(t, []string{"xz -T1 --lzma2=preset=0,dict=4MiB", "zstd --long=22"}, func(t *testing.T, command string) {
		member := pack(t, command, edges(40))
		for limit, want := range map[int64]error{4<<20 - 1: memory.ErrTooLittle, 4 << 20: nil} {
			r, err := NewReader(bytes.NewReader(member), limit)
			if err == nil {
				_, err = io.ReadAll(r)
			}
			if !errors.Is(err, want) {
				t.Errorf("limit %d: got %v, want %v", limit, err, want)
			}
		}
	})
}

func TestOtherXzFiltersAreNamed(t *testing.T) {
	if _, _, err := unpack(bytes.NewReader(pack(t, "xz --delta --lzma2=preset=0", edges(40)))); !errors.Is(err, ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}

func TestGzipNameKeepsItsBytes(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	w.Name, w.ModTime = "\u00c3\u00a9.tsv", time.Unix(1e9, 0) // the library writes each of the two as one byte
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	if r, err := NewReader(&packed, 0); err != nil || r.Name != "é.tsv" || !r.ModTime.Equal(w.ModTime) {
		t.Errorf("got %+v, %v", r, err)
	}
}

// The checksums come after the data, so damage reaches the libraries' decoders.
func FuzzReader(f *testing.F) {
	for _, command := range []string{"go gzip", "go xz", "go zstd"} {
		f.Add(pack(f, command, edges(40)))
	}
	f.Add([]byte("BZh11AY&SY\x00\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, packed []byte) {
		r, err := NewReader(bytes.NewReader(packed), 1<<23)
		if err == nil {
			_, err = io.Copy(io.Discard, io.LimitReader(r, 1<<20))
		}
		if err != nil && !isExplained(err) {
			t.Errorf("an error of no class: %v", err)
		}
	})
}

func isExplained(err error) bool {
	classes := []error{ErrForeign, ErrTruncated, ErrCorrupt, ErrUnsupported, memory.ErrTooLittle}
	return slices.ContainsFunc(classes, func(class error) bool { return errors.Is(err, class) })
}
