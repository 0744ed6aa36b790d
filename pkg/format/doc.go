// Package format reads and writes the container of a .gcz file. With it a
// program can walk, check, split and join archives without decoding them. To
// compress or decompress, use package gcz.
//
// # Members, frames and blocks
//
// An archive is one or more members, and a member is a run of frames:
//
//	magic, version | header | data | data | ... | index | end
//
// The compressor cuts its input, the plain bytes, into blocks. Each data frame
// holds one [Block]. To decode, it needs no other frame but those that
// [Block.Needs] counts, whose history it shares. The other frames hold
// no plain bytes. The optional header frame has facts such as the file's name,
// and the optional index frame says where the data frames are. Those two are
// skippable, as are further types that a reader may pass over unread.
//
// # Checking
//
// Each frame ends in the checksum of its member up to that point. A [Reader]
// therefore notices a frame that is damaged, and also one that is lost, repeated
// or moved. It returns a frame only once the checksum has passed. That shows
// that the archive is as it was written. Only decoding shows that the writer
// made no mistake.
//
// # Splitting and joining
//
// Whole archives can be joined by concatenating them. A frame cannot be moved
// that way, since its checksum depends on all that comes before it. Copy it with
// [Writer.WriteFrame], which makes a new checksum.
//
// Split a member only before a block that needs no other. Every block of a
// seekable archive is such, and the first of any file. Give the member's header
// frame to every piece: the header says whether the text was rewritten, which
// stays true of each. For the same reason, merge members into one only if their
// headers agree on that. An index describes one whole member, so a piece needs
// a new one or none.
//
// # Random access
//
// [Locate] finds the data frames without reading their bodies, and [Entry.Read]
// reads and checks one of them alone.
//
// The bytes are specified in docs/spec/format.md.
package format
