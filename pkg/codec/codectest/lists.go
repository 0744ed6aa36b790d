package codectest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/graph"
)

// listsPerGraph is about the most lists read from one payload, since each may
// be a call to another process.
const listsPerGraph = 32

// checkLists checks the single lists of a Lister.
func (s *suite) checkLists(ctx context.Context) error {
	lister, ok := s.codec.(codec.Lister)
	if !ok {
		return nil
	}
	p := s.params
	p.Lists = true
	rng := newRand()
	for i, c := range s.coded {
		encoded, err := s.encode(ctx, c.graph, p)
		if errors.Is(err, codec.ErrOption) && len(p.Options) > 0 && !s.params.Lists {
			return nil
		}
		if err == nil {
			err = s.checkListsMatch(ctx, lister, c.graph, encoded)
		}
		if errors.Is(err, codec.ErrUnsupported) && i == 0 && !s.params.Lists {
			return nil // every plugin is a Lister to its host, even one with no lists
		}
		if err != nil {
			return fmt.Errorf("%v, with Lists: %w", c.sample, err)
		}
		if c.graph.Vertices() > smallGraph {
			continue
		}
		for _, d := range damages(rng, encoded.Payload, s.decodeParams(c.graph)) {
			if err := unlessRefusal(readLists(ctx, lister, d.payload, d.params, nil)); err != nil {
				return fmt.Errorf("%v, with Lists and %s: %w", c.sample, d.name, err)
			}
		}
	}
	return nil
}

func (s *suite) checkListsMatch(ctx context.Context, lister codec.Lister, g *graph.Graph, encoded codec.Encoded) error {
	p := s.decodeParams(g)
	if err := s.checkDecodes(ctx, g, encoded, p.Threads); err != nil {
		return err
	}
	decoded, err := s.decode(ctx, encoded.Payload, p) // which may number the vertices otherwise
	if err != nil {
		return err
	}
	return readLists(ctx, lister, encoded.Payload, p, decoded)
}

// readLists opens a payload and reads lists from two goroutines. If want is
// nil they need only be valid.
func readLists(ctx context.Context, lister codec.Lister, payload []byte, p codec.DecodeParams, want *graph.Graph) (err error) {
	defer catchPanic(&err)
	lists, err := lister.OpenLists(ctx, slices.Clip(slices.Clone(payload)), p)
	if err != nil {
		return fmt.Errorf("opening lists: %w", err)
	}
	defer func() { err = errors.Join(err, lists.Close()) }()
	if want != nil && lists.Directed() != want.Directed {
		return breach("the lists' Directed is %t", lists.Directed())
	}
	var (
		group sync.WaitGroup
		errs  [2]error
	)
	step := 1 + p.Vertices/listsPerGraph
	for caller := range errs {
		group.Go(func() {
			for u := p.Vertices - 1 - caller*step; u >= 0 && errs[caller] == nil; u -= len(errs) * step {
				errs[caller] = readList(ctx, lists, u, p.Vertices, want)
			}
		})
	}
	group.Wait()
	return errors.Join(errs[:]...)
}

func readList(ctx context.Context, lists codec.Lists, u, vertices int, want *graph.Graph) (err error) {
	defer catchPanic(&err)
	const before = graph.MaxSize // what dst already holds
	got, err := lists.AppendTargets(ctx, []uint32{before}, u)
	if err != nil {
		return fmt.Errorf("reading list %d: %w", u, err)
	}
	if len(got) == 0 || got[0] != before {
		return breach("AppendTargets did not append to dst")
	}
	row := got[1:]
	for i, v := range row {
		if v >= uint32(vertices) || i > 0 && v <= row[i-1] || !lists.Directed() && v < uint32(u) {
			return breach("list %d has target %d out of order or out of range", u, v)
		}
	}
	if want != nil && !slices.Equal(row, want.Row(u)) {
		return breach("list %d is %v, want %v", u, row, want.Row(u))
	}
	return nil
}
