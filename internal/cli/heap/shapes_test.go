//go:build linux && !race

package heap_test

import (
	"archive/tar"
	"bytes"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
)

// A shape writes about size bytes of a kind that takes much memory for its length.
type shape func(text *bytes.Buffer, size int, random *rand.Rand)

// lines makes a shape of a header, numbered lines and a footer.
func lines(header string, line func(i int, random *rand.Rand) string, footer string) shape {
	return func(text *bytes.Buffer, size int, random *rand.Rand) {
		text.WriteString(header)
		for i := 0; text.Len() < size; i++ {
			text.WriteString(line(i, random))
		}
		text.WriteString(footer)
	}
}

// cells returns count cells of one byte from an alphabet.
func cells(count int, alphabet string, separator byte, random *rand.Rand) string {
	row := make([]byte, 0, 2*count)
	for range count {
		row = append(row, alphabet[random.IntN(len(alphabet))], separator)
	}
	return string(row[:len(row)-1])
}

// name returns a short name, which is another for each i.
func name(i int) string { return "n" + strconv.FormatInt(int64(i)*7919%60466169, 36) }

func names(first, count int) string {
	var list strings.Builder
	for i := range count {
		list.WriteString(name(first+i) + " ")
	}
	return list.String()
}

func bytesFrom(low byte, kinds, count int, random *rand.Rand) string {
	text := make([]byte, count)
	for i := range text {
		text[i] = low + byte(random.IntN(kinds))
	}
	return string(text)
}

func matrix(header, alphabet string) shape {
	return func(text *bytes.Buffer, size int, random *rand.Rand) {
		n := 1
		for 2*n*n < size {
			n++
		}
		text.WriteString(strings.ReplaceAll(header, "N", strconv.Itoa(n)))
		for range n {
			text.WriteString(cells(n, alphabet, ' ', random) + "\n")
		}
	}
}

var oneDigitEdges = lines("", func(_ int, r *rand.Rand) string { return cells(2, "0123456789", ' ', r) + "\n" }, "")

