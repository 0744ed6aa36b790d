package gcz

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/memory"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/preserve"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/pkg/format"
)

// The first block's buffer grows in a few long strides, so that a small input
// takes little memory and a large one is hardly copied.
const (
	firstBuffer  = 64 << 10
	bufferGrowth = 32
)

// A Writer compresses what is written to it into one member of an archive. It
// holds at most one block more than it has threads, or two if they are small.
// But unless it is flushed it looks at 256 KiB of input before it writes anything, to tell
// the format. After an error, every call returns that error. A Writer is for one goroutine at a time.
type Writer struct {
	options *WriterOptions
	frames  *format.Writer
	jobs    parallel.Pipeline[encodeJob]
	filling *encodeJob // gathers the next block
	started bool       // the header has been dealt with
	closing bool       // no block follows the one that is filling
	err     error

	expected int // how many more bytes ReadFrom has been told of, plus one to meet the end; or 0

	rewriter *preserve.Rewriter // nil if every byte is kept
	chainer  block.Chainer
	text     syntax.Stream
	ceiling  ceiling
}

// An encodeJob turns one run of plain bytes into a block. Its buffers serve
// one block after another.
type encodeJob struct {
	plain      []byte
	in         block.Input
	encoder    block.Encoder
	encoded    block.Encoded
	assumption string
	held       int64 // of the ceiling
}

// NewWriter returns a Writer that writes an archive to w. The options may be
// nil. The archive is whole only once the Writer is closed.
func NewWriter(w io.Writer, options *WriterOptions) (*Writer, error) {
	return NewWriterContext(context.Background(), w, options)
}

// NewWriterContext is NewWriter with a context for the Writer's whole life,
// which Reset does not end. Once it is done the work in hand is stopped, and
// Close does not end the member: what was written reads as cut short.
func NewWriterContext(ctx context.Context, w io.Writer, options *WriterOptions) (*Writer, error) {
	options, err := options.resolve()
	if err != nil {
		return nil, err
	}
	z := &Writer{options: options, jobs: parallel.Pipeline[encodeJob]{Context: ctx, Threads: options.Threads}}
	z.Reset(w)
	return z, nil
}

// Reset drops any work in hand and starts a new archive on w, with the same
// options.
func (z *Writer) Reset(w io.Writer) {
	z.jobs.Stop()
	z.frames, z.filling, z.err = format.NewWriter(w), z.jobs.NewJob(), nil
	z.frames.FilterBytes = z.options.filterBytes()
	z.started, z.closing, z.rewriter = false, false, z.options.newRewriter()
	z.chainer, z.ceiling = block.Chainer{}, ceiling{}
	z.text = syntax.Stream{Options: z.options.syntax, Budget: z.options.budget()}
}

// Write compresses p. The result may reach the underlying writer only later.
func (z *Writer) Write(p []byte) (int, error) {
	written := 0
	for written < len(p) && z.working() && z.makeRoom() {
		n := copy(z.room(), p[written:])
		written += n
		z.advance(n)
	}
	return written, z.err
}

// ReadFrom compresses the rest of r, which it reads straight into its blocks. If r has
// a method Len, as a bytes.Reader has, it takes no more memory than so many bytes need.
func (z *Writer) ReadFrom(r io.Reader) (int64, error) {
	if sized, ok := r.(interface{ Len() int }); ok && sized.Len() > 0 {
		z.expected = max(sized.Len()+1, 0)
		defer func() { z.expected = 0 }()
	}
	var total int64
	for z.working() && z.makeRoom() {
		n, err := r.Read(z.room())
		total += int64(n)
		z.expected = max(z.expected-n, 0)
		z.advance(n)
		if err == io.EOF {
			break
		}
		if err != nil {
			return total, errors.Join(err, z.err)
		}
	}
	return total, z.err
}

