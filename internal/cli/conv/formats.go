package conv

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gcz/gcz/internal/cli/filename"
	"github.com/gcz/gcz/internal/convert"
	"github.com/gcz/gcz/internal/convert/delimited"
	"github.com/gcz/gcz/internal/convert/graphml"
	"github.com/gcz/gcz/internal/convert/matrix"
	"github.com/gcz/gcz/internal/convert/parquet"
	"github.com/gcz/gcz/pkg/gcz"
)

var formats = []*convert.Format{
	&delimited.TSV, &delimited.CSV, &matrix.MatrixMarket, &matrix.METIS, &graphml.Format, &parquet.Format, &matrix.NPZ,
}

// These inputs are no text, so gcz does not know them.
const (
	fromParquet  = "parquet"
	fromWebGraph = "webgraph"
)

// InputFormats returns what --from takes.
func InputFormats() []string {
	return slices.Concat(gcz.Formats(), []string{fromParquet, fromWebGraph})
}

// OutputFormats returns what --to takes.
func OutputFormats() (names []string) {
	for _, format := range formats {
		names = append(names, format.Name)
	}
	return names
}

func suffixes() (all []string) {
	for _, format := range formats {
		all = append(all, format.Suffixes...)
	}
	return all
}

// formatOf returns the format that a name's suffix stands for, or nil.
func formatOf(path string) *convert.Format {
	for _, format := range formats {
		for _, suffix := range format.Suffixes {
			if _, found := filename.CutSuffix(path, suffix); found {
				return format
			}
		}
	}
	return nil
}

// newOutput reads what a name says of a file. It returns nil for no name.
func newOutput(path string) (*output, error) {
	if path == "" {
		return nil, nil
	}
	stem, compressed := filename.CutSuffix(path, filename.Suffix)
	if _, found := filename.Unpacked(stem); found {
		return nil, fmt.Errorf("%s: the only compression that is written is %s; for another, write to - and use a pipe", path, filename.Suffix)
	}
	return &output{path: path, format: formatOf(stem), compressed: compressed}, nil
}

// chooseFormats gives each output its format, and refuses the flags that make no sense for it.
func (f *flags) chooseFormats(outPath string) error {
	var outErr, verticesErr, mapErr error
	f.out, outErr = newOutput(outPath)
	f.vertices, verticesErr = newOutput(f.Vertices)
	f.idMap, mapErr = newOutput(f.Map)
	if err := cmp.Or(outErr, verticesErr, mapErr); err != nil {
		return err
	}
	if f.To != "" {
		i := slices.Index(OutputFormats(), f.To)
		if i < 0 {
			return fmt.Errorf("--to: %q is not one of %s", f.To, strings.Join(OutputFormats(), ", "))
		}
		f.out.format = formats[i]
	}
	format := f.out.format
	switch {
	case format == nil:
		return fmt.Errorf("no suffix tells the format of %q; --to takes %s", outPath, strings.Join(OutputFormats(), ", "))
	case f.Weight != "" && !format.IsMatrix:
		return fmt.Errorf("--weight is for a matrix; %s keeps all the columns", format.Name)
	case f.idMap != nil && !format.IsMatrix:
		return fmt.Errorf("--map is for a matrix; %s keeps the ids", format.Name)
	case f.vertices != nil && format.WriteVertices == nil:
		return fmt.Errorf("--vertices is for a table, which %s is not", format.Name)
	}
	if f.idMap != nil {
		if cmp.Or(f.idMap.format, &delimited.TSV) != &delimited.TSV {
			return fmt.Errorf("--map is written as tsv, but %q is named as %s", f.Map, f.idMap.format.Name)
		}
		f.idMap.format = &delimited.TSV
	}
	if f.vertices != nil {
		if f.vertices.format = cmp.Or(f.vertices.format, format); f.vertices.format.WriteVertices == nil {
			return fmt.Errorf("--vertices is written as a table, but %q is named as %s", f.Vertices, f.vertices.format.Name)
		}
	}
	return nil
}
