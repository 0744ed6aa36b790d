package gcz_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"

	"github.com/gcz/gcz/pkg/gcz"
)

// A breadth-first search that reads one list at a time from a compressed graph.
func ExampleArchive_breadthFirstSearch() {
	var file bytes.Buffer
	w, err := gcz.NewWriter(&file, &gcz.WriterOptions{Seekable: true})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.WriteString(w, "oslo,bergen\noslo,malmo\nmalmo,hamburg\nhamburg,oslo\nhamburg,paris\nrome,paris\n"); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	archive, err := gcz.OpenArchive(bytes.NewReader(file.Bytes()), int64(file.Len()), nil)
	if err != nil {
		log.Fatal(err)
	}
	distance := map[string]int{"oslo": 0}
	var neighbors []string
	for queue := []string{"oslo"}; len(queue) > 0; queue = queue[1:] {
		city := queue[0]
		fmt.Println(city, distance[city])
		if neighbors, err = archive.AppendNeighbors(context.Background(), neighbors[:0], city); err != nil {
			log.Fatal(err)
		}
		for _, next := range neighbors {
			if _, seen := distance[next]; !seen {
				distance[next], queue = distance[city]+1, append(queue, next)
			}
		}
	}
	if err := archive.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// oslo 0
	// malmo 1
	// bergen 1
	// hamburg 2
	// paris 3
}
