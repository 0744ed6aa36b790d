package cases

import (
	"fmt"
	"strings"

	"github.com/gcz/gcz/pkg/gcz"
)

// inTar writes the files as ustar. It does so itself, as archive/tar may change between releases of Go.
func inTar(files ...string) string {
	const sector = 512
	var tar []byte
	for i, file := range files {
		header := make([]byte, sector)
		copy(header, fmt.Sprintf("data/%s.txt", word(i)))
		copy(header[100:], fmt.Sprintf("0000644\x000001750\x000001750\x00%011o\x00%011o\x00        0", len(file), 1_700_000_000+i))
		copy(header[257:], "ustar\x0000")
		sum := 0
		for _, b := range header {
			sum += int(b)
		}
		copy(header[148:], fmt.Sprintf("%06o\x00", sum))
		tar = append(append(tar, header...), file...)
		tar = append(tar, make([]byte, -len(file)&(sector-1))...)
	}
	return string(tar) + strings.Repeat("\x00", 2*sector)
}

func tars() []Case {
	one := func() string { return inTar("# Roads\n\nSee the other file.\n", road(700).edgeList()) }
	several := func() string { return inTar(web(300).edgeList(), essay(), "a,b\n"+road(500).pairs("%d,%d\n", 0)) }
	many := func() string {
		files := make([]string, 70)
		for i := range files {
			files[i] = molecule(i).edgeList()
		}
		return inTar(files...)
	}
	return []Case{
		{Name: "tar/one-graph", text: one},
		{Name: "tar/one-graph-in-blocks", text: one, options: gcz.WriterOptions{BlockSize: 4 << 10}},
		{Name: "tar/one-graph-as-bytes", text: one, options: gcz.WriterOptions{BlockSize: 4 << 10}, params: asBytes, noGraph: true},
		{Name: "tar/several-graphs", text: several},
		{Name: "tar/several-graphs-seekable", text: several, options: gcz.WriterOptions{Seekable: true}},
		{Name: "tar/many-files", text: many, noGraph: true},
	}
}
