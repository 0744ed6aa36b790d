package gcz_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
)

func TestArchiveDependsOnInputAndOptionsAlone(t *testing.T) {
	for seed := range 18 {
		random := seeded(seed)
		plain := mixture(random, random.IntN(6), 6000)
		options := gcz.WriterOptions{Level: 1 + seed%9, Threads: 1, BlockSize: gcz.MinBlockSize + random.IntN(8000)}
		want := compress(t, plain, &options)
		wantPlain(t, want, plain, &gcz.ReaderOptions{Threads: 1 + random.IntN(5)})

		options.Threads, options.Verify = 2+random.IntN(6), true
		var got bytes.Buffer
		w, err := gcz.NewWriter(&got, &options)
		must(t, err)
		for piece := range slices.Chunk(plain, 1+random.IntN(1<<random.IntN(14))) {
			if random.IntN(2) == 0 {
				_, err = w.Write(piece)
			} else {
				_, err = w.ReadFrom(iotest.DataErrReader(iotest.HalfReader(bytes.NewReader(piece))))
			}
			must(t, err)
		}
		must(t, w.Close())
		if !bytes.Equal(got.Bytes(), want) {
			t.Errorf("seed %d: the archive changed with the threads or the writes", seed)
		}
	}
}

func TestSizesAroundABlock(t *testing.T) {
	for _, blockSize := range []int{gcz.MinBlockSize, 64 << 10, 70_000} {
		list := edgeList(seeded(1), blockSize+1)
		for size, want := range map[int]int{0: 0, 1: 1, blockSize - 1: 1, blockSize: 1, blockSize + 1: 2} {
			blocks := 0
			archive := compress(t, list[:size], &gcz.WriterOptions{BlockSize: blockSize, Report: func(gcz.Report) { blocks++ }})
			wantPlain(t, archive, list[:size], nil)
			if blocks != want {
				t.Errorf("%d bytes in blocks of %d: got %d blocks, want %d", size, blockSize, blocks, want)
			}
		}
	}
}

func TestEachKindOfInputTakesItsPath(t *testing.T) {
	random := seeded(1)
	for name, c := range map[string]struct {
		plain []byte
		want  gcz.BlockType
	}{
		"edges":          {edgeList(random, 300_000), gcz.TextBlock},
		"prose":          {prose(random, 300_000), gcz.BytesBlock},
		"noise":          {noise(random, 300_000), gcz.StoredBlock},
		"one edge":       {[]byte("1 2\n"), gcz.StoredBlock},
		"repeated edges": {bytes.Repeat(edgeList(random, 40_000), 20), gcz.BytesBlock},
	} {
		var written, read gcz.Report
		archive := compress(t, c.plain, &gcz.WriterOptions{Report: func(r gcz.Report) { written = r }})
		wantPlain(t, archive, c.plain, &gcz.ReaderOptions{Report: func(r gcz.Report) { read = r }})
		if written.Type != c.want || written.Note == "" || written.PlainSize != len(c.plain) {
			t.Errorf("%s: got %+v, want a %v frame", name, written, c.want)
		}
		if read.Note = written.Note; read != written {
			t.Errorf("%s: wrote %+v, read %+v", name, written, read)
		}
		if c.want == gcz.TextBlock {
			payloads := read.FrameSize - int(read.Bytes.Container)
			if edges := bytes.Count(c.plain, []byte("\n")) - 1; read.Graph.Records != edges || len(archive)-payloads > 48 {
				t.Errorf("%s: got %+v for %d edges in %d bytes", name, read, edges, len(archive))
			}
		}
	}
}

func TestReaderJoinsMembersAndSkipsSkippableFrames(t *testing.T) {
	first, second := mixture(seeded(1), 4, 3000), mixture(seeded(2), 4, 3000)
	var skippable bytes.Buffer
	frames := format.NewWriter(&skippable)
	must(t, frames.WriteFrame(format.Frame{Type: format.LastSkippable, Body: []byte("for a later reader")}))
	must(t, frames.EndMember())
	options := &gcz.WriterOptions{BlockSize: 2000}
	archive := slices.Concat(compress(t, first, options), compress(t, nil, nil), skippable.Bytes(), compress(t, second, options))

	r, err := gcz.NewReader(iotest.OneByteReader(bytes.NewReader(archive)), nil)
	must(t, err)
	must(t, iotest.TestReader(r, slices.Concat(first, second)))
	must(t, r.Reset(bytes.NewReader(archive)))
	must(t, iotest.TestReader(r, slices.Concat(first, second)))
}

