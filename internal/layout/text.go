package layout

import (
	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/column"
)

// A templateModel codes the templates of a text of the given size, which have at most so many
// fields. It is all that the models of the Text section differ in.
type templateModel func(c *column.Coder, given []document.Template, size, fields int) ([]document.Template, error)

// textModel returns the model that codes the encoding, the templates, which of
// them each record follows, and the text that follows none.
func textModel(codeTemplates templateModel) sectionModel {
	return func(l *coder) error {
		c, d := l.text, l.doc
		encoding, size := document.Encoding(c.Uniform(uint32(d.Encoding), uint32(document.Encodings))), uint64(d.Size)
		if encoding != document.AsIs {
			size = c.Number(new(entropy.Number), size)
		}
		if size > uint64(d.Size+d.Size/2+2) {
			return errCorrupt
		}
		fields, mostRuns := mostFields(int(size)), int(size)
		if l.survey != nil {
			fields, mostRuns = min(fields, l.survey.fields), min(mostRuns, l.survey.runs)
		}
		templates, err := codeTemplates(c, d.Templates, int(size), fields)
		if err != nil {
			return err
		}
		count := c.Number(new(entropy.Number), uint64(len(d.Runs)))
		if count > uint64(mostRuns) {
			return errTooMany
		}
		var runs []document.Run
		if len(templates) <= fewTemplates {
			runs, err = codeRuns(c.Coder, d.Runs, count, len(templates), int(size))
		} else {
			runs, err = codeRunsAsColumn(c, d.Runs, count, len(templates), int(size))
		}
		if err != nil {
			return err
		}
		if l.decoding() {
			l.doc = document.New(templates, nil)
			l.doc.Encoding, l.doc.Size, l.doc.Runs = encoding, int(size), runs
		}
		if l.survey != nil {
			return errSurveyed
		}
		return l.codeStrays()
	}
}

// withDescription returns a model that goes on to code the document's Description. The
// names in that have as a rule just been seen, in a heading or in the fixed text.
func withDescription(model sectionModel) sectionModel {
	return func(l *coder) error {
		const short = 8
		if err := model(l); err != nil {
			return err
		}
		c, data := l.text, l.doc.Description
		var err error
		if length := c.Number(new(entropy.Number), uint64(min(len(data), short+1))); length <= short {
			data = c.Bytes(data, int(length))
		} else {
			var one word.List
			if !l.decoding() {
				one.Append(data)
			}
			if one, err = c.CodeShort(one, 1); err == nil {
				data = one.Bytes(0, new([8]byte))
			}
		}
		if l.decoding() {
			l.doc.Description = data
		}
		return err
	}
}

func (l *coder) codeStrays() error {
	var count, fields int
	for _, run := range l.doc.Runs {
		fields += int(run.Count) * len(l.doc.Templates[run.Template].Head)
		if run.Template == document.StrayTemplate {
			count += int(run.Count)
		}
	}
	if fields > mostFields(l.doc.Size) {
		return errCorrupt
	}
	strays := &l.doc.Columns[document.StrayColumn].List
	decoded, err := l.text.Code(*strays, count, column.Context{})
	if l.decoding() {
		*strays = decoded
	}
	return err
}

// codeRuns codes each run's template given the two before, and its length given
// its template. There are at most limit records.
func codeRuns(c *entropy.Coder, runs []document.Run, count uint64, templates, limit int) ([]document.Run, error) {
	type successor struct {
		guess uint32
		right entropy.Bit
	}
	var (
		successors = make([]successor, templates*templates)
		choices    = make([][fewTemplates]entropy.Bit, templates)
		lengths    = make([]entropy.Number, templates)

		last, beforeLast uint32
	)
	left := uint64(limit)
	for i := range count {
		var run document.Run
		if !c.Decoding() {
			run = runs[i]
		}
		s := &successors[int(last)*templates+int(beforeLast)]
		if !c.Flag(&s.right, run.Template == s.guess) {
			s.guess = c.Symbol(choices[last][:], run.Template)
			if int(s.guess) >= templates {
				return nil, errCorrupt
			}
		}
		extra := c.Number(&lengths[s.guess], uint64(run.Count-1))
		if extra >= left {
			return nil, errCorrupt
		}
		left -= extra + 1
		if c.Decoding() {
			runs = append(runs, document.Run{Template: s.guess, Count: uint32(extra + 1)})
		}
		last, beforeLast = s.guess, last
	}
	return runs, nil
}

// codeRunsAsColumn is for more templates than codeRuns has tables for. The
// template of each run is then a value like any other.
func codeRunsAsColumn(c *column.Coder, runs []document.Run, count uint64, templates, limit int) ([]document.Run, error) {
	var numbers word.List
	for _, run := range runs {
		numbers.AppendInteger(int64(run.Template))
	}
	numbers, err := c.Code(numbers, int(count), column.Context{})
	if err != nil {
		return nil, err
	}
	if c.Decoding() {
		runs = make([]document.Run, count)
	}
	lengths, left := make([]entropy.Number, fewTemplates), uint64(limit)
	for i, run := range runs {
		template, ok := word.Integer(numbers.Bytes(i, new([8]byte)))
		if !ok || uint64(template) >= uint64(templates) {
			return nil, errCorrupt
		}
		extra := c.Number(&lengths[min(template, fewTemplates-1)], uint64(run.Count-1))
		if extra >= left {
			return nil, errCorrupt
		}
		left -= extra + 1
		if c.Decoding() {
			runs[i] = document.Run{Template: uint32(template), Count: uint32(extra + 1)}
		}
	}
	return runs, nil
}
