// Command gcunz restores what gcz compressed. It is the same as gcz -d.
package main

import (
	"os"

	"github.com/gcz/gcz/internal/cli"
)

func main() { os.Exit(cli.Main(cli.Gcunz)) }
