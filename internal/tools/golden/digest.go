package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/parallel"
	"github.com/gcz/gcz/internal/tools/golden/cases"
	"github.com/gcz/gcz/pkg/gcz"
	"github.com/gcz/gcz/pkg/graph"
)

// digests are what the manifest says of an archive. How they are computed is frozen with it.
type digests struct {
	archive, plain string
	answers        string // the header, and the answers to questionsFor the archive
}

func (d digests) String() string { return d.archive + "\t" + d.plain + "\t" + d.answers }

func digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

var readerOptions = &gcz.ReaderOptions{FindCodec: cases.FindCodec}

// A question writes one kind of answer that an archive gives.
type question func(ctx context.Context, out *bytes.Buffer, archive []byte) error

// questionsFor returns what is asked of an archive besides its header and its plain bytes.
func questionsFor(name string) []question {
	switch {
	case strings.HasPrefix(name, cases.Large): // any other question would decode it again
		return []question{writeCounts}
	case strings.HasPrefix(name, cases.Release2):
		return []question{writeGraph, writeNeighbors, writeCounts, writeQueries, writeLoaded, writeLastPart}
	}
	return []question{writeGraph, writeNeighbors}
}

// examine reads an archive in each of the ways that it can be read.
func examine(ctx context.Context, name string, archive []byte) (digests, error) {
	z, err := gcz.NewReader(bytes.NewReader(archive), readerOptions)
	if err != nil {
		return digests{}, err
	}
	defer z.Close()
	var answers bytes.Buffer
	header := z.Header()
	fmt.Fprintf(&answers, "%x %d %d %d\n", header.Name, header.ModTime.Unix(), header.ModTime.Nanosecond(), z.Preserve())

	plain := sha256.New()
	_, err = io.Copy(plain, z)
	for _, write := range questionsFor(name) {
		err = errors.Join(err, write(ctx, &answers, archive))
	}
	return digests{digest(archive), fmt.Sprintf("%x", plain.Sum(nil)), digest(answers.Bytes())}, err
}

// writeGraph writes the graph of an archive that was made from one in memory.
func writeGraph(ctx context.Context, out *bytes.Buffer, archive []byte) error {
	g, err := gcz.DecompressGraph(ctx, bytes.NewReader(archive), readerOptions)
	if errors.Is(err, gcz.ErrNotGraph) {
		return nil
	} else if err != nil {
		return err
	}
	fmt.Fprintln(out, g.Directed, g.Vertices(), g.Edges())
	for u := range g.Vertices() {
		out.Write(binary.LittleEndian.AppendUint16(out.AvailableBuffer(), graph.MarkAt(g.VertexMarks, u)))
	}
	for e := range g.All() {
		data := binary.LittleEndian.AppendUint64(out.AvailableBuffer(), uint64(e.Source)<<32|uint64(e.Target))
		out.Write(binary.LittleEndian.AppendUint32(data, uint32(e.SourceMark)<<16|uint32(e.TargetMark)))
	}
	return nil
}

// writeNeighbors writes the neighbours of up to 100 sources, if the archive has an index.
func writeNeighbors(ctx context.Context, out *bytes.Buffer, archive []byte) error {
	open := func() (*gcz.Archive, error) {
		return gcz.OpenArchive(bytes.NewReader(archive), int64(len(archive)), readerOptions)
	}
	whole, err := open()
	if err != nil {
		return err
	}
	defer whole.Close()
	if !whole.Indexed() {
		return nil
	}
	var sources []string
	for edge, err := range whole.Edges(ctx) {
		if err != nil {
			return err
		}
		sources = append(sources, edge.Source)
	}
	slices.Sort(sources)

	// This one has decoded nothing yet, so it must read single lists.
	single, err := open()
	if err != nil {
		return err
	}
	defer single.Close()
	for some := range slices.Chunk(sources, 1+len(sources)/100) {
		source := some[0]
		neighbors, err := single.AppendNeighbors(ctx, nil, source)
		if err != nil {
			return err
		}
		slices.Sort(neighbors)
		fmt.Fprintf(out, "%x %x\n", source, neighbors)
	}
	return nil
}

// fingerprints sums up what this machine makes of each case and each stored archive.
func fingerprints(ctx context.Context, s store, all []cases.Case) (table, error) {
	manifest, err := readTable(s.manifestPath())
	if err != nil {
		return nil, err
	}
	all = slices.DeleteFunc(slices.Clone(all), func(c cases.Case) bool { return c.ArchiveOnly })
	archives, err := compressAll(ctx, all)
	if err != nil {
		return nil, err
	}
	names := manifest.names()
	found := make([]digests, len(names))
	err = parallel.Each(runtime.GOMAXPROCS(0), len(names), func(i int) (err error) {
		found[i], err = s.examine(ctx, names[i])
		if err != nil {
			return fmt.Errorf("%s: %w", names[i], err)
		}
		return nil
	})
	t := table{}
	for i, c := range all {
		t["encoding "+c.Name] = digest(archives[i])
	}
	for i, name := range names {
		t["decoding "+name] = found[i].String()
	}
	return t, err
}
