package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/gcz/gcz/internal/cli/atomicfile"
	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/heap"
	"github.com/gcz/gcz/internal/cli/report"
	"github.com/gcz/gcz/internal/unpack"
	"github.com/gcz/gcz/pkg/gcz"
)

// A job is the work on one file.
type job struct {
	*batch
	entry
	threads int
	task    *report.Task

	// A job in the background must not use the console.
	background bool
	done       chan struct{}

	source       *source
	unpacker     *unpacker // with --recompress
	compressedAs string    // the format that the source starts with, if any
	tally        report.Tally
	vertexMap    io.Writer        // for --map
	mapFile      *atomicfile.File // vertexMap, if it is a file that is yet to be committed

	saidAssumption bool
	complaints     []error // yet to be printed
	succeeded      bool
	outcome        string // for -v
	mustAsk        bool   // it stopped at a question, and is to be run in the foreground
}

// errSkipped ends a job with nothing to say, and errMustAsk a background job
// that has a question.
var (
	errSkipped = errors.New("skipped")
	errMustAsk = errors.New("must ask the user")
)

func (j *job) run() {
	err := j.work()
	j.mustAsk = errors.Is(err, errMustAsk)
	j.succeeded = err == nil
	switch {
	case err == nil, j.mustAsk, errors.Is(err, errSkipped):
	case errors.Is(err, gcz.ErrTrailing) && j.flags.Recompress:
		j.succeeded = true
		j.complain(console.Warning("%s: recompression OK, trailing garbage ignored", j.name()))
	case errors.Is(err, gcz.ErrTrailing):
		j.succeeded = true
		j.complain(console.Warning("%s: decompression OK, trailing garbage ignored", j.name()))
	case errors.Is(err, gcz.ErrForeign) && j.compressedAs != "":
		j.complain(fmt.Errorf("%s: %w: it looks like %s", j.name(), gcz.ErrForeign, j.compressedAs))
	case errors.Is(err, unpack.ErrForeign) && j.compressedAs != "":
		j.complain(fmt.Errorf("%s: %w: it looks like %s", j.name(), err, j.compressedAs))
	default:
		j.complain(console.Naming(j.name(), err))
	}
}

func (j *job) work() (err error) {
	if j.err != nil {
		return j.err
	}
	if j.path == stdinPath {
		j.source = &source{name: j.name(), reader: j.console.In, sniff: j.sniffed}
		return j.withMap(j.mode.stream)
	}
	if err := j.checkWalkedName(); err != nil {
		return err
	}
	j.source, err = j.flags.open(j.entry)
	if err != nil {
		return err
	}
	defer j.source.close()
	if err := j.checkPackedName(); err != nil {
		return err
	}
	j.source.sniff = j.sniffed
	if j.flags.inPlace() {
		return j.withMap(j.mode.replace)
	}
	return j.withMap(j.mode.stream)
}

// checkWalkedName keeps -tr and -lr to the archives in a tree.
func (j *job) checkWalkedName() error {
	if _, isArchive := j.flags.cutSuffix(j.path); j.walked && !isArchive && !j.mode.writesData {
		return j.unknownSuffix()
	}
	return nil
}

func (j *job) unknownSuffix() error {
	if j.flags.Quiet || j.flags.Recursive && !j.flags.Verbose {
		return errSkipped
	}
	return console.Warning("%s: unknown suffix -- ignored", j.path)
}

func (j *job) name() string {
	if j.path == stdinPath {
		return "stdin"
	}
	return j.path
}

func (j *job) complain(err error) {
	if j.background {
		j.complaints = append(j.complaints, err)
	} else {
		j.console.Complain(err)
	}
}

// sniffed takes the first bytes of the source.
func (j *job) sniffed(head []byte) {
	j.compressedAs = report.CompressedAs(head)
	if j.compressedAs == "" || j.mode.readsArchives || j.flags.Recompress || !console.IsTerminal(j.console.Err) {
		return
	}
	advice := "decompress it first"
	if unpack.Format(head) != "" {
		advice = "use --recompress"
	}
	j.complain(console.Remark("%s is already compressed (%s); %s, so that gcz can see the graph", j.name(), j.compressedAs, advice))
}

// count takes the report on a block.
func (j *job) count(block gcz.Report) {
	if block.Assumption != "" && !j.saidAssumption {
		j.saidAssumption = true
		j.complain(console.Remark("%s: %s; --ends names others", j.name(), block.Assumption))
	}
	j.tally.Add(block)
	heap.Pace(block.PlainSize)
	switch {
	case j.mode.readsArchives:
		j.task.Advance(int64(block.FrameSize))
	case j.unpacker != nil:
		j.task.Advance(j.unpacker.advance(block.PlainSize))
	default:
		j.task.Advance(int64(block.PlainSize))
	}
}
