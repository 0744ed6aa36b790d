package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/gcz/gcz/internal/cli/console"
	"github.com/gcz/gcz/internal/cli/report"
	"github.com/gcz/gcz/pkg/gcz"
)

func (f *flags) asksNeighbors() bool { return len(f.Neighbors.IDs) > 0 }

func (f *flags) checkQuery() error {
	switch {
	case f.asksNeighbors() && (f.List || f.Test || f.asksPart()):
		return errors.New("--neighbors cannot go with -l, -t or --part")
	case f.asksPart() && f.List:
		return errors.New("--part cannot go with -l")
	}
	return nil
}

// printNeighbors answers for the vertices that are known, and complains of the others.
func (j *job) printNeighbors() error {
	found, err := j.findNeighbors()
	if found == nil {
		return err
	}
	out := bufio.NewWriter(j.stdout)
	show := func(id string) string { return id }
	if console.IsTerminal(j.console.Out) {
		show = report.Printable
	}
	for _, id := range j.flags.Neighbors.IDs {
		targets, known := found[id]
		for _, target := range targets {
			fmt.Fprintf(out, "%s\t%s\n", show(id), show(target))
		}
		if known {
			continue
		}
		if err := out.Flush(); err != nil {
			return err
		}
		j.complain(fmt.Errorf("%s: %w '%s'", j.name(), gcz.ErrUnknownVertex, id))
	}
	return cmp.Or(out.Flush(), err)
}

// findNeighbors goes by the index if there is one. Otherwise it scans, which
// also names whatever is wrong with an archive that does not open.
func (j *job) findNeighbors() (map[string][]string, error) {
	ctx := context.Background()
	ids := j.flags.Neighbors.IDs
	options := j.readerOptions(nil)
	options.Warn = func(err error) { j.complain(console.Warning("%s: %v", j.name(), err)) }
	if file := j.source.section(); file != nil {
		if archive, err := gcz.OpenArchive(file, file.Size(), options); err == nil && archive.Indexed() {
			defer archive.Close()
			return lookUp(ctx, archive, ids)
		}
	}
	return gcz.ScanNeighbors(ctx, j.source, ids, options)
}

func lookUp(ctx context.Context, archive *gcz.Archive, ids []string) (map[string][]string, error) {
	found := map[string][]string{}
	for _, id := range ids {
		targets, err := archive.AppendNeighbors(ctx, nil, id)
		if errors.Is(err, gcz.ErrUnknownVertex) {
			continue
		}
		if err != nil {
			return nil, err
		}
		for i := range targets {
			targets[i] = strings.Clone(targets[i]) // or the answer would keep every block's ids
		}
		found[id] = targets
	}
	return found, nil
}
