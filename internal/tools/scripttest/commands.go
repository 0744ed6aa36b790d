package scripttest

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/rogpeppe/go-internal/testscript"
	"github.com/ulikunitz/xz"

	"github.com/gcz/gcz/pkg/gcz"
)

// exits STATUS PROGRAM ARGUMENT...
func exits(ts *testscript.TestScript, _ bool, args []string) {
	err, status := ts.Exec(args[1], args[2:]...), 0
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	if ts.Check(err); strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d", status)
	}
}

// holds FOLDER NAME... lists all that is in a folder, and so finds litter.
func holds(ts *testscript.TestScript, _ bool, args []string) {
	entries, err := os.ReadDir(ts.MkAbs(args[0]))
	ts.Check(err)
	var names []string
	for _, entry := range entries {
		if entry.Name() != ".tmp" { // testscript's own
			names = append(names, entry.Name())
		}
	}
	if !slices.Equal(names, slices.Sorted(slices.Values(args[1:]))) {
		ts.Fatalf("%s holds %q", args[0], names)
	}
}

// repeat COUNT SOURCE|zero TARGET
func repeat(ts *testscript.TestScript, _ bool, args []string) {
	count, err := strconv.Atoi(args[0])
	ts.Check(err)
	unit := "\x00"
	if args[1] != "zero" {
		unit = ts.ReadFile(args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), []byte(strings.Repeat(unit, count)), 0o600))
}

// named NAME TARGET writes an archive that holds any name, with Go's escapes.
func named(ts *testscript.TestScript, _ bool, args []string) {
	name, err := strconv.Unquote(`"` + args[0] + `"`)
	ts.Check(err)
	var archive bytes.Buffer
	w, err := gcz.NewWriter(&archive, &gcz.WriterOptions{Header: gcz.Header{Name: name}})
	ts.Check(err)
	_, err = w.Write([]byte("payload\n"))
	ts.Check(errors.Join(err, w.Close(), os.WriteFile(ts.MkAbs(args[1]), archive.Bytes(), 0o600)))
}

// date FILE TIME
func date(ts *testscript.TestScript, _ bool, args []string) {
	when, err := time.Parse(time.RFC3339Nano, args[1])
	ts.Check(err)
	ts.Check(os.Chtimes(ts.MkAbs(args[0]), when, when))
}

// has FILE MODE TIME
func has(ts *testscript.TestScript, _ bool, args []string) {
	info, err := os.Stat(ts.MkAbs(args[0]))
	ts.Check(err)
	mode, when := fmt.Sprintf("%o", info.Mode().Perm()), info.ModTime().UTC().Format(time.RFC3339Nano)
	if mode != args[1] && runtime.GOOS != "windows" || when != args[2] {
		ts.Fatalf("%s has mode %s and time %s", args[0], mode, when)
	}
}

// damage cut|flip OFFSET SOURCE TARGET. A negative offset counts from the end.
func damage(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[2]))
	offset, err := strconv.Atoi(args[1])
	ts.Check(err)
	if offset = (offset + len(data)) % len(data); args[0] == "cut" {
		data = data[:offset]
	} else {
		data[offset] ^= 1
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[3]), data, 0o600))
}

// join FIRST SECOND TARGET
func join(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), []byte(ts.ReadFile(args[0])+ts.ReadFile(args[1])), 0o600))
}

// smaller FILE BYTES
func smaller(ts *testscript.TestScript, _ bool, args []string) {
	limit, err := strconv.Atoi(args[1])
	ts.Check(err)
	if size := len(ts.ReadFile(args[0])); size >= limit {
		ts.Fatalf("%s has %d bytes", args[0], size)
	}
}

// pack gzip|xz|zstd SOURCE TARGET [NAME TIME] compresses a file. Only gzip stores a name and a time.
func pack(ts *testscript.TestScript, _ bool, args []string) {
	var (
		packed bytes.Buffer
		w      io.WriteCloser
		err    error
	)
	switch args[0] {
	case "xz":
		w, err = xz.WriterConfig{DictCap: 1 << 16}.NewWriter(&packed)
	case "zstd":
		w, err = zstd.NewWriter(&packed)
	default:
		member := gzip.NewWriter(&packed)
		if w = member; len(args) > 3 {
			member.Name = args[3]
			member.ModTime, err = time.Parse(time.RFC3339, args[4])
		}
	}
	ts.Check(err)
	_, err = io.WriteString(w, ts.ReadFile(args[1]))
	ts.Check(errors.Join(err, w.Close(), os.WriteFile(ts.MkAbs(args[2]), packed.Bytes(), 0o600)))
}
