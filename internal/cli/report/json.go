package report

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gcz/gcz/pkg/gcz"
)

// A jsonEntry is one line of -l --json. Scripts rely on its keys. JSON strings
// hold only Unicode, so a name that is not UTF-8 also comes in base64.
type jsonEntry struct {
	File          string    `json:"file"`
	FileBytes     []byte    `json:"file_base64,omitempty"`
	Name          string    `json:"uncompressed_name"`
	NameBytes     []byte    `json:"uncompressed_name_base64,omitempty"`
	ModTime       string    `json:"modified,omitempty"`
	Compressed    int64     `json:"compressed"`
	Uncompressed  int64     `json:"uncompressed"`
	Format        string    `json:"format"`
	Reading       string    `json:"reading"`
	Unread        int64     `json:"unread_records,omitempty"`
	Vertices      int64     `json:"vertices"`
	Edges         int64     `json:"edges"`
	DistinctEdges int64     `json:"distinct_edges"`
	BitsPerEdge   *float64  `json:"bits_per_edge"`
	Codecs        []string  `json:"codecs"`
	Preserve      string    `json:"preserve"`
	Undirected    bool      `json:"undirected,omitempty"`
	Members       int64     `json:"members"`
	Blocks        int64     `json:"blocks"`
	GraphBlocks   int64     `json:"graph_blocks"`
	Bytes         jsonBytes `json:"bytes"`
}

type jsonBytes struct {
	Structure int64 `json:"structure"`
	Marks     int64 `json:"marks"`
	Remainder int64 `json:"remainder"`
	IDs       int64 `json:"ids"`
	Order     int64 `json:"row_order"`
	Columns   int64 `json:"columns"`
	Text      int64 `json:"other_text"`
	NoGraph   int64 `json:"no_graph"`
	Container int64 `json:"container"`
	History   int64 `json:"history,omitempty"`
}

func writeJSON(out io.Writer, file, plainName string, s *gcz.Summary) error {
	entry := jsonEntry{
		File: file, FileBytes: unlessUTF8(file), Name: plainName, NameBytes: unlessUTF8(plainName),
		Compressed: s.Compressed, Uncompressed: s.Uncompressed,
		Format: strings.Join(s.Formats, ","), Reading: s.Certainty.String(), Unread: s.Unread,
		Vertices: s.Vertices, Edges: s.Records, DistinctEdges: s.Edges,
		Codecs:  append([]string{}, s.Codecs...), // never null
		Members: s.Members, Blocks: s.Blocks, GraphBlocks: s.GraphBlocks,
		Bytes: jsonBytes(s.Bytes), Preserve: s.Preserve.String(), Undirected: s.Undirected,
	}
	if !s.Header.ModTime.IsZero() {
		entry.ModTime = s.Header.ModTime.UTC().Format(time.RFC3339Nano)
	}
	if s.Records > 0 {
		entry.BitsPerEdge = new(math.Round(bitsPerEdge(graphBytes(s), s)*1e4) / 1e4)
	}
	encoded, err := json.Marshal(entry)
	if err != nil {
		return err
	}

	// encoding/json lets DEL, the C1 controls and the bidirectional ones through.
	var line strings.Builder
	for _, r := range string(encoded) {
		if steersTerminal(r) {
			fmt.Fprintf(&line, `\u%04x`, r)
		} else {
			line.WriteRune(r)
		}
	}
	_, err = fmt.Fprintln(out, line.String())
	return err
}

func unlessUTF8(name string) []byte {
	if utf8.ValidString(name) {
		return nil
	}
	return []byte(name)
}
