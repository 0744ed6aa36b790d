package gcz

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"runtime"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/syntax"
	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/format"
)

// Levels run from BestSpeed to BestCompression.
const (
	BestSpeed       = 1
	DefaultLevel    = 6
	BestCompression = 9
)

// The range of WriterOptions.BlockSize.
const (
	MinBlockSize = 1 << 10
	MaxBlockSize = format.MaxPlainSize // 1 GiB
)

// WriterOptions steer compression. The zero value of each field, and a nil
// *WriterOptions, stand for the default.
type WriterOptions struct {
	// Level trades time for size. The default is DefaultLevel.
	Level int

	// Threads is the number of blocks worked on at once. While there are
	// fewer, they share the spare threads. The default is GOMAXPROCS. Fewer
	// blocks are worked on if more would not fit Memory or the machine's.
	Threads int

	// BlockSize is the most plain bytes in a block. Memory in both directions
	// is in proportion to it. The default is 4 MiB at level 1, 8 MiB at 2, 16 MiB
	// at 3, 32 MiB at 4 to 6, 64 MiB at 7 and 8, and 128 MiB at 9 or with
	// a codec that is not built in. With PreserveStructure it is MaxBlockSize.
	BlockSize int

	// Memory holds the work to this many bytes, and what is written opens under the same limit. It lowers
	// the default BlockSize and then Threads, ends a block early if it has much for its length, and leaves
	// out the models that do not fit. The default is no limit. Garbage is not counted: to hold
	// a whole process to a limit, also call runtime/debug.SetMemoryLimit.
	Memory int64

	// From names the format of the input, as one of Formats. The default is to
	// find it. An input that is not of this format is an ErrFormat.
	From string

	// Ends names the source and target columns of a table, each by its heading or
	// by its number from 1. Heading says whether its first row is a heading.
	// Either makes the input a table. The defaults go by the usual conventions.
	Ends    [2]string
	Heading Heading

	// Preserve says how much of the input is kept. The default is every byte.
	// An input that does not allow the mode is an ErrPreserve.
	Preserve Preserve

	// Undirected lets the ends of an edge be swapped. It needs a Preserve
	// other than PreserveBytes.
	Undirected bool

	// Map, with PreserveStructure, is given a line "old<TAB>new" for each vertex
	// when the Writer is closed.
	Map io.Writer

	// Codec codes the graphs. The default is marked.Codec. Whatever the codec
	// does not hold of a graph is stored beside its payload.
	//
	// If Codec or CodecOptions is set, each block with a graph is stored as
	// the codec codes it, even if Zstandard would do better, and a graph that
	// the codec refuses is an error.
	Codec codec.Codec

	// CodecOptions are settings from the codec's Info.
	CodecOptions codec.Options

	// Verify decodes each block and compares it with the input before it is
	// written. It is always on with a codec that is not built in.
	Verify bool

	// Seekable adds an index, and codes each graph so that an Archive can read
	// one list at a time. It caps the default BlockSize at 8 MiB, except with
	// PreserveStructure. An edge that is listed both ways is then coded twice.
	Seekable bool

	// Header is stored at the start of the member, unless it is empty.
	Header Header

	// Report is called for each block once it is written, in order, on the
	// goroutine that is using the Writer.
	Report func(Report)

	choseCodec   bool // Codec or CodecOptions was set
	syntax       syntax.Options
	historyLimit int
	mixes        bool  // the level has mixing models, and full blocks have the memory for them
	share        int64 // of Memory, for each block that is worked on
	ceiling      int64 // what a ulimit leaves, if that is less than Memory
}

// ReaderOptions steer decompression. The zero value of each field, and a nil
// *ReaderOptions, stand for the default.
type ReaderOptions struct {
	// Threads is as in WriterOptions.
	Threads int

	// Memory holds the work to this many bytes, garbage aside, by working on fewer blocks
	// at once. A block that needs more by itself is an ErrMemory. The default is the
	// memory of the machine, or of its container.
	Memory int64

	// FindCodec returns the codec that a block names. It is not asked for the
	// built-in codec. It is called once for each such block, perhaps from
	// several goroutines at once, with a name of up to 32 lower-case letters
	// and digits.
	FindCodec func(name string) (codec.Codec, error)

	// Report is called for each block before its bytes are handed out, in
	// order, on the goroutine that is using the Reader.
	Report func(Report)

	// Warn is given an ErrDoubtful if a query answers, or a graph is loaded, although some of the text
	// could not be read. An Archive warns only in its first such query.
	Warn func(error)
}

// resolve returns a checked copy of the options with the defaults filled in.
func (o *WriterOptions) resolve() (*WriterOptions, error) {
	resolved := *cmp.Or(o, &WriterOptions{})
	o = &resolved

	o.Level = cmp.Or(o.Level, DefaultLevel)
	if o.Level < BestSpeed || o.Level > BestCompression {
		return nil, fmt.Errorf("level %d is outside %d to %d", o.Level, BestSpeed, BestCompression)
	}
	if err := o.checkPreserve(); err != nil {
		return nil, err
	}
	if len(o.Header.Name) > format.MaxNameSize {
		return nil, fmt.Errorf("the name to store has %d bytes, and the limit is %d", len(o.Header.Name), format.MaxNameSize)
	}
	o.choseCodec = o.Codec != nil || len(o.CodecOptions) > 0
	if o.Codec == nil {
		o.Codec = marked.Codec{}
	}
	info := o.Codec.Info()
	if !format.ValidCodecName(info.Name) {
		return nil, fmt.Errorf("codec name %q is not a short lower-case word", info.Name)
	}
	if info.Name == format.BuiltinCodec && !block.IsBuiltin(o.Codec) {
		return nil, fmt.Errorf("codec name %s is taken: a reader would use the built-in codec", info.Name)
	}
	if err := info.Check(o.CodecOptions); err != nil {
		return nil, err
	}
	o.CodecOptions = maps.Clone(o.CodecOptions)
	o.Verify = o.Verify || !block.IsBuiltin(o.Codec)

	var err error
	if o.syntax, err = syntax.NewOptions(o.From, o.Ends, record.Answer(o.Heading)); err != nil {
		return nil, err
	}
	if o.Threads, err = resolveThreads(o.Threads); err != nil {
		return nil, err
	}
	return o, o.fitMemory()
}

// resolve returns a checked copy of the options with the defaults filled in.
func (o *ReaderOptions) resolve() (*ReaderOptions, error) {
	resolved := *cmp.Or(o, &ReaderOptions{})
	if resolved.Memory < 0 {
		return nil, fmt.Errorf("cannot work in %d bytes of memory", resolved.Memory)
	}
	var err error
	resolved.Threads, err = resolveThreads(resolved.Threads)
	return &resolved, err
}

func resolveThreads(threads int) (int, error) {
	if threads < 0 {
		return 0, fmt.Errorf("cannot work with %d threads", threads)
	}
	return cmp.Or(threads, runtime.GOMAXPROCS(0)), nil
}

func (o *WriterOptions) params() *block.Params {
	return &block.Params{
		Level: o.Level, Codec: o.Codec, CodecOptions: o.CodecOptions, ChoseCodec: o.choseCodec, Seekable: o.Seekable, Verify: o.Verify,
		HistoryLimit: o.historyLimit, Memory: o.Memory, Budget: o.budget(),
	}
}

func (o *ReaderOptions) params() *block.DecodeParams {
	return &block.DecodeParams{Threads: o.Threads, Memory: o.Memory, FindCodec: o.FindCodec, Warn: o.Warn}
}
