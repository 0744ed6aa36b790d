package neural

import "github.com/gcz/gcz/internal/entropy/mix"

// A degreeModel codes each row's number of targets, mainly from the degrees before
// it and from the earlier rows that point to its vertex.
type degreeModel struct {
	net *mix.Network

	last          [3]uint32    // the degrees of the rows before, the latest first
	distinct      [4]uint32    // the same without repeats
	mean          uint32       // about 16 times the mean of their octaves
	repeats       uint32       // whether each equalled the one before, newest lowest
	lastResiduals uint32       // of the row before
	lastWith      [1024]uint32 // by degree, mod their number: the stamp of the last row that had it

	// What holds for all the decisions of one degree.
	contexts    [9]uint32
	siblings    uint32 // the entries that the latest source offers
	elderDegree uint32
	likeness    uint32 // how the sources of u compare with those of u-1
	previous    uint32 // the in-degree of u-1
	next        uint32 // and of u+1
}

var degreeShapes = [tiers]mix.NetworkShape{
	light:  {Picks: 7, Contexts: 2, Planes: 1},
	medium: {Picks: 12, Contexts: 4, Planes: 1},
	full:   {Picks: 17, Contexts: 9, Planes: 2},
}

// codeDegree codes whether the degree repeats, if the last one was 4 or more.
// Failing that it codes the bit length in unary, and then the bits.
func (m *model) codeDegree(degree uint32) uint32 {
	d := &m.degrees
	m.describeRow()
	if last := d.last[0]; last >= 4 && m.decideDegree(0, 0, last, last+1, last+1, degree == last) {
		degree = last
	} else {
		length := uint32(0)
		for length < 31 && m.decideDegree(1+length, min(4+length, 15), 1<<length>>1, 1<<length, 2<<length, octave(degree) > length) {
			length++
		}
		coded := min(length, 1)
		for place := uint32(1); place < length; place++ {
			rest := length - 1 - place
			low := 2 * coded << rest
			coded = coded<<1 | is(m.decideDegree(hash(length, coded), min(place, 3), low, low+1<<rest, low+2<<rest, degree>>rest&1 == 1))
		}
		degree = coded
	}

	d.repeats = d.repeats<<1 | is(degree == d.last[0])
	for i, moved := 0, degree; i < len(d.distinct); i++ {
		if d.distinct[i], moved = moved, d.distinct[i]; moved == degree {
			break
		}
	}
	d.last[0], d.last[1], d.last[2] = degree, d.last[0], d.last[1]
	d.mean += octave(degree) - d.mean>>4
	lastWith := &d.lastWith[degree%uint32(len(d.lastWith))]
	m.twin, *lastWith = *lastWith, m.stamp
	return degree
}

// describeRow sets what holds for all the decisions of a degree, and finds the row's elder.
func (m *model) describeRow() {
	d, u, info := &m.degrees, m.u, &m.asTarget[m.u]
	d.siblings, d.elderDegree, d.next = 0, 0, 0
	if info.inDegree > 0 {
		latest := m.sources(info, 1)[0]
		d.siblings = uint32(len(m.offered(latest.row)))
		if latest.edge > m.g.Offsets[latest.row] {
			m.elder = m.g.Targets[latest.edge-1] + 1
			d.elderDegree = m.degreeOf(m.elder - 1)
		}
	}
	var previous targetInfo
	if u > 0 {
		previous = m.asTarget[u-1]
	}
	if u+1 < m.n {
		d.next = m.asTarget[u+1].inDegree
	}
	d.previous = previous.inDegree
	d.likeness = is(info.lastRow == previous.lastRow) + 2*is(info.inDegree == d.previous) +
		4*is(info.inDegree+1 == d.previous) + 8*is(info.inDegree == d.previous+1)

	few, contexts, inputs := min(info.inDegree, 3), &d.contexts, &d.net.Inputs
	inputs[1] = log(info.inDegree+1) / 2
	inputs[2] = int32(d.mean) * 4
	inputs[3] = log(d.last[0]+1) / 3
	inputs[4] = log(d.siblings+1) / 3
	contexts[0] = hash(d.last[0], d.likeness, d.repeats&3)     // the last degree, which repeats where u is like u-1
	contexts[1] = hash(d.siblings, few, is(info.lastRow == u)) // the latest source's, which a vertex in its clique has too
	if m.params.tier == light {
		return
	}
	contexts[2] = hash(u>>6, octave(info.inDegree))           // the in-degree, among 64 neighbouring rows
	contexts[3] = hash(d.last[0], d.last[1], d.last[2])       // an exact pattern of three degrees
	contexts[4] = hash(info.lastRow, few)                     // vertices with the same latest source
	contexts[5] = hash(info.inDegree, u>>11)                  // the exact in-degree, among 2048 neighbouring rows
	contexts[6] = hash(d.elderDegree, d.likeness, few)        // the elder's degree
	contexts[7] = hash(d.last[0], d.last[1], info.inDegree)   // degrees that follow the in-degree
	contexts[8] = hash(d.siblings, d.last[0], u-info.lastRow) // the place after a source of that size
}

// decideDegree codes one decision, which parts the degrees that are still possible into those
// from low and those from middle, up to high. Step tells it from all others, and kind sorts it for the picks.
func (m *model) decideDegree(step, kind, low, middle, high uint32, yes bool) bool {
	d, u, info, picks := &m.degrees, m.u, &m.asTarget[m.u], &m.degrees.net.Picks
	for i, context := range d.contexts[:degreeShapes[m.params.tier].Contexts] {
		d.net.Contexts[i] = hash(context, step)
	}
	d.net.Locate()

	// place says whether a degree lies below the two ranges, in the first, in the second or above them.
	place := func(x uint32) uint32 { return is(x >= low) + is(x >= middle) + is(x >= high) }
	picks[0] = pair(kind, d.likeness)
	picks[1] = pair(kind, halfOctave(info.inDegree))
	picks[2] = pair(kind, d.mean>>3)
	picks[3] = pair(kind, place(d.last[0])<<2|place(d.last[1]))
	picks[4] = pair(kind, place(d.siblings)<<2|place(info.inDegree))
	picks[5] = pair(kind, min(octave(m.front-u-1), 7)<<1|is(info.lastRow == u))
	picks[6] = uint8(min(kind, 1)<<7 | d.repeats&127)
	if m.params.tier >= medium {
		picks[7] = pair(kind, octave(m.stamp-info.lastRow))
		picks[8] = pair(kind, halfOctave(d.last[0]))
		picks[9] = pair(kind, halfOctave(d.siblings))
		picks[10] = pair(kind, min(d.next, 3)<<2|place(d.last[2]))
		picks[11] = uint8(info.history << min(u-info.lastRow, 16))
	}
	if m.params.tier == full {
		picks[12] = pair(kind, place(d.elderDegree)<<2|is(m.elder == u)<<1|is(m.elder == 0))
		picks[13] = uint8(min(kind, 3)<<6 | place(d.distinct[1])<<4 | place(d.distinct[2])<<2 | place(d.distinct[3]))
		picks[14] = pair(kind, halfOctave(d.next))
		picks[15] = pair(kind, min(d.lastResiduals, 3)<<2|is(m.elder == 0)<<1|is(m.front == u+1))
		picks[16] = uint8(min(kind, 3)<<6 | signedOctave(info.inDegree, d.previous))
	}
	return d.net.Flag(m.c, yes)
}