// Flush ends the current block and writes out all blocks, so that a Reader can
// return everything written so far. Small blocks compress less well. With
// PreserveStructure there is only one block, so Flush is an ErrPreserve.
func (z *Writer) Flush() error {
	if z.working() && z.options.Preserve == PreserveStructure && !z.closing {
		return z.options.refuse(errors.New("nothing can be written before the input ends"))
	}
	ending := syntax.Flushed
	if z.closing {
		ending = syntax.Last
	}
	for z.err == nil && (len(z.filling.plain) > 0 || z.closing && z.text.Waiting()) {
		z.cutBlock(ending)
	}
	for z.err == nil && !z.jobs.Empty() {
		z.writeOldest()
	}
	return z.err
}

// Close flushes the Writer and ends the member. It does not close the
// underlying writer. Closing again does nothing.
func (z *Writer) Close() error {
	if errors.Is(z.err, ErrClosed) {
		return nil
	}
	z.closing = true
	if err := z.Flush(); err != nil {
		return err
	}
	err := z.finishRewriting()
	if err == nil {
		err = z.start()
	}
	if err == nil {
		err = endMember(z.frames)
	}
	if err != nil {
		z.stop(err)
		return err
	}
	z.stop(ErrClosed)
	return nil
}

// wanted returns how many bytes are gathered before a block is cut.
func (z *Writer) wanted() int {
	if z.options.Preserve == PreserveStructure {
		return z.options.BlockSize + 1
	}
	return z.text.Wanted(z.options.BlockSize)
}

// bufferSize returns the room for a block that has some bytes already.
func (z *Writer) bufferSize(gathered int) int {
	if z.expected > 0 {
		return gathered + min(z.expected, z.wanted()-gathered)
	}
	return z.wanted()
}

// makeRoom grows the buffer of the block that is filling, if that is full. It reports false if it has stopped the Writer instead.
func (z *Writer) makeRoom() bool {
	plain := z.filling.plain
	if len(plain) < cap(plain) {
		return true
	}
	size := max(firstBuffer, int64(len(plain))*bufferGrowth)
	if z.options.ceiling > 0 { // addresses count, whether or not they are used
		size = max(firstBuffer, 2*int64(len(plain)))
	}
	if size >= int64(z.wanted()/2) || z.expected > 0 {
		size = int64(z.bufferSize(len(plain)))
	}
	if err := z.affordBuffer(int(size)); err != nil {
		z.stop(err)
		return false
	}
	z.filling.plain = append(block.NewBuffer(int(size)), plain...)
	return true
}

// room returns the free part of the block that is filling, which is not empty after makeRoom.
func (z *Writer) room() []byte {
	plain := z.filling.plain
	return plain[len(plain):min(cap(plain), z.wanted())]
}

// advance takes in n bytes of room, and cuts off any blocks that are full.
func (z *Writer) advance(n int) {
	z.filling.plain = z.filling.plain[:len(z.filling.plain)+n]
	switch {
	case len(z.filling.plain) < z.wanted():
	case z.options.Preserve == PreserveStructure:
		z.stop(z.options.refuseSecondBlock())
	default:
		for z.err == nil && len(z.filling.plain) > 0 && z.cutBlock(syntax.Full) {
			continue // a tar, or what was gathered to tell the format, may hold many
		}
	}
}

