package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
)

// This file has the questions that the second release added. Each names the fields
// that it writes, so that a new field or a reworded message changes no digest.

// writeCounts writes what gcz -l says of the graph.
func writeCounts(ctx context.Context, out *bytes.Buffer, archive []byte) error {
	s, err := gcz.Stat(ctx, bytes.NewReader(archive))
	fmt.Fprintf(out, "%q %d\n", s.Formats, s.Certainty)
	fmt.Fprintln(out, s.Uncompressed, s.Blocks, s.CountedBlocks, s.VertexCounts, s.Vertices, s.Edges, s.Records, s.Unread)
	return err
}

// watching returns options that note a warning in out, once the returned function is called.
// That function also writes the refusal of a text that has no known graph, and returns any other error.
func watching(out *bytes.Buffer) (_ *gcz.ReaderOptions, finish func(error) error) {
	options, warned := *readerOptions, false
	options.Warn = func(error) { warned = true }
	return &options, func(err error) error {
		if errors.Is(err, gcz.ErrUnknownGraph) {
			fmt.Fprintln(out, "refused")
			return nil
		}
		fmt.Fprintln(out, "warned:", warned)
		return err
	}
}

// writeQueries writes every edge, and then the neighbours of some ids. A scan must find the same ones.
func writeQueries(ctx context.Context, out *bytes.Buffer, archive []byte) error {
	options, finish := watching(out)
	a, err := gcz.OpenArchive(bytes.NewReader(archive), int64(len(archive)), options)
	if err != nil {
		return err
	}
	defer a.Close()
	var edges []gcz.Edge
	for edge, err := range a.Edges(ctx) {
		if err != nil {
			return finish(err)
		}
		edges = append(edges, edge)
	}
	slices.SortFunc(edges, func(a, b gcz.Edge) int {
		if a.Source == b.Source {
			return format.CompareIDs(a.Target, b.Target)
		}
		return strings.Compare(a.Source, b.Source)
	})
	for _, edge := range edges {
		fmt.Fprintf(out, "%x %x\n", edge.Source, edge.Target)
	}

	ids := []string{"no such id"}
	for some := range slices.Chunk(edges, 1+len(edges)/20) {
		ids = append(ids, some[0].Source, some[0].Target)
	}
	scanned, err := gcz.ScanNeighbors(ctx, bytes.NewReader(archive), ids, readerOptions)
	if err != nil {
		return err
	}
	for _, id := range ids {
		neighbors, err := a.AppendNeighbors(ctx, nil, id)
		if err != nil && !errors.Is(err, gcz.ErrUnknownVertex) {
			return err
		}
		if other, found := scanned[id]; found != (err == nil) || !slices.Equal(other, neighbors) {
			return fmt.Errorf("a scan gives %q the neighbours %q, and a query %q", id, other, neighbors)
		}
		fmt.Fprintf(out, "%x %t %x\n", id, err == nil, neighbors)
	}
	return finish(nil)
}

// writeLoaded writes the graph that LoadGraph returns, with its ids and columns.
func writeLoaded(ctx context.Context, out *bytes.Buffer, archive []byte) error {
	options, finish := watching(out)
	g, err := gcz.LoadGraph(ctx, bytes.NewReader(archive), options)
	if err != nil {
		return finish(err)
	}
	fmt.Fprintf(out, "%t %t %x\n", g.Graph.Directed, g.TwoSided, g.IDs)
	fmt.Fprintln(out, g.Graph.Offsets, g.Graph.Targets, g.Repeats)
	for _, columns := range [][]gcz.Column{g.VertexColumns, g.EdgeColumns} {
		fmt.Fprintln(out, len(columns))
		for _, c := range columns {
			fmt.Fprintf(out, "%x %x %v\n", c.Name, c.Values, c.Missing)
		}
	}
	return finish(nil)
}

// writeLastPart writes the text of the second half of the blocks, for which a chain is replayed.
func writeLastPart(ctx context.Context, out *bytes.Buffer, archive []byte) error {
	a, err := gcz.OpenArchive(bytes.NewReader(archive), int64(len(archive)), readerOptions)
	if err != nil {
		return err
	}
	defer a.Close()
	part, err := a.Part(ctx, 2, 2)
	if err != nil {
		return err
	}
	defer part.Close()
	_, err = part.WriteTo(out)
	return err
}
