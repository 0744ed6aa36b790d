package format

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/gcz/gcz/internal/wire"
)

// BuiltinCodec is the name of the codec that every reader has.
const BuiltinCodec = "marked"

const (
	maxCodecName    = 32
	maxCodecVersion = 1<<16 - 1
)

// The flags that start a graph head.
const (
	flagCodec        = 1 // the codec's version and name follow
	flagMixed        = 2
	flagFirstSection = 4 // this bit and the five above say which sections follow
	flagModels       = flagFirstSection << SectionHistory
)

// A Section is a part of a frame that the codec does not code. All but the
// remainder are the layout, which only a Text frame has.
type Section int

// The sections, in the order in which they are stored.
const (
	SectionIDs       Section = iota // how the vertices are spelled
	SectionOrder                    // the order of the records, and their repeats
	SectionColumns                  // fields that are neither ends nor marks
	SectionText                     // templates, and lines that fit none
	SectionRemainder                // what the codec does not hold of the graph
	SectionAffixes                  // what the templates hold of each id; only queries need it
	SectionHistory                  // what the block takes from the blocks before it

	sectionCount
)

// flag returns the bit that says that a frame has the section. The bit for Models lies among them.
func (s Section) flag() int {
	if s >= SectionHistory {
		return flagFirstSection << (s + 1)
	}
	return flagFirstSection << s
}

// Needs returns how many of the data frames right before b's must be decoded first.
func (b *Block) Needs() int {
	fields := wire.Reader{Rest: b.Sections[SectionHistory], Strict: true}
	return fields.Number(math.MaxInt32) // 0 if there is none
}

// MaxSections leaves a Block room for the sections of later versions.
const MaxSections = 16

// Models has the id of the model that coded each section, in four bits from the
// lowest up. The zero value names the models of the first release.
type Models uint32

const modelBits = 4

// MaxModel is the highest id of a model.
const MaxModel = 1<<modelBits - 1

// Of returns the id of a section's model.
func (m Models) Of(s Section) int { return int(m >> (modelBits * s) & MaxModel) }

// With returns m with another model for one section. The id is at most MaxModel.
func (m Models) With(s Section, id int) Models {
	return m&^(MaxModel<<(modelBits*s)) | Models(id)<<(modelBits*s)
}

// A Block is the content of a data frame: what stands for a run of plain bytes.
type Block struct {
	Type          Type
	PlainSize     int    // from 1 to MaxPlainSize; 0 is allowed in a Stored block with a Reading
	PlainChecksum uint32 // see Checksum

	// Reading says what the plain bytes mean: their format, how sure that is, and
	// how many edges they hold. Decoding does not need it, and this package does
	// not look inside. It is empty in a Graph block, and in any of the first release.
	Reading []byte

	// Payload is the plain bytes, their Zstandard form or the coded graph.
	Payload []byte

	// Graph describes the payload if Type.HasGraph.
	Graph GraphInfo

	// Sections is indexed by Section. Any may be empty.
	Sections [MaxSections][]byte
}

// GraphInfo is what a frame tells of its graph without being decoded.
type GraphInfo struct {
	Codec        string // see ValidCodecName
	CodecVersion int
	Vertices     int // at most the plain size
	Edges        int // at most the plain size
	Records      int // edge records in the text, repeats and both directions counted
	MarkBytes    int // how much of the payload went on marks

	// Models says how the sections are coded.
	Models Models

	// Mixed says that the block may use mixing models, which take more memory to decode.
	Mixed bool
}

// ValidCodecName reports whether name is a lower-case letter followed by up to
// 31 lower-case letters and digits. Such a name is safe to print, and to use
// in a file name.
func ValidCodecName(name string) bool {
	for i, c := range []byte(name) {
		if (c < 'a' || c > 'z') && (i == 0 || c < '0' || c > '9') {
			return false
		}
	}
	return name != "" && len(name) <= maxCodecName
}

// FrameSize returns the number of bytes that the block takes in an archive.
func (b *Block) FrameSize() int {
	size := totalSize(b.body())
	return len(frameHead(b.frameType(), size)) + 1 + size + checksumSize
}

// frameType is the Type of the block's frame.
func (b *Block) frameType() Type {
	if len(b.Reading) > 0 {
		return b.Type | WithReading
	}
	return b.Type
}

// body returns the frame's body in parts, so that no payload is copied.
func (b *Block) body() [][]byte {
	fields := binary.LittleEndian.AppendUint32(wire.AppendNumbers(nil, b.PlainSize), b.PlainChecksum)
	if len(b.Reading) > 0 {
		fields = wire.AppendSection(fields, b.Reading)
	}
	if !b.Type.HasGraph() {
		return [][]byte{fields, b.Payload}
	}

	g := &b.Graph
	flags, sizes := 0, []int(nil)
	for i, section := range b.Sections {
		if len(section) > 0 {
			flags, sizes = flags|Section(i).flag(), append(sizes, len(section))
		}
	}
	if g.Mixed {
		flags |= flagMixed
	}
	if g.Models != 0 {
		flags |= flagModels
	}
	if g.hasImpliedCodec() {
		fields = wire.AppendNumbers(fields, flags)
	} else {
		fields = append(wire.AppendNumbers(fields, flags|flagCodec, g.CodecVersion, len(g.Codec)), g.Codec...)
	}
	if g.Models != 0 {
		fields = wire.AppendNumber(fields, int(g.Models))
	}
	fields = wire.AppendNumbers(wire.AppendNumbers(fields, g.Vertices, g.Edges, g.recordsField(), g.MarkBytes), sizes...)
	return append(append([][]byte{fields}, b.Sections[:]...), b.Payload)
}

