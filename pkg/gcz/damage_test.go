package gcz_test

import (
	"bytes"
	"flag"
	"io/fs"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/internal/tools/golden/cases"
	"github.com/gcz/gcz/pkg/format"
	"github.com/gcz/gcz/pkg/gcz"
)

var damageRounds = flag.Int("damage", 1, "how many times to do each kind of damage to each golden archive")

var goldenOptions = &gcz.ReaderOptions{Threads: 2, Memory: 256 << 20, FindCodec: cases.FindCodec}

type goldenArchive struct {
	name           string
	archive, plain []byte
}

// goldenArchives returns those of the second release, but for the large ones.
func goldenArchives(tb testing.TB) (all []goldenArchive) {
	tb.Helper()
	folder := os.DirFS("../../internal/tools/golden/testdata/" + cases.Release2)
	must(tb, fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(cases.Release2+name, cases.Large) {
			return err
		}
		g := goldenArchive{name: name}
		if g.archive, err = fs.ReadFile(folder, name); err == nil {
			g.plain, err = decompress(g.archive, goldenOptions)
		}
		all = append(all, g)
		return err
	}))
	if len(all) == 0 {
		tb.Fatal("found no golden archive")
	}
	return all
}

func flipped(random *rand.Rand, data []byte, within int) []byte {
	data = slices.Clone(data)
	data[random.IntN(min(within, len(data)))] ^= 1 << random.IntN(8)
	return data
}

// A damage changes the blocks of an archive. There is at least one.
type damage func(random *rand.Rand, blocks []*format.Block) []*format.Block

// inAPart changes the payload, the reading or a section of one block. Each is as likely, however short.
func inAPart(change func(random *rand.Rand, part []byte) []byte) damage {
	return func(random *rand.Rand, blocks []*format.Block) []*format.Block {
		b := blocks[random.IntN(len(blocks))]
		parts := []*[]byte{&b.Payload, &b.Reading}
		for i := range b.Sections {
			parts = append(parts, &b.Sections[i])
		}
		parts = slices.DeleteFunc(parts, func(part *[]byte) bool { return len(*part) == 0 })
		part := parts[random.IntN(len(parts))]
		*part = change(random, *part)
		return blocks
	}
}

var damages = []damage{
	inAPart(func(random *rand.Rand, part []byte) []byte { return flipped(random, part, len(part)) }),
	inAPart(func(random *rand.Rand, part []byte) []byte { return flipped(random, part, 8) }), // where the counts and the choices are
	inAPart(func(random *rand.Rand, part []byte) []byte { return part[:random.IntN(len(part))] }),
	func(random *rand.Rand, blocks []*format.Block) []*format.Block { // a block is lost, or repeated in the place of another
		if i := random.IntN(len(blocks)); random.IntN(2) == 0 {
			return slices.Delete(blocks, i, i+1)
		}
		blocks[random.IntN(len(blocks))] = blocks[random.IntN(len(blocks))]
		return blocks
	},
}

// damaged returns the archive's blocks as one member, with good checksums, or nil if the container cannot hold the damage.
func damaged(t *testing.T, random *rand.Rand, archive []byte, d damage) []byte {
	t.Helper()
	entries, err := format.Locate(bytes.NewReader(archive), int64(len(archive)))
	if must(t, err); len(entries) == 0 {
		return nil
	}
	var blocks []*format.Block
	for _, entry := range entries {
		frame, err := entry.Read(bytes.NewReader(archive), nil)
		must(t, err)
		b, err := frame.Block()
		must(t, err)
		blocks = append(blocks, b)
	}
	var out bytes.Buffer
	w := format.NewWriter(&out)
	for _, b := range d(random, blocks) {
		if w.WriteBlock(b) != nil {
			return nil
		}
	}
	must(t, w.EndMember())
	return out.Bytes()
}

