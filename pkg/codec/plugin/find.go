package plugin

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

const (
	programPrefix = "gcz-codec-"
	pathVariable  = "GCZ_PLUGIN_PATH"
)

// ErrNotFound marks a plugin that is not installed. One whose file is there
// but is not executable is both this and an ErrFailed.
var ErrNotFound = errors.New("not found")

type notExecutableError struct{ *failedError }

func (e notExecutableError) Unwrap() []error { return []error{ErrFailed, ErrNotFound} }

// Find returns the path of the program gcz-codec-NAME. It looks in the folders
// of GCZ_PLUGIN_PATH, then beside the running program, then on PATH.
func Find(name string) (string, error) {
	if !validName(name) {
		return "", fmt.Errorf("codec name %q is not a short lower-case word", name)
	}
	notExecutable := ""
	for _, folder := range folders() {
		candidate := filepath.Join(folder, programPrefix+name)
		path, err := exec.LookPath(candidate)
		if err == nil {
			return path, nil
		}
		if _, statErr := os.Stat(candidate); notExecutable == "" && statErr == nil && errors.Is(err, fs.ErrPermission) {
			notExecutable = candidate
		}
	}
	if notExecutable != "" {
		return "", notExecutableError{&failedError{name, fmt.Sprintf(willNotStart+"%q is not executable", notExecutable)}}
	}
	return "", fmt.Errorf("plugin %s%s %w in %s, beside the program or on PATH", programPrefix, name, ErrNotFound, pathVariable)
}

// Installed returns, in order, the names that Find finds. It starts no plugin.
func Installed() []string {
	var names []string
	for _, folder := range folders() {
		entries, _ := os.ReadDir(folder) // PATH often names folders that do not exist
		for _, entry := range entries {
			name, ok := strings.CutPrefix(entry.Name(), programPrefix)
			if !ok {
				continue
			}
			if runtime.GOOS == "windows" {
				name = strings.TrimSuffix(name, filepath.Ext(name))
			}
			if _, err := Find(name); err == nil {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// folders leaves out the relative ones, or an archive could run a program that
// was unpacked beside it.
func folders() []string {
	all := filepath.SplitList(os.Getenv(pathVariable))
	if program, err := os.Executable(); err == nil {
		all = append(all, filepath.Dir(program))
	}
	all = append(all, filepath.SplitList(os.Getenv("PATH"))...)
	return slices.DeleteFunc(all, func(folder string) bool { return !filepath.IsAbs(folder) })
}

func validName(name string) bool {
	return regexp.MustCompile(`^[a-z][a-z0-9]{0,31}$`).MatchString(name)
}