// Block parses the body of a data frame. The result points into the body.
func (f Frame) Block() (*Block, error) {
	p := wire.Reader{Rest: f.Body, Strict: true}
	b := &Block{Type: f.Type, PlainSize: p.Number(MaxPlainSize), PlainChecksum: p.Uint32()}
	if f.Type.IsData() && f.Type&WithReading != 0 {
		b.Type, b.Reading = f.Type&^WithReading, p.Section()
		p.Damaged = p.Damaged || len(b.Reading) == 0
	}
	if f.Type.HasGraph() {
		flags := p.Number(math.MaxInt32)
		if flags >= sectionCount.flag() {
			return nil, errorAt(ErrUnsupported, f.Offset, "frame has a section that needs a later gcz")
		}
		b.Graph = parseGraphInfo(&p, flags)
		var sizes [sectionCount]int
		for i := range sizes {
			if flags&Section(i).flag() != 0 {
				sizes[i] = p.Number(MaxBodySize)
				p.Damaged = p.Damaged || sizes[i] == 0
			}
		}
		for i, size := range sizes {
			b.Sections[i] = p.Bytes(size)
		}
	}
	b.Payload = p.Rest

	if p.Damaged {
		return nil, errorAt(ErrCorrupt, f.Offset, "a field of the frame is missing, malformed or out of range")
	}
	if err := b.check(); err != nil {
		return nil, &Error{Class: ErrCorrupt, Offset: f.Offset, Cause: err}
	}
	return b, nil
}

func parseGraphInfo(p *wire.Reader, flags int) GraphInfo {
	g := GraphInfo{Codec: BuiltinCodec, CodecVersion: 1, Mixed: flags&flagMixed != 0}
	if flags&flagCodec != 0 {
		g.CodecVersion = p.Number(maxCodecVersion)
		g.Codec = string(p.Bytes(p.Number(maxCodecName)))
		p.Damaged = p.Damaged || g.hasImpliedCodec()
	}
	if flags&flagModels != 0 {
		g.Models = Models(p.Number(math.MaxInt32))
		p.Damaged = p.Damaged || g.Models == 0
	}
	g.Vertices = p.Number(MaxPlainSize)
	g.Edges = p.Number(MaxPlainSize)
	field := p.Number(MaxPlainSize + 2)
	g.Records = field - 2
	if field < 2 {
		g.Records = g.Edges << field
	}
	p.Damaged = p.Damaged || field != g.recordsField()
	g.MarkBytes = p.Number(MaxBodySize)
	return g
}

// hasImpliedCodec reports whether the frame leaves out the codec's name and version.
func (g *GraphInfo) hasImpliedCodec() bool { return g.Codec == BuiltinCodec && g.CodecVersion == 1 }

// recordsField takes one byte for a text that lists each edge once or twice.
func (g *GraphInfo) recordsField() int {
	switch g.Records {
	case g.Edges:
		return 0
	case 2 * g.Edges:
		return 1
	}
	return g.Records + 2
}

// MostRecords returns how many vertices, edges and records the block's graph may
// have, each. A text with a Reading may pack six edges into a byte, as graph6 does.
func (b *Block) MostRecords() int {
	const perByte = 6
	if b.Type == Text && len(b.Reading) > 0 {
		return int(min(perByte*int64(b.PlainSize), MaxPlainSize))
	}
	return b.PlainSize
}

// check holds the rules that bind writers and readers alike.
func (b *Block) check() error {
	g := &b.Graph
	switch {
	case !b.Type.IsData() || b.Type&WithReading != 0 || !b.frameType().IsData():
		return fmt.Errorf("a frame of %v holds no block", b.Type)
	case b.PlainSize == 0 && b.frameType() == Stored|WithReading && len(b.Payload)+totalSize(b.Sections[:]) == 0:
		return nil // it only ends the reading
	case b.PlainSize < 1 || b.PlainSize > MaxPlainSize:
		return fmt.Errorf("plain size %d is outside 1 to %d", b.PlainSize, MaxPlainSize)
	case b.Type == Stored && len(b.Payload) != b.PlainSize:
		return fmt.Errorf("%d bytes are stored for a plain size of %d", len(b.Payload), b.PlainSize)
	case b.Type != Text && totalSize(b.Sections[:]) > len(b.Sections[SectionRemainder]):
		return fmt.Errorf("a %v frame has a layout", b.Type)
	case !b.Type.HasGraph() && len(b.Sections[SectionRemainder]) > 0:
		return fmt.Errorf("a %v frame has a remainder", b.Type)
	case totalSize(b.Sections[sectionCount:]) > 0:
		return errors.New("a section is of no known kind")
	case !b.Type.HasGraph():
		return nil
	case !ValidCodecName(g.Codec):
		return fmt.Errorf("%q is no codec name", g.Codec)
	case g.CodecVersion < 1 || g.CodecVersion > maxCodecVersion:
		return fmt.Errorf("codec version %d is outside 1 to %d", g.CodecVersion, maxCodecVersion)
	case min(g.Vertices, g.Edges, g.Records) < 0 || max(g.Vertices, g.Edges, g.Records) > b.MostRecords():
		return fmt.Errorf("%d vertices, %d edges and %d records do not fit a plain size of %d",
			g.Vertices, g.Edges, g.Records, b.PlainSize)
	case g.MarkBytes < 0 || g.MarkBytes > len(b.Payload):
		return errors.New("the marks take more than the whole payload")
	}
	return nil
}
