package main

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// A bench runs settings on files.
type bench struct {
	options
	settings         []setting
	packed, restored string // scratch files
}

// measureFolder saves the results after each file, so that a long run that is
// cut short keeps what it had.
func measureFolder(ctx context.Context, o options, scratch string) ([]result, error) {
	settings, err := chooseSettings(o)
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(o.folder)
	if err != nil {
		return nil, err
	}
	b := bench{o, settings, filepath.Join(scratch, "packed.bin"), filepath.Join(scratch, "restored")} // zpaq wants a suffix
	var results []result
	for _, entry := range entries {
		path := filepath.Join(o.folder, entry.Name())
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		if !info.Mode().IsRegular() || !o.chooses(entry.Name(), info.Size()) {
			continue
		}
		log.Printf("measuring %q", entry.Name())
		medians, err := b.measureFile(ctx, path)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", entry.Name(), err)
		}
		for i, r := range medians {
			r.file = entry.Name()
			r.plainBytes = info.Size()
			r.setting = settings[i].name
			results = append(results, r)
		}
		if o.tsv != "" {
			if err := saveResults(o.tsv, results); err != nil {
				return nil, err
			}
		}
	}
	return results, nil
}

// measureFile takes the settings in turn within each run, so that a busy spell on the machine falls on all alike.
func (b bench) measureFile(ctx context.Context, path string) ([]result, error) {
	want, err := digest(path) // This also warms the page cache.
	if err != nil {
		return nil, err
	}
	runs := make([][]result, len(b.settings))
	for run := range b.runs {
		for i, s := range b.settings {
			if run > 0 && (runs[i][0].refusal != "" || slices.Contains(splitList(b.slow), s.name)) {
				continue
			}
			r, err := b.roundTrip(ctx, s, path, want)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", s.name, err)
			}
			runs[i] = append(runs[i], r)
		}
	}
	medians := make([]result, len(runs))
	for i := range runs {
		medians[i] = summarize(runs[i])
	}
	return medians, nil
}

// summarize returns a refusal if any run ended in one.
func summarize(runs []result) result {
	var compress, decompress []cost
	for _, r := range runs {
		if r.refusal != "" {
			return r
		}
		compress, decompress = append(compress, r.compress), append(decompress, r.decompress)
	}
	return result{packedBytes: runs[0].packedBytes, compress: typical(compress), decompress: typical(decompress)}
}

// roundTrip lets some settings refuse to compress. Any other failure is an error.
func (b bench) roundTrip(ctx context.Context, s setting, path string, want []byte) (r result, err error) {
	if s.tablesOnly {
		if isTable, err := b.isTable(ctx, path); !isTable {
			return result{refusal: "it is no table"}, err
		}
	}
	limited := ctx
	if s.mayRefuse {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, b.timeout)
		defer cancel()
	}
	r.compress, err = b.step(limited, s.compress, path, path, b.packed)
	if err != nil {
		if ctx.Err() == nil && limited.Err() != nil {
			return result{refusal: fmt.Sprintf("took over %v", b.timeout)}, nil
		}
		if exit, ok := errors.AsType[*exec.ExitError](err); ok && s.mayRefuse && exit.Exited() && ctx.Err() == nil {
			return result{refusal: err.Error()}, nil
		}
		return r, err
	}
	if s.expect != nil {
		if _, err := b.step(ctx, s.expect, path, path, b.restored); err != nil {
			return r, err
		}
		if want, err = digest(b.restored); err != nil {
			return r, err
		}
	}
	r.decompress, err = b.step(ctx, s.decompress, path, b.packed, b.restored)
	if err != nil {
		return r, err
	}
	got, err := digest(b.restored)
	if err != nil {
		return r, err
	}
	if same := bytes.Equal(got, want); !same && s.expect != nil {
		return result{refusal: "its cells came back as other text"}, nil // as 4.0 does from a column of numbers
	} else if !same {
		return r, errChanged
	}
	info, err := os.Stat(b.packed)
	if err != nil {
		return r, err
	}
	r.packedBytes = info.Size()
	return r, nil
}

// isTable asks gcz what the format of a file is.
func (b bench) isTable(ctx context.Context, path string) (bool, error) {
	gcz := filepath.Join(b.bin, "gcz")
	if _, err := b.filter(ctx, []string{gcz, "-1"}, path, b.packed); err != nil {
		return false, err
	}
	if _, err := b.filter(ctx, []string{gcz, "-l", "--json"}, b.packed, b.restored); err != nil {
		return false, err
	}
	text, err := os.ReadFile(b.restored)
	if err != nil {
		return false, err
	}
	var listed struct{ Format string }
	err = json.Unmarshal(text, &listed)
	return listed.Format == "table" || listed.Format == "konect", err
}

var errChanged = errors.New("the data did not come back the same")

// step runs one command of the round trip of a plain file, to make target of source.
func (b bench) step(ctx context.Context, command []string, plain, source, target string) (cost, error) {
	files := map[string]string{plainFile: plain, packedFile: b.packed, restoredFile: b.restored}
	named := slices.Clone(command)
	for i, word := range command {
		named[i] = cmp.Or(files[word], word)
	}
	if slices.Equal(named, command) {
		return b.filter(ctx, command, source, target)
	}
	if err := os.RemoveAll(target); err != nil {
		return cost{}, err
	}
	return b.filter(ctx, named, os.DevNull, os.DevNull)
}

func (b bench) filter(ctx context.Context, command []string, source, target string) (cost, error) {
	stdin, err := os.Open(source)
	if err != nil {
		return cost{}, err
	}
	defer stdin.Close()
	stdout, err := os.Create(target)
	if err != nil {
		return cost{}, err
	}
	defer stdout.Close()
	p, err := start(ctx, b.bin, command, stdin, stdout)
	if err != nil {
		return cost{}, err
	}
	return p.wait()
}

func digest(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hash.Sum(nil), err
}
