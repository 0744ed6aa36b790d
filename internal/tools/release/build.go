package main

import (
	"debug/buildinfo"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"time"
)

// A release is all that is installed on one target.
type release struct {
	target  target
	version string    // without the v
	time    time.Time // of the commit, so that builds are reproducible
	files   []file    // named from a prefix such as /usr
}

type file struct {
	name       string
	data       []byte
	executable bool
}

// shared says where the checkout's files go. A destination that ends in a
// slash is a folder.
var shared = []struct{ pattern, destination string }{
	{"man/*.1", "share/man/man1/"},
	{"man/*.5", "share/man/man5/"},
	{"completions/gcz.bash", "share/bash-completion/completions/gcz"},
	{"completions/gcz.bash", "share/bash-completion/completions/gcunz"},
	{"completions/gczconv.bash", "share/bash-completion/completions/gczconv"},
	{"completions/_gcz*", "share/zsh/site-functions/"},
	{"completions/*.fish", "share/fish/vendor_completions.d/"},
	{"LICENSE", "share/doc/gcz/"},
	{"README.md", "share/doc/gcz/"},
	{"docs/guide/*", "share/doc/gcz/docs/guide/"},
	{"docs/spec/*", "share/doc/gcz/docs/spec/"},
	{"docs/dev/*", "share/doc/gcz/docs/dev/"},
}

// build compiles the programs and plugins, and gathers what goes with them.
func build(t target) (*release, error) {
	r := &release{target: t, version: "0.0.0-devel", time: time.Unix(0, 0)}
	if err := r.addShared(os.DirFS(".")); err != nil {
		return nil, err
	}
	bin, err := os.MkdirTemp("", "gcz-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(bin)
	if err := compile(t, bin); err != nil {
		return nil, err
	}
	programs, err := os.ReadDir(bin)
	if err != nil {
		return nil, err
	}
	for _, program := range programs {
		data, err := os.ReadFile(filepath.Join(bin, program.Name()))
		if err != nil {
			return nil, err
		}
		r.files = append(r.files, file{"bin/" + program.Name(), data, true})
	}
	return r, r.readStamp(filepath.Join(bin, programs[0].Name()))
}

func compile(t target, bin string) error {
	args := []string{"build", "-trimpath", "-ldflags=-s -w", "-o", bin, "./cmd/..."}
	plugins, err := fs.Glob(os.DirFS("."), "plugins/gcz-codec-*")
	if err != nil {
		return err
	}
	for _, plugin := range plugins {
		args = append(args, "./"+plugin)
	}
	cmd := exec.Command("go", args...)
	// The builder's own settings must not reach a release.
	cmd.Env = append(os.Environ(), "GOOS="+t.os, "GOARCH="+t.arch, "CGO_ENABLED=0",
		"GOAMD64=v1", "GOARM64=v8.0", "GOFLAGS=-mod=readonly", "GOWORK=off")
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("go build: %w", err)
	}
	return nil
}

// readStamp takes the version and time that the go command put in a program,
// so that a package's name agrees with gcz -V. Outside git there are none.
func (r *release) readStamp(program string) error {
	info, err := buildinfo.ReadFile(program)
	if err != nil {
		return err
	}
	if version, ok := strings.CutPrefix(info.Main.Version, "v"); ok {
		r.version = version
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.time" {
			r.time, err = time.Parse(time.RFC3339, setting.Value)
		}
	}
	return err
}

func (r *release) addShared(checkout fs.FS) error {
	for _, rule := range shared {
		sources, err := fs.Glob(checkout, rule.pattern)
		if err != nil {
			return err
		}
		if len(sources) == 0 {
			return fmt.Errorf("found no %s: run from the top of the checkout", rule.pattern)
		}
		for _, source := range sources {
			data, err := fs.ReadFile(checkout, source)
			if err != nil {
				return err
			}
			name := rule.destination
			if strings.HasSuffix(name, "/") {
				name += path.Base(source)
			}
			r.files = append(r.files, file{name: name, data: data})
		}
	}
	return nil
}
