package main

import (
	"crypto/md5"
	"fmt"
	"path"
	"strings"
)

const controlFormat = `Package: gcz
Version: %s
Architecture: %s
Maintainer: The gcz authors
Installed-Size: %d
Section: utils
Priority: optional
Description: gzip for graphs
 gcz finds the graph in a text file and compresses it as a graph, then gives
 back every byte. It has the flags and the file handling of gzip.
 gczconv converts a graph to a table, a matrix or GraphML.
`

// deb packs the release as deb(5) describes. It needs no Debian tool, so any
// system can build it.
func (r *release) deb() (file, error) {
	// A tilde sorts a prerelease before its release, as the hyphen does in Go.
	version := strings.ReplaceAll(r.version, "-", "~")
	var (
		files     []file
		sums      []byte
		kibibytes int
	)
	for _, f := range r.files {
		f, err := debianize(f)
		if err != nil {
			return file{}, err
		}
		files = append(files, f)
		sums = fmt.Appendf(sums, "%x  usr/%s\n", md5.Sum(f.data), f.name)
		kibibytes += (len(f.data) + 1023) / 1024
	}
	control, err := r.tarGzip("./", []file{
		{name: "control", data: fmt.Appendf(nil, controlFormat, version, r.target.arch, kibibytes)},
		{name: "md5sums", data: sums},
	})
	if err != nil {
		return file{}, err
	}
	data, err := r.tarGzip("./usr/", files)
	if err != nil {
		return file{}, err
	}
	return file{
		name: fmt.Sprintf("gcz_%s_%s.deb", version, r.target.arch),
		data: r.ar([]file{
			{name: "debian-binary", data: []byte("2.0\n")},
			{name: "control.tar.gz", data: control},
			{name: "data.tar.gz", data: data},
		}),
	}, nil
}

// debianize gives a file the place and form that Debian has for it.
func debianize(f file) (_ file, err error) {
	switch {
	case strings.HasPrefix(f.name, "share/man/"):
		f.name += ".gz"
		f.data, err = gzipped(f.data)
	case strings.HasPrefix(f.name, "share/zsh/"):
		f.name = "share/zsh/vendor-completions/" + path.Base(f.name)
	case f.name == "share/doc/gcz/LICENSE":
		f.name = "share/doc/gcz/copyright"
	}
	return f, err
}

func (r *release) ar(members []file) []byte {
	archive := []byte("!<arch>\n")
	for _, member := range members {
		archive = fmt.Appendf(archive, "%-16s%-12d%-6d%-6d%-8s%-10d`\n", member.name, r.time.Unix(), 0, 0, "100644", len(member.data))
		archive = append(archive, member.data...)
		if len(archive)%2 == 1 {
			archive = append(archive, '\n')
		}
	}
	return archive
}
