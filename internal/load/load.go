// Package load gets the graph out of a text or an archive, as the batches of package tabular.
//
// Both ways lead through a document. Text is cut and parsed as if it were to be
// compressed (text.go). An archive's frames are decoded, but not printed
// (archive.go). The blocks are worked on side by side, and then each document in
// turn becomes a batch (batch.go, columns.go). So a file and its archive give the same graph.
package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/query"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/tabular"
	"github.com/gcz/gcz/pkg/codec"
)

// Options steer loading.
type Options struct {
	// From, Ends and Header are what the user says of the text. They overrule the reading that an archive records.
	From   string
	Ends   [2]string
	Header *bool

	Threads   int   // 0 for one for each core
	Memory    int64 // 0 for that of the machine
	FindCodec func(name string) (codec.Codec, error)

	// Warn is given a query.ErrDoubtful if some of the text could not be read or belies its header. Note is
	// given a sentence on what was assumed, or has no place in a batch. Either may be nil.
	Warn func(error)
	Note func(string)
}

func (o *Options) ofSyntax() (syntax.Options, error) {
	header := record.NotGiven
	if o.Header != nil {
		header = map[bool]record.Answer{true: record.Yes, false: record.No}[*o.Header]
	}
	return syntax.NewOptions(o.From, o.Ends, header)
}

// A loader is one pass over an input.
type loader struct {
	ctx    context.Context
	syntax syntax.Options
	params block.DecodeParams
	note   func(string)
	yield  func(*tabular.Batch, error) bool
	isPart bool

	jobs    parallel.Pipeline[job]
	caveats query.Caveats
	titles  titles
	header  header
	graph   uint32 // the number of the one that the next record is in
}

// A job is the work on one block.
type job struct {
	wanted  bool // its batch is; otherwise it only prepares for later blocks
	reading block.Reading

	// One of these is the result, unless the block has no records.
	parsed *syntax.Parsed // with places in IDs for its ends
	batch  *tabular.Batch
}

// errEnough ends a pass whose caller wants no more.
var errEnough = errors.New("no more batches are wanted")

// batches returns the batches of the blocks that read starts.
func batches(ctx context.Context, o *Options, read func(*loader) error) tabular.Batches {
	return func(yield func(*tabular.Batch, error) bool) {
		threads := cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
		l := &loader{
			ctx: ctx, note: o.Note, yield: yield, jobs: parallel.Pipeline[job]{Context: ctx, Threads: threads},
			params: block.DecodeParams{Threads: threads, Memory: o.Memory, FindCodec: o.FindCodec, Warn: o.Warn},
		}
		if l.note == nil {
			l.note = func(string) {}
		}
		defer l.jobs.Stop()
		var err error
		if l.syntax, err = o.ofSyntax(); err == nil {
			err = read(l)
		}
		if err == nil {
			err = l.finishAll()
		}
		if err == nil {
			err = l.caveats.Conclude(o.Warn)
		}
		if err == nil && o.Warn != nil && !l.isPart && !l.caveats.HasSeveralFiles() {
			l.header.check(o.Warn)
		}
		if err != nil && !errors.Is(err, errEnough) {
			yield(nil, err)
		}
	}
}

// start has a job worked on in the background, once there is room for it.
func (l *loader) start(j *job, work func(ctx context.Context, threads int) error) error {
	for l.jobs.Full() {
		if err := l.finishOldest(); err != nil {
			return err
		}
	}
	l.jobs.Start(j, work)
	return nil
}

func (l *loader) finishAll() error {
	for !l.jobs.Empty() {
		if err := l.finishOldest(); err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) finishOldest() error {
	j, err := l.jobs.Next()
	if err == nil && j.parsed != nil {
		j.batch, err = l.batchOf(j.parsed, j.reading.Format)
	}
	if err != nil {
		return err
	}
	if j.wanted {
		l.caveats.Add(query.CaveatsOf(&j.reading))
		if j.batch != nil && !l.yield(j.batch, nil) {
			return errEnough
		}
	}
	return nil
}

// errGuessed refuses a text of which it is not known what its edges are.
func errGuessed(reason string) error {
	return fmt.Errorf("%w: %s; --from or --ends can say how to read it", query.ErrUnknownGraph, reason)
}
