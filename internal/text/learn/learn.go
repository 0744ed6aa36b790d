// Package learn finds, from a sample of a block, the templates that its
// records follow and the role of each field. It only guesses: what it gets
// wrong costs bytes, and nothing here is needed to decode.
package learn

import (
	"bytes"
	"errors"
	"slices"

	"github.com/gcz/gcz/internal/text/record"
)

// Why a block is not taken as a graph.
var (
	errBinary  = errors.New("it is not text")
	errNoEdges = errors.New("no kind of record has two fields that look like the ends of an edge")
	errTooFew  = errors.New("too little of the text is records of a graph")
)

const (
	// leastCoverage is the share of the sample that records of a graph must make up.
	leastCoverage = 0.3

	// fullCoverage is the share at which no other way to read the text is tried.
	fullCoverage = 0.995
)

// Grammar learns how to read text. Missed, which may be nil, has records that
// an earlier Grammar did not fit, to be given weight in this one.
func Grammar(text []byte, missed [][]byte) (*record.Grammar, error) {
	if isBinary(text) {
		return nil, errBinary
	}
	var best *reading
	for _, framing := range framings(text) {
		opening := readOpening(text, framing)
		sample := takeSample(text[opening.body:], framing, missed)
		for _, d := range dialects {
			if !bytes.ContainsAny(sample.text, d.requires) && d.requires != "" {
				continue
			}
			r := read(text, opening, sample, d)
			if r != nil && (best == nil || r.merit() > best.merit()+1-fullCoverage) {
				best = r
			}
			if best != nil && best.merit() >= fullCoverage {
				return best.Grammar, nil
			}
		}
	}
	switch {
	case best == nil:
		return nil, errNoEdges
	case best.coverage < leastCoverage:
		return nil, errTooFew
	}
	return best.Grammar, nil
}

// A reading is a grammar on trial.
type reading struct {
	*record.Grammar
	sample     *sample
	confidence float64 // in the choice of endpoints, up to 1
	coverage   float64 // the share of the sample that fits the templates so far
}

func (r *reading) merit() float64 { return r.coverage * r.confidence }

// read learns a grammar for one framing and one dialect, or returns nil if
// they show no edges.
func read(text []byte, opening opening, sample *sample, d *dialect) *reading {
	r := &reading{
		Grammar: &record.Grammar{Templates: record.NewTemplates(), Framing: sample.framing, Header: opening.header},
		sample:  sample,
	}
	lines := d.tokenize(sample)
	shapes := groupByShape(lines)
	if !sample.framing.Nested() && !opening.edgeList && r.addLists(text, opening, lines, d) {
		r.confidence = 1
	} else if !r.addEdges(shapes, columnNames(text, sample.framing, d), d) {
		return nil
	}
	for _, s := range shapes {
		if s.describesVertices() {
			r.try(s.template(d, map[int]record.Role{s.slots()[0].token: record.Vertex}))
		}
	}

	coverage := r.coverage
	for _, s := range shapes {
		if len(s.lines) >= max(leastPlainRecords, len(lines)/plainShare) {
			r.try(s.template(d, nil))
		}
	}
	r.coverage = coverage // records with no role are no evidence of a graph

	edges := len(record.Scan(sample.text, r.onSample()).Targets)
	r.Records = int(1.1 * float64(edges) / float64(len(sample.text)) * float64(len(text)))
	opening.addVertexMarks(r.Grammar)
	return r
}

// Records with no role in the graph get a template if they are this common.
const (
	leastPlainRecords = 32
	plainShare        = 200
)

// try adds the template if it fits some of the sample that the others do not.
func (r *reading) try(t record.Template) bool {
	if len(r.Templates) >= record.MaxTemplates-1 || len(t.Head) > record.MaxFields {
		return false
	}
	r.Templates = append(r.Templates, t)
	coverage := 1 - float64(record.Scan(r.sample.text, r.onSample()).StrayBytes())/float64(len(r.sample.text))
	if coverage <= r.coverage {
		r.Templates = slices.Delete(r.Templates, len(r.Templates)-1, len(r.Templates))
		return false
	}
	r.coverage = coverage
	return true
}

func (r *reading) onSample() *record.Grammar {
	return &record.Grammar{Templates: r.Templates, Framing: r.Framing}
}