func TestFlushReachesAReaderThatIsWaiting(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // fails on a deadlock
		source, sink := io.Pipe()
		messages, answered := []string{"0 1\n", "1 2\n2 3\n", "the last"}, make(chan bool)
		go func() {
			w, err := gcz.NewWriter(sink, &gcz.WriterOptions{Threads: 4})
			for _, message := range messages {
				_, writeErr := io.WriteString(w, message)
				err = errors.Join(err, writeErr, w.Flush())
				<-answered
			}
			sink.CloseWithError(errors.Join(err, w.Close()))
		}()
		r, err := gcz.NewReader(source, &gcz.ReaderOptions{Threads: 4})
		must(t, err)
		for _, want := range messages {
			got := make([]byte, len(want))
			if _, err := io.ReadFull(r, got); err != nil || string(got) != want {
				t.Fatalf("got %q, %v, want %q", got, err, want)
			}
			answered <- true
		}
		if rest, err := io.ReadAll(r); err != nil || len(rest) > 0 {
			t.Errorf("got %q, %v at the end", rest, err)
		}
	})
}

func TestUseAfterCloseAndReset(t *testing.T) {
	plain := edgeList(seeded(1), 5000)
	options := &gcz.WriterOptions{BlockSize: gcz.MinBlockSize}
	w, err := gcz.NewWriter(io.Discard, options)
	must(t, err)
	_, err = w.Write(plain)
	must(t, err)

	var archive bytes.Buffer
	w.Reset(&archive)
	_, err = w.Write(plain)
	must(t, errors.Join(err, w.Close(), w.Close()))
	if _, err := w.Write(plain); !errors.Is(err, gcz.ErrClosed) {
		t.Errorf("Write after Close: got %v", err)
	}
	if !bytes.Equal(archive.Bytes(), compress(t, plain, options)) {
		t.Error("Reset or a second Close left a trace in the archive")
	}

	r, err := gcz.NewReader(&archive, nil)
	must(t, err)
	must(t, r.Close())
	if _, err := r.Read(make([]byte, 1)); !errors.Is(err, gcz.ErrClosed) {
		t.Errorf("Read after Close: got %v", err)
	}
}

func TestBadOptionsAreRefusedAtOnce(t *testing.T) {
	for _, options := range []gcz.WriterOptions{
		{Level: -1}, {Level: 10}, {Threads: -1}, {BlockSize: gcz.MinBlockSize - 1}, {BlockSize: gcz.MaxBlockSize + 1},
		{CodecOptions: codec.Options{"colour": "red"}},
	} {
		if _, err := gcz.NewWriter(io.Discard, &options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

func TestWriterHoldsABoundedNumberOfBlocks(t *testing.T) {
	const threads, blockSize = 3, 128 << 10 // with smaller ones, telling the format takes more
	taken, written := 0, 0
	w, err := gcz.NewWriter(io.Discard, &gcz.WriterOptions{
		Threads: threads, BlockSize: blockSize, Report: func(r gcz.Report) { written += r.PlainSize },
	})
	must(t, err)
	for piece := range slices.Chunk(noise(seeded(1), 20*blockSize), 100) {
		n, err := w.Write(piece)
		must(t, err)
		if taken += n; taken-written > (threads+1)*blockSize {
			t.Fatalf("%d bytes are held", taken-written)
		}
	}
	must(t, w.Close())
}

func TestSmallInputDoesNotAllocateABlock(t *testing.T) {
	plain := edgeList(seeded(1), 1000)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	wantPlain(t, compress(t, plain, nil), plain, nil)
	runtime.ReadMemStats(&after)
	if spent := after.TotalAlloc - before.TotalAlloc; spent > 16<<20 {
		t.Errorf("allocated %d bytes", spent)
	}
}

// A sized is a reader whose Len may be wrong, as that of a file that is still being written is.
type sized struct {
	io.Reader
	size int
}

func (s sized) Len() int { return s.size }

func TestLenOfTheInputChangesNoByte(t *testing.T) {
	t.Parallel()
	plain := edgeList(seeded(9), 400<<10)
	options := &gcz.WriterOptions{BlockSize: 150 << 10}
	want := compress(t, plain, options)
	for _, size := range []int{-1, 0, 1, 150 << 10, len(plain) - 1, len(plain), math.MaxInt} {
		var archive bytes.Buffer
		w, err := gcz.NewWriter(&archive, options)
		must(t, err)
		_, err = w.ReadFrom(sized{bytes.NewReader(plain), size})
		must(t, errors.Join(err, w.Close()))
		if !bytes.Equal(archive.Bytes(), want) {
			t.Errorf("a Len of %d gives another archive", size)
		}
	}
}
