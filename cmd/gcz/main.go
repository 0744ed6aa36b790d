// Command gcz compresses graph files, and any other bytes, in the manner of gzip.
package main

import (
	"os"

	"github.com/gcz/gcz/internal/cli"
)

func main() { os.Exit(cli.Main(cli.Gcz)) }
