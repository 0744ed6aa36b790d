package candidates

import "github.com/gcz/gcz/internal/entropy/mix"

// A degreeModel codes each row's number of targets, mainly from the degrees before
// it and from how many earlier rows point to its vertex.
type degreeModel struct {
	*mix.Model
	last    [3]uint32 // the degrees of the rows before, the latest first
	mean    uint32    // about 16 times the mean of their octaves
	repeats uint32    // whether each equalled the one before, newest lowest
}

const degreeContexts = 11

func (m *model) startDegrees() {
	m.degrees.Model = mix.New(mix.Shape{
		Contexts: m.params.used(degreeContexts), Features: 2, Views: []int{72, 64},
		Decisions: int(m.n), Rate: learningRate, Memory: counterMemory,
	})
}

// codeDegree codes whether the degree repeats, if the last one was 4 or more.
// Failing that it codes the bit length in unary, and then the bits.
func (m *model) codeDegree() (degree uint32) {
	d, info := &m.degrees, &m.asTarget[m.u]
	var siblings uint32 // the entries that the latest source offers
	if info.lastEdge != 0 {
		siblings = uint32(len(m.offered(info.lastRow - 1)))
	}
	var previous targetInfo
	if m.u > 0 {
		previous = m.asTarget[m.u-1]
	}
	// How the sources of u compare with those of u-1.
	likeness := is(info.lastRow == previous.lastRow) +
		2*is(info.inDegree == previous.inDegree) +
		4*is(info.inDegree+1 == previous.inDegree) +
		8*is(info.inDegree == previous.inDegree+1)
	contexts := [degreeContexts]uint32{
		// The in-degree, and the size of recent degrees.
		hash(halfOctave(info.inDegree), d.mean>>2),
		// Whether the last degree repeats, as it does where u is like u-1.
		hash(d.last[0], likeness, d.repeats&3),
		// The degree of the latest source, which a vertex in its clique has too.
		hash(siblings, min(info.inDegree, 3), is(info.lastRow == m.u)),
		// The sizes of the last two degrees, and whether u ends the vertices seen so far.
		hash(halfOctave(d.last[0]), halfOctave(d.last[1]), min(info.inDegree, 4), is(m.front == m.u+1)),
		// An exact pattern of three degrees.
		hash(d.last[0], d.last[1], d.last[2]),
		// The in-degree, among 64 neighbouring rows.
		hash(m.u>>6, octave(info.inDegree)),
		// How far back the latest source is and how long, and how far ahead the front.
		hash(signedOctave(m.stamp, info.lastRow), halfOctave(info.inDegree), halfOctave(siblings), signedOctave(m.front, m.u)),
		// The exact in-degree, among 2048 neighbouring rows.
		hash(info.inDegree, m.u>>11),
		// Degrees that alternate.
		hash(d.last[1], d.repeats&1, likeness),
		// Vertices with the same latest source.
		hash(info.lastRow, min(info.inDegree, 3)),
		// The pattern of repeats, and of the rows that contain u.
		hash(d.repeats&0xfff, likeness, min(m.nextInDegree(), 3), uint32(info.history&7)),
	}
	// Step tells each decision from all others, and kind sorts them for the mixers.
	decide := func(step, kind uint32) bool {
		for i, context := range contexts {
			d.Contexts[i] = hash(context, step)
		}
		d.Views[0] = int(kind)
		d.Views[1] = int(min(kind, 3)<<4 | likeness)
		d.Features[0] = log(info.inDegree+1) / 2
		d.Features[1] = int32(d.mean) * 4
		return d.Flag(m.c, false)
	}

	if d.last[0] >= 4 && decide(0, 0) {
		degree = d.last[0]
	} else {
		length := uint32(0)
		for length < 31 && decide(1+length, 4+length) {
			length++
		}
		coded := min(length, 1)
		for place := uint32(1); place < length; place++ {
			coded = coded<<1 | is(decide(hash(length, coded), min(place, 3)))
		}
		degree = coded
	}
	d.repeats = d.repeats<<1 | is(degree == d.last[0])
	d.last = [3]uint32{degree, d.last[0], d.last[1]}
	d.mean += octave(degree) - d.mean>>4
	return degree
}

// nextInDegree returns how many sources the next vertex has so far.
func (m *model) nextInDegree() uint32 {
	if m.u+1 == m.n {
		return 0
	}
	return m.asTarget[m.u+1].inDegree
}