func TestGoldenArchivesCutAndFlipped(t *testing.T) {
	for i, g := range goldenArchives(t) {
		if testing.Short() && i%16 != 0 {
			continue
		}
		t.Run(g.name, func(t *testing.T) {
			random := seeded(i)
			for range *damageRounds {
				wantNoWrongByte(t, g, flipped(random, g.archive, len(g.archive)), false)
				wantNoWrongByte(t, g, g.archive[:random.IntN(len(g.archive))], true)

				wantToSurvive(t, random, reseal(flipped(random, g.archive, len(g.archive))))
				wantToSurvive(t, random, reseal(flipped(random, g.archive, 32))) // the heads of the first frame
				for _, d := range damages {
					wantToSurvive(t, random, damaged(t, random, g.archive, d))
				}
			}
		})
	}
}

// wantNoWrongByte checks damage that the checksums can see. Only a cut between members leaves a sound archive.
func wantNoWrongByte(t *testing.T, g goldenArchive, archive []byte, isCut bool) {
	t.Helper()
	plain, err := decompress(archive, goldenOptions)
	wantRefusal(t, err)
	if !bytes.HasPrefix(g.plain, plain) || err == nil && (!isCut || !bytes.HasPrefix(g.archive[len(archive):], []byte(format.Magic))) {
		t.Fatalf("%d bytes came out, with the error %v, of\n%x", len(plain), err, archive)
	}
}

// wantToSurvive reads an archive in one of the ways, and holds that to the memory that it was allowed.
func wantToSurvive(t *testing.T, random *rand.Rand, archive []byte) {
	t.Helper()
	if archive == nil {
		return
	}
	way := random.IntN(len(waysToRead))
	defer func() {
		if t.Failed() { // in the form of a saved case of FuzzModels
			t.Logf("\ngo test fuzz v1\n[]byte(%q)\nbyte(%d)", archive, way)
		}
	}()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	waysToRead[way](t, archive, goldenOptions)
	runtime.ReadMemStats(&after)
	if allocated := int64(after.TotalAlloc - before.TotalAlloc); allocated > goldenOptions.Memory {
		t.Fatalf("%d bytes were allocated", allocated)
	}
}

// mistypings are what editors, transfers and people do to a text.
var mistypings = []func(random *rand.Rand, text []byte) []byte{
	func(random *rand.Rand, text []byte) []byte { // one kind of line end, and now and then another
		ends, mixed := []string{"\r", "\r\n", "\n", "\n\r"}, []byte(nil)
		usual := ends[random.IntN(2)]
		for line := range bytes.Lines(text) {
			end := usual
			if random.IntN(10) == 0 {
				end = ends[random.IntN(len(ends))]
			}
			mixed = append(append(mixed, bytes.TrimRight(line, "\r\n")...), end...)
		}
		return mixed
	},
	func(random *rand.Rand, text []byte) []byte {
		const marks = "\"'\\#%<>&{}[](),;:= \t\r\n\x00\xff-0"
		for range 1 + random.IntN(8) {
			text = slices.Insert(slices.Clip(text), random.IntN(len(text)), marks[random.IntN(len(marks))])
		}
		return text
	},
	func(random *rand.Rand, text []byte) []byte { // a stretch is lost or repeated
		return slices.Concat(text[:random.IntN(len(text))], text[random.IntN(len(text)):])
	},
}

func TestMistypedTextsComeBack(t *testing.T) {
	for i, g := range goldenArchives(t) {
		if !strings.HasPrefix(g.name, "readings/") || len(g.plain) == 0 || testing.Short() && i%16 != 0 {
			continue
		}
		t.Run(g.name, func(t *testing.T) {
			random := seeded(i)
			for round := range *damageRounds * len(mistypings) {
				text := mistypings[round%len(mistypings)](random, g.plain)
				options := &gcz.WriterOptions{Level: 1 + random.IntN(5), BlockSize: gcz.MinBlockSize << random.IntN(8), Seekable: random.IntN(4) == 0}
				archive := compress(t, text, options)
				if plain, err := decompress(archive, goldenOptions); err != nil || !bytes.Equal(plain, text) {
					t.Fatalf("with %+v, this did not come back (error %v):\n%q", options, err, text)
				}
				waysToRead[random.IntN(len(waysToRead))](t, archive, goldenOptions)
			}
		})
	}
}
