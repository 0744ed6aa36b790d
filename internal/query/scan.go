package query

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/pkg/format"
)

// Scan reads an archive to its end, and returns the neighbours of those of ids that it has.
func Scan(ctx context.Context, r io.Reader, ids []string, options *block.DecodeParams) (map[string][]string, error) {
	frames, err := options.NewFrameReader(r)
	if err != nil {
		return nil, err
	}
	s := scan{options: options, ids: ids, jobs: parallel.Pipeline[scanJob]{Context: ctx}, found: map[string][]string{}}
	defer s.jobs.Stop()
	inputErr := s.readAll(ctx, frames)
	if inputErr != nil && !errors.Is(inputErr, format.ErrTrailing) {
		return nil, inputErr
	}
	for !s.jobs.Empty() {
		if err := s.gather(); err != nil {
			return nil, err
		}
	}
	if err := s.met.Conclude(options.Warn); err != nil {
		return nil, err
	}
	return s.found, inputErr
}

type scan struct {
	options *block.DecodeParams
	ids     []string
	turns   block.Queue
	jobs    parallel.Pipeline[scanJob]
	found   map[string][]string
	met     Caveats
}

// A scanJob holds what one block has of the answer.
type scanJob struct {
	found map[string][]string
	met   Caveats
}

func (s *scan) readAll(ctx context.Context, frames *format.Reader) error {
	for ctx.Err() == nil {
		if s.options.Limit() > 0 && !s.jobs.Empty() && s.jobs.Full() { // the next frame needs room too
			if err := s.gather(); err != nil {
				return err
			}
		}
		frame, err := frames.Next(nil)
		switch {
		case err == io.EOF: //nolint:errorlint // only io.EOF itself is a clean end
			return nil
		case err != nil:
			return err
		case !frame.Type.IsData():
			continue
		}
		s.jobs.Threads, err = s.options.ThreadsFor(ctx, frame, s.jobs.Threads)
		for err == nil && s.jobs.Full() {
			err = s.gather()
		}
		if err != nil {
			return err
		}
		job := &scanJob{found: map[string][]string{}}
		turn := s.turns.Next()
		s.jobs.Start(job, func(ctx context.Context, threads int) error { return s.search(ctx, job, frame, turn, threads) })
	}
	return ctx.Err()
}

func (s *scan) search(ctx context.Context, job *scanJob, frame format.Frame, turn *block.Turn, threads int) error {
	r, err := openRows(ctx, frame, forQueries, s.options, turn, threads)
	if err != nil {
		return err
	}
	job.met = r.caveats
	for i := 0; i < len(s.ids) && err == nil; i++ {
		if vertex, known := r.find(s.ids[i]); known {
			var targets []string
			err = r.appendTargets(ctx, &targets, vertex)
			job.found[s.ids[i]] = targets
		}
	}
	return block.Blame(frame, errors.Join(err, r.close()))
}

// gather adds what the oldest job found to the answer.
func (s *scan) gather() error {
	job, err := s.jobs.Next()
	s.met.Add(job.met)
	for id, targets := range job.found {
		all := s.found[id]
		for _, target := range targets {
			all = append(all, strings.Clone(target)) // lets go of the block's other ids
		}
		s.found[id] = sortDistinct(all)
	}
	return err
}
