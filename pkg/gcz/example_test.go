package gcz_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/gcz/gcz/pkg/gcz"
	"github.com/gcz/gcz/pkg/graph"
)

func Example() {
	var archive bytes.Buffer
	w, err := gcz.NewWriter(&archive, nil)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.WriteString(w, "# a triangle\n0 1\n0 2\n1 2\n"); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := gcz.NewReader(&archive, nil)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output:
	// # a triangle
	// 0 1
	// 0 2
	// 1 2
}

func ExampleReport() {
	w, err := gcz.NewWriter(io.Discard, &gcz.WriterOptions{
		Level: gcz.BestCompression,
		Report: func(block gcz.Report) {
			fmt.Println(block.Graph.Vertices, "vertices and", block.Graph.Edges, "edges, by", block.Graph.Codec)
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	for u := range 1000 {
		fmt.Fprintf(w, "%d\t%d\n", u, (u+1)%1000) // Close returns any error
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output: 1000 vertices and 1000 edges, by marked
}

func ExampleNewReader_foreignInput() {
	_, err := gcz.NewReader(strings.NewReader("0 1\n"), nil)
	fmt.Println(errors.Is(err, gcz.ErrForeign))
	fmt.Println(err)
	// Output:
	// true
	// not in gcz format at offset 0: the magic number is missing
}

func ExampleCompressGraph() {
	ctx := context.Background()
	g, err := graph.FromEdges(4, true, []graph.Edge{{Source: 0, Target: 1}, {Source: 1, Target: 2, TargetMark: 5}})
	if err != nil {
		log.Fatal(err)
	}
	g.VertexMarks = []graph.Mark{0, 7, 0, 0}

	var archive bytes.Buffer
	if err := gcz.CompressGraph(ctx, &archive, g, nil); err != nil {
		log.Fatal(err)
	}
	restored, err := gcz.DecompressGraph(ctx, bytes.NewReader(archive.Bytes()), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("equal:", restored.Equal(g))

	// The same archive reads as text.
	r, err := gcz.NewReader(&archive, nil)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output:
	// equal: true
	// # directed graph, vertices 4, edges 2
	// # vertex 1 7
	// # vertex 3 0
	// 0	1	0	0
	// 1	2	0	5
}
