// Command gczconv converts a graph file, compressed or not, to a table, a matrix or GraphML.
package main

import (
	"os"

	"github.com/gcz/gcz/internal/cli/conv"
)

func main() { os.Exit(conv.Main()) }
