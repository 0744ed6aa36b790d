package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// sample has the checkout's manuals and completions, and a stand-in program.
func sample(t *testing.T) *release {
	t.Helper()
	r := &release{target: target{"linux", "arm64"}, version: "1.2.0-rc.1", time: time.Unix(1e9, 0)}
	if err := r.addShared(os.DirFS("../../..")); err != nil {
		t.Fatal(err)
	}
	r.files = append(r.files, file{"bin/gcz", []byte("program"), true})
	return r
}

func TestTarballHoldsEveryFile(t *testing.T) {
	r := sample(t)
	packed, err := r.tarball()
	if err != nil {
		t.Fatal(err)
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(packed.data))
	if err != nil {
		t.Fatal(err)
	}
	found := map[string]file{}
	for archive := tar.NewReader(unzipped); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			t.Fatal(err)
		}
		data, err := io.ReadAll(archive)
		if err != nil {
			t.Fatal(err)
		}
		found[header.Name] = file{data: data, executable: header.Mode == 0o755}
	}
	for _, want := range r.files {
		if got := found["gcz-1.2.0-rc.1-linux-arm64/"+want.name]; !bytes.Equal(got.data, want.data) || got.executable != want.executable {
			t.Errorf("%s is missing or altered", want.name)
		}
	}

	slices.Reverse(r.files)
	if again, err := r.tarball(); err != nil || !bytes.Equal(again.data, packed.data) {
		t.Errorf("the tarball depends on the order of the files (%v)", err)
	}
}

func TestDpkgReadsTheDeb(t *testing.T) {
	dpkg, err := exec.LookPath("dpkg-deb")
	if err != nil {
		t.Skip(err)
	}
	packed, err := sample(t).deb()
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), packed.name)
	if err := os.WriteFile(path, packed.data, 0o644); err != nil {
		t.Fatal(err)
	}
	for action, wants := range map[string][]string{
		"--field": {"Version: 1.2.0~rc.1", "Architecture: arm64"},
		"--contents": {
			"./usr/bin/gcz", "./usr/share/man/man1/gcunz.1.gz", "./usr/share/man/man5/gcz.5.gz", "./usr/share/doc/gcz/copyright",
			"./usr/share/bash-completion/completions/gcunz", "./usr/share/zsh/vendor-completions/_gcz",
			"./usr/share/fish/vendor_completions.d/gcunz.fish",
			"./usr/share/man/man1/gczconv.1.gz", "./usr/share/bash-completion/completions/gczconv",
			"./usr/share/zsh/vendor-completions/_gczconv", "./usr/share/fish/vendor_completions.d/gczconv.fish",
		},
	} {
		out, err := exec.Command(dpkg, action, path).CombinedOutput()
		for _, want := range wants {
			if err != nil || !strings.Contains(string(out), want+"\n") {
				t.Fatalf("dpkg-deb %s (%v) lacks %q:\n%s", action, err, want, out)
			}
		}
	}
}

func TestRefusesToRunOutsideTheCheckout(t *testing.T) {
	if err := new(release).addShared(os.DirFS(t.TempDir())); err == nil {
		t.Error("an empty folder passed for the checkout")
	}
}
