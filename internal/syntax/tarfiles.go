package syntax

import (
	"bytes"
	"errors"
	"path"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/syntax/build"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/syntax/tar"
)

// This file makes one document of the many small graph files in a block of a
// tar. Each file is a graph of a collection, and each header is a record.
//
// Detection would take longer than all else, so a file is first tried with the
// reader of the last one that had its extension. That is a guess, and like any
// other it serves compression only.

// gathered says where in a tar a piece of gathered files starts.
type gathered struct{ walker tar.Walker }

// A smallFile is a whole file in the block, and how it is to be read.
type smallFile struct {
	header, size int
	piece        *Piece // nil if it is kept as text
}

// A likeness is what is known of the files with one extension.
type likeness struct {
	piece    *Piece
	failures int // in a row
}

var errFewGraphs = errors.New("few of its files hold graphs")

func (g *gathered) guess(block []byte, budget *Budget) (*document.Document, error) {
	files, graphBytes, otherBytes := g.findFiles(block)
	if graphBytes <= otherBytes {
		return nil, errFewGraphs
	}
	if !budget.affordsFiles(block, files) {
		return nil, errBudget
	}
	if !budget.ofCeiling().affordsFiles(block, files) {
		return nil, budget.errCeiling()
	}
	builder := build.New(nil, block)
	out := builder.Output
	for _, f := range files {
		start := f.header + tar.SectorSize
		end := start + f.size
		builder.Within(f.header, start)
		emitHeader(out, block[f.header:start])
		if f.piece != nil {
			out.NextGraph()
			builder.Within(start, end)
			if _, err := f.piece.Read(Text{All: block[start:end], Whole: f.size}, out); err != nil {
				return nil, err
			}
		}
		padding := min((tar.SectorSize-f.size%tar.SectorSize)%tar.SectorSize, len(block)-end)
		builder.Within(end, end+padding)
		out.Value(out.Column([]byte("padding")), 0, padding, 0)
		out.Emit(record.Other, 0, padding, 0)
	}
	d := builder.Finish()
	if builder.Unprintable || len(d.Targets) == 0 {
		return nil, errFewGraphs
	}
	d.Size = len(block)
	return d, nil
}

// affordsFiles reports whether there is the memory for the records of some files.
func (b *Budget) affordsFiles(block []byte, files []smallFile) bool {
	if b.Memory == 0 {
		return true
	}
	t := newTally(b, len(block))
	for _, f := range files {
		if f.piece == nil {
			continue
		}
		reader, err := f.piece.Format.format().Restore(f.piece.state)
		if err != nil {
			return false
		}
		t.NextGraph()
		t.read(reader, record.Input{Text: block[f.header+tar.SectorSize:][:f.size:f.size], Ending: record.Final, Newline: f.piece.newline()})
	}
	t.counts.Bytes = int64(len(block))
	return !t.isOver()
}

func (g *gathered) findFiles(block []byte) (files []smallFile, graphBytes, otherBytes int) {
	walker, byExtension := g.walker, map[string]*likeness{}
	inFiles := 0
	for at := 0; ; at += tar.SectorSize {
		h, place, ok := walker.Next(block, at)
		if !ok || h.Size > int64(len(block)-place-tar.SectorSize) {
			// Whatever is not in a whole file or its header is other text.
			return files, graphBytes, otherBytes + len(bytes.TrimRight(block, "\x00")) - inFiles
		}
		at = place
		f := smallFile{header: place, size: int(h.Size)}
		content := block[place+tar.SectorSize:][:f.size]
		walker.Pass(h, content)
		if h.IsFile && f.size > 0 {
			extension := path.Ext(string(nameIn(block[place:])))
			if byExtension[extension] == nil {
				byExtension[extension] = new(likeness)
			}
			f.piece = byExtension[extension].pieceFor(content)
		}
		if f.piece != nil {
			graphBytes += f.size
		} else if h.IsFile {
			otherBytes += f.size
		}
		files, inFiles = append(files, f), inFiles+tar.SectorSize+int(h.Padded())
	}
}

func (l *likeness) pieceFor(content []byte) *Piece {
	const patience, retryEvery = 4, 64
	if l.piece != nil && l.piece.takes(content) {
		return l.piece
	}
	if l.failures < patience || l.failures%retryEvery == 0 {
		if piece, _, err := detect(content, true, Options{}); err == nil && piece.Encoding == document.AsIs {
			piece.last = true
			l.piece, l.failures = &piece, 0
			return l.piece
		}
	}
	l.failures++
	return nil
}

// takes reports whether the first lines of a file are all records to the reader of a piece.
func (p *Piece) takes(file []byte) bool {
	reader, err := p.Format.format().Restore(p.state)
	if err != nil {
		return false
	}
	records, out := readStart(reader, record.Input{Text: file, Ending: record.Final, Newline: p.newline()}, 512)
	return records > 0 && out.UnreadRecords == 0
}

func nameIn(header []byte) []byte {
	return bytes.TrimRight(header[tar.Name.Start:tar.Name.End], "\x00")
}

func emitHeader(out *record.Output, header []byte) {
	out.Value(out.Column([]byte("name")), tar.Name.Start, len(nameIn(header)), 0)
	for i, field := range []tar.Field{tar.Owner, tar.Size, tar.Time, tar.Checksum} {
		out.Value(out.Position(i+1), field.Start, field.End, 0)
	}
	out.Emit(record.Other, 0, len(header), 0)
}
