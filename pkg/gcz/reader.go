package gcz

import (
	"context"
	"io"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/pkg/format"
)

// A Reader decompresses an archive of one or more members. It hands out no
// byte of a block before the whole block has passed its checksum, and every
// block that precedes a fault before it reports the fault. It holds at most
// one block more than it has threads, or two if they are small. Zeros after the last member are ignored,
// and other bytes there are an ErrTrailing. After an error, every call returns
// that error. A Reader is for one goroutine at a time.
type Reader struct {
	options  *ReaderOptions
	frames   frameSource
	header   format.Header
	jobs     parallel.Pipeline[decodeJob]
	turns    block.Queue
	current  *decodeJob
	waiting  *decodeJob // has been read, and there is no memory yet to start it
	meter    meter
	unread   []byte // of current
	inputErr error  // what ended the frames; due once the jobs are handed out
	err      error
}

// A decodeJob turns one data frame into plain bytes. Its buffers serve one
// frame after another.
type decodeJob struct {
	frame   format.Frame
	block   *format.Block
	plain   []byte // points into the frame's body or the decoder
	decoder block.Decoder
	need    block.Need
	held    int64 // by the meter

	onlyReplay bool // the frame comes before a Part, whose blocks need its history
}

func (j *decodeJob) run(ctx context.Context, p *block.DecodeParams, turn *block.Turn, threads int) (err error) {
	defer turn.End()
	if j.onlyReplay {
		return p.Replay(ctx, j.frame, block.ForText, turn, threads)
	}
	c, err := p.CodecFor(j.block)
	if err == nil {
		j.plain, err = j.decoder.Decode(ctx, j.block, c, turn, threads)
	}
	return block.Blame(j.frame, err)
}

// A frameSource is a format.Reader, or stands in for one.
type frameSource interface {
	Next(buf []byte) (format.Frame, error)
	Buffered() int
}

// NewReader returns a Reader of the archive in r, whose header it reads at
// once. The options may be nil.
func NewReader(r io.Reader, options *ReaderOptions) (*Reader, error) {
	return NewReaderContext(context.Background(), r, options)
}

// NewReaderContext is NewReader with a context for the Reader's whole life,
// which Reset does not end. Once it is done the work in hand is stopped, and
// no further block is handed out.
func NewReaderContext(ctx context.Context, r io.Reader, options *ReaderOptions) (*Reader, error) {
	options, err := options.resolve()
	if err != nil {
		return nil, err
	}
	z := &Reader{options: options, jobs: parallel.Pipeline[decodeJob]{Context: ctx, Threads: options.Threads}}
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return z, nil
}

// Reset drops any work in hand and starts on the archive in r, with the same
// options.
func (z *Reader) Reset(r io.Reader) error {
	z.stop(nil)
	z.header = format.Header{}
	frames, err := z.options.params().NewFrameReader(r)
	if err == nil {
		z.header, err = readHeader(frames)
	}
	z.frames, z.err = frames, err
	return err
}

// Header returns the header of the first member, which is empty if none was
// stored.
func (z *Reader) Header() Header { return headerOf(z.header) }

// Preserve returns the mode in which the first member was written.
func (z *Reader) Preserve() Preserve { return Preserve(z.header.Preserve) }

// Read reads plain bytes into p.
func (z *Reader) Read(p []byte) (int, error) {
	for len(p) > 0 && len(z.unread) == 0 && z.err == nil {
		z.nextBlock()
	}
	n := copy(p, z.unread)
	z.unread = z.unread[n:]
	return n, z.err
}

// WriteTo writes the remaining plain bytes to w, straight from its blocks.
func (z *Reader) WriteTo(w io.Writer) (int64, error) {
	var total int64
	for {
		if len(z.unread) == 0 {
			z.nextBlock()
		}
		if z.err == io.EOF { //nolint:errorlint // only io.EOF itself is a clean end
			return total, nil
		}
		if z.err != nil {
			return total, z.err
		}
		if len(z.unread) == 0 {
			continue
		}
		n, err := w.Write(z.unread)
		total += int64(n)
		z.unread = z.unread[n:]
		if err != nil {
			return total, err
		}
		if len(z.unread) > 0 {
			return total, io.ErrShortWrite
		}
	}
}

// Close stops the work on blocks that were read ahead, and waits for it. It
// does not close the underlying reader, and always returns nil.
func (z *Reader) Close() error {
	z.stop(ErrClosed)
	return nil
}

// nextBlock sets unread, which may be empty, or err.
func (z *Reader) nextBlock() {
	if z.err != nil {
		return
	}
	if z.current != nil {
		z.recycle(z.current)
		z.current, z.unread = nil, nil
	}
	z.startWaiting()
	for z.jobs.Empty() && z.inputErr == nil {
		z.readFrame()
	}
	if z.jobs.Empty() {
		z.stop(z.inputErr)
		return
	}
	z.readAhead()
	job, err := z.jobs.Next()
	if err != nil {
		z.stop(err)
		return
	}
	z.meter.settle(job)
	z.readAhead() // keeps the workers busy while the caller takes this block
	z.current = job
	if job.onlyReplay {
		return
	}
	z.unread = job.plain
	if z.options.Report != nil {
		z.options.Report(newReport(job.block, ""))
	}
}

// readAhead starts on the frames that have begun to arrive. It does not wait
// for others: the far end may be waiting for an answer to what it flushed.
func (z *Reader) readAhead() {
	z.startWaiting()
	for z.waiting == nil && z.meter.hasRoomToRead() && !z.jobs.Full() && z.inputErr == nil && z.frames.Buffered() > 0 {
		z.readFrame()
	}
}

func (z *Reader) readFrame() {
	z.inputErr = z.jobs.Context.Err()
	if z.inputErr != nil {
		return
	}
	job := z.jobs.NewJob()
	job.frame, z.inputErr = z.frames.Next(job.frame.Body)
	if z.inputErr != nil || !job.frame.Type.IsData() {
		z.recycle(job)
		return
	}
	if job.block, z.inputErr = job.frame.Block(); z.inputErr != nil {
		return
	}
	need, threads, err := z.options.params().Admit(z.jobs.Context, job.block)
	if err != nil {
		z.inputErr = err
		return
	}
	z.jobs.Threads, z.jobs.Queues = threads, queues(job.block.PlainSize, z.meter.limit)
	p, isPart := z.frames.(*part)
	job.need, job.onlyReplay = need, isPart && p.isBefore
	z.waiting = job
	z.startWaiting()
}

// startWaiting starts on the frame that was read last, once there is the memory.
func (z *Reader) startWaiting() {
	job := z.waiting
	if job == nil || !z.meter.take(job) {
		return
	}
	z.waiting = nil
	turn := z.turns.Next()
	z.jobs.Start(job, func(ctx context.Context, threads int) error {
		return job.run(ctx, z.options.params(), turn, threads)
	})
}

// recycle keeps the buffers of a job, unless there is a limit: those of a large block would crowd out the next.
func (z *Reader) recycle(job *decodeJob) {
	if z.meter.limit == 0 {
		z.jobs.Recycle(job)
	}
	z.meter.release(job)
}

func (z *Reader) stop(err error) {
	z.jobs.Stop()
	z.turns, z.waiting, z.meter = block.Queue{}, nil, meter{limit: z.options.params().Limit()}
	z.current, z.unread, z.inputErr, z.err = nil, nil, nil, err
}
