package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
)

// smallArchive returns a text and its archive, in parts: the magic number and
// version, a Text frame, a Stored frame, and the end frame.
func smallArchive(t *testing.T, level int) (plain []byte, parts [][]byte) {
	t.Helper()
	for u := range 30 {
		plain = fmt.Appendf(plain, "%d\t%d\n", u, u+1)
	}
	var (
		archive bytes.Buffer
		blocks  []gcz.Report
	)
	w, err := gcz.NewWriter(&archive, &gcz.WriterOptions{Level: level, Report: func(r gcz.Report) { blocks = append(blocks, r) }})
	if err != nil {
		t.Fatal(err)
	}
	_, _ = w.Write(plain) // Close returns any error
	_ = w.Flush()
	_, _ = io.WriteString(w, "end\n")
	if err := w.Close(); err != nil || blocks[0].Type != gcz.TextBlock {
		t.Fatalf("got %v and %+v", err, blocks)
	}
	for _, size := range []int{len(format.Magic) + 1, blocks[0].FrameSize, blocks[1].FrameSize, archive.Len()} {
		parts = append(parts, archive.Next(size))
	}
	return append(plain, "end\n"...), parts
}

// A gcunz runs the command on one input after another. It parses no flags,
// which would take most of the time.
type gcunz struct {
	*testing.T
	flags *flags
	plain []byte
}

func newGcunz(t *testing.T, plain []byte) gcunz {
	t.Helper()
	f, err := parseFlags(Gcunz, nil, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	return gcunz{t, f, plain}
}

func (g gcunz) refuses(damaged []byte, class error) {
	g.Helper()
	var stdout, stderr bytes.Buffer
	c := &console.Console{Program: string(Gcunz), Streams: console.Streams{In: bytes.NewReader(damaged), Out: &stdout, Err: &stderr}}
	c.Complain(runBatch(g.flags, c))
	oneLine := strings.HasPrefix(stderr.String(), "gcunz: stdin: "+class.Error()) && strings.Count(stderr.String(), "\n") == 1
	if c.Status != console.ExitError || !oneLine || !bytes.HasPrefix(g.plain, stdout.Bytes()) {
		g.Fatalf("%x: want %q, got status %d, %q and the output %q", damaged, class, c.Status, &stderr, &stdout)
	}
}

func TestEveryCutFlipAndMisplacedFrame(t *testing.T) {
	for level := gcz.BestSpeed; level <= gcz.BestCompression; level++ {
		plain, parts := smallArchive(t, level)
		g, archive := newGcunz(t, plain), slices.Concat(parts...)
		for offset := range archive {
			g.refuses(archive[:offset], gcz.ErrTruncated)
			for bit := range 8 {
				damaged := slices.Clone(archive)
				damaged[offset] ^= 1 << bit
				g.refuses(damaged, gcz.ErrCorrupt)
			}
		}
		for _, order := range []string{"023", "013", "03", "01123", "01223", "0213", "0132"} {
			var damaged []byte
			for _, part := range order {
				damaged = append(damaged, parts[part-'0']...)
			}
			g.refuses(damaged, gcz.ErrCorrupt)
		}
	}
}

// Garbage after an archive is only a warning, and a damaged member must not pass for it.
func TestDamagedStartOfALaterMember(t *testing.T) {
	plain, parts := smallArchive(t, gcz.BestSpeed)
	g, member := newGcunz(t, plain), slices.Concat(parts...)
	for bit := range 8 * len(parts[0]) {
		damaged := slices.Concat(member, member)
		damaged[len(member)+bit/8] ^= 1 << (bit % 8)
		g.refuses(damaged, gcz.ErrCorrupt)
	}
}

func TestLaterCodecVersionIsUnsupported(t *testing.T) {
	var archive bytes.Buffer
	w := format.NewWriter(&archive)
	block := format.Block{Type: format.Text, PlainSize: 1, Graph: format.GraphInfo{Codec: format.BuiltinCodec, CodecVersion: 999}}
	if err := errors.Join(w.WriteBlock(&block), w.EndMember()); err != nil {
		t.Fatal(err)
	}
	newGcunz(t, nil).refuses(archive.Bytes(), gcz.ErrUnsupported)
}

func TestPanicInAWorkerKeepsTheSource(t *testing.T) {
	plain, _ := smallArchive(t, gcz.BestSpeed)
	folder := t.TempDir()
	path := filepath.Join(folder, "a")
	f, err := parseFlags(Gcz, []string{path}, io.Discard)
	if err := errors.Join(err, os.WriteFile(path, plain, 0o600)); err != nil {
		t.Fatal(err)
	}
	f.codec = moody{mood: "crash"}
	var stderr strings.Builder
	c := &console.Console{Program: string(Gcz), Streams: console.Streams{In: nil, Out: io.Discard, Err: &stderr}}
	c.Complain(runBatch(f, c))

	kept, _ := os.ReadFile(path)
	files, _ := os.ReadDir(folder)
	if c.Status != console.ExitError || !strings.Contains(stderr.String(), "internal error: out of") || !bytes.Equal(kept, plain) ||
		len(files) != 1 {
		t.Errorf("got status %d, %q, the source %q and %d files", c.Status, &stderr, kept, len(files))
	}
}
