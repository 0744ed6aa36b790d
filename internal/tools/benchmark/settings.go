package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	pluginPrefix = "gcz-codec-"
	codecSetting = "gcz --codec " // starts the name of a plugin's setting
)

// A setting is one way to compress: two commands, which are filters unless they name one of the files below.
type setting struct {
	name                 string // as typed, such as "xz -6"
	compress, decompress []string

	// expect, if set, is a filter that makes of a file what should come back. It is for a format that keeps only the table.
	expect []string

	mayRefuse  bool // a failure to compress is a result, and no error
	tablesOnly bool // the rows of any other format could be forced into a table, but would mean nothing
}

// These words in a command stand for the files of a round trip.
const plainFile, packedFile, restoredFile = "{plain}", "{packed}", "{restored}"

// build compiles the checkout into bin, without cgo as in a release.
func build(ctx context.Context, bin string, withPlugins bool) error {
	const module = "github.com/gcz/gcz"
	args := []string{"build", "-ldflags=-s -w", "-o", bin + string(filepath.Separator), module + "/cmd/..."}
	if withPlugins {
		args = append(args, module+"/plugins/"+pluginPrefix+"...")
	}
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("go build: %w", err)
	}
	return nil
}

// chooseSettings lists the levels, the codecs and the peers that are installed.
func chooseSettings(o options) ([]setting, error) {
	var settings []setting
	add := func(s setting) {
		if !slices.ContainsFunc(settings, func(other setting) bool { return other.name == s.name }) {
			settings = append(settings, s)
		}
	}
	gcz, gcunz := filepath.Join(o.bin, "gcz"), []string{filepath.Join(o.bin, "gcunz")}
	for _, level := range splitList(o.levels) {
		words := strings.Fields("-" + level)
		add(setting{name: "gcz " + strings.Join(words, " "), compress: append([]string{gcz}, words...), decompress: gcunz})
	}
	codecs, err := chooseCodecs(o.bin, o.codecs)
	if err != nil {
		return nil, err
	}
	for _, codec := range codecs {
		words := strings.Fields(codecSetting + codec)
		add(setting{name: strings.Join(words, " "), compress: append([]string{gcz}, words[1:]...), decompress: gcunz, mayRefuse: true})
	}
	for _, peer := range splitList(o.peers) {
		s, err := peerSetting(o.bin, strings.Fields(peer))
		if err != nil {
			log.Printf("leaving out %s: %v", peer, err)
			continue
		}
		add(s)
	}
	if len(settings) == 0 {
		return nil, errors.New("no level, codec or peer to measure")
	}
	return settings, nil
}

// peerSetting knows the two peers that are not used as gzip is.
func peerSetting(bin string, words []string) (setting, error) {
	s, flags := setting{name: strings.Join(words, " ")}, words[1:]
	if words[0] == "parquet" {
		converter := filepath.Join(bin, "gczconv")
		s.compress = []string{converter, "-q", "--from", "table", "--to", "parquet", plainFile, packedFile}
		s.decompress = []string{converter, "-q", "--to", "tsv", packedFile, restoredFile}
		s.expect = []string{converter, "-q", "--from", "table", "--to", "tsv", plainFile, restoredFile}
		s.mayRefuse, s.tablesOnly = true, true
		return s, nil
	}
	path, err := exec.LookPath(words[0])
	if words[0] == "zpaq" {
		s.compress = append([]string{path, "add", packedFile, plainFile}, flags...)
		s.decompress = []string{path, "extract", packedFile, plainFile, "-to", restoredFile}
	} else {
		s.compress, s.decompress = append([]string{path}, flags...), []string{path, "-d"}
	}
	return s, err
}

func chooseCodecs(bin, list string) ([]string, error) {
	if list != "all" {
		return splitList(list), nil
	}
	programs, err := os.ReadDir(bin)
	var codecs []string
	for _, program := range programs {
		if codec, ok := strings.CutPrefix(program.Name(), pluginPrefix); ok {
			codecs = append(codecs, strings.TrimSuffix(codec, ".exe"))
		}
	}
	return codecs, err
}

func splitList(list string) []string {
	var items []string
	for item := range strings.SplitSeq(list, ",") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}
