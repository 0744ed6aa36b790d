package cli

import (
	"io"
	"runtime"
	"slices"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/finder"
	"github.com/gcz/gcz/internal/cli/heap"
	"github.com/gcz/gcz/internal/cli/report"
	"github.com/gcz/gcz/internal/cli/shutdown"
)

// A file up to this size makes little use of a second thread, so several are
// worked on at once.
const smallFile = 1 << 20

// usualRatio is about how many times its size a compressed text unpacks to.
const usualRatio = 4

// A batch runs the jobs of one command. Files and messages come out as they
// would if it took them one at a time.
type batch struct {
	flags   *flags
	mode    *mode
	console *console.Console
	codecs  finder.Finder
	stdout  *watchedWriter
	table   *report.Table

	started []*job // in the background, oldest first
}

func runBatch(f *flags, c *console.Console) error {
	readsStdin := slices.Contains(f.Operands, stdinPath)
	if err := f.checkTerminals(c.Streams, readsStdin); err != nil {
		return err
	}
	b := &batch{flags: f, mode: f.mode(), console: c, stdout: &watchedWriter{w: c.Out}}
	if err := f.chooseCodec(&b.codecs); err != nil {
		return err
	}
	if b.wantsProgress(readsStdin) {
		stop, err := c.StartProgress()
		if err != nil {
			return err
		}
		defer stop()
	}
	if b.mode != &tabulating {
		b.runAll(f.entries(c.Streams))
		return nil
	}
	b.table = report.NewTable(b.stdout, report.TableOptions{Verbose: f.Verbose, Quiet: f.Quiet, JSON: f.JSON})
	b.runAll(f.entries(c.Streams))
	if b.stdout.failed {
		return nil
	}
	return b.table.Close()
}

// wantsProgress is false if the bar would run into what is typed or printed.
func (b *batch) wantsProgress(readsStdin bool) bool {
	c := b.console
	writesStdout := b.mode.writesData && (readsStdin || b.flags.Stdout)
	terminalInUse := readsStdin && console.IsTerminal(c.In) || writesStdout && console.IsTerminal(c.Out)
	return !b.flags.Quiet && b.mode.countsBlocks() && !terminalInUse && console.IsTerminal(c.Err)
}

func (b *batch) runAll(entries []entry) {
	if len(entries) == 1 && b.mode.countsBlocks() && !heap.IsScarce(int64(b.flags.Memory)) {
		heap.PrepareForOneInput(entries[0].size, b.mode.readsArchives)
	}
	tasks := make([]*report.Task, len(entries))
	for i, e := range entries {
		tasks[i] = b.console.Progress.Add(e.size)
	}
	for i, e := range entries {
		j := &job{batch: b, entry: e, threads: b.flags.Threads, task: tasks[i]}
		if len(entries) > 1 && b.suitsBackground(e) {
			b.start(j)
			continue
		}
		b.finishDownTo(0)
		j.run()
		b.finish(j)
		if b.stdout.failed {
			return
		}
	}
	b.finishDownTo(0)
}

func (b *batch) suitsBackground(e entry) bool {
	if e.path == stdinPath || e.size < 0 || e.size > smallFile || b.flags.Threads == 1 || heap.IsScarce(int64(b.flags.Memory)) {
		return false
	}
	if b.flags.Recompress && e.size > smallFile/usualRatio {
		return false
	}
	if b.flags.Force && isSymlink(e.path) {
		return false // it may lead to another job's file
	}
	// With -dN, two archives may turn out to hold the same name.
	namesUnknown := b.mode == &decompressing && b.flags.Name
	return b.mode == &checking || b.flags.inPlace() && !namesUnknown
}

// start runs a job in the background, after any that may touch the same file.
func (b *batch) start(j *job) {
	key := b.flags.conflictKey(j.path)
	for slices.ContainsFunc(b.started, func(other *job) bool { return b.flags.conflictKey(other.path) == key }) {
		b.finishDownTo(len(b.started) - 1)
	}
	// Twice as many jobs as cores, since each waits for the disk twice.
	b.finishDownTo(2*runtime.GOMAXPROCS(0) - 1)

	j.background = true
	j.threads = 1
	j.done = make(chan struct{})
	b.started = append(b.started, j)
	go func() {
		defer shutdown.OnPanic()
		j.run()
		close(j.done)
	}()
}

// finishDownTo waits for the oldest jobs until only count are left.
func (b *batch) finishDownTo(count int) {
	for len(b.started) > count {
		j := b.started[0]
		b.started = slices.Delete(b.started, 0, 1)
		<-j.done
		if j.mustAsk {
			j = &job{batch: b, entry: j.entry, threads: j.threads, task: j.task}
			j.run()
		}
		b.finish(j)
	}
}

func (b *batch) finish(j *job) {
	j.task.Done()
	for _, complaint := range j.complaints {
		b.console.Complain(complaint)
	}
	if j.succeeded && b.flags.Verbose && b.mode.countsBlocks() {
		name := j.path
		if name == stdinPath {
			name = ""
		}
		b.console.Say(j.tally.Line(name, j.outcome))
	}
}

// A watchedWriter notes a failed write. After one to standard output, the
// files that remain have nowhere to go.
type watchedWriter struct {
	w      io.Writer
	failed bool
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.w.Write(p)
	w.failed = w.failed || err != nil
	return n, err
}