// cutBlock starts the work on the first block of what has been gathered, and reports whether there was one.
func (z *Writer) cutBlock(ending syntax.Ending) bool {
	if z.options.isHeld() && z.jobs.Full() { // finding where the block ends may take as much as a block does
		if z.writeOldest(); z.err != nil {
			return false
		}
	}
	piece, size, err := z.nextPiece(ending)
	if err == nil && z.options.Preserve == PreserveStructure && z.options.Memory > 0 && piece.Cost > 0 && size < len(z.filling.plain) {
		err = z.options.refuse(fmt.Errorf("it has too many records for %d bytes of memory", z.options.Memory))
	}
	if err != nil {
		z.stop(err)
	}
	if err != nil || size == 0 && ending == syntax.Full {
		return false
	}
	z.jobs.Queues = queues(z.options.BlockSize, memory.Within(z.options.Memory))
	if !z.jobs.Empty() {
		z.jobs.Threads, _ = z.options.threadsThatFit() // resolve has met any error
	}
	if z.jobs.Full() {
		z.writeOldest()
	}
	if z.err != nil {
		return false
	}

	// Of the block and the rest, the shorter is copied.
	job, rest := z.filling, z.filling.plain[size:]
	if size < len(rest) {
		job = z.jobs.NewJob()
		job.plain = append(job.plain, z.filling.plain[:size]...)
		z.filling.plain = rest
	}
	job.in = block.Input{Plain: job.plain[:size], Piece: piece}
	if z.waitForRoom(job); z.err != nil {
		return false
	}
	if z.rewriter != nil {
		if err := z.rewrite(&job.in); err != nil {
			z.stop(err)
			return false
		}
		job.assumption = z.rewriter.Assumption()
	}
	z.startJob(job)
	if job == z.filling {
		z.filling = z.jobs.NewJob()
		if size := z.bufferSize(len(rest)); ending == syntax.Full && cap(z.filling.plain) < size {
			z.filling.plain = block.NewBuffer(size)
		}
		z.filling.plain = append(z.filling.plain, rest...)
	}
	return true
}

func (z *Writer) startJob(job *encodeJob) {
	z.chainer.Join(&job.in)
	z.jobs.Start(job, func(ctx context.Context, threads int) (err error) {
		job.encoded, err = job.encoder.Encode(ctx, job.in, z.options.paramsFor(len(job.in.Plain), job.in.Piece.Cost), threads)
		return err
	})
}

// nextPiece runs on the caller's goroutine, since each block is read from where the last one left off.
func (z *Writer) nextPiece(ending syntax.Ending) (_ syntax.Piece, size int, err error) {
	defer parallel.CatchPanic(&err)
	return z.text.Next(z.filling.plain, z.options.BlockSize, ending)
}

func (z *Writer) writeOldest() {
	job, err := z.jobs.Next()
	if err == nil {
		err = z.start()
	}
	if err == nil {
		err = z.options.writeBlock(z.frames, job.encoded, job.assumption)
	}
	if err != nil {
		z.stop(err)
		return
	}
	z.ceiling.release(job)
	if job.encoded.BreaksChain {
		z.chainer.Break()
		for _, later := range z.jobs.Recall() {
			z.startJob(later)
		}
	}
	if z.options.isHeld() {
		return // buffers that are kept for later would be beyond any block's share
	}
	job.plain, job.in, job.encoded = job.plain[:0], block.Input{}, block.Encoded{}
	z.jobs.Recycle(job)
}

// start writes the header before the first frame, and no sooner, so that a
// Writer that is dropped unused leaves nothing behind.
func (z *Writer) start() error {
	if z.started {
		return nil
	}
	z.started = true
	return z.frames.WriteHeader(z.options.header())
}

// working reports whether the Writer may go on, and stops it if its context is done.
func (z *Writer) working() bool {
	if err := z.jobs.Context.Err(); err != nil && z.err == nil {
		z.stop(err)
	}
	return z.err == nil
}

func (z *Writer) stop(err error) {
	z.jobs.Stop()
	z.filling, z.err = nil, err
	z.chainer, z.text, z.rewriter = block.Chainer{}, syntax.Stream{}, nil
}

// writeBlock writes a data frame, notes it for the index if there is to be one, and reports it.
func (o *WriterOptions) writeBlock(frames *format.Writer, b block.Encoded, assumption string) error {
	var err error
	if o.Seekable {
		err = frames.WriteIndexedBlock(b.Block, b.Summary)
	} else {
		err = frames.WriteBlock(b.Block)
	}
	if err == nil && o.Report != nil {
		report := newReport(b.Block, b.Note)
		report.Assumption = assumption
		o.Report(report)
	}
	return err
}

func endMember(frames *format.Writer) error {
	if err := frames.WriteIndex(); err != nil {
		return err
	}
	return frames.EndMember()
}
