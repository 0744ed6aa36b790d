package syntax

import (
	"errors"

	"github.com/gcz/gcz/internal/syntax/infer"
	"github.com/gcz/gcz/internal/syntax/tar"
)

// This file cuts a tar into pieces. A file that holds a graph gets pieces of its
// own, and is read as it would be alone. All else is gathered: headers, other
// files, and graph files that are small and many, since those compress better together.

const (
	// leastAlone is the size from which a graph file always has blocks of its own.
	leastAlone = 256 << 10

	// fewFiles is how many files a tar may have for its small ones to have their own blocks too.
	fewFiles = 16
)

type tarStream struct {
	budget  Budget
	walker  tar.Walker
	files   int // so far
	readAny bool

	// The file that has its own pieces, and how many of its bytes are to come.
	file *fileStream
	left int64
}

func (t *tarStream) next(data []byte, limit int, ending Ending) (Piece, int, error) {
	if t.file == nil {
		block := data[:min(len(data), limit)]
		if reach := t.budget.reach(block); reach < len(block) {
			limit = reach
		}
		return t.gather(data, limit, ending)
	}
	if t.left <= int64(len(data)) {
		data, ending = data[:t.left], Last
	}
	piece, size, err := t.file.next(data, limit, ending)
	t.walker.Skip(size)
	t.left -= int64(size)
	if t.left == 0 {
		t.file = nil
	}
	piece.InTar = true
	if piece.Format.HasReader() && piece.first {
		piece.LaterFile, t.readAny = t.readAny, true
	}
	return piece, size, err
}

// gather returns the piece that goes up to the next file with pieces of its own, or up to the limit.
func (t *tarStream) gather(data []byte, limit int, ending Ending) (_ Piece, size int, _ error) {
	block := data[:min(len(data), limit)]
	few := t.files+countFiles(t.walker, data) <= fewFiles
	after := *t
	// Between a file with its own pieces and the next there is only padding and a header, which hold no record.
	piece := Piece{Format: Pending, InTar: true, tar: &gathered{t.walker}}
	if t.walker.IsWithinFile() {
		piece.Format = Guessed
	}
	for after.file == nil {
		h, place, ok := after.walker.Next(block, size)
		size = place
		if after.walker.PassedDamage() {
			piece.Format = Guessed
		}
		if !ok {
			break
		}
		start := place + tar.SectorSize
		content := data[start : start+int(min(h.Size, int64(len(data)-start)))]
		worthAlone := h.IsFile && h.Size > 0 && (few || h.Size >= leastAlone)
		if worthAlone && ending == Full && int64(len(content)) < min(h.Size, Lookahead/2) {
			if place == 0 {
				return Piece{}, 0, nil // too little of it has arrived to tell what it is
			}
			break
		}
		after.walker.Pass(h, content)
		size = start
		if !h.IsFile {
			continue
		}
		after.files++
		if worthAlone && t.holdsGraph(content, h.Size) {
			after.file, after.left = &fileStream{budget: t.budget}, h.Size
		} else if h.Size > 0 {
			piece.Format = Guessed
		}
	}

	switch {
	case after.file != nil:
	case ending == Full && len(data) <= limit:
		return Piece{}, 0, nil // a longer block is to be had
	case ending != Full && len(data) <= limit || size == 0:
		after.walker.Skip(len(block) - size)
		size = len(block)
	}
	if piece.Format == Guessed {
		piece.Reason = "it is the other files of a tar"
	}
	*t = after
	return piece, size, nil
}

// countFiles counts the files whose headers are in data, up to one more than a few.
func countFiles(w tar.Walker, data []byte) (files int) {
	for at := 0; files <= fewFiles; at += tar.SectorSize {
		h, place, ok := w.Next(data, at)
		if !ok {
			break
		}
		at = place
		w.Pass(h, data[at+tar.SectorSize:])
		if h.IsFile {
			files++
		}
	}
	return files
}

// holdsGraph reports whether a reader takes a file of the given size, or edges can be guessed in it.
func (t *tarStream) holdsGraph(start []byte, size int64) bool {
	start = t.budget.sample(start)
	_, _, err := detect(start, int64(len(start)) == size, Options{})
	if err == nil || errors.Is(err, errBinary) {
		return err == nil
	}
	_, err = infer.Grammar(start[:min(len(start), Lookahead)], nil)
	return err == nil
}