var shapes = map[string]shape{
	"dense-matrix": matrix("", "01"),
	"pajek-matrix": matrix("*Vertices N\n*Matrix\n", "0123"),
	"empty-metis": func(text *bytes.Buffer, size int, _ *rand.Rand) {
		fmt.Fprintf(text, "%d %d\n", size/1000*1000, size/1000)
		for v := 1; v < size/1000*1000; v += 1000 {
			fmt.Fprintf(text, "%d\n%d\n%s", v+1, v, strings.Repeat("\n", 998))
		}
	},
	"one-digit": oneDigitEdges,
	"random-edges": lines("", func(_ int, r *rand.Rand) string {
		return fmt.Sprintln(r.IntN(1<<17), r.IntN(1<<17))
	}, ""),
	"dense-lists": lines("", func(i int, r *rand.Rand) string {
		row := strconv.Itoa(i)
		for v := r.IntN(3); v < 99; v += 1 + r.IntN(2) {
			row += " " + strconv.Itoa(v)
		}
		return row + "\n"
	}, ""),
	"far-ids": lines("", func(_ int, r *rand.Rand) string { return fmt.Sprintln(r.IntN(1<<27), r.IntN(1<<27)) }, ""),
	"sorted-both-ways": lines("", func(i int, _ *rand.Rand) string {
		return fmt.Sprintln(i/2, i/2^(1<<(17+i%2)), (i/2)%(1<<17)*7919%1009)
	}, ""),
	"distinct-names": lines("", func(i int, _ *rand.Rand) string { return name(2*i) + " " + name(2*i+1) + "\n" }, ""),
	"giant-row":      lines("1 2 3\n2 3\n3 1 2 4\n4", func(_ int, r *rand.Rand) string { return " " + cells(99, "123456789", ' ', r) }, "\n"),
	"late-giant-row": func(text *bytes.Buffer, size int, r *rand.Rand) {
		lines("", func(i int, r *rand.Rand) string { return fmt.Sprintln(i, cells(1+i%7, "123456789", ' ', r)) }, "")(text, 300<<10, r)
		lines("0", func(i int, _ *rand.Rand) string { return " " + strconv.Itoa(i) }, "\n1 2\n")(text, size, r)
	},
	"graph6":  lines("", func(_ int, r *rand.Rand) string { return "}" + bytesFrom('|', 3, 315, r) + "_\n" }, ""),
	"sparse6": lines("", func(i int, _ *rand.Rand) string { return []string{":~WY_\n", ":Fa@x^\n"}[min(i%5000, 1)] }, ""),
	"dot-sets": lines("digraph {\n", func(i int, _ *rand.Rand) string {
		return "{" + names(i*80, 40) + "} -> {" + names(i*80+40, 40) + "}\n// " + strings.Repeat("-", 400) + "\n"
	}, "}\n"),
	"dot-giant-set": func(text *bytes.Buffer, size int, r *rand.Rand) {
		header := "digraph {\na -> b\n{" + names(0, 2000) + "} -> {" + names(2000, 2000) + "}\n"
		lines(header, func(i int, _ *rand.Rand) string { return name(i) + " -> a\n" }, "}\n")(text, size, r)
	},
	"many-columns": lines("source,target"+strings.Repeat(",c", 300)+"\n", func(i int, r *rand.Rand) string {
		return fmt.Sprintf("%d,%d,%s\n", i, r.IntN(i+1), cells(300, "abcdefg012", ',', r))
	}, ""),
	"empty-columns": lines("source,target"+strings.Repeat(",c", 200)+"\n", func(i int, r *rand.Rand) string {
		at := r.IntN(200)
		return fmt.Sprintf("%d,%d%s1%s\n", i, r.IntN(i+1), strings.Repeat(",", 1+at), strings.Repeat(",", 199-at))
	}, ""),
	"new-templates": lines("digraph {\n", func(i int, _ *rand.Rand) string {
		return fmt.Sprintf("%d->%d[%s=1,a=1,b=2,c=3,d=4,e=5,f=6,g=7]\n", i%10, i%7, name(i))
	}, "}\n"),
	"long-values": lines("source,target,text\n", func(i int, r *rand.Rand) string {
		return fmt.Sprintf("%d,%d,%s\n", i, i+1, bytesFrom('a', 26, 10+i/50*700_000, r))
	}, ""),
	"prose-column": lines("source,target,weight,text\n", func(i int, r *rand.Rand) string {
		return fmt.Sprintf("%d,%d,%g,%s\n", i/3, r.IntN(i+1), r.Float32(), names(r.IntN(5000), 1+r.IntN(6)))
	}, ""),
	"json-pairs": lines("[", func(i int, r *rand.Rand) string { return fmt.Sprintf("[%d,%d],", i, r.IntN(i+1)) }, "[0,0]]"),
	"guessed":    lines("", func(i int, _ *rand.Rand) string { return fmt.Sprintf("e(%s,%s).\n", name(2*i), name(2*i+1)) }, ""),
	"tiny-files": func(text *bytes.Buffer, size int, r *rand.Rand) {
		files := tar.NewWriter(text)
		for i := 0; text.Len() < size; i++ {
			content := "graph {\n{" + names(0, 30+r.IntN(9)) + "} -- {" + names(50, 30) + "}\n}\n"
			_ = files.WriteHeader(&tar.Header{Name: name(i) + ".dot", Size: int64(len(content))}) // a Buffer does not fail
			_, _ = files.Write([]byte(content))
		}
		_ = files.Close()
	},
	"utf-16": func(text *bytes.Buffer, size int, r *rand.Rand) {
		var narrow bytes.Buffer
		oneDigitEdges(&narrow, size/2, r)
		for _, b := range narrow.Bytes() {
			text.Write([]byte{b, 0})
		}
	},
	"words":        lines("", func(_ int, r *rand.Rand) string { return "Then " + names(r.IntN(1<<20), 1+r.IntN(30)) + "ended. " }, ""),
	"random-bytes": lines("", func(_ int, r *rand.Rand) string { return bytesFrom(0, 256, 1<<10, r) }, ""),
	"few-bytes":    lines("", func(_ int, r *rand.Rand) string { return bytesFrom(0, 5, 1<<10, r) }, ""),
}

func (s shape) text(size int) []byte {
	var text bytes.Buffer
	s(&text, size, rand.New(rand.NewPCG(1, 2)))
	return text.Bytes()
}
