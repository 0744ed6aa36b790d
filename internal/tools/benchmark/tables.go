package main

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
)

const noFigure = "–"

// tables reports a survey in Markdown. Times and memory by file are left to the raw results.
func tables(s survey) string {
	var b strings.Builder
	writeSettings(&b, s)
	writeSizes(&b, s)
	if len(s.refused) > 0 {
		b.WriteString("\n### Refusals\n\n")
	}
	for _, r := range s.refused {
		fmt.Fprintf(&b, "- %s on %s: %s\n", markdown(r.setting), markdown(r.file), markdown(r.refusal))
	}
	return b.String()
}

func writeSettings(b *strings.Builder, s survey) {
	b.WriteString("### By setting\n\n")
	program, _, _ := strings.Cut(s.timeBase, " ")
	writeHeader(b, "Setting", "Files", "Size ÷ "+s.sizeBase, "Compress ÷ "+s.timeBase, "Decompress ÷ "+program+" -d", "Peak MiB")
	for _, name := range s.settings {
		own := s.total(name, name)
		if own.files == 0 {
			continue
		}
		size := s.total(name, s.sizeBase)
		sizeBase := s.total(s.sizeBase, name)
		speed := s.total(name, s.timeBase)
		speedBase := s.total(s.timeBase, name)
		writeRow(b, name, strconv.Itoa(own.files), ratio(size.meanBytes, sizeBase.meanBytes, 3),
			ratio(speed.compress.wall, speedBase.compress.wall, 2), ratio(speed.decompress.wall, speedBase.decompress.wall, 2),
			mebibytes(own.compress.peakBytes)+" / "+mebibytes(own.decompress.peakBytes))
	}
	base := s.total(s.timeBase, s.timeBase)
	fmt.Fprintf(b, "\n%s took %s s, and %s s to decompress.\n",
		markdown(s.timeBase), seconds(base.compress.wall), seconds(base.decompress.wall))
	b.WriteString("Sizes are geometric means, times are summed wall times, and a ratio covers the files that both settings took.\n" +
		"Peak memory is that of the largest single process; on Linux it is never below the benchmark's own few MiB.\n")
}

func writeSizes(b *strings.Builder, s survey) {
	b.WriteString("\n### Bytes, by file\n\n")
	writeHeader(b, append([]string{"File", "Plain bytes"}, s.settings...)...)
	for _, file := range s.files {
		cells := []string{file, commas(s.plainBytes[file])}
		for _, name := range s.settings {
			if r, ok := s.measured[trial{file, name}]; ok {
				cells = append(cells, commas(r.packedBytes))
			} else {
				cells = append(cells, noFigure)
			}
		}
		writeRow(b, cells...)
	}
}

func writeHeader(b *strings.Builder, titles ...string) {
	writeRow(b, titles...)
	b.WriteString("|---|" + strings.Repeat("--:|", len(titles)-1) + "\n")
}

func writeRow(b *strings.Builder, cells ...string) {
	for _, cell := range cells {
		b.WriteString("| " + markdown(cell) + " ")
	}
	b.WriteString("|\n")
}

// markdown escapes text so that it shows as it is, on one line.
func markdown(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case !unicode.IsPrint(r):
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		case strings.ContainsRune("\\`*_[]<>|&~$", r):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

func ratio[T ~int64 | float64](a, b T, decimals int) string {
	if b == 0 {
		return noFigure
	}
	return fmt.Sprintf("%.*f", decimals, float64(a)/float64(b))
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }

func mebibytes(n int64) string {
	if n == 0 {
		return noFigure
	}
	return ratio(n, 1<<20, 0)
}

func commas(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", commas(n/1000), n%1000)
}
